-- Source of the expected values: a reading. The shift follows today's Defold; docs/compatibility.md says that each quirk that is kept gets a warning.
test("a warning names the sampler", function()
  local host = footlight.open({
    materials = { mix = { samplers = { "first", "idle", "last" }, fragment = [[
      varying vec2 var_texcoord0; uniform sampler2D first, idle, last;
      void main() { gl_FragColor = texture2D(first, var_texcoord0) + texture2D(last, var_texcoord0); }]] } },
    objects = { { id = "a", material = "mix", size = { 64, 64 } } },
    render_script = function()
      local target = render.render_target({ [graphics.BUFFER_TYPE_COLOR0_BIT] = { format = graphics.TEXTURE_FORMAT_RGBA, width = 1, height = 1 } })
      for unit = 0, 2 do render.enable_texture(unit, target, graphics.BUFFER_TYPE_COLOR0_BIT) end
      render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
      render.draw(render.predicate({ "tile" }))
    end,
  })
  host:step()
  host:assert_warning("idle")
end)
