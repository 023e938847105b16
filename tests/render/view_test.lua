local support = require("support")
local run, draw = support.run, support.draw

-- Covers x and y from 0 to 16.
local SQUARE = { id = "square", color = "#f00", size = { 16, 16 }, position = { 8, 8 } }

-- That the only red is this rectangle, from the top left.
local function assert_red(frame, x, y, width, height)
  frame:assert_region(x, y, width, height, "#f00")
  assert_equal(frame:count("#f00"), width * height)
end

test("set_view moves the world", function()
  assert_red(
    run({ objects = { SQUARE } }, function()
      render.set_view(vmath.matrix4_translation(vmath.vector3(8, 40, 0)))
      draw("tile")
    end):frame(),
    8,
    8,
    16,
    16
  )
end)

test("set_projection scales it", function()
  assert_red(
    run({ objects = { SQUARE } }, function()
      render.set_projection(vmath.matrix4_orthographic(0, 32, 0, 128, -1, 1))
      draw("tile")
    end):frame(),
    0,
    56,
    32,
    8
  )
end)

test("set_viewport places it, from the bottom left, in whole pixels", function()
  assert_red(
    run({ objects = { SQUARE } }, function()
      render.set_viewport(20.9, 10, 32, 16)
      draw("tile")
    end):frame(),
    20,
    50,
    8,
    4
  )
end)

test("the project's size and the window's are apart", function()
  local host =
    footlight.open({ size = { 48, 32 }, config = { ["display.width"] = 96, ["display.height"] = 80 }, objects = { SQUARE } })
  local sizes =
    { host:run("return render.get_width(), render.get_height(), render.get_window_width(), render.get_window_height()") }
  assert_equal(sizes, { 96, 80, 48, 32 })
  host:step()
  -- 16 units are 8 pixels across, and 6.4 up.
  assert_red(host:frame(), 0, 26, 8, 6)
end)

describe("set_camera", function()
  -- 90 degrees at a distance of 32 sees 64 units, centred on the square's top right corner.
  local objects = {
    SQUARE,
    { id = "far", color = "#0f0", size = { 16, 16 }, position = { 500, 8 } },
    { id = "eye", camera = {}, position = { 16, 16, 32 } },
  }

  test("takes the place of the matrices until it is reset and they are set again", function()
    local frame = run({ objects = objects }, function()
      render.set_camera("main:/eye#camera")
      render.set_view(vmath.matrix4_translation(vmath.vector3(48, 0, 0)))
      draw("tile")
      render.set_camera()
      render.set_view(vmath.matrix4_translation(vmath.vector3(48, 0, 0)))
      render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
      draw("tile")
    end):frame()
    frame:assert_region(16, 32, 16, 16, "#f00")
    frame:assert_region(48, 48, 16, 16, "#f00")
    assert_equal(frame:count("#f00"), 512)
  end)

  test("culls only with use_frustum", function()
    local commands = run({ objects = objects }, function()
      render.set_camera(camera.get_cameras()[1])
      draw("tile")
      render.set_camera(camera.get_cameras()[1], { use_frustum = true })
      draw("tile", { frustum = vmath.matrix4_orthographic(400, 600, 0, 64, -1, 1) })
    end):commands()
    assert_equal(commands:draw("tile", 1).culled, {})
    assert_equal(commands:draw("tile", 2).culled, { "/far#sprite" })
  end)

  test("the default script looks through the camera", function()
    local host = footlight.open({ objects = objects })
    host:step()
    assert_red(host:frame(), 16, 32, 16, 16)
  end)

  test("an orthographic camera zooms about its centre", function()
    local eye = { id = "eye", camera = { orthographic_projection = 1, orthographic_zoom = 2, near_z = -1 } }
    local host = footlight.open({ objects = { SQUARE, eye } })
    host:step()
    assert_red(host:frame(), 32, 0, 32, 32)
    assert_near(host:run("return camera.world_to_screen(vmath.vector3(4, 8, 0))"), vmath.vector3(40, 48, 0))
    assert_near(host:run("return camera.screen_to_world(vmath.vector3(40, 48, 0))"), vmath.vector3(4, 8, 0), 1e-4)
  end)
end)

