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

local function shade(snippet)
  return run({
    files = { ["/my.swap.part"] = "#pragma fragment 300\n" .. snippet },
    objects = { { color = "#f00" } },
  }, function() draw("tile", { parts = { "my.swap" } }) end):frame()
end
test("a vec4 named color", function() shade("vec4 color = vec4(0.0, 1.0, 0.0, 1.0);\ngl_FragColor = color;"):assert_all("#0f0") end)
test("a vec3 named color", function() shade("vec3 color = vec3(0.0, 1.0, 0.0);\ngl_FragColor = vec4(color, 1.0);"):assert_all("#0f0") end)
test("a_position beside a local named position", function()
  shade("gl_FragColor = vec4(0.0, v_one, 0.0, 1.0);\n#pragma variables\nattribute vec4 a_position;\nvarying float v_one;\n#pragma vertex 300\nvec2 position = vec2(0.0);\nv_one = a_position.w + position.x;"):assert_all("#0f0")
end)
