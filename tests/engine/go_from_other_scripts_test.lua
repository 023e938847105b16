-- The expected values are Defold's, as these probes measure them: gui_arguments, render_script_reach.

local function open(nodes, files)
  files = files or {}
  files["/hud.gui_script"] = files["/hud.gui_script"] or ""
  files["/hud.gui"] = 'script: "/hud.gui_script" material: "/builtins/materials/gui.material" ' .. (nodes or "")
  return footlight.open({ config = { ["footlight.strict"] = 1 }, files = files, objects = { { id = "hud", script = "", components = { { id = "gui", file = "/hud.gui" } } } } })
end

for _, code in ipairs({
  [[go.get_position("/hud")]],
  [[go.set_position(vmath.vector3(), "/hud")]],
  [[go.get("/hud", "position")]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hud#gui", code) end)
  end)
end

test("refuses go.get in the render script", function()
  local host = open()
  local address = host:run_as("/hud#script", [[return msg.url(".")]])
  assert_error(function() host:run(function(self, url) go.get(url, "position") end, address) end)
end)
