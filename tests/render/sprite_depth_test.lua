-- A depth test that no sprite can fail is left off. These are the ways in which one can still fail it.
local support = require("support")
local run, draw = support.run, support.draw

local function draw_tested(options)
  render.enable_state(graphics.STATE_DEPTH_TEST)
  render.set_depth_mask(false)
  draw("tile", options)
  render.set_depth_mask(true)
end

local function green(more)
  local object = more or {}
  object.id, object.color = "hero", "#0f0"
  return object
end

describe("under a depth test that it does not write, a sprite", function()
  test("shows in front of the far plane", function()
    run({ objects = { green({ position = { 32, 32, -0.9 } }) } }, function() draw_tested() end):frame():assert_all("#0f0")
  end)

  test("is hidden on the far plane", function()
    run({ objects = { green({ position = { 32, 32, -1 } }) } }, function() draw_tested() end):frame():assert_all("#000")
  end)

  for name, move in pairs({
    ["by itself"] = function() go.set_position(vmath.vector3(32, 32, -1)) end,
    ["as it is scaled"] = function()
      go.set_scale(2)
      go.set_position(vmath.vector3(32, 32, -1))
    end,
  }) do
    test("is hidden once it moves there " .. name, function()
      local host = run({ objects = { green({ script = "" }) } }, function() draw_tested() end)
      host:frame():assert_all("#0f0")
      host:run_as("/hero#script", move)
      host:step()
      host:frame():assert_all("#000")
    end)
  end

  test("is hidden where a constant's matrix puts it there", function()
    local host = run({ objects = { green() } }, function()
      local constants = render.constant_buffer()
      constants.view_proj = vmath.matrix4_orthographic(0, 64, 0, 64, -2, 0)
      draw_tested({ constants = constants })
    end)
    host:frame():assert_all("#000")
  end)

  test("is hidden where its shader puts it there", function()
    local fragment = "#version 140\nout vec4 color; void main() { color = vec4(1.0); gl_FragDepth = 1.0; }"
    local options = { materials = { deep = { fragment = fragment } }, objects = { { material = "deep" } } }
    run(options, function() draw_tested() end):frame():assert_all("#000")
  end)

  test("is hidden behind what has written its depth", function()
    local wall = { id = "wall", color = "#f00", tags = { "wall" }, size = { 32, 64 }, position = { 16, 32, 0.5 } }
    local frame = run({ objects = { green(), wall } }, function()
      render.enable_state(graphics.STATE_DEPTH_TEST)
      draw("wall")
      draw_tested()
    end):frame()
    frame:assert_region(0, 0, 32, 64, "#f00")
    frame:assert_region(32, 0, 32, 64, "#0f0")
  end)
end)

test("of the pictures of a tree that share a draw call, only the one on the far plane is hidden", function()
  local options = {
    files = { ["/dot.png"] = footlight.png({ { "#0f0" } }) },
    objects = {
      {
        script = {
          init = function()
            local function half(x, z)
              return compositor.transform(compositor.image("/dot.png"), { xysize = { 32, 64 }, xpos = x, zpos = z })
            end
            compositor.show(compositor.fixed({ half(0, 0), half(32, -1) }))
          end,
        },
      },
    },
  }
  local host = run(options, function() draw_tested() end)
  host:frame():assert_region(0, 0, 32, 64, "#0f0")
  host:frame():assert_region(32, 0, 32, 64, "#000")
  assert_equal(host:commands().draw_calls, 1)
end)
