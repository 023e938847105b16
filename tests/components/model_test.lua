local meshes, support = require("meshes"), require("support")

local WHITE = "#version 140\nout vec4 color;\nvoid main() { color = vec4(1.0); }"
local MORPHING = [[
#version 140
in vec4 position;
uniform sampler2DArray morph_targets;
uniform constants { mat4 view_proj; vec4 morph_targets_weights[1]; };
void main() {
  vec3 change = texelFetch(morph_targets, ivec3(gl_VertexIndex, 0, 0), 0).xyz * morph_targets_weights[0].x;
  gl_Position = view_proj * vec4(position.xyz + change, 1.0);
}]]
local MATRICES = { mtx_worldview = "WORLDVIEW", mtx_view = "VIEW", mtx_proj = "PROJECTION" }

local function material(vertex, space)
  return { vertex = vertex, fragment = WHITE, space = space or "local", constants = MATRICES, tags = { "model" } }
end

local function open(files, mesh, look, more)
  local data = ('mesh: "%s" materials { material: "/look.material" } %s'):format(mesh, more or ('animations: "' .. mesh .. '"'))
  local object = { id = "hero", script = "", components = { { type = "model", data = data } } }
  return footlight.open({ files = files, materials = { look = look }, objects = { object } })
end

local function play(host, name, frames)
  host:run_as("/hero#script", function() model.play_anim("#model", name, go.PLAYBACK_ONCE_FORWARD) end)
  host:step(frames)
  return host:frame()
end

local function assert_square(frame, left, height)
  frame:assert_region(left, 64 - height, 16, height, "#fff")
  assert_equal(frame:count("#fff"), 16 * height)
end

for name, look in pairs({
  ["on the CPU, for a world-space material"] = material(nil, "world"),
  ["by the built-in skinned shader"] = material("/builtins/materials/model_skinned.vp"),
  ["by the built-in instanced one"] = material("/builtins/materials/model_skinned_instanced.vp"),
}) do
  test(
    "a skin follows its bone " .. name,
    function() assert_square(play(open(meshes.gltf(true), "/square.gltf", look), "slide", 30), 16, 16) end
  )
end

test(
  "a mesh with no skin follows its node",
  function()
    assert_square(play(open(meshes.gltf(false), "/square.gltf", material("/builtins/materials/model.vp")), "slide", 15), 8, 16)
  end
)

local function edited(is_skinned, edit)
  local files = meshes.gltf(is_skinned)
  local document = json.decode(files["/square.gltf"])
  edit(document.nodes)
  files["/square.gltf"] = json.encode(document)
  return files
end

for name, look in pairs({
  ["a world-space material"] = material(nil, "world"),
  ["a material that cannot skin"] = material("/builtins/materials/model.vp"),
  ["the built-in skinned shader"] = material("/builtins/materials/model_skinned.vp"),
}) do
  test("a skin at rest is where its joints are, not its own node, under " .. name, function()
    local files = edited(true, function(nodes)
      nodes[1].translation, nodes[2].translation, nodes[2].scale = { 5, 5, 0 }, { 40, 0, 0 }, { 1, 2, 1 }
    end)
    local host = open(files, "/square.gltf", look)
    host:step()
    assert_square(host:frame(), 40, 32)
    if name ~= "a material that cannot skin" then
      assert_square(play(host, "slide", 30), 16, 32)
    end
  end)
end

test("a mirrored node keeps its front faces, and one that is mirrored twice too", function()
  for _, scale in ipairs({ { -1, 1, 1 }, { -1, -1, 1 } }) do
    local files = edited(false, function(nodes) nodes[1].translation, nodes[1].scale = { 24, scale[2] < 0 and 16 or 0, 0 }, scale end)
    local host = open(files, "/square.gltf", material("/builtins/materials/model.vp"))
    host:step()
    assert_square(host:frame(), 8, 16)
  end
end)

test("a Collada animation goes by its file's name, through an animation set too", function()
  local files = { ["/slide.dae"] = meshes.COLLADA, ["/all.animationset"] = 'animations { animation: "/slide.dae" }' }
  assert_square(play(open(files, "/slide.dae", material(nil, "world"), 'animations: "/all.animationset"'), "slide", 30), 16, 16)
end)

