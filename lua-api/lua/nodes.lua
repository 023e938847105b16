-- Gives the positions of compositor nodes a fast path through the FFI, so that a loop that moves many stays compiled.
-- Whatever the fast path declines goes to the ordinary metamethod, which also raises every error.

---@type table, table, string[], userdata, fun(node: any): userdata
local metatable, ffi, positions, change_address, address_of = ...
local change, assign, type = ffi.cast("int (*)(void *, int, float)", change_address), metatable.__newindex, type

---@type table<any, integer?>
local indices = {}
for index, name in ipairs(positions) do
  indices[name] = index - 1
end

---An address holds for as long as its node's userdata does.
---@type table<any, any>
local addresses = setmetatable({}, { __mode = "k" })

---@param node userdata
---@param name any
---@param value any
function metatable.__newindex(node, name, value)
  local index = indices[name]
  if index and type(value) == "number" then
    local address = addresses[node]
    if not address then
      address = ffi.cast("void *", address_of(node))
      addresses[node] = address
    end
    if change(address, index, value) == 1 then
      return
    end
  end
  assign(node, name, value)
end
