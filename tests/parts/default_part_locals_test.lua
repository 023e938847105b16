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

local function over(base, expression, uniforms)
  return function()
    compositor.register_shader("test.after", { fragment_300 = "gl_FragColor = " .. expression .. ";" })
    uniforms.shader = { base, "test.after" }
    return compositor.model(uniforms):texture("#f00"):texture("#00f"):texture("#0f0")
  end
end
test("renpy.dissolve", function()
  show(over("renpy.dissolve", "max(color0, color1)", { u_renpy_dissolve = 0 })):frame():assert_all("#f0f")
end)
test("renpy.imagedissolve", function()
  show(over("renpy.imagedissolve", "color2 * a", { u_renpy_dissolve_offset = 0, u_renpy_dissolve_multiplier = 1 })):frame():assert_all("#0f0")
end)
