-- The namespaces of native extensions. Each function warns once, and returns empty values of its declared types.

---@type fun(what: (fun(name: string): string), answers: table<string, function>): table
local absent = ...

---@type table<string, fun(): any>
local EMPTY = {
  hash = function()
    return hash("")
  end,
  table = function()
    return {}
  end,
  matrix4 = vmath.matrix4,
  quat = vmath.quat,
  quaternion = vmath.quat,
  url = msg.url,
  vector3 = vmath.vector3,
  vector4 = vmath.vector4,
}
local PLAIN = { bool = false, boolean = false, constant = 0, double = 0, float = 0, int = 0, integer = 0, number = 0, string = "" }

---@param types string[]
---@return fun(): ...
local function answer(types)
  return function()
    local results = {}
    for index, name in ipairs(types) do
      local make = EMPTY[name:gsub("^vmath%.", "")]
      results[index] = make and make() or PLAIN[name]
    end
    return unpack(results, 1, #types)
  end
end

---@param space string
---@param functions table<string, string[]> The types of each function's results.
return function(space, functions)
  local answers = {}
  for name, types in pairs(functions) do
    answers[name] = answer(types)
  end
  local namespace = absent(function(name)
    return ("the native extension %s (%s.%s)"):format(space, space, name)
  end, answers)
  local existing = rawget(_G, space)
  if existing == nil then
    _G[space] = namespace
  elseif type(existing) == "table" then
    -- An extension may add to one of Defold's namespaces, as Spine does to `gui`.
    for name in pairs(functions) do
      existing[name] = existing[name] or namespace[name]
    end
  end
end
