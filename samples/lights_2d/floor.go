embedded_components {
  id: "sprite"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/floor.atlas\" }\n"
  "default_animation: \"stones\"\n"
  "material: \"/builtins/materials/sprite.material\"\n"
}
