-- Source of the expected values: measured on Defold 1.12.1, which steps 8 and 17: this text's ink spans x 5 to 83 and y 7 to 33.
test("debug text has Defold's spacing", function()
  local host = footlight.open({
    size = { 128, 48 },
    objects = { { id = "a", script = [[function update()
      msg.post("@render:", "draw_debug_text", { text = "HHHHHHHHHH\nH", position = vmath.vector3(4, 44, 0), color = vmath.vector4(1) })
    end]] } },
  })
  host:step(2)
  local frame, left, right, top, bottom = host:frame(), 128, 0, 48, 0
  for y = 0, 47 do
    for x = 0, 127 do
      if frame:pixel(x, y) > 150 then
        left, right, top, bottom = math.min(left, x), math.max(right, x), math.min(top, y), math.max(bottom, y)
      end
    end
  end
  assert_near({ left, right, top, bottom }, { 5, 83, 7, 33 }, 1)
end)
