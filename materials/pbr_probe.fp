#version 140

// Blurs the six faces into panoramas, one for each roughness.

#include "pbr.glsl"

#define SAMPLES 96

in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D faces;

// The faces lie in two rows of x, y and z, with the positive ones below. pbr.render_script turns each by the same rule.
vec3 seen_along(vec3 direction) {
    vec3 size = abs(direction);
    float column = size.x >= max(size.y, size.z) ? 0.0 : size.y >= size.z ? 1.0 : 2.0;
    vec3 axis = vec3(equal(vec3(column), vec3(0.0, 1.0, 2.0))), up = axis.zxy;
    float along = dot(direction, axis);
    vec2 at = vec2(dot(direction, cross(axis * sign(along), up)), dot(direction, up)) / abs(along);
    return texture(faces, (clamp(at * 0.5 + 0.5, 0.004, 0.996) + vec2(column, step(along, 0.0))) / vec2(3.0, 2.0)).rgb;
}

void main() {
    float row = floor(var_texcoord0.y * PROBE_ROWS), alpha = pow(row / (PROBE_ROWS - 1.0), 2.0);
    float around = var_texcoord0.x * 2.0 * PI, above = (fract(var_texcoord0.y * PROBE_ROWS) - 0.5) * PI;
    vec3 middle = vec3(sin(around) * cos(above), sin(above), cos(around) * cos(above));
    vec3 right = vec3(cos(around), 0.0, -sin(around)), up = cross(middle, right), sum = vec3(0.0);
    for (int index = 0; index < SAMPLES; index++) {
        // At an alpha of 1 these follow the cosine, as diffuse light does.
        float share = (float(index) + 0.5) / float(SAMPLES), turn = float(index) * 2.39996;
        float lean = min(2.0 * alpha, 1.0) * sqrt(share / (1.0 - share));
        sum += seen_along(middle + (right * cos(turn) + up * sin(turn)) * lean);
    }
    color = vec4(sum / float(SAMPLES), 1.0);
}
