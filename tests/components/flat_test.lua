local support = require("support")

local CORNERS = footlight.png({ { "#f00", "#0f0" }, { "#00f", "#fff" } })

local function with_component(kind, data, files, more)
  local options = more or {}
  options.files, options.objects =
    files, { { id = "hero", script = "", scale = options.scale, components = { { type = kind, data = data } } } }
  options.scale = nil
  local host = footlight.open(options)
  host:step()
  return host
end

local function act(host, code)
  local results = { host:run_as("/hero#script", code) }
  host:step()
  return unpack(results)
end

describe("a tilemap", function()
  local function open(cells)
    local files = { ["/a.png"] = CORNERS, ["/a.tilesource"] = 'image: "/a.png" tile_width: 2 tile_height: 2' }
    return with_component("tilemap", 'tile_set: "/a.tilesource" layers { id: "ground" ' .. cells .. " }", files, { scale = 16 })
  end

  for fields, expected in pairs({
    [""] = { "#f00", "#0f0" },
    ["h_flip: 1"] = { "#0f0", "#f00" },
    ["v_flip: 1"] = { "#00f", "#fff" },
    ["rotate90: 1"] = { "#00f", "#f00" },
    ["rotate90: 1 h_flip: 1"] = { "#fff", "#0f0" },
  }) do
    test("has the right top row with {" .. fields .. "}", function()
      local frame = open("cell { x: 1 y: 1 " .. fields .. " }"):frame()
      frame:assert_region(32, 0, 16, 16, expected[1])
      frame:assert_region(48, 0, 16, 16, expected[2])
      frame:assert_region(0, 32, 64, 32, "#000")
    end)
  end

  test("is changed by a script, which counts from 1", function()
    local host = open("cell { x: 0 y: 0 } cell { x: 1 y: 1 }")
    assert_equal({ act(host, 'return tilemap.get_bounds("#tilemap")') }, { 1, 1, 2, 2 })
    act(host, 'tilemap.set_tile("#tilemap", "ground", 2, 1, 1, tilemap.V_FLIP) tilemap.set_tile("#tilemap", "ground", 1, 1, 0)')
    host:frame():assert_region(32, 32, 16, 16, "#00f")
    host:frame():assert_region(0, 32, 32, 32, "#000")
    act(host, 'tilemap.set_visible("#tilemap", "ground", false)')
    host:frame():assert_all("#000")
    assert_false(act(host, 'return tilemap.set_tile("#tilemap", "ground", 9, 9, 1)'))
    assert_nil(act(host, 'return tilemap.get_tile("#tilemap", "sky", 1, 1)'))
    host:assert_warning("it could be ground")
  end)
end)