describe("frustum", function()
  local objects = {
    { id = "seen", color = "#f00", size = { 8, 8 }, position = { 8, 8 } },
    { id = "aside", color = "#0f0", size = { 8, 8 }, position = { 56, 8 } },
    { id = "behind", color = "#00f", size = { 8, 8 }, position = { 24, 8, -20 } },
  }
  local function culled(planes)
    return run({ objects = objects }, function()
      render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -50, 50))
      draw("tile", { frustum = vmath.matrix4_orthographic(0, 32, 0, 64, -1, 1), frustum_planes = planes and render[planes] })
    end)
  end

  for _, planes in ipairs({ false, "FRUSTUM_PLANES_SIDES" }) do
    test("culls by the sides with " .. tostring(planes or "no planes given"), function()
      local host = culled(planes or nil)
      assert_equal(host:commands():draw("tile").culled, { "/aside#sprite" })
      assert_equal({ host:frame():count("#f00"), host:frame():count("#0f0"), host:frame():count("#00f") }, { 64, 0, 64 })
    end)
  end

  test("culls by near and far too with FRUSTUM_PLANES_ALL", function()
    local host = culled("FRUSTUM_PLANES_ALL")
    assert_equal(host:commands():draw("tile").drawn, { "/seen#sprite" })
    assert_equal(host:frame():count("#00f"), 0)
  end)
end)

describe("messages", function()
  test("clear_color", function()
    local host = footlight.open({})
    host:post("@render:", "clear_color", { color = vmath.vector4(0.2, 0.4, 0.6, 1) })
    host:step()
    host:frame():assert_all("#336699ff")
  end)

  test("draw_line lasts one frame, and needs draw_debug3d", function()
    local host = run({}, function(self)
      if not self.hidden then
        render.draw_debug3d()
      end
    end)
    local line =
      { start_point = vmath.vector3(0, 10.5, 0), end_point = vmath.vector3(64, 10.5, 0), color = vmath.vector4(1, 0, 0, 1) }
    host:post("@render:", "draw_line", line)
    host:step()
    host:frame():assert_region(1, 53, 62, 1, "#f00")
    host:frame():assert_region(0, 0, 64, 53, "#000")
    host:step()
    host:frame():assert_all("#000")
    host:run("self.hidden = true")
    host:post("@render:", "draw_line", line)
    host:step()
    host:frame():assert_all("#000")
  end)

  test("draw_debug_text hangs below its position, in its colour", function()
    local host = footlight.open({})
    host:post(
      "@render:",
      "draw_debug_text",
      { text = "HH", position = vmath.vector3(20, 40, 0), color = vmath.vector4(0, 1, 0, 1) }
    )
    host:step()
    local frame = host:frame()
    assert(frame:count("#0f0", 64) > 40, "the stems of two letters")
    for _, around in ipairs({ { 0, 0, 64, 24 }, { 0, 42, 64, 22 }, { 0, 0, 20, 64 }, { 40, 0, 24, 64 } }) do
      frame:assert_region(around[1], around[2], around[3], around[4], "#000")
    end
  end)

  test("resize changes the window, and window_resized follows", function()
    local host = footlight.open({
      render_script = {
        on_message = function(self, id, message) self.heard = { id, message } end,
      },
    })
    host:post("@render:", "resize", { width = 20, height = 10 })
    host:step()
    assert_equal(host:run("return self.heard"), { hash("window_resized"), { width = 20, height = 10 } })
    assert_equal({ host:frame().width, host:frame().height }, { 20, 10 })
  end)

  test("the default script keeps the aspect with use_fixed_fit_projection", function()
    local host = footlight.open({ objects = { { color = "#f00" } } })
    host:post("@render:", "use_fixed_fit_projection", {})
    host:resize(64, 32)
    host:step()
    assert_red(host:frame(), 16, 0, 32, 32)
  end)
end)

test("set_listener hears of a lost context, after which the picture comes back", function()
  local host = run({
    objects = { SQUARE },
    init = function(self)
      self.events = {}
      render.set_listener(
        function(owner, event) table.insert(owner.events, event == render.CONTEXT_EVENT_CONTEXT_LOST and "lost" or "restored") end
      )
    end,
  }, function() draw("tile") end)
  host:lose_context()
  host:step()
  host:frame():assert_all("#00000000")
  host:restore_context()
  host:step()
  assert_red(host:frame(), 0, 48, 16, 16)
  host:run("render.set_listener(nil)")
  host:lose_context()
  assert_equal(host:run("return self.events"), { "lost", "restored" })
end)

test("display.samples smooths edges", function()
  -- The square's right edge is half way across pixel 16.
  local objects = { { color = "#fff", size = { 33, 64 }, position = { 0, 32 } } }
  local host = footlight.open({ objects = objects, config = { ["display.samples"] = 4 } })
  host:step()
  host:frame():assert_pixel(16, 32, { 127.5, 127.5, 127.5 })
end)
