-- `describe`, `test` and the hooks. Running a test file only gathers its tests; the runner then calls one.

---@class footlight.Group
---@field prefix string
---@field outer footlight.Group?
---@field before function[]
---@field after function[]

---@type footlight.Group?
local open = { prefix = "", before = {}, after = {} }
---@type table<string, { group: footlight.Group, body: function }?>, string[]
local tests, names = {}, {}

---@param caller string
---@param name any
---@param body any
---@return footlight.Group
local function open_group(caller, name, body)
  if type(name) ~= "string" or type(body) ~= "function" then
    error(caller .. " takes " .. (name == "" and "a function" or "a name and a function"), 0)
  end
  return open or error(caller .. " cannot be called from inside a test", 0)
end

---@param name string
---@param body function
function _G.describe(name, body)
  local outer = open_group("describe", name, body)
  open = { prefix = outer.prefix .. name .. " > ", outer = outer, before = {}, after = {} }
  body()
  open = outer
end

---@param name string
---@param body function
function _G.test(name, body)
  local group = open_group("test", name, body)
  local full_name = group.prefix .. name
  if tests[full_name] then
    error(('there is already a test named "%s"'):format(full_name), 0)
  end
  tests[full_name], names[#names + 1] = { group = group, body = body }, full_name
end

---@param hook function
function _G.before(hook)
  table.insert(open_group("before", "", hook).before, hook)
end

---@param hook function
function _G.after(hook)
  table.insert(open_group("after", "", hook).after, hook)
end

_G.it, _G.before_each, _G.after_each = _G.test, _G.before, _G.after

---What to run: the outermost `before` hooks first and the test last, and the innermost `after` hooks first.
---@param name string
---@return function[], function[]
local function plan(name)
  local found = tests[name] or error("the file made other tests when it was run again", 0)
  local steps, cleanups = { found.body }, {}
  ---@type footlight.Group?
  local group = found.group
  while group do
    for index, hook in ipairs(group.before) do
      table.insert(steps, index, hook)
    end
    for _, hook in ipairs(group.after) do
      cleanups[#cleanups + 1] = hook
    end
    group = group.outer
  end
  open = nil
  return steps, cleanups
end

return { names = names, plan = plan }
