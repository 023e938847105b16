-- The expected values are Defold's, as these probes measure them: pixels_sorting, state_alpha_test.

local function open(update)
  local host = footlight.open({ render_script = update, objects = {
    { id = "hero", color = "#fff", size = { 8, 8 }, position = { 0, 0, 0 } },
    { id = "eye", position = { 0, 0, 8 }, script = "", components = {
      { id = "lens", type = "camera", data = "aspect_ratio: 1 fov: 1.5707963 near_z: 0.5 far_z: 100" } } },
  } })
  host:step()
  return host
end

test("an empty predicate draws nothing", function()
  assert_equal(open(function() render.draw(render.predicate({})) end):frame():count("#ffffff"), 0)
end)

test("a camera's matrices stay after set_camera()", function()
  local host = open(function()
    render.set_view(vmath.matrix4())
    render.set_projection(vmath.matrix4())
    render.set_camera(camera.get_cameras()[1])
    render.draw(render.predicate({ "other" }))
    render.set_camera()
    render.draw(render.predicate({ "tile" }))
  end)
  assert_equal(host:frame():count("#ffffff"), 32 * 32)
end)

test("STATE_ALPHA_TEST, which aborts the engine, is refused or warned of", function()
  local ok, host = pcall(open, function() render.enable_state(graphics.STATE_ALPHA_TEST) end)
  assert_true(not ok or #host:warnings() > 0)
end)
