-- The expected values are Defold's, as these probes measure them: easings.

for name, row in pairs({ INOUTELASTIC = { 6, 115.88 }, OUTINELASTIC = { 1, 44.77 }, OUTINBOUNCE = { 3, 25.27 } }) do
  test(name, function()
    local host = footlight.open({ objects = { { id = "hero", position = { 0, 0, 0 }, script = "" } } })
    host:run_as("/hero#script", 'go.animate(".", "position.x", go.PLAYBACK_ONCE_FORWARD, 100, go.EASING_' .. name .. ", 0.18)")
    host:step(row[1])
    assert_near(host:run_as("/hero#script", "return go.get_position().x"), row[2], 0.7)
  end)
end
