local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("the filter changes the picture, and keeps about its brightness", function()
  if not footlight.driver().compute then
    skip("the driver has no compute programs")
  end
  local frame, host = first_frame()
  frame:assert_unlike(host:frame("scene"))
  assert_near({ frame:mean() }, { host:frame("scene"):mean() }, 20)
end)
