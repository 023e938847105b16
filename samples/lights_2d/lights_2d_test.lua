local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("the floor is bright and red by the red gem, and dark far from every light", function()
  local frame = first_frame()
  local red, green = frame:mean(70, 90, 24, 40)
  assert(red > 1.5 * green and red > 4 * frame:mean(0, 320, 40, 40))
end)
