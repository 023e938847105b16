components {
  id: "script"
  component: "/main.script"
}
embedded_components {
  id: "gem"
  type: "factory"
  data: "prototype: \"/gem.go\"\n"
}
embedded_components {
  id: "light"
  type: "factory"
  data: "prototype: \"/light.go\"\n"
}