test("morph targets follow an animation, and a script's weights win", function()
  local host = open(meshes.gltf(false), "/square.gltf", material(MORPHING))
  assert_square(play(host, "grow", 30), 0, 24)
  host:run_as("/hero#script", 'model.set_blend_weights("#model", { 0.25 })')
  host:step()
  assert_square(host:frame(), 0, 20)
end)

test("an animation tells of its end, and a bone's object goes with it", function()
  local host = open(meshes.gltf(true), "/square.gltf", material(nil, "world"))
  host:run_as("/hero#script", function(self)
    self.bone = model.get_go("#model", "bone")
    model.play_anim(
      "#model",
      "slide",
      go.PLAYBACK_ONCE_FORWARD,
      { playback_rate = 4 },
      function(_, id, message) self.ended = { id, message.animation_id } end
    )
  end)
  host:step(17)
  local ended, place = host:run_as("/hero#script", "return self.ended, go.get_world_position(self.bone)")
  assert_equal(ended, { hash("model_animation_done"), hash("slide") })
  assert_near(place, vmath.vector3(32, 0, 0))
end)

test("a mesh can be switched off by its name, and an unknown name lists the others", function()
  local host = open(meshes.gltf(false), "/square.gltf", material(nil, "world"))
  assert_equal(host:run_as("/hero#script", 'return model.get_aabb("#model").max'), vmath.vector3(16, 16, 0))
  host:run_as("/hero#script", 'model.set_mesh_enabled("#model", "square", false)')
  host:step()
  host:frame():assert_all("#000")
  play(host, "jump", 1)
  host:assert_warning("slide or grow")
end)

describe("a lit material", function()
  local function light(kind, fields, position)
    local entries = {}
    for key, value in pairs(fields) do
      entries[#entries + 1] = ('fields { key: "%s" value { number: %s } }'):format(key, value)
    end
    return { position = position, components = { { type = kind, data = "data { struct { " .. table.concat(entries) .. " } }" } } }
  end

  local function brightness(...)
    local wall = { model = "quad", material = "/builtins/materials/model_lit.material", position = { 32.5, 31.5, 0 }, scale = 64 }
    return (support.run({ objects = { wall, ... } }, function() support.draw("model") end):frame():pixel(32, 32))
  end

  test(
    "adds ambient and directional lights",
    function()
      assert_near(
        brightness(light("ambient_light", { intensity = 0.2 }), light("directional_light", { intensity = 0.4 })),
        0.6 * 255,
        1
      )
    end
  )

  test(
    "gets the square of the share of a point light's range that is left",
    function() assert_near(brightness(light("point_light", { range = 20 }, { 32.5, 31.5, 10 })), 0.25 * 255, 1) end
  )

  test("gets nothing from outside a spot's cone", function()
    local fields = { range = 1e6, inner_cone_angle = 20, outer_cone_angle = 40 }
    assert_near(
      { brightness(light("spot_light", fields, { 32.5, 31.5, 10 })), brightness(light("spot_light", fields, { 40, 32, 10 })) },
      { 255, 0 },
      1
    )
  end)
end)

test("a mesh component follows the writes to its buffer", function()
  local host = footlight.open({
    materials = { plain = { fragment = WHITE } },
    -- Defold reads no further than the list's end.
    files = { ["/a.buffer"] = '[{ "name": "position", "count": 2, "data": [0, 0, 8, 0, 0, 8, 8, 8] }]]' },
    objects = {
      {
        id = "hero",
        script = "",
        components = {
          { type = "mesh", data = 'material: "/plain.material" vertices: "/a.buffer" primitive_type: PRIMITIVE_TRIANGLE_STRIP' },
        },
      },
    },
  })
  host:run_as("/hero#script", function()
    local stream = buffer.get_stream(resource.get_buffer(go.get("#mesh", "vertices")), "position")
    stream[3], stream[7] = 16, 16
  end)
  host:step()
  assert_square(host:frame(), 0, 8)
end)
