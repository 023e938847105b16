// What the blend modes share. Each then defines `l__blend`, of the colour below and its own, by the formulas of the W3C's
// Compositing and Blending. The target counts as opaque.

#pragma variables
uniform sampler2D u_backdrop;

#pragma fragment 900
vec3 l__below = texelFetch(u_backdrop, ivec2(gl_FragCoord.xy), 0).rgb;
gl_FragColor.rgb = l__blend(l__below, gl_FragColor.rgb / max(gl_FragColor.a, 1e-6)) * gl_FragColor.a;

#pragma fragment_functions
vec3 l__hard_light(vec3 below, vec3 above) {
    return mix(2.0 * below * above, 1.0 - 2.0 * (1.0 - below) * (1.0 - above), step(0.5, above));
}

float l__luminosity(vec3 color) { return dot(color, vec3(0.3, 0.59, 0.11)); }
float l__least(vec3 color) { return min(color.r, min(color.g, color.b)); }
float l__most(vec3 color) { return max(color.r, max(color.g, color.b)); }

vec3 l__with_luminosity(vec3 color, vec3 model) {
    float wanted = l__luminosity(model);
    vec3 tint = color - l__luminosity(color);
    return wanted + tint * min(1.0, min(wanted / max(-l__least(tint), 1e-6), (1.0 - wanted) / max(l__most(tint), 1e-6)));
}

vec3 l__with_saturation(vec3 color, vec3 model) {
    return (color - l__least(color)) * (l__most(model) - l__least(model)) / max(l__most(color) - l__least(color), 1e-6);
}
