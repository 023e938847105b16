// What text shaders know of each glyph. `own_space.rs` fills the attributes.
flat varying vec3 footlight_layer;

// vertex
in vec4 footlight_a_glyph;
in vec4 footlight_a_cell;
in vec2 footlight_a_font;
in vec3 footlight_a_layer;
