#version 140

in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D texture_sampler;

void main() {
    color = texture(texture_sampler, var_texcoord0);
    if (color.a < 0.5) {
        discard;
    }
}
