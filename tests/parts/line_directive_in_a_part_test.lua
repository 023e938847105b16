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

test("it is passed over", function()
  show(function()
    compositor.register_shader("test.marked", { fragment_300 = '# line 74 "marked.rpy"\ngl_FragColor.r = 0.2;' })
    return compositor.transform("#000", { shader = "test.marked" })
  end):frame():assert_all("#300")
end)
