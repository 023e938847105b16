local function first_frame(settings)
  local host = footlight.open({ project = "." })
  host:run("msg.post('@render:', 'configure', select(2, ...))", settings)
  host:step()
  return host:frame(), host
end

test("the mirror ball shows the sky, and the floor darkens under it", function()
  local frame, host = first_frame({ sky_color = vmath.vector3(0, 1, 0), horizon_color = vmath.vector3(0, 1, 0) })
  local function at(picture, x, y, z)
    local point = host:run("return camera.world_to_screen(select(2, ...))", vmath.vector3(x, y, z))
    return picture:pixel(point.x, frame.height - point.y)
  end
  local red, green = at(frame, 0.4, 2.1, 0.4)
  assert(green > 2 * red)
  assert(at(host:frame("occlusion"), 0.3, 0.3, 0.4) < 0.8 * at(host:frame("occlusion"), 3.8, 0, 0))
end)
