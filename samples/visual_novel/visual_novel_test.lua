local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("night sweeps in from the left", function()
  local dusk, host = first_frame()
  host:step(89)
  local half_way = host:frame()
  assert(half_way:mean(0, 100, 40, 60) < dusk:mean(0, 100, 40, 60) / 2)
  assert_near(half_way:mean(610, 100, 30, 60), dusk:mean(610, 100, 30, 60), 2)
end)

test("a frame in which only the transition moves draws no texture again", function()
  local _, host = first_frame()
  host:step(2)
  assert_equal(host:commands():draw("tile").offscreen_calls, 0)
end)
