test("its calls do nothing, and a warning names it", function()
  local host = footlight.open({
    files = {
      ["/rumble/ext.manifest"] = 'name: "Rumble"',
      ["/rumble/src/rumble.cpp"] = '#define MODULE_NAME "rumble"\nstatic void Open(lua_State* L) { luaL_register(L, MODULE_NAME, FUNCTIONS); }\n',
    },
    objects = { { id = "a", script = "function init(self) rumble.start(1) end" } },
  })
  host:step()
  host:assert_warning("rumble")
end)
