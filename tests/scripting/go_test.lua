local support = require("support")
local v3 = vmath.vector3

test("callbacks run in Defold's order", function()
  local script = [[
    local log = require("log")
    for _, name in ipairs({ "init", "fixed_update", "update", "late_update", "on_message", "final" }) do
      _G[name] = function() table.insert(log, WHO .. name) end
    end]]
  local host = footlight.open({
    files = { ["/log.lua"] = "return {}" },
    render_script = script:gsub("WHO", "'render '"),
    objects = { { id = "hero", script = script:gsub("WHO", "''") } },
  })
  host:post("/hero", "hello")
  host:post("@render:", "hello")
  host:run_as("/hero#script", "go.delete()")
  host:step()
  local expected = "render init, init, on_message, fixed_update, update, late_update, render on_message, render update, final"
  assert_equal(table.concat(host:run("return require('log')"), ", "), expected)
end)

test("transforms, and a parent's effect on them", function()
  local host = footlight.open({
    objects = {
      { id = "parent", position = { 32, 32 }, rotation = 90, scale = 2 },
      {
        id = "child",
        color = "#f00",
        size = { 4, 2 },
        position = { 8, 0 },
        script = { init = function() go.set_parent(".", "parent") end },
      },
    },
  })
  host:step()
  local position, scale, parent =
    host:run_as("/child#script", "return go.get_world_position(), go.get_world_scale(), go.get_parent()")
  assert_near({ position, scale }, { v3(32, 48, 0), v3(2) })
  assert_equal(parent, hash("/parent"))
  host:frame():assert_region(30, 12, 4, 8, "#f00")
  assert_equal(host:frame():count("#f00"), 32)
end)

test("go.get and go.set reach a component of a vector", function()
  assert_near(
    {
      support.in_script(function()
        go.set(".", "position.y", 5)
        go.set(".", "euler.z", 90)
        go.set_scale(3)
        return go.get_position(), go.get_rotation(), go.get(".", "scale.x")
      end),
    },
    { v3(0, 5, 0), vmath.quat_rotation_z(math.pi / 2), 3 }
  )
  assert_error(function() support.in_script("go.get('.', 'colour')") end, "has no property `colour`")
  assert_error(function() support.in_script("go.get_position('/villain')") end, "there is no object main:/villain")
end)

describe("go.property", function()
  local files = {
    ["/unit.script"] = [[
      go.property("speed", 1)
      go.property("target", msg.url())
      go.property("skin", resource.texture())
      function init(self) self.first_speed = self.speed end]],
    ["/unit.go"] = [[components { id: "script" component: "/unit.script"
      properties { id: "speed" value: "2.5" type: PROPERTY_TYPE_NUMBER }
      properties { id: "skin" value: "/skin.png" type: PROPERTY_TYPE_HASH } }]],
  }
  local function open()
    return footlight.open({
      files = files,
      objects = { { id = "maker", script = "", components = { { type = "factory", data = 'prototype: "/unit.go"' } } } },
    })
  end

  test("takes its value from the file, and then from the factory", function()
    assert_equal(
      {
        open():run_as("/maker#script", function()
          local plain, fast = factory.create("#factory"), factory.create("#factory", nil, nil, { speed = 9 })
          local script = msg.url(nil, plain, "script")
          return go.get(script, "speed"),
            go.get(msg.url(nil, fast, "script"), "speed"),
            go.get(script, "target") == script,
            go.get(script, "skin")
        end),
      },
      { 2.5, 9, true, hash("/skin.texturec") }
    )
  end)

  test("is in self, and takes no string", function()
    local host = open()
    host:run_as("/maker#script", "factory.create('#factory'); go.set('/instance0#script', 'speed', 4)")
    assert_equal({ host:run_as("/instance0#script", "return self.first_speed, self.speed") }, { 2.5, 4 })
    assert_error(function() host:run_as("/instance0#script", "go.set('#', 'speed', '2')") end, "must be a number")
  end)
end)

