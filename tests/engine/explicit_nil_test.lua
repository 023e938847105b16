-- The expected values are Defold's, as these probes measure them: animation_rules, gui_arguments, render_arguments.

local function open(nodes, files)
  files = files or {}
  files["/hud.gui_script"] = files["/hud.gui_script"] or ""
  files["/hud.gui"] = 'script: "/hud.gui_script" material: "/builtins/materials/gui.material" ' .. (nodes or "")
  return footlight.open({ config = { ["footlight.strict"] = 1 }, files = files, objects = { { id = "hud", script = "", components = { { id = "gui", file = "/hud.gui" } } } } })
end

for _, code in ipairs({
  [[go.animate(".", "position.x", go.PLAYBACK_ONCE_FORWARD, 1, go.EASING_LINEAR, 1, nil, nil)]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hud#script", code) end)
  end)
end

for _, code in ipairs({
  [[gui.animate(gui.new_box_node(vmath.vector3(), vmath.vector3()), "position.x", 1, gui.EASING_LINEAR, 1, nil, nil, nil)]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hud#gui", code) end)
  end)
end

test("refuses render.draw(predicate, nil)", function()
  local host = footlight.open({ config = { ["footlight.strict"] = 1 }, render_script = function() render.draw(render.predicate({ "tile" }), nil) end })
  assert_error(function() host:step() end)
end)
