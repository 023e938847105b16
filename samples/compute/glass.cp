#version 430

// Stained glass: each pixel takes the scene's colour at the nearest of some scattered points, with lead between them.

layout(local_size_x = 8, local_size_y = 8) in;

layout(rgba32f) uniform writeonly image2D canvas;
uniform sampler2D scene;
uniform constants {
    // Its x is the width of a pane, in pixels.
    vec4 pane;
};

vec2 point_of(ivec2 cell) {
    uvec2 bits = uvec2(cell) * uvec2(1597334673u, 3812015801u);
    vec2 random = vec2((bits.x ^ bits.y) * uvec2(1597334673u, 3812015801u) >> 8u) / 16777216.0;
    return (vec2(cell) + 0.1 + 0.8 * random) * pane.x;
}

void main() {
    vec2 here = vec2(gl_GlobalInvocationID.xy) + 0.5, size = vec2(imageSize(canvas)), points[9];
    int nearest = 0;
    for (int index = 0; index < 9; index++) {
        points[index] = point_of(ivec2(here / pane.x) + ivec2(index % 3, index / 3) - 1);
        nearest = distance(points[index], here) < distance(points[nearest], here) ? index : nearest;
    }
    vec2 middle = points[nearest];
    float to_edge = pane.x;
    for (int index = 0; index < 9; index++) {
        if (index != nearest) {
            to_edge = min(to_edge, dot((points[index] + middle) / 2.0 - here, normalize(points[index] - middle)));
        }
    }
    vec3 glass = mix(textureLod(scene, middle / size, 0.0).rgb, textureLod(scene, here / size, 0.0).rgb, 0.4);
    float glow = 0.9 + 0.3 * smoothstep(0.0, pane.x / 3.0, to_edge);
    imageStore(canvas, ivec2(here), vec4(mix(glass * 0.15, glass * glow, smoothstep(0.2, 1.3, to_edge)), 1.0));
}
