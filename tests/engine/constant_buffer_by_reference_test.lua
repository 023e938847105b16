-- The expected values are Defold's, as these probes measure them: pixels_constants.

test("a change after the draw shows, or is warned of", function()
  local host = footlight.open({
    objects = { { id = "hero", color = "#fff", size = { 64, 64 } } },
    render_script = function()
      local constants = render.constant_buffer()
      constants.tint = vmath.vector4(1, 0, 0, 1)
      render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
      render.draw(render.predicate({ "tile" }), { constants = constants })
      constants.tint = vmath.vector4(0, 1, 0, 1)
    end,
  })
  host:step()
  if #host:warnings() == 0 then host:frame():assert_pixel(32, 32, "#00ff00") end
end)
