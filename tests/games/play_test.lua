local LISTENER = [[
function init(self) self.got = {} msg.post(".", "acquire_input_focus") end
function on_input(self, id, action)
  if id then self.got[id] = action end
  if id == hash("touch") and action.pressed and gui.pick_node(gui.get_node("play"), action.x, action.y) then
    gui.set_text(gui.get_node("label"), "clicked")
  end
end]]

local function open()
  local nodes = [[script: "/a.gui_script"
    nodes { id: "play" type: TYPE_BOX position { x: 48 y: 16 } size { x: 20 y: 10 } }
    nodes { id: "hidden" type: TYPE_BOX enabled: false } nodes { id: "label" type: TYPE_TEXT text: "waiting" }]]
  return footlight.open({
    files = { ["/a.gui"] = nodes, ["/a.gui_script"] = LISTENER },
    objects = { { id = "menu", components = { { id = "gui", file = "/a.gui" } } } },
  })
end

local function got(host, name)
  return host:run_as("/menu#gui", function(self) return self.got[hash(name)] end)
end

test("a node is found and clicked by its id, at any size of window", function()
  local host = open()
  host:resize(128, 128)
  host:step()
  local node = host:node("play")
  assert_equal({ node.x, node.y, node.width, node.height }, { 76, 86, 40, 20 })
  host:click("play")
  assert_equal(host:node("label").text, "clicked")
  assert_error(function() host:click("hidden") end, "disabled")
  assert_error(function() host:node("paly") end, "play")
end)

test("text, fingers and gamepads go through the bindings", function()
  local host = open()
  host:type("é")
  host:touch(1, 48, 48)
  host:touch(2, 10, 20)
  host:gamepad("GAMEPAD_LSTICK_UP", 0.5, 1)
  host:step()
  assert_equal(got(host, "text").text, "é")
  assert_equal(host:node("label").text, "clicked")
  local second, stick = got(host, "touch_multi").touch[2], got(host, "gamepad_lstick_up")
  assert_equal({ second.id, second.x, second.y, second.pressed }, { 2, 10, 44, true })
  assert_equal({ stick.value, stick.gamepad, got(host, "gamepad_connected").gamepad }, { 0.5, 1, 1 })
  host:touch(1)
  host:step()
  assert_true(got(host, "touch").released and got(host, "touch_multi").touch[1].released)
end)

test("step_until gives up", function()
  assert_error(function() open():step_until(function() end, 3) end, "after 3 frames")
end)

test("keep_errors keeps the host when an init fails", function()
  local host = footlight.open({ keep_errors = true, objects = { { color = "#f00", script = "function init() error('boom') end" } } })
  host:step()
  assert_contains(host:errors()[1], "boom")
  host:frame():assert_pixel(32, 32, "#f00")
end)

test("a frame is saved only within the test's folder", function()
  local host = open()
  host:step()
  assert_error(function() host:frame():save("../a.png") end, "within the test's folder")
end)
