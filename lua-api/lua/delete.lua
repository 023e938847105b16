-- Gives `go.delete` a fast path through the FFI, as `transforms.lua` does for the transform functions.

---@type any, table, table, userdata, userdata
local go, ffi, types, engine_address, delete_address = ...
local engine, delete_one = ffi.cast("void *", engine_address), ffi.cast("int (*)(void *, void *)", delete_address)
local delete, is_userdata, select = go.delete, types.is_userdata, select

---@param ... any
function go.delete(...)
  local id = ...
  if not (select("#", ...) == 1 and is_userdata(id) and delete_one(engine, id) == 1) then
    delete(...)
  end
end
