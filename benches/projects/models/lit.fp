#version 330

// Each material has a copy of this with another number here.
const float HUE = 0.0;

in vec3 in_map;
in float facing;
uniform sampler2D shadow_map;
out vec4 color;

void main() {
    float lit = step(in_map.z - 0.002, texture(shadow_map, in_map.xy).r);
    color = vec4((0.6 + 0.4 * cos(HUE + vec3(0.0, 2.0, 4.0))) * (0.3 + 0.7 * facing * lit), 1.0);
}
