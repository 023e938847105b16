local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("64 lights take two passes, and light the floor", function()
  local frame, host = first_frame()
  assert_equal(host:commands():draw("(quad)", 2).calls[1].state.blend, true)
  assert(frame:mean(160, 120, 320, 180) > 50)
  -- The floor's normal points up.
  host:frame("gbuffer", "color1"):assert_pixel(320, 215, { 0, 1, 0 })
end)
