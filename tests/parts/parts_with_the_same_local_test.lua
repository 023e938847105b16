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

local function both(sections)
  return show(function()
    compositor.register_shader("test.first", sections)
    compositor.register_shader("test.second", sections)
    return compositor.transform("#000", { shader = { "test.first", "test.second" } })
  end):frame()
end
test("a local", function() both({ fragment_300 = "vec4 color = gl_FragColor; color.g += 0.2; gl_FragColor = color;" }):assert_all("#060") end)
test("a function", function() both({ fragment_functions = "float rand(vec2 p) { return p.x; }", fragment_300 = "gl_FragColor.g += rand(vec2(0.2));" }):assert_all("#060") end)
