local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("each camera has a pane, with a gap between", function()
  local frame, host = first_frame()
  assert_equal(host:commands():draw("model", 1).viewport, { 0, 0, 318, 360 })
  assert_equal(host:commands():draw("model", 2).viewport, { 322, 0, 318, 360 })
  frame:assert_region(318, 0, 4, 360, "#212638")
end)
