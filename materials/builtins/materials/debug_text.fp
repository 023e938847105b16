#version 140

in vec2 var_texcoord0;
in vec4 var_color;
out vec4 color;

uniform sampler2D glyphs;

void main() {
    color = var_color * texture(glyphs, var_texcoord0).r;
}
