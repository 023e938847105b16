#version 330

in vec3 var_position;
in vec3 var_normal;
in vec2 var_texcoord0;

layout(location = 0) out vec4 albedo;
// Its w is how much the surface glows in its own colour.
layout(location = 1) out vec4 normal;
// Its w is 1 wherever there is a surface.
layout(location = 2) out vec4 position;

uniform sampler2D tex0;
uniform fragment_constants {
    vec4 tint;
    vec4 glow;
};

void main() {
    albedo = vec4(texture(tex0, var_texcoord0).rgb * tint.rgb, 1.0);
    normal = vec4(normalize(var_normal), max(glow.r, max(glow.g, glow.b)));
    position = vec4(var_position, 1.0);
}
