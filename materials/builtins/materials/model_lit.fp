#version 140

in vec4 var_position;
in vec3 var_normal;
in mat4 var_view;
in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D tex0;
uniform fragment_constants {
    vec4 tint;
};

#define MAX_LIGHT_COUNT 8
#include "/builtins/materials/lighting.glsl"

void main() {
    vec4 surface = texture(tex0, var_texcoord0) * vec4(tint.rgb * tint.a, tint.a);
    color = vec4(surface.rgb * (ambient_light() + diffuse_lambert(normalize(var_normal), var_position.xyz)), surface.a);
}
