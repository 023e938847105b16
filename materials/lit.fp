#version 140

#include "sunlight.glsl"

out vec4 color;

void main() {
    color = sunlit(1.0);
}
