// A picture's own space has its origin at the top left, with y down. `own_space.rs` fills the attributes.
flat varying vec4 footlight_map;
flat varying vec4 footlight_window;
flat varying vec3 footlight_size;

vec2 footlight_size_or(vec2 given) { return given == vec2(0.0) ? footlight_size.xy : given; }

// vertex
in vec4 footlight_a_map;
in vec4 footlight_a_window;
in vec3 footlight_a_size;
in vec2 footlight_a_place;
in vec3 footlight_a_right;
in vec3 footlight_a_down;

// A mesh that is no picture has no axes, and keeps the material's space.
vec4 footlight_position() { return footlight_a_right == vec3(0.0) ? vec4(POSITION.xyz, 1.0) : vec4(footlight_a_place, 0.0, 1.0); }

mat4 footlight_basis() {
    if (footlight_a_right == vec3(0.0)) return mat4(1.0);
    vec3 origin = POSITION.xyz - footlight_a_right * footlight_a_place.x - footlight_a_down * footlight_a_place.y;
    return mat4(footlight_a_right, 0.0, footlight_a_down, 0.0, 0.0, 0.0, 1.0, 0.0, origin, 1.0);
}
