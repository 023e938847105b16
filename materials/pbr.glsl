// What the shaders of the PBR pipeline share.

const float PI = 3.14159265;
// The probe has a row for each roughness, from a mirror's down to the diffuse light.
const float PROBE_ROWS = 6.0;

uniform pbr_constants {
    vec4 sun_direction;
    vec4 sun_color;
    vec4 sky_color;
    vec4 horizon_color;
    // Its x and y are the size of a pixel of the screen, and 0 while the probe is drawn. Its z is the exposure.
    vec4 screen;
};

vec3 sky(vec3 direction) {
    float toward_sun = max(dot(direction, -normalize(sun_direction.xyz)), 0.0);
    vec3 above = mix(horizon_color.rgb, sky_color.rgb, pow(clamp(direction.y, 0.0, 1.0), 0.45));
    vec3 below = horizon_color.rgb * mix(1.0, 0.12, sqrt(clamp(-direction.y * 2.0, 0.0, 1.0)));
    return (direction.y > 0.0 ? above : below) + sun_color.rgb * 0.25 * pow(toward_sun, 24.0);
}

// The probe keeps light as it is. The screen gets Narkowicz's fit of the ACES curve, and then sRGB's gamma.
vec4 shown(vec3 light) {
    vec3 x = light * screen.z;
    return vec4(screen.x == 0.0 ? light : pow(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), vec3(1.0 / 2.2)), 1.0);
}
