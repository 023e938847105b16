local function frame_of(build, frames)
  local host = footlight.open({ files = { ["/corners.png"] = footlight.png({ { "#f00", "#0f0" }, { "#00f", "#fff" } }) } })
  host:run(function() compositor.show(compositor.fixed({ build() })) end)
  host:step(frames)
  return host:frame()
end

local function bar(properties)
  return frame_of(function() return compositor.transform(compositor.solid("#f00", { xysize = { 16, 4 } }), properties) end)
end

test("a place is given by angle and radius, and an anchor can follow the transform", function()
  bar({ around = { 20, 20 }, angle = 90, radius = 10 }):assert_region(30, 20, 16, 4, "#f00")
  bar({ pos = { 32, 32 }, anchor = { 0, 0 }, rotate = 90, transform_anchor = true, subpixel = true }):assert_region(28, 32, 4, 16, "#f00")
end)

test("orientation turns, and point_to faces its point", function()
  bar({ pos = { 20, 20 }, orientation = { 0, 0, 90 } }):assert_region(26, 14, 4, 16, "#f00")
  bar({ pos = { 20, 20 }, point_to = { 28 + 0.866, 22, 0.5 } }):assert_alike(bar({ pos = { 20, 20 }, yrotate = 60 }), { pixels = 0 })
end)

test("zzoom undoes the perspective, and xpan slides round", function()
  assert_equal(frame_of(function()
    local far = compositor.transform(compositor.solid("#f00", { xysize = { 16, 4 } }), { pos = { 24, 30 }, zpos = -1000, zzoom = true })
    return compositor.transform(compositor.fixed({ far }), { perspective = true })
  end):count("#f00"), 64)
  local panned = frame_of(function() return compositor.transform("/corners.png", { xpan = 180, nearest = true }) end)
  panned:assert_pixel(0, 0, "#0f0")
  panned:assert_pixel(1, 0, "#f00")
end)

local function text(properties, frames)
  properties.size = 20
  return frame_of(function() return compositor.text("HHHH", properties) end, frames)
end

test("a text shader that does nothing leaves the picture, and takes its values in order or by name", function()
  local outlines = { { 2, "#00f" } }
  text({ textshader = "offset", outlines = outlines }):assert_alike(text({ outlines = outlines }), { channel = 2, pixels = 0 })
  text({ textshader = "offset:3,9|wave:amplitude=0" }):assert_alike(text({ pos = { 3, 9 } }), { channel = 1, pixels = 0 })
  assert_equal(text({ textshader = "texture:#0f0" }):count("#0f0"), text({}):count("#fff"))
  assert_error(function() text({ textshader = "wave:height=1" }) end, "u_textshader_wave_amplitude")
end)

test("slow text comes a character at a time", function()
  assert_equal(text({ slow_cps = 2 }, 40):count("#fff") > 0, true)
  text({ slow_cps = 2 }, 40):assert_region(31, 0, 33, 64, "#000")
  for _, name in ipairs({ "typewriter", "dissolve:1", "flip:1", "zoom:0.5:1", "dissolve:1|slowalpha" }) do
    text({ slow_cps = 30, textshader = name }, 20):assert_alike(text({}), { channel = 1, pixels = 0 })
    text({ slow_cps = 30, textshader = name }, 2):assert_unlike(text({}))
  end
end)

test("u_model_size includes a mesh's padding, in whole pixels", function()
  local host = footlight.open({})
  host:run(function()
    compositor.register_shader("size", { variables = "uniform vec2 u_model_size;", fragment_300 = "gl_FragColor = vec4(u_model_size / 255.0, 0, 1);" })
    local square = compositor.transform(compositor.solid("#fff", { xysize = { 40, 40 } }), { zoom = 1.02 })
    compositor.show(compositor.transform(square, { mesh = true, mesh_pad = { 5, 3, 5, 3 }, shader = "size" }))
  end)
  host:step()
  host:frame():assert_pixel(20, 20, { 50, 46, 0 }, 0)
end)
