-- footlight's additions to `render` and `go`, in plain Defold, on the materials that `footlight export` has baked.
-- Each function takes what its namesake in `render` or `go` takes.

local index = require("footlight.baked_index")

local baked = {}

-- A game script has no `render` unless the Lua state is shared, and a render script then has no `go`.
---@type any, any
local render, go = _G.render or {}, _G.go or {}

if index.prefers_footlight and _G.compositor then
  return setmetatable(baked, { __index = function(_, name) return render[name] or go[name] end })
end

-- Defold takes this many commands in a frame.
local MAX_COMMANDS = 1024
local IDENTITY = vmath.matrix4()

-- Defold's draws do not keep their buffers alive, so the latest are held here.
baked.held = {}
local last_held = 0
local tags_of = setmetatable({}, { __mode = "k" })
local predicates, fed, screen = {}, {}, nil

---Defold's constants are vector4s and matrix4s, or lists of them.
---@param value any
---@return any
local function widen(value)
  if type(value) == "boolean" then
    return vmath.vector4(value and 1 or 0, 0, 0, 0)
  elseif type(value) == "number" then
    return vmath.vector4(value, 0, 0, 0)
  elseif type(value) == "table" and type(value[1]) == "number" then
    return vmath.vector4(value[1], value[2] or 0, value[3] or 0, value[4] or 0)
  end
  local kind = type(value) == "userdata" and tostring(value):match("^vmath%.(%w+)")
  if kind == "vector3" or kind == "quat" then
    return vmath.vector4(value.x, value.y, value.z, kind == "quat" and value.w or 0)
  end
  return value
end

---@param parts string[]
---@return string
local function key_of(parts)
  local sorted = { unpack(parts) }
  table.sort(sorted)
  return table.concat(sorted, "+")
end

---@param tag string
---@return userdata
local function predicate_of(tag)
  predicates[tag] = predicates[tag] or render.predicate({ tag })
  return predicates[tag]
end

---@param known any
---@param what string
local function require_baked(known, what)
  if not known then
    error(("%s has not been baked: run `footlight export` again, with enough `--frames` to draw it"):format(what), 3)
  end
end

---@param buffer any
local function feed(buffer)
  local function noise(salt)
    return math.sin(last_held * 12.9898 + salt) * 43758.5453 % 1
  end
  fed.u_virtual_size = { render.get_width(), render.get_height() }
  fed.u_drawable_size = { render.get_window_width(), render.get_window_height() }
  fed.u_random = { noise(1), noise(2), noise(3), noise(4) }
  for name in pairs(index.fed) do
    buffer[name] = widen(fed[name] or name == "u_viewport" and { 0, 0, unpack(fed.u_drawable_size) } or 0)
  end
end

---Returns options that Defold takes, with a buffer that is this draw's own.
---@param options? table
---@return table
local function for_defold(options)
  local given, buffer = options or {}, render.constant_buffer()
  last_held = last_held + 1
  baked.held[last_held % MAX_COMMANDS + 1] = buffer
  if next(index.fed) then
    feed(buffer)
  end
  if type(given.constants) == "table" then
    for name, value in pairs(given.constants) do
      buffer[name] = widen(value)
    end
  elseif given.constants and not given.parts then
    buffer = given.constants
  elseif given.constants then
    -- One of Defold's own buffers cannot be listed, so it is asked for each name.
    for name in pairs(index.constants) do
      pcall(function() buffer[name] = given.constants[name] end)
    end
  end
  return { constants = buffer, frustum = given.frustum, frustum_planes = given.frustum_planes, sort_order = given.sort_order }
end

---@param options table
---@param parts? string[]
local function select_parts(options, parts)
  if parts and #parts > 0 then
    local key = key_of(parts)
    require_baked(index.selectors[key], "a draw with " .. key)
    options.constants.u_parts = widen(index.selectors[key])
  end
end

---A buffer is a plain table until it is drawn with, so that it takes numbers and vector3s.
---@return table<string, any>
function baked.constant_buffer()
  return {}
end

---@param tags string[]
---@return userdata
function baked.predicate(tags)
  local predicate = render.predicate(tags)
  tags_of[predicate] = tags
  return predicate
end

---@param predicate any
---@param options? table
function baked.draw(predicate, options)
  if type(predicate) == "table" then
    local lists = {}
    for position, each in ipairs(predicate) do
      lists[position] = table.concat(tags_of[each] or {}, "+")
    end
    local tag = table.concat(lists, "|")
    require_baked(index.unions[tag], "a draw of " .. tag)
    predicate = predicate_of(tag)
  end
  local plain = for_defold(options)
  select_parts(plain, options and options.parts)
  render.draw(predicate, plain)
end

---@param options? table
function baked.draw_quad(options)
  local plain, parts = for_defold(options), options and options.parts or {}
  local material = key_of(parts)
  for name in pairs(index.identities) do
    plain.constants[name] = IDENTITY
  end
  if index.quads[material] then
    render.enable_material(material)
    render.draw(predicate_of("footlight_quad"), plain)
    render.disable_material()
  else
    select_parts(plain, parts)
    render.draw(predicate_of("footlight_quad"), plain)
  end
end

---@param options? table
function baked.draw_debug3d(options)
  render.draw_debug3d({ frustum = options and options.frustum, frustum_planes = options and options.frustum_planes })
end

---@param x integer
---@param y integer
---@param z integer
---@param options? table
function baked.dispatch_compute(x, y, z, options)
  render.dispatch_compute(x, y, z, for_defold(options))
end

---@param target? integer
---@return integer? before
function baked.set_screen(target)
  local before = screen
  screen = target
  return before
end

---@param target? integer
---@param options? table
function baked.set_render_target(target, options)
  render.set_render_target(target or screen, options or {})
end

---@param x number
---@param y number
---@param width number
---@param height number
function baked.set_viewport(x, y, width, height)
  fed.u_viewport = { x, y, width, height }
  render.set_viewport(x, y, width, height)
end

---@param unit any
---@param target any
---@param buffer? integer
function baked.enable_texture(unit, target, buffer)
  buffer = buffer or graphics.BUFFER_TYPE_COLOR0_BIT
  local is_target, width = pcall(render.get_render_target_width, target, buffer)
  fed["res" .. tostring(unit)] = is_target and { width, render.get_render_target_height(target, buffer) } or nil
  render.enable_texture(unit, target, buffer)
end

---@param name any
---@return boolean
local function is_of_a_part(name)
  return type(name) == "string" and name:find("^u_[%w_]+$") ~= nil
end

---footlight lets any component take a part's uniform. One whose material has no such part passes it over.
---@param url any
---@param name any
---@param value any
---@param options? table
function baked.set(url, name, value, options)
  if not is_of_a_part(name) then
    go.set(url, name, value, unpack({ options }))
  elseif pcall(go.get, url, name) then
    go.set(url, name, index.constants[name] and widen(value) or value, unpack({ options }))
  end
end

---@param url any
---@param name any
---@param options? table
---@return any
function baked.get(url, name, options)
  local value, width = go.get(url, name, unpack({ options })), is_of_a_part(name) and index.constants[name]
  if width == 1 then
    return value.x
  end
  return width == 3 and vmath.vector3(value.x, value.y, value.z) or value
end

---@param url any
---@param name any
---@param playback integer
---@param to any
---@param ... any
function baked.animate(url, name, playback, to, ...)
  if is_of_a_part(name) and index.constants[name] and type(to) ~= "number" then
    to = widen(to)
  end
  go.animate(url, name, playback, to, ...)
end

return baked
