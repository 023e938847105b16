// Bends a vertex by its bones. Whatever includes this has declared `bone_indices`, `bone_weights` and
// `animation_data`, which is the model's first texel, its number of bones, and the texture's size.

uniform sampler2D pose_matrix_cache;

vec4 get_pose_texel(int index) {
    int width = int(animation_data.z);
    return texelFetch(pose_matrix_cache, ivec2(index % width, index / width), 0);
}

// Three texels hold the first three columns, each with one number of the fourth.
mat4 get_bone_matrix(int bone) {
    int first = int(animation_data.x) + 3 * bone;
    vec4 x = get_pose_texel(first);
    vec4 y = get_pose_texel(first + 1);
    vec4 z = get_pose_texel(first + 2);
    return mat4(x.xyz, 0.0, y.xyz, 0.0, z.xyz, 0.0, x.w, y.w, z.w, 1.0);
}

mat4 get_skin_matrix() {
    if (animation_data.y == 0.0) {
        return mat4(1.0);
    }
    return get_bone_matrix(int(bone_indices.x)) * bone_weights.x + get_bone_matrix(int(bone_indices.y)) * bone_weights.y
        + get_bone_matrix(int(bone_indices.z)) * bone_weights.z + get_bone_matrix(int(bone_indices.w)) * bone_weights.w;
}

vec4 get_skinned_position(vec4 local_position) {
    return get_skin_matrix() * vec4(local_position.xyz, 1.0);
}

vec3 get_skinned_normal(vec3 local_normal) {
    return mat3(get_skin_matrix()) * local_normal;
}
