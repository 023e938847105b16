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

local function square(color, size, properties)
  properties = properties or {}
  properties.xysize = { size, size }
  return compositor.solid(color, properties)
end

test("the size includes the padding", function()
  show(function()
    compositor.register_shader("test.size", { variables = "uniform vec2 u_model_size;", fragment_300 = "gl_FragColor = vec4(u_model_size / 255.0, 0.0, 1.0);" })
    return compositor.transform(square("#fff", 40), { mesh = true, mesh_pad = { 5, 3, 5, 3 }, shader = "test.size" })
  end):frame():assert_pixel(20, 20, { 50, 46, 0 })
end)
