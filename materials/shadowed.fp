#version 140

#include "sunlight.glsl"

out vec4 color;

uniform sampler2D shadow_map;
uniform shadow_constants {
    // From the world to the map's texture coordinates and depth. Where it is all zeros, nothing is in shadow.
    mat4 to_shadow_map;
};

float exposure() {
    vec2 size = vec2(textureSize(shadow_map, 0));
    // A step of two texels off the surface keeps it from shading itself.
    float texel_width = 1.0 / max(length(transpose(to_shadow_map)[0].xyz) * size.x, 1e-6);
    vec4 point = to_shadow_map * vec4(var_position + normalize(var_normal) * texel_width * 2.0, 1.0);
    if (point.w == 0.0 || any(greaterThan(abs(point.xyz - 0.5), vec3(0.5)))) {
        return 1.0;
    }
    // Sixteen texels, of which those at the edge count by how far the point lies toward them.
    vec2 texel = point.xy * size - 0.5, within = fract(texel);
    float exposed = 0.0;
    for (int y = -1; y <= 2; y++) {
        for (int x = -1; x <= 2; x++) {
            vec2 weight = clamp(2.0 - abs(vec2(x, y) - within), 0.0, 1.0);
            exposed += weight.x * weight.y * step(point.z, texture(shadow_map, (floor(texel) + vec2(x, y) + 0.5) / size).r);
        }
    }
    return exposed / 9.0;
}

void main() {
    color = sunlit(exposure());
}
