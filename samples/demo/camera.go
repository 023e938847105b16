embedded_components {
  id: "camera"
  type: "camera"
  data: "aspect_ratio: 1.7778\n"
  "auto_aspect_ratio: 1\n"
  "fov: 0.6\n"
  "near_z: 0.5\n"
  "far_z: 100\n"
}
