embedded_components {
  id: "model"
  type: "model"
  data: "mesh: \"/builtins/assets/gltf/cube.gltf\"\n"
  "material: \"/footlight/materials/shadowed.material\"\n"
}