describe("a label", function()
  -- `A` is a block of 4x6 that stands on the baseline, and moves the pen by 5.
  local BLOCKS = {
    ["/a.png"] = footlight.png({ { "#fff", "#fff", "#fff", "#fff" } }),
    ["/a.fnt"] = 'common base=6\npage id=0 file="art\\a.png"\nchar id=65 x=0 y=0 width=4 height=6 xoffset=0 yoffset=0 xadvance=5\n'
      .. "char id=32 x=0 y=0 width=0 height=0 xoffset=0 yoffset=6 xadvance=3",
    ["/a.font"] = 'font: "/a.fnt" material: "/builtins/fonts/font-fnt.material"',
  }

  local function open(fields, files, kind, scale)
    local data = ('font: "/a.font" material: "/builtins/fonts/label%s.material" %s'):format(kind or "-fnt", fields)
    return with_component("label", data, files or BLOCKS, { scale = scale })
  end

  test("sets a BMFont's glyphs from its pivot, in its colour", function()
    local frame = open('text: "AA" pivot: PIVOT_SW color { x: 1 y: 0 z: 0 }'):frame()
    frame:assert_region(0, 58, 4, 6, "#f00")
    frame:assert_region(5, 58, 4, 6, "#f00")
    assert_equal(frame:count("#f00"), 48)
  end)

  test("breaks lines between words, and spaces them by its leading", function()
    local host = open('text: "A A AA" pivot: PIVOT_SW size { x: 14 } line_break: true leading: 2')
    host:frame():assert_region(8, 46, 4, 6, "#fff")
    host:frame():assert_region(5, 58, 4, 6, "#fff")
    local metrics = act(host, 'return label.get_text_metrics("#label")')
    assert_equal({ metrics.width, metrics.height }, { 12, 18 })
    act(host, 'label.set_text("#label", "A")')
    assert_equal(host:frame():count("#fff"), 24)
  end)

  for kind, format in pairs({ [""] = "BITMAP", ["-df"] = "DISTANCE_FIELD" }) do
    test("in a " .. format .. " font has a face, an outline round it, a shadow, and nothing in a letter's hole", function()
      local layout = 'material: "/builtins/fonts/font%s.material" size: 56 output_format: TYPE_%s '
      local font = ('font: "/builtins/fonts/vera_mo_bd.ttf" ' .. layout):format(
        kind,
        format
      ) .. "outline_width: 2 outline_alpha: 1 shadow_alpha: 1 shadow_x: 20 render_mode: MODE_MULTI_LAYER"
      local fields = 'text: "L" pivot: PIVOT_SW outline { x: 1 } shadow { z: 1 }'
      local frame = open(fields, { ["/a.font"] = font }, kind):frame()
      -- The stem of DejaVu Sans Mono Bold's L is from 0.11 to 0.254 em, and the baseline 14 above the box's bottom.
      -- Half of the padding moves it a pixel to the right.
      frame:assert_region(9, 14, 5, 20, "#fff", 2)
      frame:assert_region(16, 14, 1, 20, "#f00", 40)
      frame:assert_region(20, 14, 3, 20, "#000")
      frame:assert_region(28, 14, 7, 20, "#00f", 2)
    end)
  end
end)

describe("a sprite", function()
  local FILES = {
    ["/red.png"] = footlight.png({ { "#f00", "#f00" }, { "#f00", "#f00" } }),
    ["/corners.png"] = CORNERS,
    ["/a.atlas"] = 'images { image: "/red.png" } images { image: "/corners.png" } max_page_width: 2 max_page_height: 2',
  }

  test("reads its own page of a paged atlas", function()
    local data = 'tile_set: "/a.atlas" default_animation: "corners" material: "/builtins/materials/sprite_paged_atlas.material"'
    with_component("sprite", data, FILES, { scale = 32 }):frame():assert_region(0, 32, 32, 32, "#0f0")
  end)

  test("shows an atlas that a script made, and follows its changes", function()
    local host = footlight.open({ files = FILES, objects = { { id = "hero", color = "#fff", script = "" } } })
    local function show(setter, left)
      host:run_as("/hero#script", function()
        local uvs = { left, 1, left, 0, left + 1, 0, left + 1, 1 }
        resource[setter]("/made.texturesetc", {
          texture = "/corners.texturec",
          animations = { { id = "one", frames = { 1 } } },
          geometries = { { vertices = { 0, 1, 0, 0, 1, 0, 1, 1 }, uvs = uvs, indices = { 0, 1, 2, 0, 2, 3 } } },
        })
        return setter == "create_atlas" and go.set("#sprite", "image", hash("/made.texturesetc"))
      end)
      host:step()
      return host:frame()
    end
    show("create_atlas", 0):assert_all("#f00")
    show("set_atlas", 1):assert_all("#0f0")
  end)
end)

