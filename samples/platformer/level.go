components {
  id: "tiles"
  component: "/level.tilemap"
}
embedded_components {
  id: "body"
  type: "collisionobject"
  data: "type: COLLISION_OBJECT_TYPE_STATIC\n"
  "mass: 0 friction: 0 restitution: 0\n"
  "group: \"ground\"\n"
  "mask: \"hero\"\n"
  "collision_shape: \"/level.tilemap\"\n"
}
