-- The globals through which scripts meet the engine's own types.

local types, intern, message_of = ...
local raw_type, raw_pcall, raw_xpcall, raw_resume = type, pcall, xpcall, coroutine.resume

---The hashes of the names that were asked for lately. It starts again when it is full, so that old ones can be collected.
---@type table<any, userdata?>
local hashes = {}
local MAX_HASHES, hash_count = 16384, 0

---@param name any
---@return userdata
function _G.hash(name)
  local known = hashes[name]
  if known then
    return known
  end
  known = intern(name)
  if raw_type(name) == "string" then
    if hash_count == MAX_HASHES then
      hashes, hash_count = {}, 0
    end
    hashes[name], hash_count = known, hash_count + 1
  end
  return known
end

---This has the table of fields behind each script's `self`. Outside strict mode `self` is that table.
---@type table<any, table?>
local instances = setmetatable({}, { __mode = "kv" })

---In Defold, vectors and `self` are userdata.
---@param value any
---@return string
function _G.type(value)
  local name = raw_type(value)
  return (name == "cdata" or name == "table" and instances[value]) and "userdata" or name
end

-- Scripts compare metatables to tell types apart, so each type has one. It is not the real one, and does nothing.
local raw_getmetatable, stand_ins = getmetatable, setmetatable({}, {
  __index = function(known, name)
    known[name] = {}
    return known[name]
  end,
})

---@param value any
---@return any
function _G.getmetatable(value)
  if raw_type(value) == "cdata" then
    return stand_ins[types.describe(value)]
  end
  return raw_getmetatable(value)
end

---Makes a function that takes a table warn when it is given `self`.
---@param name string
local function watch_for_self(name)
  local raw = _G[name]
  _G[name] = function(subject, ...)
    if raw_type(subject) == "table" and instances[subject] then
      types.defold_refuses("self-as-table", "`self` is userdata, which `" .. name .. "` does not take")
    end
    return raw(subject, ...)
  end
end

for _, name in ipairs({ "pairs", "ipairs", "rawget", "rawset", "setmetatable" }) do
  watch_for_self(name)
end

-- An error that Rust raised is an object, and scripts expect a string.
---@param ok boolean
---@param ... any
---@return boolean, any
local function readable(ok, ...)
  if ok then
    return ok, ...
  end
  return ok, message_of((...))
end

---@param ... any
---@return boolean, any
function _G.pcall(...)
  return readable(raw_pcall(...))
end

---@param body function
---@param handler function
---@param ... any
---@return boolean, any
function _G.xpcall(body, handler, ...)
  return raw_xpcall(body, function(failure)
    return handler(message_of(failure))
  end, ...)
end

---@param ... any
---@return boolean, any
function _G.coroutine.resume(...)
  return readable(raw_resume(...))
end

_G.types = {
  is_vector3 = types.is_vector3,
  is_vector4 = types.is_vector4,
  is_quat = types.is_quat,
  is_matrix4 = types.is_matrix4,
}

return instances
