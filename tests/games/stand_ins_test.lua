local function with_extension(name, options, guard)
  options = options or {}
  options.files = options.files or {}
  options.files["/ext/ext.manifest"] = ""
  options.files["/ext/src/a.cpp"] = ('%s\nluaL_register(L, "%s", METHODS);\n#endif'):format(guard or "#if 1", name)
  return footlight.open(options)
end

test("a namespace that only the web gets stays nil, so that its library falls back", function()
  assert_nil(with_extension("sdk", {}, "#if defined(DM_PLATFORM_HTML5)"):run("return sdk"))
  assert_true(with_extension("sdk", {}, "#if !defined(DM_PLATFORM_HTML5)"):run("return sdk ~= nil"))
  assert_nil(footlight.open({}):run("return utf8 or defos or imgui"))
end)

test("utf8 counts in characters", function()
  local host = with_extension("utf8")
  for code, expected in pairs({
    ['utf8.len("aя€😀")'] = { 4 },
    ['utf8.sub("привет", 2, -3)'] = { "рив" },
    ['utf8.upper("éя ß"), utf8.lower("ÉЯ")'] = { "ÉЯ ß", "éя" },
    ['utf8.byte("aя€😀", 1, -1)'] = { 97, 0x44f, 0x20ac, 0x1f600 },
    ["utf8.char(97, 128, 0x7ff, 0x800, 0x20ac, 0x1f600)"] = { "a\194\128\223\191\224\160\128€😀" },
    ['utf8.find("да нет", "не")'] = { 4, 5 },
    ['utf8.match("1 Привет!", "%u%l+")'] = { "Привет" },
    ['utf8.match("abвгд", "[б-г]+")'] = { "вг" },
    ['utf8.gsub("да, да", "(д)(.)", "%2ё%1")'] = { "аёд, аёд", 2 },
    ['utf8.gmatch("яб", ".")()'] = { "я" },
    ['utf8.offset("aя€", 3), utf8.offset("aя€", -1), utf8.reverse("aя")'] = { 4, 4, "яa" },
    ['utf8.insert("яя", 2, "-"), utf8.remove("абв", 2, 2)'] = { "я-я", "ав" },
  }) do
    assert_equal({ host:run("return " .. code) }, expected, code)
  end
end)

test("defos has the window for its one display, and imgui changes nothing and warns of nothing", function()
  local code = "defos.toggle_fullscreen() return defos.is_fullscreen(), defos.get_displays()[1].bounds.width"
  assert_equal({ with_extension("defos"):run(code) }, { true, 64 })
  local host = with_extension("imgui")
  assert_equal({ host:run('imgui.text("a") return imgui.button("b"), imgui.slider_float("c", 0.5, 0, 1)') }, { false, false, 0.5 })
  host:step()
  host:assert_no_warnings()
end)

test("an author's stand-ins run before any script, by setting or by option", function()
  local host = with_extension("dice", {
    files = { ["/dice.lua"] = "function dice.roll() return 4 end" },
    config = { ["footlight.stand_ins"] = "/dice.lua" },
    stand_ins = { function() _G.bonus = 2 end, "bonus = bonus * 10" },
    objects = { { id = "a", script = "total = dice.roll() + bonus" } },
  })
  assert_equal(host:run("return total"), 24)
end)

test("a sound ends after its length and its loops, unless it is stopped", function()
  -- The header says 8 bytes a second, and there are 4.
  local wave = "RIFF\0\0\0\0WAVEfmt \16\0\0\0\1\0\1\0\8\0\0\0\8\0\0\0\1\0\8\0data\4\0\0\0abcd"
  local function heard(fields, code)
    local host = footlight.open({
      files = { ["/a.wav"] = wave },
      objects = { { id = "a", script = "", components = { { type = "sound", data = 'sound: "/a.wav" ' .. fields } } } },
    })
    host:run_as("/a#script", 'sound.play("#sound", nil, function(self, id) self.heard = id end) ' .. (code or ""))
    return host:step_until(function() return host:run_as("/a#script", "return self.heard") end), host:run_as("/a#script", "return self.heard")
  end
  assert_near(heard(""), 30.5, 0.5)
  assert_near(heard("looping: 1 loopcount: 2 speed: 2"), 45.5, 0.5)
  assert_equal({ heard("looping: 1", 'sound.stop("#sound")') }, { 1, hash("sound_stopped") })
end)

test("where no type is declared, a result has the type that the C code pushes", function()
  local source = [[static int Size(lua_State* L) { if (!L) { return 0; } lua_pushnumber(L, 1); lua_newtable(L);
    lua_pushstring(L, "a"); lua_rawseti(L, -2, 1); return 2; }
    static const luaL_reg METHODS[] = { {"size", Size}, {0, 0} };]]
  assert_equal({ with_extension("box", {}, source .. "\n#if 1"):run("return box.size()") }, { 0, {} })
end)

test("old names outlast a script's lock on their namespace, and debug shows only a script's own variables", function()
  local host = footlight.open({})
  assert_equal(host:run("return setmetatable(render, { __index = error }).BUFFER_COLOR_BIT"), 1)
  assert_equal({ host:run("local mine = 4 local name, value = debug.getlocal(1, 2) return name, value") }, { "mine", 4 })
  assert_nil(host:run("return debug.getupvalue(vmath.vector3, 1)"))
end)
