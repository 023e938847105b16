-- A part sees a sprite, a GUI node, a particle or a text as a model of its own.

local support = require("support")

local FILES = {
  ["/big.png"] = footlight.png({ { "#f0f", "#f0f", "#f0f" }, { "#f0f", "#f0f", "#f0f" }, { "#f0f", "#f0f", "#f0f" } }),
  ["/corners.png"] = footlight.png({ { "#f00", "#0f0" }, { "#00f", "#fff" } }),
  ["/a.atlas"] = 'images { image: "/big.png" } images { image: "/corners.png" }',
  ["/a.fnt"] = 'common base=6\npage id=0 file="white.png"\nchar id=65 x=0 y=0 width=4 height=6 xoffset=0 yoffset=0 xadvance=5',
  ["/white.png"] = footlight.png({ { "#fff" } }),
  ["/a.font"] = 'font: "/a.fnt" material: "/builtins/fonts/font-fnt.material"',
}

local SPRITE = 'textures { texture: "/a.atlas" } default_animation: "corners" material: "/builtins/materials/sprite.material"'
  .. " size_mode: SIZE_MODE_MANUAL size { x: 32 y: 16 }"

local function sprite(x, y)
  return { position = { x, y }, components = { { type = "sprite", data = SPRITE } } }
end

local function draw(objects, files, parts, uniforms, tag)
  for path, contents in pairs(FILES) do
    files[path] = files[path] or contents
  end
  return support.run({ files = files, objects = objects }, function()
    local constants = render.constant_buffer()
    for name, value in pairs(uniforms or {}) do
      constants[name] = value
    end
    render.enable_state(graphics.STATE_BLEND)
    render.draw(render.predicate({ tag or "tile" }), { parts = parts, constants = constants })
  end)
end

local function part(text)
  return { ["/my.part"] = "#pragma coordinates image\n" .. text }
end

local PLACES = "#pragma fragment 300\ngl_FragColor = vec4(step(0.5, v_tex_coord), 0.0, 1.0);"

test("coordinates run from the top left, and sprites still share a draw call", function()
  local host = draw({ sprite(16, 56), sprite(48, 8) }, part(PLACES), { "my" })
  host:frame():assert_region(16, 0, 16, 8, "#f00")
  host:frame():assert_region(32, 56, 16, 8, "#0f0")
  assert_equal(host:commands().draw_calls, 1)
end)

test("reads stay inside the image, through a part's own function and on a paged atlas", function()
  local code = "#pragma fragment_functions\nvec4 far(sampler2D s) { return texture2D(s, vec2(9.0, -9.0)); }\n"
  draw({ sprite(32, 32) }, part(code .. "#pragma fragment 300\ngl_FragColor = far(tex0);"), { "my" }):frame():assert_pixel(32, 32, "#0f0")
  local files = part("#pragma fragment 300\ngl_FragColor = texture2D(tex0, vec2(-1.0, 2.0));")
  files["/a.atlas"] = FILES["/a.atlas"] .. " max_page_width: 4 max_page_height: 4"
  local paged = sprite(32, 32)
  paged.components[1].data = SPRITE:gsub("sprite%.material", "sprite_paged_atlas.material")
  draw({ paged }, files, { "my" }):frame():assert_pixel(32, 32, "#00f")
end)

test("sizes and positions are the sprite's own", function()
  local code = "#pragma variables\nuniform vec2 res0;\nuniform vec2 u_model_size;\nvarying vec2 v__at;\n"
    .. "#pragma vertex 300\nv__at = a_position.xy;\n#pragma fragment 300\ngl_FragColor = vec4(floor(v__at), res0.x + u_model_size.y, 255.0) / 255.0;"
  draw({ sprite(32, 32) }, part(code), { "my" }):frame():assert_pixel(16 + 20, 24 + 3, { 20, 3, 2 + 16 }, 0)
end)

test("a part with no pragma keeps the atlas's coordinates, beside one that has its own", function()
  local files = part("#pragma fragment 400\ngl_FragColor.a = step(-1.0, v_tex_coord.x);")
  files["/old.part"] = "#pragma variables\nuniform sampler2D tex0;\nattribute vec2 a_tex_coord;\nvarying vec2 v_tex_coord;\n"
    .. "#pragma vertex 300\nv_tex_coord = a_tex_coord;\n#pragma fragment 300\ngl_FragColor = texture2D(tex0, v_tex_coord).grba;"
  draw({ sprite(32, 32) }, files, { "my", "old" }):frame():assert_region(16, 24, 16, 8, "#0f0")
end)

