-- Source of the expected values: in Defold a script component ignores "disable" (the message's page lists the components that obey it, and
-- CompScriptOnMessage in comp_script.cpp has no case for it), so an object can hide itself and come back by its own update.
local function open()
  return footlight.open({ objects = { { id = "blinker", color = "#fff", size = { 64, 64 }, script = [[
    function init(self) self.frames, self.presses = 0, 0 msg.post(".", "acquire_input_focus") msg.post(".", "disable") end
    function update(self) self.frames = self.frames + 1 if self.frames == 3 then msg.post(".", "enable") end end
    function on_input(self) self.presses = self.presses + 1 end]] } } })
end

test("update goes on", function()
  local host = open()
  host:step(5)
  assert_equal(host:run_as("/blinker#script", "return self.frames"), 5)
  host:frame():assert_pixel(32, 32, "#fff")
end)

test("on_input goes on", function()
  local host = open()
  host:input("jump")
  host:step()
  assert_equal(host:run_as("/blinker#script", "return self.presses"), 1)
end)
