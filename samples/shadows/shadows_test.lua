local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("the floor is darker in the ball's shadow than on its sunny side", function()
  local frame, host = first_frame()
  local function floor_at(x, z)
    local point = host:run("return camera.world_to_screen(select(2, ...))", vmath.vector3(x, 0, z))
    return (frame:pixel(point.x, frame.height - point.y))
  end
  assert(floor_at(1.6, -0.2) < 0.6 * floor_at(0.3, 1.5))
end)
