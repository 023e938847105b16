-- The expected values are Defold's, as these probes measure them: animation_rules.

local function after(code)
  local host = footlight.open({ objects = { { id = "hero", position = { 0, 0, 0 }, script = "" } } })
  host:run_as("/hero#script", [[
    go.animate(".", "position", go.PLAYBACK_ONCE_FORWARD, vmath.vector3(60), go.EASING_LINEAR, 0.1, 0, function() DONE = true end)
  ]] .. code)
  host:step(9)
  return { host:run_as("/hero#script", "local at = go.get_position() return at.x, at.y, at.z, DONE") }
end

test("a second animation of y", function()
  assert_equal(after([[go.animate(".", "position.y", go.PLAYBACK_ONCE_FORWARD, -60, go.EASING_LINEAR, 0.1)]]), { 60, -60, 60, true })
end)

test("cancelling x", function()
  assert_equal(after([[go.cancel_animations(".", "position.x")]]), { 0, 60, 60, true })
end)
