-- The expected values are Defold's, from its reference or measured on the engine.
for _, code in ipairs({
  [[for _ in pairs(self) do end]],
  [[go.set_scale(vmath.vector3(-1, 1, 1))]],
  [[msg.post("#", "text", { a = ("x"):rep(2100) })]],
  [[go.animate(".", "position.x", go.PLAYBACK_ONCE_FORWARD, 1, go.EASING_LINEAR, 1, nil, nil)]],
}) do
  test("warns of " .. code, function()
    local host = footlight.open({ objects = { { id = "hero", color = "#fff", script = "function init(self) " .. code .. " end" } } })
    host:step(2)
    host:assert_warning("Defold")
  end)
end
