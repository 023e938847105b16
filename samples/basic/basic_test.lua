local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("only the selected gem has an outline", function()
  local frame, host = first_frame()
  assert_equal(host:commands():draw("selected").calls[1].parts, { "fx.outline" })
  -- Just above the top edge of the third gem, and of the second.
  frame:assert_pixel(320, 228, "#ffffff")
  assert(frame:pixel(210, 228) < 200)
end)
