-- Gives the positions of compositor nodes a fast path through the FFI, so that a loop that moves many stays compiled.
-- Whatever the fast path declines goes to the ordinary metamethod, which also raises every error.

---@type table, table, string[], userdata, table<any, number?>, fun(node: any): number
local metatable, ffi, positions, change_address, addresses, remember = ...
local change, assign, type = ffi.cast("int (*)(double, int, float)", change_address), metatable.__newindex, type

---@type table<any, integer?>
local indices = {}
for index, name in ipairs(positions) do
  indices[name] = index - 1
end

---@param node userdata
---@param name any
---@param value any
function metatable.__newindex(node, name, value)
  local index = indices[name]
  if not (index and type(value) == "number" and change(addresses[node] or remember(node), index, value) == 1) then
    assign(node, name, value)
  end
end
