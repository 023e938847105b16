// One sun and a sky, on the varyings of surface.vp.

in vec3 var_position;
in vec3 var_normal;
in vec3 var_to_eye;
in vec2 var_texcoord0;

uniform sampler2D tex0;
uniform surface_constants {
    vec4 tint;
    vec4 glow;
    vec4 sun_direction;
    vec4 sun_color;
    vec4 sky_color;
};

// `exposed` is the share of the sun that reaches the surface.
vec4 sunlit(float exposed) {
    vec4 surface = texture(tex0, var_texcoord0) * vec4(tint.rgb * tint.a, tint.a);
    vec3 normal = normalize(var_normal), to_sun = -normalize(sun_direction.xyz);
    vec3 direct = sun_color.rgb * exposed * max(dot(normal, to_sun), 0.0);
    float gloss = 0.4 * pow(max(dot(normal, normalize(to_sun + normalize(var_to_eye))), 0.0), 64.0);
    vec3 ambient = sky_color.rgb * (0.75 + 0.25 * normal.y);
    return vec4(surface.rgb * (ambient + direct) + (direct * gloss + glow.rgb) * surface.a, surface.a);
}
