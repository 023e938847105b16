-- The expected values are Defold's, as these probes measure them: messages.

local function open() return footlight.open({ config = { ["footlight.strict"] = 1 }, objects = { { id = "hero", color = "#fff", script = "" } } }) end

for _, code in ipairs({
  [[local list = {} for i = 1, 200 do list[i] = i end msg.post("#", "list", list)]],
  [[msg.post("#", "text", { a = ("x"):rep(2100) })]],
  [[msg.post("#", "reload", { ammo = 6 })]],
  [[msg.post("#", "create", { kind = "enemy" })]],
  [[msg.post("#", "play_animation", { id = "run" })]],
  [[msg.post(".", "set_parent", { keep_world_transform = true })]],
  [[msg.post("@render:", "clear_color", { color = vmath.vector3(1) })]],
  [[msg.post("@render:", "draw_line", { start_point = vmath.vector3(), end_point = vmath.vector3(1) })]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hero#script", code) end)
  end)
end
