-- Each ready part does what it is for, and looks as its golden does.

local support = require("support")

local GEM = { id = "it", image = "/footlight/demo/gem.png", scale = 0.65 }
local BALL =
  { id = "it", model = "sphere", material = "/footlight/materials/unlit.material", color = "#cc6633", position = { 0, 0, -1 } }

local function drawn(object, part, uniforms, frames)
  local objects = { object, object.model and { camera = {} } or nil }
  local host = support.run({ objects = objects }, function()
    local constants = render.constant_buffer()
    for name, value in pairs(uniforms or {}) do
      constants[name] = value
    end
    render.set_camera(camera.get_cameras()[1])
    render.enable_state(graphics.STATE_BLEND)
    render.enable_state(graphics.STATE_CULL_FACE)
    render.draw(render.predicate({ object.model and "model" or "tile" }), { parts = { part }, constants = constants })
  end)
  host:step(frames or 0)
  return host:frame()
end

test("outline surrounds the picture, and leaves it alone", function()
  local frame = drawn(GEM, "fx.outline", { u_outline_color = vmath.vector4(0, 1, 0, 1), u_outline_width = 5 })
  -- The top edge is 30 texels above the middle, which is 19.5 pixels.
  frame:assert_region(24, 10, 16, 2, "#0f0")
  frame:assert_pixel(32, 7, "#000")
  frame:assert_pixel(30, 30, { drawn(GEM, "-none"):pixel(30, 30) })
  frame:assert_matches("outline")
end)

test("flash mixes in a colour within the shape", function()
  local frame = drawn(BALL, "fx.flash", { u_flash = 0.5, u_flash_color = vmath.vector4(0, 0, 1, 1) })
  frame:assert_pixel(32, 32, { 102, 51, 153 })
  assert_equal(drawn(GEM, "fx.flash"):count("#000"), drawn(GEM, "-none"):count("#000"))
  frame:assert_matches("flash")
end)

test("dissolve takes more as it goes, from nothing to all", function()
  local function gone(amount)
    return drawn({ color = "#fff" }, "fx.dissolve", { u_dissolve = amount, u_dissolve_scale = 40 }):count("#000")
  end
  assert_equal({ gone(0), gone(1) }, { 0, 64 * 64 })
  assert(0 < gone(0.3) and gone(0.3) < gone(0.7))
  drawn(GEM, "fx.dissolve", { u_dissolve_scale = 80 }):assert_matches("dissolve")
end)

test("fog thickens with distance", function()
  -- The ball's nearest point is 0.5 away, which is a quarter of the range.
  local frame = drawn(BALL, "fx.fog", { u_fog_color = vmath.vector4(0, 0, 1, 1), u_fog_range = { 0.4, 0.8 } })
  frame:assert_pixel(32, 32, { 153, 76.5, 102 }, 3)
  assert(select(3, frame:pixel(48, 32)) > 150)
  frame:assert_matches("fog")
end)

test("rim lights the edge and not the middle", function()
  local frame = drawn(BALL, "fx.rim", { u_rim_color = vmath.vector4(0, 0, 1, 1), u_rim_power = 2 })
  frame:assert_pixel(32, 32, "#cc6633")
  assert(select(3, frame:pixel(49, 32)) > 130)
  frame:assert_matches("rim")
end)

test("toon has as many shades as bands", function()
  local frame = drawn(BALL, "fx.toon", { u_toon_shade = 0.5 })
  local bands = { frame:count({ 102, 51, 25.5 }), frame:count({ 153, 76.5, 38 }), frame:count("#cc6633") }
  assert(math.min(unpack(bands)) > 100)
  assert_equal(bands[1] + bands[2] + bands[3] + frame:count("#000"), 64 * 64)
  frame:assert_matches("toon")
end)

test("palette swaps the listed colours and no others", function()
  local from, to =
    { vmath.vector4(1, 0, 0, 1), vmath.vector4(0, 1, 0, 1) }, { vmath.vector4(0, 1, 0, 1), vmath.vector4(1, 1, 0, 1) }
  local frame = drawn(
    { pixels = { { "#f00", "#0f0", "#00f", "#000" } } },
    "fx.palette",
    { u_palette_from = from, u_palette_to = to }
  )
  for index, color in ipairs({ "#0f0", "#ff0", "#00f", "#000" }) do
    frame:assert_region(index * 16 - 16, 0, 16, 64, color)
  end
  frame:assert_matches("palette")
end)

test("wave moves rows from side to side as time goes", function()
  local function lit_in_row(frame, y) return frame:mean(0, y, 32, 1) - frame:mean(32, y, 32, 1) end
  local uniforms = { u_wave_amplitude = 6, u_wave_length = 200 }
  local early, late = drawn(GEM, "fx.wave", uniforms, 14), drawn(GEM, "fx.wave", uniforms, 44)
  local still = lit_in_row(drawn(GEM, "-none"), 26)
  -- Half a second later, the row leans the other way.
  assert((lit_in_row(early, 26) - still) * (lit_in_row(late, 26) - still) < -4)
  drawn(GEM, "fx.wave", { u_wave_amplitude = 5 }):assert_matches("wave")
end)

test("the lit material is brightest toward the sun, and the unlit one is flat", function()
  local lit = drawn({ model = "sphere", material = "/footlight/materials/lit.material", position = { 0, 0, -1 } }, "-none")
  assert(lit:pixel(38, 22) > 2 * lit:pixel(26, 45))
  lit:assert_matches("lit")
  drawn(BALL, "-none"):assert_region(24, 24, 16, 16, "#cc6633")
end)
