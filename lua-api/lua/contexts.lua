-- Without `script.shared_state`, Defold runs game, GUI and render scripts in three Lua states. Here each kind gets its
-- own globals and its own modules.

---@type fun(globals: table, modules: table)
local add_loaders = ...

---These are the namespaces that each kind lacks, in the order of `ScriptKind`.
local LACKS = {
  "gui render",
  "go render",
  "collectionfactory collectionproxy compute factory font go gui label material model particlefx physics "
    .. "resource sound sprite tilemap window",
}

---@type table<integer, table>
local contexts = {}
for index, lacks in ipairs(LACKS) do
  local globals, modules = {}, {}
  for name, value in pairs(_G) do
    globals[name] = value
  end
  for name, value in pairs(package.loaded) do
    modules[name] = value
  end
  for name in lacks:gmatch("%S+") do
    globals[name] = nil
  end
  globals._G = globals
  add_loaders(globals, modules)
  contexts[index] = globals
end
return contexts
