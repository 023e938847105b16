#version 140

#include "pbr.glsl"

in vec2 var_texcoord0;
out vec4 color;

uniform sky_constants {
    // From clip space to the world.
    mat4 to_world;
};

void main() {
    vec4 near = to_world * vec4(var_texcoord0 * 2.0 - 1.0, -1.0, 1.0), far = to_world * vec4(var_texcoord0 * 2.0 - 1.0, 0.0, 1.0);
    color = shown(sky(normalize(far.xyz / far.w - near.xyz / near.w)));
}
