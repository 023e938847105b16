-- `print`, and `pprint`, which prints tables in full.

---@type fun(text: string), table<any, table?>
local write, instances = ...
local concat, ipairs, next, select, sort, tostring, type = table.concat, ipairs, next, select, table.sort, tostring, type

---Numbers in order, and then the rest by name, so that the output is the same in every run.
---@param a any
---@param b any
---@return boolean
local function comes_first(a, b)
  if type(a) == "number" and type(b) == "number" then
    return a < b
  elseif type(a) == "number" or type(b) == "number" then
    return type(a) == "number"
  end
  return tostring(a) < tostring(b)
end

---@param value any
---@param indent string
---@param open table<table, boolean> The tables that it lies in.
---@return string
local function show(value, indent, open)
  if type(value) == "string" and indent ~= "" then
    return '"' .. value .. '"'
  elseif value == nil or type(value) ~= "table" and not rawequal(instances[value], value) then
    return tostring(value)
  elseif open[value] or next(value) == nil then
    return open[value] and "{ ... }" or "{ }"
  end
  local keys, lines = {}, {}
  for key in next, value do
    keys[#keys + 1] = key
  end
  sort(keys, comes_first)
  open[value] = true
  for index, key in ipairs(keys) do
    lines[index] = indent .. "  " .. tostring(key) .. " = " .. show(value[key], indent .. "  ", open)
  end
  open[value] = nil
  return "{\n" .. concat(lines, ",\n") .. "\n" .. indent .. "}"
end

---@param ... any
function _G.pprint(...)
  local shown = {}
  for index = 1, select("#", ...) do
    shown[index] = show(select(index, ...), "", {})
  end
  print(concat(shown, ",\n"))
end

---Lua's own holds its lines back while the output is a pipe or a file.
---@param ... any
function _G.print(...)
  local shown = {}
  for index = 1, select("#", ...) do
    shown[index] = tostring((select(index, ...)))
  end
  write(concat(shown, "\t") .. "\n")
end
