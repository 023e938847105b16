local function box(id, x, y, size, color, more)
  local r, g, b = color:match("(%d)(%d)(%d)")
  local layout = 'nodes { id: "%s" position { x: %s y: %s } size { x: %s y: %s } color { x: %s y: %s z: %s } %s }\n'
  return layout:format(id, x, y, size, size, r, g, b, more or "")
end

local function open(nodes, files)
  files = files or {}
  files["/a.gui_script"] = files["/a.gui_script"] or ""
  files["/a.gui"] = 'script: "/a.gui_script" adjust_reference: ADJUST_REFERENCE_PARENT\n' .. nodes
  local host = footlight.open({ files = files, objects = { { id = "hud", components = { { id = "gui", file = "/a.gui" } } } } })
  host:step()
  return host
end

local function act(host, code, frames)
  local results = { host:run_as("/hud#gui", code) }
  host:step(frames)
  return unpack(results)
end

test("a child is placed by its parent, and inherits its alpha if it asks to", function()
  local frame = open(
    box("parent", 16, 16, 0, "000", "alpha: 0.5 scale { x: 2 y: 2 }")
      .. box("faint", 0, 0, 8, "100", 'parent: "parent" inherit_alpha: true')
      .. box("full", 8, 8, 8, "010", 'parent: "parent" pivot: PIVOT_SW')
  ):frame()
  frame:assert_region(8, 40, 16, 16, { 127.5, 0, 0 })
  frame:assert_region(32, 16, 16, 16, "#0f0")
end)

