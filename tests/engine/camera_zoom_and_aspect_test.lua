-- The expected values are Defold's, as these probes measure them: cameras.

local function ask(more, code)
  local host = footlight.open({ objects = { { id = "eye", script = "", components = {
    { id = "lens", type = "camera", data = "aspect_ratio: 1.5 fov: 0.8 near_z: 0.5 far_z: 100 " .. more } } } } })
  host:step()
  return host:run_as("/eye#script", code)
end

test("auto-fit is multiplied by the zoom", function()
  assert_near(ask("orthographic_projection: 1 orthographic_zoom: 2 orthographic_mode: ORTHO_MODE_AUTO_FIT",
    'return camera.get_projection("#lens").m00'), 2 / 32)
end)

test("the aspect ratio is the window's", function()
  assert_near(ask("auto_aspect_ratio: 1", 'return camera.get_aspect_ratio("#lens")'), 1)
end)