describe("go.animate", function()
  local function x_after(frames, playback, easing, delay)
    local host = footlight.open({ objects = { { id = "hero", script = "" } } })
    host:run_as("/hero#script", function(self)
      go.animate(
        ".",
        "position.x",
        go["PLAYBACK_" .. playback],
        100,
        go["EASING_" .. easing],
        1,
        delay,
        function(_, url, property) self.ended = { url.path, property } end
      )
    end)
    host:step(frames)
    return host:run_as("/hero#script", "return go.get_position().x, self.ended")
  end

  test("follows its playback and easing", function()
    assert_near(x_after(15, "ONCE_FORWARD", "LINEAR"), 25, 1e-3)
    assert_near(x_after(15, "ONCE_BACKWARD", "LINEAR"), 75, 1e-3)
    assert_near(x_after(45, "ONCE_PINGPONG", "LINEAR"), 50, 1e-3)
    assert_near(x_after(75, "LOOP_FORWARD", "LINEAR"), 25, 1e-3)
    -- A curve is a table of 64 samples, and the middle lies between two.
    assert_near(x_after(30, "ONCE_FORWARD", "INQUAD"), 100 * (31 ^ 2 + 32 ^ 2) / 2 / 63 ^ 2, 1e-3)
    assert_near(x_after(45, "ONCE_FORWARD", "LINEAR", 0.5), 25, 1e-3)
  end)

  test("calls back when it ends", function()
    -- In single precision, sixty sixtieths fall short of a second.
    assert_nil(select(2, x_after(60, "ONCE_FORWARD", "LINEAR")))
    assert_equal({ x_after(61, "ONCE_FORWARD", "LINEAR") }, { 100, { hash("/hero"), hash("position.x") } })
  end)

  test("moves a material's constant, until it is cancelled", function()
    local host = footlight.open({ objects = { { id = "hero", color = "#fff", script = "" } } })
    host:run_as("/hero#script", "go.animate('#sprite', 'tint.y', go.PLAYBACK_ONCE_FORWARD, 0, go.EASING_LINEAR, 1)")
    host:step(36)
    host:run_as("/hero#script", "go.cancel_animations('#sprite', 'tint')")
    host:step(10)
    host:frame():assert_all("#ff66ff")
  end)
end)

test("a message is a copy, and comes with its sender", function()
  local host = footlight.open({
    objects = {
      {
        id = "a",
        script = {
          init = function()
            local body = { list = { 1, vmath.vector3(1, 2, 3) }, name = hash("x") }
            msg.post("b#script", "ping", body)
            body.name = nil
          end,
        },
      },
      {
        id = "b",
        script = { on_message = function(self, id, message, sender) self.got = { id, message, tostring(sender) } end },
      },
    },
  })
  assert_equal(
    host:run_as("/b#script", "return self.got"),
    { hash("ping"), { list = { 1, v3(1, 2, 3) }, name = hash("x") }, "url: [main:/a#script]" }
  )
end)

test("disable hides a sprite, and delete removes it", function()
  local host = footlight.open({ objects = { { id = "hero", color = "#f00", script = "" } } })
  for _, step in ipairs({
    { "msg.post('#sprite', 'disable')", "#000" },
    { "msg.post('.', 'enable')", "#f00" },
    { "go.delete()", "#000" },
  }) do
    host:run_as("/hero#script", step[1])
    host:step(2)
    host:frame():assert_all(step[2])
  end
end)

test("input reaches the script with focus, the newest first, until one consumes it", function()
  local function listener(id, consumes)
    return {
      id = id,
      script = {
        init = function() msg.post(".", "acquire_input_focus") end,
        on_input = function(self, action_id, action)
          self.got = action.pressed and action_id
          return consumes
        end,
      },
    }
  end
  local host = footlight.open({ objects = { listener("a", false), listener("b", true), listener("c", false) } })
  host:input("jump")
  host:step()
  for id, expected in pairs({ a = false, b = hash("jump"), c = hash("jump") }) do
    assert_equal(host:run_as("/" .. id .. "#script", "return self.got or false"), expected)
  end
end)

test("the world position is that of the last frame, however an object was moved", function()
  local host = footlight.open({ objects = { { id = "hero", script = "" }, { id = "pet", script = "" } } })
  local function move(code)
    return host:run_as("/hero#script", code .. " return go.get_position().x, go.get_world_position().x")
  end
  assert_equal({ move("go.set_position(vmath.vector3(1)) go.set_position(vmath.vector3(2))") }, { 2, 0 })
  host:step(3)
  assert_equal({ move("go.set_position(vmath.vector3(3), hash('/hero'))") }, { 3, 2 })
  assert_equal({ move("go.set_scale(vmath.vector3(2))") }, { 3, 2 })
  host:step()
  assert_equal({ move("go.set_position(vmath.vector3(4)) go.set_parent('/pet', '/hero')") }, { 4, 3 })
  host:step()
  assert_equal(host:run_as("/pet#script", "return go.get_world_position().x"), 4)
end)

