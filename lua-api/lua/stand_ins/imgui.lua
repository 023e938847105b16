-- Dear ImGui with nothing on screen: no window is open, no button is pressed, and no value changes.

---@type table
local imgui = ...
local constant_or_stub = getmetatable(imgui).__index

local function nothing() end

local function no()
  return false
end

local function zeros()
  return 0, 0
end

---A widget returns whether it changed, and then the values that it was given.
---@param count integer
---@return function
local function unchanged(count)
  return function(_, ...)
    return false, unpack({ ... }, 1, count)
  end
end

---@type [string, function][]
local RULES = {
  { "^get_style$", function() return {} end },
  { "^get_", zeros },
  { "^calc_", zeros },
  { "^text_getsize$", zeros },
  { "^image_load", function() return 0, 0, 0 end },
  { "^font_add_", function() return 0 end },
  { "^begin_window$", function(_, is_open) return false, is_open end },
  { "^[a-z]+_[a-z]+2$", unchanged(2) },
  { "^[a-z]+_[a-z]+3$", unchanged(3) },
  { "^[a-z]+_[a-z]+4$", unchanged(4) },
}
for _, widget in ipairs({ "checkbox", "combo", "drag_", "input_", "selectable", "slider_" }) do
  table.insert(RULES, { "^" .. widget, unchanged(1) })
end
for _, question in ipairs({ "^begin_", "button", "^collapsing_header", "^is_", "^menu_item", "^tree_node", "^want_" }) do
  table.insert(RULES, { question, no })
end

getmetatable(imgui).__index = function(_, name)
  if type(name) ~= "string" or not name:match("^%l") then
    return constant_or_stub(imgui, name)
  end
  imgui[name] = nothing
  for _, rule in ipairs(RULES) do
    if name:match(rule[1]) then
      imgui[name] = rule[2]
      break
    end
  end
  return imgui[name]
end
