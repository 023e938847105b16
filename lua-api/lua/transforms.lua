-- Gives one pair of `go`'s transform functions a fast path through the FFI, so that a loop over objects stays compiled.
-- A call that the fast path declines goes to the ordinary function, which also raises every error.
--
-- This file is loaded anew for each pair. Closures that came from one loop would have LuaJIT check all their upvalues at
-- every call, where these are constants.

---@type any, table, table, string, userdata, userdata, userdata
local go, ffi, types, name, engine_address, read_address, write_address = ...
-- LuaJIT does not compile a call that takes light userdata.
local engine = ffi.cast("void *", engine_address)
local read = ffi.cast("int (*)(void *, void *, float *)", read_address)
local write = ffi.cast("int (*)(void *, void *, float, float, float, float)", write_address)
local numbers, is_userdata = ffi.new("float[4]"), types.is_userdata

local get, set, is_quat = go["get_" .. name], go["set_" .. name], name == "rotation"
local make, is_of_kind = is_quat and types.quat or types.vector3, is_quat and types.is_quat or types.is_vector3

go["get_" .. name] = function(id)
  if (is_userdata(id) or id == nil) and read(engine, id, numbers) == 1 then
    return make(numbers[0], numbers[1], numbers[2], numbers[3])
  end
  return (get(id))
end

go["set_" .. name] = function(value, id)
  local is_plain = is_of_kind(value) and (is_userdata(id) or id == nil)
  if not (is_plain and write(engine, id, value._x, value._y, value._z, is_quat and value._w or 0) == 1) then
    set(value, id)
  end
end
