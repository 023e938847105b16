-- `event_context_manager` and `lua_script_instance`, by which a library runs a function as another script.

---@type table, table<string, function>
local namespace, natives = ...

namespace.get, namespace.set = natives.get_context, natives.set_context
namespace.Get, namespace.Set = natives.get_context, natives.set_context

---@param message string
function namespace.log_error(message)
  io.stderr:write(tostring(message), "\n")
end