test("a GUI node has its own coordinates", function()
  local files = part(PLACES)
  files["/a.gui"] = 'textures { name: "a" texture: "/a.atlas" } nodes { type: TYPE_BOX texture: "a/corners" size_mode: SIZE_MODE_MANUAL '
    .. "position { x: 32 y: 32 } size { x: 32 y: 16 } }"
  draw({ { components = { { id = "gui", file = "/a.gui" } } } }, files, { "my" }, nil, "gui"):frame():assert_region(32, 24, 16, 8, "#f00")
end)

test("a text shader moves a label's glyphs, and slow text waits for its time", function()
  local data = 'font: "/a.font" material: "/builtins/fonts/label-fnt.material" text: "AAA" pivot: PIVOT_NW'
  local label = { { position = { 10, 54 }, components = { { type = "label", data = data } } } }
  local wave = { u_textshader_wave_frequency = 0, u_textshader_wave_wavelength = 2 }
  local frame = draw(label, {}, { "textshader.wave" }, wave):frame()
  frame:assert_region(10, 15, 4, 6, "#fff")
  frame:assert_region(15, 5, 4, 6, "#fff")
  local slow = { u_text_slow_duration = 1, u_text_slow_time = 1.5 }
  assert_equal(draw(label, {}, { "textshader.typewriter" }, slow):frame():count("#fff"), 2 * 24)
  assert_error(function() draw({ sprite(32, 32) }, {}, { "textshader.wave" }) end, "this model is no text")
end)

test("one part is applied twice, with other values", function()
  local files = { ["/add.part"] = "#pragma variables\nuniform vec3 u_add;\n#pragma fragment 300\nvec3 more = u_add;\ngl_FragColor.rgb += more;" }
  local values = { u_add = vmath.vector3(0.2, 0, 0), u_add_again = vmath.vector3(0, 0.4, 0) }
  draw({ { color = "#000" } }, files, { "add", "add@again" }, values):frame():assert_all("#336600")
end)

test("a pack's literal calls are parts, and any other gets a warning", function()
  local pack = [[
init python:
    # renpy.register_shader("pack.unused", fragment_300=oops)
    renpy.register_shader("pack.swap", variables="""
        uniform float[2] u_pair
    """, fragment_300='gl_FragColor = texture2D(tex0, ' + "v_tex_coord).gbra;\n",)
    renpy.register_shader("pack.made", fragment_300=make())
]]
  local host = draw({ sprite(32, 32) }, { ["/pack.rpy"] = pack }, { "pack.swap" })
  host:frame():assert_region(16, 24, 16, 8, "#00f")
  assert_equal(#host:warnings(), 1)
  host:assert_warning("pack.rpy:6")
end)

test("errors and traces show the names that were written", function()
  local host = draw({ { color = "#000" } }, part("#pragma fragment 300\nvec4 color = vec4(1.0), l__b = color;\ngl_FragColor = l__b;"), { "my" })
  assert_contains(host:commands():draw("tile").calls[1].glsl[2], "vec4 color = vec4(1.0), l__b = color;")
  assert_error(function() draw({ { color = "#000" } }, part("#pragma fragment 300\nfloat tint;\nfloat tint;"), { "my" }) end, "my.part:4", "`tint'")
end)

-- The colour below is (0.2, 0.6, 0.8), and the model's (0.8, 0.4, 0.2). The values are by the W3C's formulas.
for mode, expected in pairs({
  overlay = { 0.32, 0.52, 0.68 },
  soft_light = { 0.3488, 0.552, 0.704 },
  color_burn = { 0, 0, 0 },
  color_dodge = { 1, 1, 1 },
  difference = { 0.6, 0.2, 0.6 },
  exclusion = { 0.68, 0.52, 0.68 },
  color = { 0.804, 0.404, 0.204 },
  hue = { 0.804, 0.404, 0.204 },
  luminosity = { 0.196, 0.596, 0.796 },
  saturation = { 0.2, 0.6, 0.8 },
}) do
  test("blend." .. mode, function()
    local objects = { { color = "#3399cc", tags = { "ground" } }, { color = "#cc6633" } }
    local host = support.run({ objects = objects }, function()
      support.draw("ground", {})
      support.draw("tile", { parts = { "blend." .. mode } })
    end)
    host:frame():assert_all({ 255 * expected[1], 255 * expected[2], 255 * expected[3] })
  end)
end

test("each model of a draw sees those before it, and refraction looks aside", function()
  local panes = { { color = "#f00" }, { color = "#ff0", position = { 32, 32, 0.1 } } }
  draw(panes, {}, { "blend.difference" }):frame():assert_all("#0f0")
  local objects = { { color = "#00f", size = { 8, 64 }, position = { 44, 32 }, tags = { "ground" } }, { color = "#ff8080" } }
  support.run({ objects = objects }, function()
    support.draw("ground", {})
    support.draw("tile", { parts = { "fx.refract" } })
  end):frame():assert_region(32, 0, 8, 64, "#00f")
end)
