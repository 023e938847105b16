local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("the outline lies round its models, and not over them", function()
  local frame, host = first_frame()
  assert(frame:count("#ffcc33") > 1000)
  local stencil = host:frame("screen", "stencil")
  for x = 0, frame.width - 1 do
    local red, green, blue = frame:pixel(x, 220)
    assert(stencil:pixel(x, 220) ~= 2 or not (red == 255 and green == 204 and blue == 51))
  end
end)

test("the masked balls change no pixel outside the portal", function()
  local shown, host = first_frame()
  host:post("/portal", "disable")
  host:step()
  assert_equal({ shown:mean(0, 0, 60, 360) }, { host:frame():mean(0, 0, 60, 360) })
  shown:assert_unlike(host:frame())
end)
