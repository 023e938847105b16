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

test("the model's texture repeats", function()
  show(function()
    local model = shaded("uniform sampler2D tex0;", "texture2D(tex0, vec2(1.25, 0.25))"):child("/corners.png")
    return compositor.transform(model, { gl_texture_wrap = { compositor.GL_REPEAT, compositor.GL_REPEAT } })
  end):frame():assert_all("#f00")
end)
