components {
  id: "script"
  component: "/gem.script"
}
embedded_components {
  id: "sprite"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/footlight/demo/art.atlas\" }\n"
  "default_animation: \"gem\"\n"
  "material: \"/builtins/materials/sprite.material\"\n"
  scale { x: 0.36 y: 0.36 z: 1 }
}
embedded_components {
  id: "light"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/builtins/graphics/particle_blob.tilesource\" }\n"
  "default_animation: \"anim\"\n"
  "material: \"/footlight/materials/light_2d.material\"\n"
  "blend_mode: BLEND_MODE_ADD\n"
  scale { x: 7 y: 7 z: 1 }
}
embedded_components {
  id: "body"
  type: "collisionobject"
  data: "type: COLLISION_OBJECT_TYPE_TRIGGER\n"
  "mass: 0 friction: 0 restitution: 0\n"
  "group: \"gem\"\n"
  "mask: \"hero\"\n"
  "embedded_collision_shape { shapes { shape_type: TYPE_SPHERE position {} rotation {} index: 0 count: 1 } data: 14 }\n"
}
