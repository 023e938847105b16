-- `footlight.open`: turns the scripts, materials and objects that a test gives inline into a project's files.

---@type fun(draft: footlight.Draft): footlight.Host
local open = ...
local concat, format = table.concat, string.format

local OPTIONS = "project size config libs script files resources render_script materials computes objects stand_ins keep_errors"
local MATERIAL_KEYS = "tags vertex fragment space constants samplers parts"
local OBJECT_KEYS = "id position rotation scale size color pixels image material tags blend model camera script components"

---@class footlight.Draft The options that Rust gets.
---@field files table<string, string>
---@field resources table<string, string>
---@field config table<string, any>
---@field functions table[]
---@field size [integer, integer]?
---@field [string] any

---@param what string
---@param given any
---@param known string
local function check_keys(what, given, known)
  if type(given) ~= "table" then
    error(format("footlight.open: %s must be a table, not %s", what, type(given)), 0)
  end
  for key in pairs(given) do
    if not (" " .. known .. " "):find(" " .. tostring(key) .. " ", 1, true) then
      error(format("footlight.open: %s has no key `%s`; it could be %s", what, tostring(key), (known:gsub(" ", ", "))), 0)
    end
  end
end

---@param entries table<string, any>?
---@return string[]
local function sorted_keys(entries)
  local keys = {}
  for key in pairs(entries or {}) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

---@param text string
---@return string
local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("\n", "\\n") .. '"'
end

---@param name string
---@param v any A list or a vector.
---@param default number
---@return string
local function vector(name, v, default)
  if type(v) == "userdata" then
    v = { v.x, v.y, v.z, not types.is_vector3(v) and v.w or nil }
  end
  return format("%s { x: %s y: %s z: %s w: %s }\n", name, v[1] or default, v[2] or default, v[3] or default, v[4] or default)
end

---Adds a file, unless `source` is the path of one already.
---@param draft footlight.Draft
---@param path string
---@param source string
---@return string
local function add_file(draft, path, source)
  if source:match("^/[^\n/*][^\n]*$") then
    return source
  end
  draft.files[path] = source
  return path
end

