components {
  id: "script"
  component: "/hero.script"
}
embedded_components {
  id: "sprite"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/hero.atlas\" }\n"
  "default_animation: \"cat\"\n"
  "material: \"/builtins/materials/sprite.material\"\n"
  scale { x: 0.18 y: 0.18 z: 1 }
}
embedded_components {
  id: "light"
  type: "sprite"
  data: "textures { sampler: \"texture_sampler\" texture: \"/builtins/graphics/particle_blob.tilesource\" }\n"
  "default_animation: \"anim\"\n"
  "material: \"/footlight/materials/light_2d.material\"\n"
  "blend_mode: BLEND_MODE_ADD\n"
  scale { x: 11 y: 11 z: 1 }
}
embedded_components {
  id: "body"
  type: "collisionobject"
  data: "type: COLLISION_OBJECT_TYPE_KINEMATIC\n"
  "mass: 0 friction: 0 restitution: 0\n"
  "group: \"hero\"\n"
  "mask: \"ground\"\n"
  "mask: \"gem\"\n"
  "embedded_collision_shape { shapes { shape_type: TYPE_BOX position {} rotation {} index: 0 count: 3 } data: 12 data: 22 data: 10 }\n"
}
