// GLSL's texture functions, with a mode after the sampler. Coordinates run from 0 to 1 with v = 0 at the top.
const int FOOTLIGHT_AS_IS = 0;
const int FOOTLIGHT_OWN_IMAGE = 1;
const int FOOTLIGHT_WHOLE = 2;

vec2 footlight_stretch(int mode) {
    if (mode == FOOTLIGHT_OWN_IMAGE) return footlight_map.zw;
    // Defold's textures have v = 0 at the bottom, and only a picture has an own space to be upright in.
    return vec2(1.0, mode == FOOTLIGHT_WHOLE && footlight_size.x > 0.0 ? -1.0 : 1.0);
}

vec2 footlight_place(vec2 point, int mode, vec2 texels) {
    if (mode != FOOTLIGHT_OWN_IMAGE) return footlight_stretch(mode).y < 0.0 ? vec2(point.x, 1.0 - point.y) : point;
    return clamp(footlight_map.xy + point * footlight_map.zw, footlight_window.xy + 0.5 / texels, footlight_window.zw - 0.5 / texels);
}

ivec2 footlight_textureSize(sampler2D s, int mode, int level) {
    return ivec2(vec2(textureSize(s, level)) * abs(footlight_stretch(mode)) + 0.5);
}

vec4 footlight_texture(sampler2D s, int mode, vec2 point) {
    return texture(s, footlight_place(point, mode, vec2(textureSize(s, 0))));
}

vec4 footlight_textureLod(sampler2D s, int mode, vec2 point, float level) {
    return textureLod(s, footlight_place(point, mode, vec2(textureSize(s, 0))), level);
}

vec4 footlight_textureGrad(sampler2D s, int mode, vec2 point, vec2 dx, vec2 dy) {
    return textureGrad(s, footlight_place(point, mode, vec2(textureSize(s, 0))), dx * footlight_stretch(mode), dy * footlight_stretch(mode));
}

vec4 footlight_texelFetch(sampler2D s, int mode, ivec2 texel, int level) {
    vec2 point = (vec2(texel) + 0.5) / vec2(footlight_textureSize(s, mode, level)), texels = vec2(textureSize(s, level));
    return texelFetch(s, ivec2(footlight_place(point, mode, texels) * texels), level);
}

// fragment
vec4 footlight_texture(sampler2D s, int mode, vec2 point, float bias) {
    return texture(s, footlight_place(point, mode, vec2(textureSize(s, 0))), bias);
}

// paged fragment
vec4 footlight_texture(sampler2DArray s, int mode, vec2 point, float bias) {
    return texture(s, vec3(footlight_place(point, mode, vec2(textureSize(s, 0).xy)), footlight_size.z), bias);
}

vec4 footlight_texture(sampler2DArray s, int mode, vec2 point) { return footlight_texture(s, mode, point, 0.0); }
