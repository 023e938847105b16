#version 140

in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D tex0;
uniform fragment_constants {
    vec4 tint;
};

void main() {
    color = texture(tex0, var_texcoord0) * vec4(tint.rgb * tint.a, tint.a);
}
