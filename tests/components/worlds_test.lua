local LEVEL = {
  ["/level.collection"] = [[name: "level"
    embedded_instances { id: "root" children: "child" position { x: 1 } data: "" }
    embedded_instances { id: "child" position { y: 2 } data: 'components { id: "script" component: "/child.script" }' }]],
  ["/child.script"] = [[
    go.property("speed", 1)
    function init(self) self.time = 0 log = { "init" } msg.post(".", "acquire_input_focus") end
    function update(self, dt) self.time = self.time + dt end
    function on_input(self, id, action) table.insert(log, action.released and "released" or action.pressed and "pressed" or "held") end
    function final(self) table.insert(log, "final") end]],
}

local function open(kind, data, files, config)
  local script = { on_message = function(self, id) self.last = id end }
  return footlight.open({
    files = files or LEVEL,
    config = config,
    objects = { { id = "hero", script = script, components = { { type = kind, data = data } } } },
  })
end

local function act(host, code, frames)
  local results = { host:run_as("/hero#script", code) }
  host:step(frames)
  return unpack(results)
end

test("a collection factory makes each object under a prefix of its own, with the properties given", function()
  local host = open("collectionfactory", 'prototype: "/level.collection"')
  local id, place, speed = act(host, function()
    local ids = collectionfactory.create("#collectionfactory", vmath.vector3(10, 0, 0), nil, { [hash("/child")] = { speed = 5 } })
    local child = ids[hash("/child")]
    return child, go.get_world_position(child), go.get(msg.url(nil, child, "script"), "speed")
  end)
  assert_equal({ id, place, speed }, { hash("/collection0/child"), vmath.vector3(11, 2, 0), 5 })
end)

describe("a collection proxy", function()
  local host
  before(function()
    host = open("collectionproxy", 'collection: "/level.collection"')
    act(host, 'msg.post("#collectionproxy", "load")')
  end)

  test("starts its scripts when it is enabled, and ends them when it is unloaded", function()
    assert_equal({ act(host, "return self.last, log") }, { hash("proxy_loaded") })
    act(host, 'msg.post("#collectionproxy", "enable")')
    act(host, 'msg.post("#collectionproxy", "unload")', 2)
    assert_equal({ act(host, "return self.last, log") }, { hash("proxy_unloaded"), { "init", "final" } })
    act(host, 'msg.post("#collectionproxy", "load")')
    host:assert_no_warnings()
  end)

  test("slows the time of its world", function()
    act(host, 'msg.post("#collectionproxy", "set_time_step", { factor = 0.5, mode = 0 }) msg.post("#collectionproxy", "enable")')
    host:step(60)
    assert_near(host:run_as("level:/child#script", "return self.time"), 61 / 120)
  end)

  test("hands input on only while its own object has focus", function()
    act(host, 'msg.post("#collectionproxy", "enable")')
    host:input("jump")
    act(host, "", 1)
    act(host, 'msg.post(".", "acquire_input_focus")')
    host:key("KEY_SPACE", true)
    host:step(2)
    host:key("KEY_SPACE", false)
    host:step(2)
    assert_equal(act(host, "return log"), { "init", "pressed", "held", "released" })
  end)
end)

test("a key is the action that the project binds it to", function()
  local host = footlight.open({
    files = { ["/input/game.input_binding"] = 'key_trigger { input: KEY_UP action: "jump" }' },
    objects = {
      {
        id = "hero",
        script = 'function init() msg.post(".", "acquire_input_focus") end function on_input(self, id) self.id = id end',
      },
    },
  })
  host:key("KEY_UP", true)
  host:step()
  assert_equal(act(host, "return self.id"), hash("jump"))
  assert_error(function() host:key("UP", true) end, "KEY_SPACE")
end)

test("sound and native extensions do nothing, and one warning names them", function()
  local host =
    open("collisionobject", "", { ["/ads/ext.manifest"] = "", ["/ads/api/ads.script_api"] = "- name: ads\n  type: table" })
  assert_nil(act(
    host,
    [[
    sound.set_group_gain("master", 1) ads.show(ads.BANNER) go.set("#collisionobject", "linear_velocity", vmath.vector3())
    return physics.raycast(vmath.vector3(), vmath.vector3(), {})]]
  ))
  assert_equal(
    host:warnings(),
    { "footlight hosts only what draws, so these do nothing here: sound, the native extension ads (ads.show)" }
  )
end)

test("an extension's component takes the calls and properties of one that draws", function()
  local host = open("spinemodel", "")
  act(host, [[spine.play_anim("#spinemodel", "run") go.set("#spinemodel", "tint.w", 0.5)]])
  assert_equal(act(host, [[return go.get("#spinemodel", "tint")]]), vmath.vector4(1, 1, 1, 0.5))
  assert_contains(table.concat(host:warnings()), "spinemodel components")
end)

test("`image.load` keeps a picture's channels, and `io` keeps what is written", function()
  local host = open("factory", 'prototype: "/a.png"', { ["/a.png"] = footlight.png({ { "#ff000080" }, { "#00f" } }) })
  local picture, line = act(host, function()
    assert(io.open("notes", "w")):write("one\n", 2):close()
    return image.load(sys.load_resource("/a.png"), { premultiply_alpha = true }), assert(io.open("notes")):read()
  end)
  assert_equal({ picture, line }, { { width = 1, height = 2, type = "rgba", buffer = "\128\0\0\128\0\0\255\255" }, "one" })
end)

test("a camera sets the matrices for a render script that never does", function()
  local host = footlight.open({
    objects = { { color = "#fff", position = { 0, 0, 0 }, size = { 2, 2 } }, { camera = {}, position = { 0, 0, 2 } } },
    render_script = function() render.draw(render.predicate({ "tile" })) end,
  })
  host:step()
  assert_equal(host:frame():count("#fff"), 32 * 32)
end)
