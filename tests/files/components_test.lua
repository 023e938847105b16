local support = require("support")

local CORNERS = { { "#f00", "#0f0" }, { "#00f", "#fff" } }

local function first_frame(options)
  local host = footlight.open(options)
  host:step()
  return host:frame(), host
end

local function assert_corners(frame, expected)
  for index, color in ipairs(expected) do
    frame:assert_pixel(16 + (index - 1) % 2 * 32, 16 + math.floor((index - 1) / 2) * 32, color)
  end
end

test("a sprite and a model show a picture the right way up", function()
  assert_corners(first_frame({ objects = { { pixels = CORNERS } } }), { "#f00", "#0f0", "#00f", "#fff" })
  local material, object = support.full_screen("model")
  object.pixels = CORNERS
  assert_corners(first_frame({ materials = { model = material }, objects = { object } }), { "#f00", "#0f0", "#00f", "#fff" })
end)

test("the built-in model material lights a cube from its `light`", function()
  local frame = first_frame({ objects = { { model = "cube", color = "#fff" }, { camera = {}, position = { 0, 0, 1.5 } } } })
  -- The middle of the front face is (0, 0, 0.5), and the light is at (1, 1, 1): the cosine is 0.5 / 1.5.
  local lit = 255 * (1 / 3 + 0.2)
  frame:assert_pixel(32, 31, { lit, lit, lit }, 3)
  frame:assert_pixel(15, 32, "#000")
end)

test("a mesh draws its buffer's streams by name", function()
  local frame = first_frame({
    materials = { plain = { vertex = "/builtins/materials/debug_line.vp", fragment = "/builtins/materials/debug_line.fp" } },
    files = {
      ["/triangle.buffer"] = json.encode({
        { name = "position", type = "float32", count = 3, data = { 0, 0, 0, 64, 0, 0, 0, 64, 0 } },
        { name = "color", type = "float32", count = 4, data = { 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1 } },
      }),
    },
    objects = { { components = { { type = "mesh", data = 'material: "/plain.material" vertices: "/triangle.buffer"' } } } },
  })
  assert_corners(frame, { "#000", "#000", "#0f0", "#000" })
end)

test("a cubemap's faces lie along their axes", function()
  local files, faces = {}, {}
  for name, color in pairs({ right = "#f00", left = "#0f0", top = "#00f", bottom = "#ff0", front = "#0ff", back = "#f0f" }) do
    files["/" .. name .. ".png"], faces[#faces + 1] = footlight.png({ { color } }), ('%s: "/%s.png"'):format(name, name)
  end
  files["/sky.cubemap"] = table.concat(faces, "\n")
  local direction = "uv.y > 0.5 ? (uv.x < 0.5 ? vec3(1, 0, 0) : vec3(0, 1, 0)) : (uv.x < 0.5 ? vec3(0, 0, 1) : vec3(0, 0, -1))"
  local material, object =
    support.full_screen("model", "texture(sky, " .. direction .. ")", "uniform samplerCube sky;", { "sky" })
  object.image = "/sky.cubemap"
  assert_corners(
    first_frame({ files = files, materials = { model = material }, objects = { object } }),
    { "#f00", "#00f", "#0ff", "#f0f" }
  )
end)

describe("collections", function()
  local function with_main(main, more)
    local files = more or {}
    files["/main.collection"] = 'name: "main"\n' .. main
    files["/dot.png"], files["/dot.atlas"] = footlight.png({ { "#f00" } }), 'images { image: "/dot.png" }'
    files["/dot.sprite"] = files["/dot.sprite"] or 'textures { texture: "/dot.atlas" } default_animation: "dot"'
    files["/dot.go"] = 'components { id: "sprite" component: "/dot.sprite" position { z: 0.75 } }'
    return first_frame({ files = files, config = { ["bootstrap.main_collection"] = "/main.collectionc" } })
  end

  test("nest, with their ids and transforms", function()
    local frame, host =
      with_main('collection_instances { id: "inner" collection: "/inner.collection" position { x: 10 } scale3 { x: 4 y: 2 } }', {
        ["/inner.collection"] = 'name: "x" instances { id: "dot" prototype: "/dot.go" position { x: 5 y: 5 } }',
      })
    assert_equal(host:commands():draw("tile").drawn, { "/inner/dot#sprite" })
    frame:assert_region(28, 53, 4, 2, "#f00")
    assert_equal(frame:count("#f00"), 8)
  end)

  test("an object's scale moves a sprite along z, unless it was saved before Defold did so", function()
    local scaled = 'instances { id: "dot" prototype: "/dot.go" position { x: 8 y: 8 } scale3 { x: 2 y: 2 z: 2 } }'
    assert_equal(with_main(scaled):count("#f00"), 0)
    assert_equal(with_main(scaled, { ["/dot.sprite"] = 'tile_set: "/dot.atlas" default_animation: "dot"' }):count("#f00"), 4)
  end)

  test("a fault names its file and line", function()
    assert_error(
      function() with_main('\ninstances { id: "a" prototype: "/absent.go" }') end,
      "/main.collection:3: /absent.go is not in"
    )
    assert_error(function() with_main("instances {\n id: }") end, "/main.collection:3: ")
    assert_error(
      function()
        with_main(
          'instances { id: "a" prototype: "/dot.go" }',
          { ["/dot.sprite"] = 'textures { texture: "/dot.atlas" }\ndefault_animation: "spot"' }
        )
      end,
      "/dot.sprite:2: ",
      'no animation "spot"; it could be dot'
    )
  end)
end)

test("a kind of component that is not drawn gives one warning", function()
  local spine = { components = { { type = "spinemodel" } } }
  local _, host = first_frame({ objects = { spine, spine } })
  assert_equal(#host:warnings(), 1)
  host:assert_warning("spinemodel")
end)