---@param draft footlight.Draft
---@param path string
---@param script string|function|table Its text, its `update`, or its callbacks by name.
---@return string path
local function add_script(draft, path, script)
  if type(script) == "string" then
    return add_file(draft, path, script)
  end
  table.insert(draft.functions, type(script) == "table" and script or { update = script })
  return add_file(draft, path, format("for name, hook in pairs(FOOTLIGHT_INLINE[%d]) do _G[name] = hook end", #draft.functions))
end

---@param field string
---@param constants table<string, any>? Each is a vector, a list of vectors, or the name of a type such as `"WORLD"`.
---@param samplers any[]? Each is a name, or a table with `name`, `filter` and `wrap`.
---@return string
local function inputs_text(field, constants, samplers)
  local lines = {}
  for _, name in ipairs(sorted_keys(constants)) do
    local constant, values = (constants or {})[name], {}
    if type(constant) ~= "string" then
      local is_array = type(constant) == "table" and type(constant[1]) ~= "number"
      for index, value in ipairs(is_array and constant or { constant }) do
        values[index] = vector("value", value, 0)
      end
    end
    local kind = type(constant) == "string" and constant or "USER"
    lines[#lines + 1] = format('%s { name: "%s" type: CONSTANT_TYPE_%s %s}\n', field, name, kind, concat(values))
  end
  for _, sampler in ipairs(samplers or {}) do
    local given = type(sampler) == "table" and sampler or { name = sampler }
    local filter, wrap = (given.filter or "default"):upper(), (given.wrap or "clamp_to_edge"):upper()
    local layout = 'samplers { name: "%s" filter_min: FILTER_MODE_MIN_%s filter_mag: FILTER_MODE_MAG_%s '
      .. "wrap_u: WRAP_MODE_%s wrap_v: WRAP_MODE_%s }\n"
    lines[#lines + 1] = format(layout, given.name, filter, filter, wrap, wrap)
  end
  return concat(lines)
end

---What is left out is as in the built-in sprite material.
---@param draft footlight.Draft
---@param name string
---@param material table
---@return string
local function add_material(draft, name, material)
  check_keys("a material", material, MATERIAL_KEYS)
  local constants, lines = { view_proj = "VIEWPROJ", tint = { 1, 1, 1, 1 } }, {}
  for key, constant in pairs(material.constants or {}) do
    constants[key] = constant
  end
  for _, field in ipairs({ "tags", "parts" }) do
    for _, item in ipairs(material[field] or field == "tags" and { "tile" } or {}) do
      lines[#lines + 1] = format("%s: %s\n", field, quoted(item))
    end
  end
  return add_file(
    draft,
    "/" .. name .. ".material",
    format(
      'name: "%s"\nvertex_program: "%s"\nfragment_program: "%s"\nvertex_space: VERTEX_SPACE_%s\n%s%s',
      name,
      add_file(draft, "/" .. name .. ".vp", material.vertex or "/builtins/materials/sprite.vp"),
      add_file(draft, "/" .. name .. ".fp", material.fragment or "/builtins/materials/sprite.fp"),
      (material.space or "world"):upper(),
      concat(lines),
      inputs_text("vertex_constants", constants, material.samplers or { "texture_sampler" })
    )
  )
end

---@param id string
---@param kind string
---@param data string
---@return string
local function embedded(id, kind, data)
  return format('embedded_components { id: "%s" type: "%s" data: %s }\n', id, kind, quoted(data))
end

---Its sprite or model.
---@param draft footlight.Draft
---@param id string
---@param object table
---@return string
local function visible_component(draft, id, object)
  local image = object.image or "/" .. id .. ".png"
  draft.files[image] = draft.files[image]
    or not object.image and footlight.png(object.pixels or { { object.color or "#fff" } })
    or nil
  local material = draft.resources[object.material] or object.material
  material = material or object.tags and add_material(draft, concat(object.tags, "+"), { tags = object.tags })
  if object.model then
    local mesh = object.model:match("^%w[%w_]*$") and "/builtins/assets/gltf/" .. object.model .. ".gltf" or object.model
    material = material or "/builtins/materials/model.material"
    return embedded("model", "model", format('mesh: "%s"\nmaterial: "%s"\ntextures: "%s"\n', mesh, material, image))
  end
  local atlas = add_file(draft, "/" .. id .. ".atlas", format('images { image: "%s" }\nextrude_borders: 2\n', image))
  local size = object.size or not object.image and draft.size
  return embedded(
    "sprite",
    "sprite",
    format(
      'textures { sampler: "texture_sampler" texture: "%s" }\ndefault_animation: "%s"\nmaterial: "%s"\nblend_mode: BLEND_MODE_%s\n%s',
      atlas,
      image:match("([^/]*)%.%w+$"),
      material or "/builtins/materials/sprite.material",
      (object.blend or "alpha"):upper(),
      size and "size_mode: SIZE_MODE_MANUAL\n" .. vector("size", size, 0) or ""
    )
  )
end

---@param draft footlight.Draft
---@param id string
---@param object table
---@return string
local function object_text(draft, id, object)
  check_keys("an object", object, OBJECT_KEYS)
  local parts, center = {}, {}
  if object.color or object.pixels or object.image or object.material or object.tags or object.model or object.size then
    parts[1] = visible_component(draft, id, object)
    center = not object.model and draft.size and { draft.size[1] / 2, draft.size[2] / 2 } or {}
  end
  if object.camera then
    local settings, lines = { aspect_ratio = 1, fov = math.pi / 2, near_z = 0.1, far_z = 100 }, {}
    for key, value in pairs(object.camera) do
      settings[key] = value
    end
    for index, key in ipairs(sorted_keys(settings)) do
      lines[index] = format("%s: %s\n", key, tostring(settings[key]))
    end
    parts[#parts + 1] = embedded("camera", "camera", concat(lines))
  end
  for _, component in ipairs(object.components or {}) do
    parts[#parts + 1] = component.file and format('components { id: "%s" component: "%s" }\n', component.id, component.file)
      or embedded(component.id or component.type, component.type, component.data or "")
  end
  if object.script then
    parts[#parts + 1] =
      format('components { id: "script" component: "%s" }\n', add_script(draft, "/" .. id .. ".script", object.script))
  end
  local turn, scale = object.rotation or 0, object.scale or 1
  return format(
    'embedded_instances { id: "%s" data: %s\n%s%s%s}\n',
    id,
    quoted(concat(parts)),
    vector("position", object.position or center, 0),
    vector("rotation", type(turn) == "number" and vmath.quat_rotation_z(math.rad(turn)) or turn, 0),
    vector("scale3", type(scale) == "number" and { scale, scale, scale } or scale, 1)
  )
end

---@param options table
---@return footlight.Draft
local function start_draft(options)
  ---@type footlight.Draft
  local draft = { files = {}, resources = {}, config = {}, functions = {}, size = options.size }
  draft.project, draft.libs, draft.script = options.project, options.libs, options.script
  if not options.project then
    -- One unit is one pixel, and a texel has sharp edges.
    draft.size = options.size or { 64, 64 }
    draft.config["display.width"], draft.config["display.height"] = draft.size[1], draft.size[2]
    draft.config["graphics.default_texture_min_filter"] = "nearest"
    draft.config["graphics.default_texture_mag_filter"] = "nearest"
  end
  for _, field in ipairs({ "files", "resources", "config" }) do
    for key, value in pairs(options[field] or {}) do
      draft[field][key] = value
    end
  end
  return draft
end

---@param options table
---@return table host
function _G.footlight.open(options)
  check_keys("its argument", options, OPTIONS)
  local draft = start_draft(options)
  for _, name in ipairs(sorted_keys(options.materials)) do
    draft.resources[name] = add_material(draft, name, options.materials[name])
  end
  for name, compute in pairs(options.computes or {}) do
    check_keys("a compute program", compute, "shader constants samplers")
    local program = format('compute_program: "%s"\n', add_file(draft, "/" .. name .. ".cp", compute.shader))
    draft.resources[name] =
      add_file(draft, "/" .. name .. ".compute", program .. inputs_text("constants", compute.constants, compute.samplers))
  end
  draft.keep_errors, draft.stand_ins = options.keep_errors, {}
  for index, source in ipairs(type(options.stand_ins) == "table" and options.stand_ins or { options.stand_ins }) do
    local code = source
    if type(source) == "function" then
      table.insert(draft.functions, { source })
      code = format("FOOTLIGHT_INLINE[%d][1]()", #draft.functions)
    end
    draft.stand_ins[index] = code:match("^%S+%.lua$") or add_file(draft, format("/stand_in_%d.lua", index), code)
  end
  draft.inline_script = options.render_script and add_script(draft, "/inline.render_script", options.render_script)
  if options.objects then
    local instances = {}
    for index, object in ipairs(options.objects) do
      instances[index] = object_text(draft, object.id or "object" .. index, object)
    end
    draft.collection = add_file(draft, "/inline.collection", 'name: "main"\n' .. concat(instances))
  end
  return (open(draft))
end