test("a texture profile decides on premultiplication and mipmaps", function()
  local material, object =
    support.full_screen("model", "vec4(textureLod(texture_sampler, uv, 1.0).rgb, 1)", "", { "texture_sampler" })
  object.pixels = { { "#ff000000", "#00000000" } }
  local host = footlight.open({
    materials = { model = material },
    objects = { object },
    config = { ["graphics.texture_profiles"] = "/a.texture_profiles" },
    files = {
      ["/a.texture_profiles"] = [[
      path_settings { path: "/other/**" profile: "None" }
      path_settings { path: "**/mod*.png" profile: "Raw" }
      profiles { name: "Raw" platforms { os: OS_ID_GENERIC mipmaps: true premultiply_alpha: false } }]],
    },
  })
  host:step()
  host:frame():assert_all({ 127.5, 0, 0 })
end)

describe("a particle effect", function()
  local function constant(list, key, value, spread)
    return ("%s { key: %s points { y: %s } spread: %s }\n"):format(list, key, value, spread or 0)
  end

  -- One white particle of 8x8 is born in the first frame, and lives for a second.
  local function open(more, speed_spread)
    local fields = { more or "" }
    for key, value in pairs({ SPAWN_RATE = 6000, PARTICLE_LIFE_TIME = 1, PARTICLE_SIZE = 8, PARTICLE_SPEED = 60 }) do
      fields[#fields + 1] = constant("properties", "EMITTER_KEY_" .. key, value, key == "PARTICLE_SPEED" and speed_spread or 0)
    end
    for _, key in ipairs({ "RED", "GREEN", "BLUE", "ALPHA" }) do
      fields[#fields + 1] = constant("properties", "EMITTER_KEY_PARTICLE_" .. key, 1)
        .. constant("particle_properties", "PARTICLE_KEY_" .. key, 1)
    end
    local data = [[emitters { id: "spark" type: EMITTER_TYPE_BOX duration: 0.1 max_particle_count: 1 position { x: 32 }
      tile_source: "/a.atlas" animation: "a" material: "/builtins/materials/particlefx.material" %s %s }]]
    local files = { ["/a.png"] = footlight.png({ { "#fff" } }), ["/a.atlas"] = 'images { image: "/a.png" }' }
    local host = with_component(
      "particlefx",
      data:format(constant("particle_properties", "PARTICLE_KEY_SCALE", 1), table.concat(fields, " ")),
      files
    )
    host:run_as("/hero#script", function(self)
      self.states = {}
      particlefx.play("#particlefx", function(_, _, _, state) table.insert(self.states, state) end)
    end)
    return host
  end

  test("moves at its speed, dies at its age, and tells of each state", function()
    local host = open()
    host:step(20)
    host:frame():assert_region(28, 40, 8, 8, "#fff")
    assert_equal(host:frame():count("#fff"), 64)
    host:step(45)
    host:frame():assert_all("#000")
    assert_equal(act(host, "return self.states"), { 1, 2, 3, 0 })
  end)

  test("is slowed by a modifier", function()
    local host =
      open("modifiers { type: MODIFIER_TYPE_ACCELERATION " .. constant("properties", "MODIFIER_KEY_MAGNITUDE", -180) .. "}")
    host:step(20)
    -- Its speed is 60 - 3n in frame n, so it has gone 20 - 210 / 20.
    host:frame():assert_region(28, 51, 8, 7, "#fff")
  end)

  test("stays behind in the world, goes along in its emitter's space, and outlives its object", function()
    for space, left in pairs({ WORLD = 28, EMITTER = 38 }) do
      local host = open("space: EMISSION_SPACE_" .. space)
      host:step(17)
      act(host, "go.set_position(vmath.vector3(10, 0, 0))")
      act(host, "go.delete()")
      host:step()
      host:frame():assert_region(left, 40, 8, 8, "#fff")
    end
  end)

  test("has the same random numbers in every run", function()
    local first, second, plain = open("", 50), open("", 50), open()
    for _, host in ipairs({ first, second, plain }) do
      host:step(30)
    end
    first:frame():assert_alike(second:frame(), { pixels = 0 })
    first:frame():assert_unlike(plain:frame(), { pixels = 0 })
  end)
end)
