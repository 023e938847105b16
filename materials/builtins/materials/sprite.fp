#version 140

in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D texture_sampler;
uniform fragment_constants {
    vec4 tint;
};

void main() {
    // Textures are premultiplied, so the tint must be too.
    color = texture(texture_sampler, var_texcoord0) * vec4(tint.rgb * tint.a, tint.a);
}
