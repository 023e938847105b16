components {
  id: "script"
  component: "/footlight/demo/main.script"
}
embedded_components {
  id: "gem"
  type: "factory"
  data: "prototype: \"/footlight/demo/gem.go\"\n"
}
embedded_components {
  id: "spark"
  type: "factory"
  data: "prototype: \"/footlight/demo/spark.go\"\n"
}
