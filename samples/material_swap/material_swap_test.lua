local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("the same objects are drawn with other materials", function()
  local _, host = first_frame()
  local commands = host:commands()
  assert_equal(#commands:draw("alive", 2).drawn, 6)
  assert_equal(commands:draw("alive", 1).calls[1].material, "/night_vision.material")
  assert_equal(commands:draw("alive", 2).calls[1].material, "/x_ray.material")
end)

test("x-ray shows the figure behind the wall", function()
  local frame = first_frame()
  local _, plain_green = frame:pixel(80, 160)
  local red, green = frame:pixel(80 + 427, 160)
  assert(plain_green > 100 and red > 3 * green)
end)
