embedded_components {
  id: "sprite"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/builtins/graphics/particle_blob.tilesource\" }\n"
  "default_animation: \"anim\"\n"
  "material: \"/footlight/materials/light_2d.material\"\n"
  "blend_mode: BLEND_MODE_ADD\n"
}
