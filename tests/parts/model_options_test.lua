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

test("texture_wrap", function()
  show(function()
    local wrap = { compositor.GL_REPEAT, compositor.GL_REPEAT }
    return shaded("uniform sampler2D tex0;", "texture2D(tex0, vec2(1.25, 0.25))"):texture("/corners.png", { texture_wrap = wrap })
  end):frame():assert_all("#f00")
end)
test("report", function()
  show(function() return compositor.gltf_model("/builtins/assets/gltf/quad.gltf", { shader = "renpy.texture", report = true }) end)
end)
test("mesh_pad false", function()
  show(function() return compositor.transform("#f00", { mesh = true, mesh_pad = false }) end):frame():assert_all("#f00")
end)
