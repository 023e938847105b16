-- Small mesh files with skins and animations.

local meshes = {}

local function float_bytes(number)
  if number == 0 then
    return "\0\0\0\0"
  end
  local fraction, exponent = math.frexp(math.abs(number))
  local bits = (number < 0 and 2 ^ 31 or 0) + (exponent + 126) * 2 ^ 23 + math.floor((fraction * 2 - 1) * 2 ^ 23)
  return string.char(bits % 256, math.floor(bits / 2 ^ 8) % 256, math.floor(bits / 2 ^ 16) % 256, math.floor(bits / 2 ^ 24))
end

-- A square from (0, 0) to (16, 16). In one second, `slide` takes its bone or its node 32 to the right, and `grow`
-- brings in a morph target that doubles its height. Returns the files by path.
function meshes.gltf(is_skinned)
  local document, bytes = { asset = { version = "2.0" }, accessors = {}, bufferViews = {} }, ""
  local function accessor(kind, width, numbers)
    local index, start = #document.accessors, #bytes
    for _, number in ipairs(numbers) do
      bytes = bytes .. float_bytes(number)
    end
    document.bufferViews[index + 1] = { buffer = 0, byteOffset = start, byteLength = #bytes - start }
    document.accessors[index + 1] =
      { bufferView = index, componentType = 5126, type = kind, count = #numbers / width, min = { 0, 0, 0 }, max = { 16, 16, 0 } }
    return index
  end
  local primitive = {
    mode = 5,
    attributes = {
      POSITION = accessor("VEC3", 3, { 0, 0, 0, 16, 0, 0, 0, 16, 0, 16, 16, 0 }),
      JOINTS_0 = accessor("VEC4", 4, { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }),
      WEIGHTS_0 = accessor("VEC4", 4, { 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0 }),
    },
    targets = { { POSITION = accessor("VEC3", 3, { 0, 0, 0, 0, 0, 0, 0, 16, 0, 0, 16, 0 }) } },
  }
  local function animation(name, node, path, values)
    local sampler = { input = accessor("SCALAR", 1, { 0, 1 }), output = values }
    return { name = name, samplers = { sampler }, channels = { { sampler = 0, target = { node = node, path = path } } } }
  end
  document.meshes = { { primitives = { primitive } } }
  document.nodes = { { name = "square", mesh = 0, skin = is_skinned and 0 or nil }, { name = "bone" } }
  document.skins, document.scenes = { { joints = { 1 } } }, { { nodes = { 0, 1 } } }
  document.animations = {
    animation("slide", is_skinned and 1 or 0, "translation", accessor("VEC3", 3, { 0, 0, 0, 32, 0, 0 })),
    animation("grow", 0, "weights", accessor("SCALAR", 1, { 0, 1 })),
  }
  document.buffers = { { uri = "square.bin", byteLength = #bytes } }
  return { ["/square.gltf"] = json.encode(document), ["/square.bin"] = bytes }
end

-- The same square and `slide`, with z up.
meshes.COLLADA = [[
<COLLADA>
  <asset><up_axis>Z_UP</up_axis></asset>
  <geometry id="square"><mesh>
    <source id="points"><float_array>0 0 0 16 0 0 16 0 16 0 0 16</float_array><accessor stride="3"/></source>
    <vertices id="vertices"><input semantic="POSITION" source="#points"/></vertices>
    <polylist><input semantic="VERTEX" source="#vertices" offset="0"/><vcount>4</vcount><p>0 1 2 3</p></polylist>
  </mesh></geometry>
  <skin source="#square">
    <source id="names"><Name_array>bone</Name_array></source>
    <source id="binds"><float_array>1 0 0 0 0 1 0 0 0 0 1 -5 0 0 0 1</float_array></source>
    <source id="weights"><float_array>1</float_array></source>
    <joints><input semantic="JOINT" source="#names"/><input semantic="INV_BIND_MATRIX" source="#binds"/></joints>
    <vertex_weights>
      <input semantic="JOINT" offset="0"/><input semantic="WEIGHT" source="#weights" offset="1"/>
      <vcount>1 1 1 1</vcount><v>0 0 0 0 0 0 0 0</v>
    </vertex_weights>
  </skin>
  <animation>
    <source id="times"><float_array>0 1</float_array></source>
    <source id="keys"><float_array>1 0 0 0 0 1 0 0 0 0 1 5 0 0 0 1  1 0 0 32 0 1 0 0 0 0 1 5 0 0 0 1</float_array></source>
    <sampler id="sampler"><input semantic="INPUT" source="#times"/><input semantic="OUTPUT" source="#keys"/></sampler>
    <channel source="#sampler" target="joint/transform"/>
  </animation>
  <visual_scene><node id="joint" sid="bone"><matrix>1 0 0 0 0 1 0 0 0 0 1 5 0 0 0 1</matrix></node></visual_scene>
</COLLADA>]]

return meshes
