embedded_components {
  id: "cube"
  type: "factory"
  data: "prototype: \"/footlight/demo/cube.go\"\n"
}
embedded_components {
  id: "sphere"
  type: "factory"
  data: "prototype: \"/footlight/demo/sphere.go\"\n"
}
