local support = require("support")
local in_script = support.in_script

test("hashes work as keys, and show their names", function()
  assert_equal(({ [hash("key")] = 1 })[hash("k" .. "ey")], 1)
  assert_equal({ tostring(hash("a")), "is " .. hash("a"), hash(hash("a")) }, { "hash: [a]", "is [a]", hash("a") })
  -- The example in Defold's reference.
  assert_equal(hash_to_hex(hash("my_hash")), "a2bc06d97f580aab")
end)

test("msg.url resolves from the script", function()
  assert_equal(
    in_script(function()
      local edited = msg.url("other")
      edited.fragment = "sprite"
      return { tostring(msg.url()), tostring(edited), tostring(msg.url("level", "/a", "b")), msg.url().path }
    end),
    { "url: [main:/hero#script]", "url: [main:/other#sprite]", "url: [level:/a#b]", hash("/hero") }
  )
end)

test("json", function()
  assert_equal(json.decode('{"a": [1, 2.5, "x"], "b": null, "c": true}'), { a = { 1, 2.5, "x" }, c = true })
  assert_equal(json.encode({ b = { 1, 2 }, a = "\n", c = json.null }), '{"a":"\\n","b":[1,2],"c":null}')
  assert_error(function() json.decode("{") end, "json.decode", "line 1")
end)

test("sys reads the settings and the project's files, and saves for the run", function()
  local host = footlight.open({ config = { ["my.speed"] = "2.5" }, files = { ["/data.txt"] = "text" } })
  assert_equal(
    host:run(function()
      sys.save(sys.get_save_file("game", "slot"), { level = 3 })
      return {
        sys.get_config_string("my.speed"),
        sys.get_config_number("my.speed"),
        sys.get_config_int("my.speed"),
        sys.get_config_int("my.other", 7),
        (sys.load_resource("/data.txt")),
        sys.load(sys.get_save_file("game", "slot")),
      }
    end),
    { "2.5", 2.5, 0, 7, "text", { level = 3 } }
  )
end)

test("a file that is opened to append keeps what it had, and a reader keeps what it opened", function()
  local host = footlight.open({ files = { ["/log"] = "0" } })
  local texts = host:run(function()
    assert(io.open("/log", "a")):write(1):close()
    local reader = assert(io.open("/log"))
    assert(io.open("/log", "a")):write(2):close()
    return { reader:read("*a"), assert(io.open("/log")):read("*a") }
  end)
  assert_equal(texts, { "01", "012" })
end)

test("timers fire once or again and again, until cancelled", function()
  local host = footlight.open({})
  host:run(function(self)
    self.once, self.ticks = 0, 0
    timer.delay(0.5, false, function(owner) owner.once = owner.once + 1 end)
    timer.delay(0.1, true, function(owner, handle)
      owner.ticks = owner.ticks + 1
      return owner.ticks == 7 and timer.cancel(handle)
    end)
  end)
  host:step(29)
  assert_equal({ host:run("return self.once, self.ticks") }, { 0, 4 })
  host:step(61)
  assert_equal({ host:run("return self.once, self.ticks") }, { 1, 7 })
end)

test("clocks follow the frames, and random numbers repeat", function()
  local host = footlight.open({})
  local start = host:run("return socket.gettime()")
  host:step(90)
  assert_near(
    { host:run("return socket.gettime() - select(2, ...), os.time() - select(2, ...), os.clock()", start) },
    { 1.5, 1, 1.5 }
  )
  -- With a seed of 1 the generator's first outputs are 41, which is thrown away, 18467 and 6334, of 32768.
  assert_equal({ host:run("math.randomseed(1); return math.random(), math.random(100)") }, { 18467 / 32768, 20 })
end)

test("the window's listener hears of a resize", function()
  local host = footlight.open({})
  host:run("window.set_listener(function(self, event, data) self.heard = event == window.WINDOW_EVENT_RESIZED and data end)")
  host:resize(30, 20)
  assert_equal({ host:run("return self.heard, window.get_size()") }, { { width = 30, height = 20 }, 30, 20 })
end)

describe("require", function()
  test("runs a module once", function()
    local host = footlight.open({ files = { ["/lib/count.lua"] = "COUNT = (COUNT or 0) + 1; return {}" } })
    assert_equal({ host:run("return require('lib.count') == require('lib.count'), COUNT") }, { true, 1 })
  end)

  test("gives a namespace, unless the project has a module of that name", function()
    local host = footlight.open({ files = { ["/sprite.lua"] = "return 7" } })
    assert_equal({ host:run("return require('factory') == factory, require('sprite')") }, { true, 7 })
  end)

  test("blames the module's own line", function()
    local host = footlight.open({ files = { ["/broken.lua"] = "\n\nlocal = 1", ["/failing.lua"] = "\nlocal t; t.x = 1" } })
    assert_error(function() host:run("require('broken')") end, "/broken.lua:3: ")
    assert_error(function() host:run("require('failing')") end, "/failing.lua:2: attempt to index")
    assert_error(function() host:run("require('absent')") end, "/absent.lua is not in the project")
  end)
end)

