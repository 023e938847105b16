local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("each pixel becomes a square of one colour, and what is left over is border", function()
  local _, host = first_frame()
  host:resize(500, 300)
  host:step()
  local frame, canvas = host:frame(), host:frame("canvas")
  frame:assert_region(0, 0, 10, 300, "#000")
  for x = 70, 90 do
    frame:assert_region(10 + 3 * x, 15 + 3 * 28, 3, 3, { canvas:pixel(x, 28) }, 0)
  end
end)
