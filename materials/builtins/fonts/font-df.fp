#version 140

#include "/builtins/fonts/layers.glsl"

// The field's values at the face's edge and the outline's, the width of an edge, and the value at the shadow's edge.
in vec4 var_sdf_params;

float inside(float edge, float value) {
    return smoothstep(edge - var_sdf_params.z, edge + var_sdf_params.z, value);
}

void main() {
    vec3 field = texture(texture_sampler, var_texcoord0).rgb;
    float outline = inside(var_sdf_params.y, field.r);
    float blurred = smoothstep(var_sdf_params.w - var_sdf_params.z, var_sdf_params.x + var_sdf_params.z, field.b);
    // A shadow with no blur has the outline's shape.
    color = layered(vec3(inside(var_sdf_params.x, field.r), outline, var_sdf_params.w < 1.0 ? blurred : outline));
}
