embedded_components {
  id: "sprite"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/footlight/demo/art.atlas\" }\n"
  "default_animation: \"gem\"\n"
  "material: \"/builtins/materials/sprite.material\"\n"
}
