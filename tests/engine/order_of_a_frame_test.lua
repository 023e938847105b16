-- The expected values are Defold's, as these probes measure them: order_of_a_frame.

local NOTE = 'local function note(word) ORDER = (ORDER or "") .. word .. " " end '

local function order(script, gui_script)
  local host = footlight.open({
    files = { ["/hud.gui_script"] = NOTE .. gui_script, ["/hud.gui"] = 'script: "/hud.gui_script"' },
    objects = { { id = "hud", components = { { id = "gui", file = "/hud.gui" } } }, { id = "hero", position = { 0, 0, 0 }, script = NOTE .. script } },
  })
  host:step()
  return host:run("return ORDER")
end

test("GUI scripts come after all game scripts, and have only update", function()
  assert_equal(order('function update() note("game") end',
    'function update() note("gui") end function fixed_update() note("fixed") end function late_update() note("late") end'), "game gui ")
end)

test("late_update sees this frame's world position", function()
  assert_equal(order([[
    function init() go.animate(".", "position.x", go.PLAYBACK_ONCE_FORWARD, 1, go.EASING_LINEAR, 0.01) end
    function late_update() note(go.get_world_position().x) end]], ""), "1 ")
end)
