embedded_components {
  id: "sprite"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/art.atlas\" }\n"
  "default_animation: \"island\"\n"
  "material: \"/builtins/materials/sprite.material\"\n"
}
