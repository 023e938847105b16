#version 430

// Kuwahara's filter: each pixel takes the mean of whichever of the four squares that meet at it is most even.

layout(local_size_x = 8, local_size_y = 8) in;

layout(rgba8) uniform writeonly image2D canvas;
uniform sampler2D scene;
uniform constants {
    // Its x is the side of a square, in pixels.
    vec4 brush;
};

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy), last = textureSize(scene, 0) - 1;
    int side = clamp(int(brush.x), 1, 16);
    vec4 best = vec4(0.0, 0.0, 0.0, 1e9);
    for (int square = 0; square < 4; square++) {
        ivec2 toward = ivec2(square & 1, square >> 1) * 2 - 1;
        vec3 sum = vec3(0.0), squares = vec3(0.0);
        for (int index = 0; index < side * side; index++) {
            vec3 color = texelFetch(scene, clamp(at + toward * ivec2(index % side, index / side), ivec2(0), last), 0).rgb;
            sum += color;
            squares += color * color;
        }
        vec3 mean = sum / float(side * side);
        float variance = dot(squares / float(side * side) - mean * mean, vec3(1.0));
        best = variance < best.w ? vec4(mean, variance) : best;
    }
    imageStore(canvas, at, vec4(best.rgb, 1.0));
}
