#version 140

// Ambient occlusion: how much of the sky the surfaces near each pixel leave open.

#define SAMPLES 16

in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D normals;
uniform sampler2D positions;
uniform occlusion_constants {
    vec4 eye;
    // Its x and y are the radius on the screen at a distance of 1. Its z is the radius in the world, and its w the strength.
    vec4 reach;
};

void main() {
    vec4 here = texture(positions, var_texcoord0);
    vec3 normal = texture(normals, var_texcoord0).xyz;
    vec2 cell = mod(floor(gl_FragCoord.xy), 4.0);
    float phase = (cell.x * 4.0 + mod(cell.y + cell.x * 3.0, 4.0) + 0.5) / 16.0, hidden = 0.0;
    for (int index = 0; index < SAMPLES; index++) {
        float turn = float(index) * 2.39996 + phase * 43.98, share = (float(index) + phase) / float(SAMPLES);
        vec4 there = texture(positions, var_texcoord0 + vec2(cos(turn), sin(turn)) * share * reach.xy / distance(eye.xyz, here.xyz));
        vec3 apart = there.xyz - here.xyz;
        float nearness = max(1.0 - dot(apart, apart) / (4.0 * reach.z * reach.z), 0.0);
        hidden += there.w * nearness * max(dot(normal, apart) / (length(apart) + 0.02) - 0.08, 0.0);
    }
    color = vec4(vec3(exp(-reach.w * here.w * hidden / float(SAMPLES))), 1.0);
}
