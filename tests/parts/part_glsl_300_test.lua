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

test("a part in the new dialect draws", function()
  show(function()
    compositor.register_shader("test.swap", {
      glsl = 300,
      variables = "uniform sampler2D tex0;\nin vec2 a_tex_coord;\nout vec2 v_place;",
      vertex_300 = "v_place = a_tex_coord;",
      fragment_300 = "fragment_color = texture(tex0, v_place).grba;",
    })
    return compositor.transform("#f00", { mesh = true, shader = "test.swap" })
  end):frame():assert_all("#0f0")
end)
