-- The expected values are Defold's, from its reference or measured on the engine.

local support = require("support")
local draw, run = support.draw, support.run

local function fragment(expression, declarations)
  return ("#version 140\nin vec2 var_texcoord0;\nout vec4 color;\n%s\nvoid main() { vec2 uv = var_texcoord0; color = %s; }"):format(declarations or "", expression)
end

-- A glTF file with one square from (-1, -1) to (1, 1) that faces +z, and this material.
local function gltf(material, extra)
  local function bytes(number)
    local bits = ({ [0] = 0, [1] = 0x3f80, [-1] = 0xbf80 })[number]
    return string.char(0, 0, bits % 256, math.floor(bits / 256))
  end
  local document, data = { asset = { version = "2.0" }, accessors = {}, bufferViews = {} }, ""
  local function accessor(kind, width, numbers)
    local index, start = #document.accessors, #data
    for _, number in ipairs(numbers) do
      data = data .. bytes(number)
    end
    document.bufferViews[index + 1] = { buffer = 0, byteOffset = start, byteLength = #data - start }
    document.accessors[index + 1] = { bufferView = index, componentType = 5126, type = kind, count = #numbers / width }
    return index
  end
  local attributes = {
    POSITION = accessor("VEC3", 3, { -1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0 }),
    NORMAL = accessor("VEC3", 3, { 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1 }),
    TEXCOORD_0 = accessor("VEC2", 2, { 0, 1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0 }),
  }
  document.accessors[1].min, document.accessors[1].max = { -1, -1, 0 }, { 1, 1, 0 }
  material.name = "default"
  document.materials, document.meshes = { material }, { { primitives = { { attributes = attributes, material = 0 } } } }
  document.nodes, document.scenes, document.scene = { { mesh = 0 } }, { { nodes = { 0 } } }, 0
  document.buffers = { { uri = "square.bin", byteLength = #data } }
  for key, value in pairs(extra or {}) do
    document[key] = value
  end
  return { ["/square.gltf"] = json.encode(document), ["/square.bin"] = data }
end

test("baseColorFactor arrives", function()
  local block = [[struct PbrMetallicRoughness { vec4 baseColorFactor; vec4 metallicAndRoughnessFactor; vec4 metallicRoughnessTextures; };
uniform PbrMaterial { vec4 pbrAlphaCutoffAndDoubleSidedAndIsUnlit; vec4 pbrCommonTextures; PbrMetallicRoughness pbrMetallicRoughness; };]]
  local host = run({
    files = gltf({ pbrMetallicRoughness = { baseColorFactor = { 0.2, 0.4, 0.6, 1 } } }),
    materials = { pbr = { fragment = fragment("pbrMetallicRoughness.baseColorFactor", block) } },
    objects = { { model = "/square.gltf", material = "pbr", position = { 32, 32 }, scale = 16 } },
  }, function() draw("tile") end)
  host:frame():assert_pixel(32, 32, "#336699")
end)