test(
  "pcall gives the text of an error from the engine",
  function()
    assert_contains(in_script("return select(2, pcall(go.set_position, 1))"), "go.set_position: `position` must be a vector3")
  end
)

test("what test and coverage libraries ask of Lua is there", function()
  local answers = in_script(function()
    debug.sethook(error, "l")
    assert(io.open("draft", "w")):write("text"):close()
    os.rename("draft", "final")
    return { package.config:sub(1, 1), debug.gethook() == nil, io.open("draft") == nil, io.open("final"):read() }
  end)
  assert_equal(answers, { "/", true, true, "text" })
end)

test("scripts have no way to native code, files, processes or bytecode", function()
  assert_equal(
    in_script(
      "return { ffi, jit, io.popen, (io.open('/etc/passwd')), dofile, loadfile,"
        .. "os.execute, string.dump, debug.getregistry, package.loadlib }"
    ),
    {}
  )
  assert_error(function() in_script("require('ffi')") end, "/ffi.lua is not in the project")
  assert_contains(in_script("return select(2, loadstring('\\27LJ\\2'))"), "wrong mode")
end)

describe("textures", function()
  local function fill(texels)
    local bytes = buffer.create(#texels / 4, { { name = hash("rgba"), type = buffer.VALUE_TYPE_UINT8, count = 4 } })
    local stream = buffer.get_stream(bytes, "rgba")
    for index, byte in ipairs(texels) do
      stream[index] = byte
    end
    return bytes
  end
  local function shape(width, height, x)
    return { type = graphics.TEXTURE_TYPE_2D, format = graphics.TEXTURE_FORMAT_RGBA, width = width, height = height, x = x }
  end

  test("are made, shown, and changed in part or whole", function()
    local material, object = support.full_screen("tile")
    local host = footlight.open({ materials = { tile = material }, objects = { object } })
    host:run(
      function()
        go.set(
          "main:/tile#model",
          "texture0",
          resource.create_texture("/made.texturec", shape(2, 1), fill({ 255, 0, 0, 255, 0, 255, 0, 255 }))
        )
      end
    )
    host:step()
    host:frame():assert_region(0, 0, 32, 64, "#f00")
    host:run(function() resource.set_texture("/made.texturec", shape(1, 1, 0), fill({ 0, 0, 255, 255 })) end)
    host:step()
    host:frame():assert_region(0, 0, 32, 64, "#00f")
    host:frame():assert_region(32, 0, 32, 64, "#0f0")
    host:run(function() resource.set_texture("/made.texturec", shape(1, 1), fill({ 255, 255, 0, 255 })) end)
    host:step()
    host:frame():assert_all("#ff0")
    assert_equal(host:run("return resource.get_texture_info('/made.texturec').width"), 1)
  end)

  test("refuse too few bytes, and an index past a stream", function()
    assert_error(function()
      in_script(function() resource.create_texture("/a.texturec", shape(2, 2), fill({ 1, 2, 3, 4 })) end)
    end, "take 16 bytes")
    assert_error(function()
      in_script(function() return buffer.get_stream(fill({ 1, 2, 3, 4 }), "rgba")[5] end)
    end, "numbers 1 to 4, not 5")
  end)
end)

test("no metatable, field or environment leads to the engine's memory", function()
  local results = support.in_script(function()
    local v, m, url, results = vmath.vector3(), vmath.matrix4(), msg.url(), {}
    for _, value in ipairs({ v, m, url, hash("a"), render.constant_buffer(), compositor.solid("#fff"), vmath.vector({ 1 }) }) do
      local shown = getmetatable(value)
      results[#results + 1] = (type(shown) ~= "table" or next(shown) == nil) and not pcall(setmetatable, value, {})
    end
    for _, attempt in ipairs({
      function() return v[1000] end,
      function() v[1000] = 1 end,
      function() m[-1] = v end,
      function() return v + 8 end,
      function() return v._w end,
      function() url.path = v end,
      function() return hash_to_hex(url) end,
      function() return vmath.inv(v) end,
      function() return go.set_rotation(v) end,
      function() return getfenv(go.set_position).ffi.cast end,
      function() return debug.getinfo(go.set_position).func() end,
      function() return require("ffi") end,
      function() return assert(loadstring("\27LJ\2")) end,
    }) do
      results[#results + 1] = not pcall(attempt)
    end
    return results
  end)
  assert_equal(#results, 20)
  for index, is_refused in ipairs(results) do
    assert_true(is_refused, "attempt " .. index)
  end
end)