test("the id of a deleted object finds nothing, in a compiled loop too", function()
  local host = footlight.open({ objects = { { id = "hero", script = "" }, { id = "pet", script = "" } } })
  local code = "self.pet = hash('/pet') for x = 1, 999 do go.set_position(vmath.vector3(x), self.pet) end"
  assert_equal(host:run_as("/hero#script", code .. " go.delete(self.pet) return go.get_position(self.pet).x"), 999)
  host:step()
  assert_error(function() host:run_as("/hero#script", code) end, "there is no object")
  for _, id in ipairs({ "vmath.vector3()", "1LL", "render.constant_buffer()", "{}" }) do
    assert_error(function() host:run_as("/hero#script", "go.set_position(vmath.vector3(), " .. id .. ")") end, "`id` must be")
  end
end)

test("a hash stays the one key for its name while its neighbours are collected", function()
  local found = support.in_script(function()
    local kept, found = {}, 0
    for index = 1, 20000 do
      kept[hash("name" .. index)] = index % 1000 == 0 or nil
    end
    collectgarbage()
    collectgarbage()
    for index = 1, 20000 do
      found = found + (kept[hash("name" .. index)] and 1 or 0)
    end
    return found
  end)
  assert_equal(found, 20)
end)

local function with_factory(files, kind, prototype)
  local factory = { id = "make", type = kind, data = ('prototype: "%s"'):format(prototype) }
  local host = footlight.open({ files = files, objects = { { id = "a", script = "", components = { factory } } } })
  return host, function(code) return host:run_as("/a#script", code) end
end

test("a new parent keeps an object's place, after any ancestor has moved or changed its own parent", function()
  local host, act = with_factory({ ["/empty.go"] = "" }, "factory", "/empty.go")
  act(function(self)
    for index = 1, 6 do
      self[index] = factory.create("#make", vmath.vector3(10 * index, 0, 0))
    end
    go.set_parent(self[2], self[1], true)
    go.set_parent(self[3], self[2], true)
  end)
  host:step()
  act(function(self)
    go.set_position(vmath.vector3(10, 5, 0), self[1])
    go.set_parent(self[4], self[3], true)
    go.set_parent(self[1], self[6], false)
    go.set_parent(self[5], self[4], true)
  end)
  host:step()
  local places = act(function(self)
    return { go.get_world_position(self[3]), go.get_world_position(self[4]), go.get_world_position(self[5]) }
  end)
  assert_equal(places, { v3(90, 5, 0), v3(100, 0, 0), v3(50, 0, 0) })
end)

test("a cancel reaches its own object's animation, after others have ended or started", function()
  local host, act = with_factory({ ["/empty.go"] = "" }, "factory", "/empty.go")
  act(function(self)
    for index, seconds in ipairs({ 0.1, 1, 1, 1, 1 }) do
      self[index] = factory.create("#make", vmath.vector3())
      go.animate(self[index], "position.x", go.PLAYBACK_ONCE_FORWARD, 60 * seconds, go.EASING_LINEAR, seconds)
      go.cancel_animations(self[2])
    end
  end)
  host:step(20)
  act(function(self) go.cancel_animations(self[5], "position") end)
  host:step(10)
  for index, x in ipairs({ 6, 0, 30, 30, 20 }) do
    assert_near(act("return go.get_position((...)[" .. index .. "]).x"), x, 0.01)
  end
end)

test("of the properties that nested collections set, the outermost wins", function()
  local function sets(id, x)
    local number = 'properties { id: "x" value: "%d" type: PROPERTY_TYPE_NUMBER }'
    return ('instance_properties { id: "%s" properties { id: "s" %s } }'):format(id, number:format(x))
  end
  local nest = 'name: "n" collection_instances { id: "%s" collection: "/%s.collection" %s }'
  local _, act = with_factory({
    ["/s.script"] = 'go.property("x", 0)',
    ["/s.go"] = 'components { id: "s" component: "/s.script" }',
    ["/inner.collection"] = 'name: "n"' .. ("pqr"):gsub(".", ' instances { id: "%0" prototype: "/s.go" }'),
    ["/middle.collection"] = nest:format("i", "inner", sets("p", 1) .. sets("q", 2)),
    ["/outer.collection"] = nest:format("m", "middle", sets("i/q", 3)),
  }, "collectionfactory", "/outer.collection")
  local values = act(function()
    local ids, values = collectionfactory.create("#make", nil, nil, { [hash("/m/i/r")] = { x = 4 } }), {}
    for name in ("pqr"):gmatch(".") do
      values[name] = go.get(msg.url(nil, ids[hash("/m/i/" .. name)], "s"), "x")
    end
    return values
  end)
  assert_equal(values, { p = 1, q = 3, r = 4 })
end)
