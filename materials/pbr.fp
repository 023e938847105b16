#version 140

#include "pbr.glsl"

in vec3 var_normal;
in vec3 var_to_eye;
in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D tex0;
uniform sampler2D probe;
uniform sampler2D occlusion;
uniform surface_constants {
    vec4 tint;
    // Its x is how metallic the surface is, and its y how rough.
    vec4 finish;
};

vec3 surroundings(vec3 direction, float roughness) {
    if (screen.x == 0.0) {
        return mix(sky(direction), (sky_color.rgb + horizon_color.rgb) / 2.0, roughness);
    }
    vec2 at = vec2(atan(direction.x, direction.z) / (2.0 * PI), clamp(asin(clamp(direction.y, -1.0, 1.0)) / PI + 0.5, 0.01, 0.99));
    float row = roughness * (PROBE_ROWS - 1.0), lower = min(floor(row), PROBE_ROWS - 2.0);
    vec3 sharper = texture(probe, vec2(at.x, (lower + at.y) / PROBE_ROWS)).rgb;
    return mix(sharper, texture(probe, vec2(at.x, (lower + 1.0 + at.y) / PROBE_ROWS)).rgb, row - lower);
}

// Four reads cover the 4x4 pixels over which the occlusion pass turns its samples.
float openness() {
    float sum = 0.0;
    for (int corner = 0; corner < 4; corner++) {
        vec2 step = vec2(corner < 2 ? -1.5 : 0.5, corner == 0 || corner == 2 ? -1.5 : 0.5);
        sum += texture(occlusion, (gl_FragCoord.xy + step) * screen.xy).r;
    }
    return screen.x == 0.0 ? 1.0 : sum / 4.0;
}

void main() {
    vec3 albedo = pow(texture(tex0, var_texcoord0).rgb * tint.rgb, vec3(2.2));
    float metallic = finish.x, roughness = clamp(finish.y, 0.05, 1.0);
    vec3 normal = normalize(var_normal), to_eye = normalize(var_to_eye), to_sun = -normalize(sun_direction.xyz);
    vec3 halfway = normalize(to_eye + to_sun), head_on = mix(vec3(0.04), albedo, metallic), diffuse = albedo * (1.0 - metallic);
    float facing = max(dot(normal, to_eye), 1e-3), lit = max(dot(normal, to_sun), 0.0);

    // The sun, by GGX with Smith's masking and Schlick's Fresnel term.
    float alpha = roughness * roughness, spread = pow(max(dot(normal, halfway), 0.0), 2.0) * (alpha * alpha - 1.0) + 1.0;
    float lobe = alpha * alpha / (PI * spread * spread) * 0.5 / mix(2.0 * lit * facing, lit + facing, alpha);
    vec3 fresnel = mix(head_on, vec3(1.0), pow(1.0 - max(dot(halfway, to_eye), 0.0), 5.0));
    vec3 direct = (diffuse / PI + fresnel * min(lobe, 100.0)) * sun_color.rgb * lit;

    vec3 reflected = mix(head_on, max(head_on, 1.0 - roughness), pow(1.0 - facing, 5.0));
    vec3 ambient = diffuse * surroundings(normal, 1.0) + reflected * surroundings(reflect(-to_eye, normal), roughness);
    color = shown((direct + ambient) * openness());
}
