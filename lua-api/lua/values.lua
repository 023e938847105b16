-- The globals through which scripts meet the engine's own types.

local types, intern, message_of = ...
local raw_type, raw_pcall, raw_xpcall, raw_resume = type, pcall, xpcall, coroutine.resume

---A name stays interned for good, so its hash may as well.
---@type table<any, userdata?>
local hashes = {}

---@param name any
---@return userdata
function _G.hash(name)
  local known = hashes[name] or intern(name)
  if raw_type(name) == "string" then
    hashes[name] = known
  end
  return known
end

---In Defold, vectors are userdata.
---@param value any
---@return string
function _G.type(value)
  local name = raw_type(value)
  return name == "cdata" and "userdata" or name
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
