// What the bitmap and the distance field shaders share.

in vec2 var_texcoord0;
in vec4 var_face_color;
in vec4 var_outline_color;
in vec4 var_shadow_color;
in vec4 var_layer_mask;
out vec4 color;

uniform sampler2D texture_sampler;

// From how much of the pixel the face, the outline and the shadow each cover.
vec4 layered(vec3 coverage) {
    vec3 shown = coverage * var_layer_mask.rgb;
    vec4 face = var_face_color * shown.r;
    vec4 outline = var_outline_color * shown.g * (1.0 - shown.r);
    return face + outline + var_shadow_color * shown.b * (1.0 - min(shown.r + outline.a, 1.0));
}
