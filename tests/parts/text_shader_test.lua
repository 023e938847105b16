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

test("a part can tell the letters apart", function()
  local frame = show(function()
    compositor.register_shader("test.letters", {
      variables = "attribute float a_text_index;\nvarying float v_index;",
      vertex_300 = "v_index = a_text_index;",
      fragment_300 = "gl_FragColor.rgb *= v_index < 0.5 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);",
    })
    return compositor.transform(compositor.text("HH", { size = 36, bold = true }), { shader = "test.letters" })
  end):frame()
  assert_true(frame:count("#f00") > 0 and frame:count("#0f0") > 0)
end)
test("a built-in one can be named", function()
  show(function() return compositor.text("HH", { textshader = "wave" }) end)
end)
