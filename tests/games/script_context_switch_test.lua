test("a callback runs as the script that subscribed", function()
  local host = footlight.open({
    files = {
      ["/event/ext.manifest"] = 'name: "EventCM"',
      ["/event/src/context.cpp"] = '#define MODULE_NAME "event_context_manager"\nstatic void Open(lua_State* L) { luaL_register(L, MODULE_NAME, FUNCTIONS); }\n',
    },
    objects = { { id = "listener", script = "" }, { id = "sender", script = "" } },
  })
  host:run_as("/listener#script", "subscriber = event_context_manager.get()")
  local during, after = host:run_as("/sender#script", [[
    local own = event_context_manager.get()
    event_context_manager.set(subscriber)
    local id = go.get_id()
    event_context_manager.set(own)
    return id, go.get_id()]])
  assert_equal({ during, after }, { hash("/listener"), hash("/sender") })
end)
