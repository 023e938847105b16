-- One frame of a 64x64 project that shows the tree which `build` returns.
local function show(build, options)
  options = options or {}
  options.files = options.files or {}
  options.files["/corners.png"] = footlight.png({ { "#f00", "#0f0" }, { "#00f", "#fff" } })
  local host = footlight.open(options)
  host:run(function(self)
    self.root = build(self)
    compositor.show(self.root)
  end)
  host:step()
  return host
end

-- A model whose colour is an expression.
local function shaded(variables, expression, properties)
  compositor.register_shader("test.shaded", { variables = variables, fragment_250 = "gl_FragColor = " .. expression .. ";" })
  properties = properties or {}
  properties.shader = "test.shaded"
  return compositor.model(properties)
end

test("a colour string is a solid texture", function()
  show(function() return shaded("uniform sampler2D u_paint;", "texture2D(u_paint, vec2(0.5))", { u_paint = "#0f0" }) end):frame():assert_all("#0f0")
end)
