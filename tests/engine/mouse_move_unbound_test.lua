-- Source of the expected values: Defold's manual (input-mouse-and-touch, "Mouse movement"): no movement is received unless a mouse trigger is bound.
test("a game of keys hears nothing of the mouse", function()
  local host = footlight.open({
    config = { ["input.game_binding"] = "/keys.input_bindingc" },
    files = { ["/keys.input_binding"] = 'key_trigger { input: KEY_SPACE action: "jump" }' },
    objects = { { id = "a", script = [[
      function init(self) self.calls = 0 msg.post(".", "acquire_input_focus") end
      function on_input(self) self.calls = self.calls + 1 end]] } },
  })
  host:mouse(10, 10)
  host:step()
  assert_equal(host:run_as("/a#script", "return self.calls"), 0)
end)
