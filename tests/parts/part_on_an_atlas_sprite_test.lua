local function begin()
  render.set_viewport(0, 0, render.get_window_width(), render.get_window_height())
  render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0, 0, 0, 1), [graphics.BUFFER_TYPE_DEPTH_BIT] = 1, [graphics.BUFFER_TYPE_STENCIL_BIT] = 0 })
  render.set_view(vmath.matrix4())
  render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
end

local function draw(tag, options)
  render.draw(render.predicate({ tag or "tile" }), options)
end

-- One frame of a 64x64 project.
local function run(options, update)
  options.render_script = function(self)
    begin()
    update(self)
  end
  local host = footlight.open(options)
  host:step()
  return host
end

test("u_model_size", function()
  local host = run({
    files = { ["/my.size.part"] = "#pragma variables\nuniform vec2 u_model_size;\n#pragma fragment 300\ngl_FragColor = vec4(u_model_size / 255.0, 0.0, 1.0);" },
    objects = { { color = "#fff", size = { 40, 20 } } },
  }, function() draw("tile", { parts = { "my.size" } }) end)
  host:frame():assert_pixel(32, 32, { 40, 20, 0 })
end)