test("layers come before the order of the nodes, and neighbours share a draw call", function()
  local host = open(
    'layers { name: "back" } layers { name: "front" }'
      .. box("a", 32, 32, 64, "100", 'layer: "front"')
      .. box("b", 32, 32, 64, "010", 'layer: "back"')
  )
  host:frame():assert_all("#f00")
  assert_equal(#host:commands():draw("gui").calls, 1)
end)

describe("in a window twice as wide", function()
  for fields, expected in pairs({
    [""] = { 40, 40, 16, 16 },
    ["xanchor: XANCHOR_LEFT"] = { 24, 40, 16, 16 },
    ["adjust_mode: ADJUST_MODE_STRETCH"] = { 16, 40, 32, 16 },
    ["adjust_mode: ADJUST_MODE_ZOOM"] = { 16, 48, 32, 16 },
  }) do
    test("a node with {" .. fields .. "} is where Defold puts it", function()
      local host = open(box("a", 16, 16, 16, "111", fields))
      host:resize(128, 64)
      host:step()
      host:frame():assert_region(expected[1], expected[2], expected[3], expected[4], "#fff")
      assert_equal(host:frame():count("#fff"), expected[3] * expected[4])
    end)
  end
end)

test("a clipper cuts its children, an inverted one cuts a hole, and neither cuts what follows", function()
  local clip = "clipping_mode: CLIPPING_MODE_STENCIL clipping_visible: false "
  local frame = open(
    box("outer", 32, 32, 32, "111", clip)
      .. box("hole", 0, 0, 8, "111", clip .. 'clipping_inverted: true parent: "outer"')
      .. box("fill", 0, 0, 64, "100", 'parent: "hole"')
      .. box("next", 8, 8, 16, "111", clip)
      .. box("second", 0, 0, 128, "010", 'parent: "next"')
  ):frame()
  assert_equal({ frame:count("#f00"), frame:count("#0f0") }, { 32 * 32 - 8 * 8, 16 * 16 })
  frame:assert_region(28, 28, 8, 8, "#000")
end)

test("a pie fills its angle, outside its inner radius", function()
  local frame =
    open(box("pie", 32, 32, 64, "111", "type: TYPE_PIE pieFillAngle: 90 innerRadius: 8 outerBounds: PIEBOUNDS_RECTANGLE")):frame()
  frame:assert_region(42, 0, 22, 32, "#fff")
  frame:assert_region(32, 28, 4, 4, "#000")
  assert_near(frame:count("#fff"), 32 * 32 - math.pi * 8 * 8 / 4, 4)
end)

test("a template's nodes get its id before theirs, its place, and what it overrides", function()
  local host = open(
    'nodes { id: "button" type: TYPE_TEMPLATE template: "/b.gui" position { x: 32 y: 32 } }'
      .. 'nodes { id: "button/face" parent: "button" template_node_child: true color { x: 0 z: 0 } overridden_fields: 5 }',
    { ["/b.gui"] = box("face", 8, 8, 16, "100") }
  )
  host:frame():assert_region(32, 16, 16, 16, "#0f0")
  assert_equal(act(host, 'return gui.get_position(gui.get_node("button/face"))'), vmath.vector3(40, 40, 0))
end)

test("a template within itself is an error", function()
  assert_error(function() open('nodes { id: "a" type: TYPE_TEMPLATE template: "/a.gui" }') end, "within itself")
end)

test("a layout follows the window's shape", function()
  local host = open(box("a", 0, 0, 4000, "100") .. [[
    layouts { name: "Landscape" } layouts { name: "Portrait" nodes { id: "a" color { x: 0 y: 0 } overridden_fields: 5 } }]])
  for size, color in pairs({ [{ 128, 64 }] = "#f00", [{ 64, 128 }] = "#00f" }) do
    host:resize(unpack(size))
    host:step()
    host:frame():assert_all(color)
  end
end)

test("a box with slices keeps its picture's corners", function()
  local rows = { { "#f00", "#fff", "#fff" }, { "#fff", "#00f", "#fff" }, { "#fff", "#fff", "#fff" } }
  local frame = open(
    'textures { name: "art" texture: "/a.atlas" }'
      .. box("a", 32, 32, 64, "111", 'texture: "art/a" slice9 { x: 1 y: 1 z: 1 w: 1 }'),
    { ["/a.png"] = footlight.png(rows), ["/a.atlas"] = 'images { image: "/a.png" }' }
  ):frame()
  frame:assert_pixel(0, 0, "#f00")
  assert_equal(frame:count("#00f"), 62 * 62)
end)

describe("a GUI script", function()
  test("animates a node, and is called with it at the end", function()
    local host = open(box("a", 8, 8, 16, "111"))
    act(host, function(self)
      gui.animate(
        gui.get_node("a"),
        "position.x",
        56,
        gui.EASING_LINEAR,
        1,
        0,
        function(_, node) self.ended = gui.get_id(node) end
      )
    end, 30)
    host:frame():assert_region(24, 48, 16, 16, "#fff")
    host:step(30)
    assert_equal(act(host, "return self.ended"), hash("a"))
  end)

  test("clones, reorders and deletes", function()
    local host = open(box("a", 32, 32, 64, "100") .. box("dot", 0, 0, 8, "001", 'parent: "a"'))
    act(host, function(self)
      self.copy = gui.clone_tree(gui.get_node("a"))[hash("a")]
      gui.set_color(self.copy, vmath.vector3(0, 1, 0))
    end)
    assert_equal(host:frame():count("#0f0"), 64 * 64 - 64)
    act(host, 'gui.move_below(self.copy, gui.get_node("a"))')
    host:frame():assert_pixel(0, 0, "#f00")
    act(host, 'self.old = gui.get_node("dot") gui.delete_node(gui.get_node("a"))')
    host:frame():assert_pixel(0, 0, "#0f0")
    assert_error(function() act(host, "gui.get_color(self.old)") end, "that node was deleted")
  end)

  test("makes a texture, whose first row is its top", function()
    local host = open(box("a", 32, 32, 64, "111"))
    act(host, [[gui.new_texture("made", 1, 2, "rgb", "\255\0\0\0\0\255") gui.set_texture(gui.get_node("a"), "made")]])
    host:frame():assert_region(0, 0, 64, 32, "#f00")
    assert_error(function() act(host, 'gui.set_texture(gui.get_node("a"), "lost")') end, "it could be made")
  end)

  test("picks the node under the mouse", function()
    local host = open(
      box("a", 16, 16, 16, "111"),
      {
        ["/a.gui_script"] = [[
      function init(self) self.hits = {} msg.post(".", "acquire_input_focus") end
      function on_input(self, id, action)
        if id == hash("touch") and action.pressed then table.insert(self.hits, gui.pick_node(gui.get_node("a"), action.x, action.y)) end
      end]],
      }
    )
    for _, y in ipairs({ 48, 16 }) do
      host:mouse(16, y)
      host:key("MOUSE_BUTTON_LEFT", true)
      host:key("MOUSE_BUTTON_LEFT", false)
      host:step(2)
    end
    assert_equal(act(host, "return self.hits"), { true, false })
  end)

  test("makes a text node of the size of its text", function()
    local host = open("")
    -- Each glyph of the default font moves the pen by 8, and a line has a pixel of padding.
    assert_equal(act(host, 'return gui.get_size(gui.new_text_node(vmath.vector3(32, 32, 0), "HHH")).x'), 25)
    assert_true(host:frame():mean(17, 24, 30, 16) > 60)
    host:frame():assert_region(0, 0, 16, 64, "#000")
  end)
end)

test("a node that is clear is not drawn until it fades in", function()
  local host = open(box("fader", 32, 32, 64, "100", "alpha: 0"))
  assert_equal(#host:commands():draw("gui").calls, 0)
  act(host, 'gui.set_alpha(gui.get_node("fader"), 1)')
  host:frame():assert_all("#f00")
end)
