-- Valid glTF is never refused over a part that a model does not use. Each file has one triangle.
-- luacheck: no max line length

local function triangle()
  return {
    asset = { version = "2.0" }, scene = 0, scenes = { { nodes = { 0 } } }, nodes = { { mesh = 0 } },
    meshes = { { primitives = { { attributes = { POSITION = 0 } } } } },
    buffers = { { byteLength = 140, uri = "data:application/octet-stream;base64,"
      .. "AADGwgAAxsIAAAAAAADGQgAAxsIAAAAAAAAAAAAAxkIAAAAAAAAAAAAAgD8AAAAAAAAAAAAAAAAAAIA/AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAIA/AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAAAAAAAAAAAAA=" } },
    bufferViews = {
      { buffer = 0, byteLength = 36 }, { buffer = 0, byteOffset = 36, byteLength = 8 }, { buffer = 0, byteOffset = 44, byteLength = 24 },
      { buffer = 0, byteOffset = 68, byteLength = 12 }, { buffer = 0, byteOffset = 80, byteLength = 12 }, { buffer = 0, byteOffset = 92, byteLength = 48 },
    },
    accessors = {
      { bufferView = 0, componentType = 5126, count = 3, type = "VEC3", min = { -99, -99, 0 }, max = { 99, 99, 0 } },
      { bufferView = 1, componentType = 5126, count = 2, type = "SCALAR", min = { 0 }, max = { 1 } },
      { bufferView = 2, componentType = 5126, count = 2, type = "VEC3" },
      { bufferView = 3, componentType = 5126, count = 3, type = "SCALAR" },
      { bufferView = 4, componentType = 5121, count = 3, type = "VEC4" },
      { bufferView = 5, componentType = 5126, count = 3, type = "VEC4" },
    },
  }
end

local FORMS = {
  { "control", function() end },
  { "a custom attribute", function(_, part) part.attributes._HEAT = 3 end },
  { "a second scene that is empty", function(g) g.scenes[2] = { name = "Other" } end },
  { "a skin in a second scene", function(g)
    g.nodes[2], g.scenes[2], g.skins = { name = "bone" }, { nodes = { 1 } }, { { joints = { 1 } } }
  end },
  { "a WebP texture with no fallback", function(g)
    g.extensionsUsed, g.extensionsRequired = { "EXT_texture_webp" }, { "EXT_texture_webp" }
    g.images, g.textures = { { uri = "a.webp" } }, { { extensions = { EXT_texture_webp = { source = 0 } } } }
  end },
  { "an animated material", function(g)
    local target = { path = "pointer", extensions = { KHR_animation_pointer = { pointer = "/materials/0/emissiveFactor" } } }
    g.extensionsUsed, g.materials = { "KHR_animation_pointer" }, { { name = "glow" } }
    g.animations = { { samplers = { { input = 1, output = 2 } }, channels = { { sampler = 0, target = target } } } }
  end },
  { "a morph target of zeros", function(g, part)
    g.accessors[7] = { componentType = 5126, count = 3, type = "VEC3", min = { 0, 0, 0 }, max = { 0, 0, 0 } }
    part.targets = { { POSITION = 6 } }
  end },
  { "lines beside the triangles", function(g) g.meshes[1].primitives[2] = { attributes = { POSITION = 0 }, mode = 3 } end },
  { "a mesh of lines beside one of triangles", function(g)
    g.meshes[2], g.nodes[2], g.scenes[1].nodes[2] = { primitives = { { attributes = { POSITION = 0 }, mode = 1 } } }, { mesh = 1 }, 1
  end },
  { "a primitive with no positions", function(g) g.meshes[1].primitives[2] = { attributes = { NORMAL = 0 } } end },
  { "no scene", function(g) g.scene, g.scenes = nil, nil end },
  { "a texture with no source", function(g, part)
    g.textures, g.materials, part.material = { { name = "none" } }, { { normalTexture = { index = 0 } } }, 0
  end },
  { "a vast accessor that nothing reads", function(g) g.accessors[7] = { componentType = 5126, count = 2e9, type = "MAT4" } end },
  { "a buffer on the web that nothing reads", function(g) g.buffers[2] = { byteLength = 4, uri = "https://example.com/a.bin" } end },
  { "a compressed mesh that no scene shows", function(g)
    local draco = "KHR_draco_mesh_compression"
    g.extensionsUsed, g.extensionsRequired = { draco }, { draco }
    g.meshes[2] = { primitives = { { attributes = { POSITION = 0 }, extensions = { [draco] = { bufferView = 1, attributes = { POSITION = 0 } } } } } }
  end },
  { "integers with a decimal point", function(g) return (json.encode(g):gsub('"count":3', '"count":3.0'):gsub('"mesh":0', '"mesh":0e0')) end },
}

for _, form in ipairs(FORMS) do
  test(form[1], function()
    local g = triangle()
    local text = form[2](g, g.meshes[1].primitives[1]) or json.encode(g)
    local host = footlight.open({
      files = { ["/a.gltf"] = text },
      objects = { { model = "/a.gltf" } },
      render_script = function()
        render.set_projection(vmath.matrix4_orthographic(-9, 9, -9, 9, -9, 9))
        render.draw(render.predicate({ "model" }))
      end,
    })
    host:step()
    assert_equal(select(4, host:frame():pixel(32, 32)), 255)
  end)
end

test("what a model does use and cannot have is still refused", function()
  local draco = "KHR_draco_mesh_compression"
  for message, edit in pairs({
    [draco] = function(g, part) g.extensionsRequired, part.extensions = { draco }, { [draco] = { bufferView = 1 } } end,
    ["made of triangles"] = function(_, part) part.mode = 1 end,
  }) do
    local g = triangle()
    edit(g, g.meshes[1].primitives[1])
    assert_error(function() footlight.open({ files = { ["/a.gltf"] = json.encode(g) }, objects = { { model = "/a.gltf" } } }) end, message)
  end
end)
