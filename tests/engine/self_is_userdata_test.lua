-- Source of the expected values: measured on Defold 1.13.1, where it is "userdata" in game and GUI scripts.
test("self is userdata", function()
  local code = "function init(self) self.kind = type(self) end"
  local host = footlight.open({
    files = { ["/hud.gui"] = 'script: "/hud.gui_script"', ["/hud.gui_script"] = code },
    objects = { { id = "a", script = code, components = { { id = "gui", file = "/hud.gui" } } } },
  })
  host:step()
  assert_equal({ host:run_as("/a#script", "return self.kind"), host:run_as("/a#gui", "return self.kind") }, { "userdata", "userdata" })
end)
