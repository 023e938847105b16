local support = require("support")
local run, draw, clear = support.run, support.draw, support.clear

describe("clear", function()
  test("fills colour, depth and stencil", function()
    local host = run(
      {},
      function()
        render.clear({
          [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0.2, 0.4, 0.6, 0.8),
          [graphics.BUFFER_TYPE_DEPTH_BIT] = 0,
          [graphics.BUFFER_TYPE_STENCIL_BIT] = 7,
        })
      end
    )
    host:frame():assert_all("#336699cc", 0)
    host:frame("screen", "depth"):assert_all(0)
    host:frame("screen", "stencil"):assert_all(7)
  end)

  test("leaves the buffers that it is not given", function()
    local host = run({}, function() render.clear({ [graphics.BUFFER_TYPE_STENCIL_BIT] = 3 }) end)
    host:frame():assert_all("#000000ff", 0)
    host:frame("screen", "depth"):assert_all(1)
  end)

  test("cuts the colour down to 8 bits, and the depth to an integer with a warning", function()
    local host = run(
      {},
      function() render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0.5), [graphics.BUFFER_TYPE_DEPTH_BIT] = 0.5 }) end
    )
    host:frame():assert_all({ 127, 127, 127, 127 }, 0)
    host:frame("screen", "depth"):assert_all(0)
    host:assert_warning("the clear depth is cut to a whole number")
  end)
end)

describe("blending", function()
  -- The source is drawn over the destination by a model, which sets no blend function of its own.
  local SOURCE, DESTINATION = { 0.8, 0.4, 0.2, 0.6 }, { 0.2, 0.6, 1.0, 0.8 }
  local function blended(set_up)
    local material, object = support.full_screen("quad", "vec4(0.8, 0.4, 0.2, 0.6)")
    return run({ materials = { quad = material }, objects = { object } }, function()
      clear(0.2, 0.6, 1.0, 0.8)
      render.enable_state(graphics.STATE_BLEND)
      set_up()
      draw("quad")
    end):frame()
  end
  local function bytes(channel)
    local pixel = {}
    for index = 1, 4 do
      pixel[index] = 255 * vmath.clamp(channel(SOURCE[index], DESTINATION[index], index), 0, 1)
    end
    return pixel
  end

  -- The table of the API page. The constant colour is GL's initial one, all zeros.
  local factors = {
    ZERO = function() return 0 end,
    ONE = function() return 1 end,
    SRC_COLOR = function(s) return s end,
    ONE_MINUS_SRC_COLOR = function(s) return 1 - s end,
    DST_COLOR = function(_, d) return d end,
    ONE_MINUS_DST_COLOR = function(_, d) return 1 - d end,
    SRC_ALPHA = function() return 0.6 end,
    ONE_MINUS_SRC_ALPHA = function() return 0.4 end,
    DST_ALPHA = function() return 0.8 end,
    ONE_MINUS_DST_ALPHA = function() return 0.2 end,
    SRC_ALPHA_SATURATE = function(_, _, index) return index == 4 and 1 or math.min(0.6, 1 - 0.8) end,
    CONSTANT_COLOR = function() return 0 end,
    ONE_MINUS_CONSTANT_COLOR = function() return 1 end,
    CONSTANT_ALPHA = function() return 0 end,
    ONE_MINUS_CONSTANT_ALPHA = function() return 1 end,
  }
  for name, factor in pairs(factors) do
    test("set_blend_func with " .. name, function()
      blended(function() render.set_blend_func(graphics["BLEND_FACTOR_" .. name], graphics.BLEND_FACTOR_ZERO) end):assert_all(
        bytes(function(s, d, index) return s * factor(s, d, index) end)
      )
      blended(function() render.set_blend_func(render.BLEND_ZERO, render["BLEND_" .. name]) end):assert_all(
        bytes(function(s, d, index) return d * factor(s, d, index) end)
      )
    end)
  end

  test("disable_state turns it off", function()
    blended(function()
      render.set_blend_func(graphics.BLEND_FACTOR_ZERO, graphics.BLEND_FACTOR_ONE)
      render.disable_state(graphics.STATE_BLEND)
    end):assert_all(bytes(function(s) return s end))
  end)

  test("alpha can have its own factors", function()
    blended(function()
      local one, zero = graphics.BLEND_FACTOR_ONE, graphics.BLEND_FACTOR_ZERO
      render.set_blend_func_separate(one, zero, zero, one)
    end):assert_all(bytes(function(s, d, index) return index == 4 and d or s end))
  end)

  local equations = {
    ADD = function(s, d) return s + d end,
    SUBTRACT = function(s, d) return s - d end,
    REVERSE_SUBTRACT = function(s, d) return d - s end,
    MIN = math.min,
    MAX = math.max,
  }
  for name, equation in pairs(equations) do
    test("the equation " .. name .. " for colour, with MIN for alpha", function()
      blended(function()
        render.set_blend_func(graphics.BLEND_FACTOR_ONE, graphics.BLEND_FACTOR_ONE)
        render.set_blend_equation_separate(graphics["BLEND_EQUATION_" .. name], graphics.BLEND_EQUATION_MIN)
      end):assert_all(bytes(function(s, d, index) return index == 4 and 0.6 or equation(s, d) end))
    end)
  end

  -- Red at half alpha is (128, 0, 0, 128) once premultiplied, over a grey of 102.
  for mode, expected in pairs({
    alpha = { 179, 51, 51 },
    add = { 230, 102, 102 },
    mult = { 102, 51, 51 },
    screen = { 179, 102, 102 },
  }) do
    test("a sprite's mode " .. mode .. " replaces the script's function", function()
      run({ objects = { { color = "#ff000080", blend = mode } } }, function()
          clear(0.4, 0.4, 0.4, 1)
          render.enable_state(graphics.STATE_BLEND)
          render.set_blend_func(graphics.BLEND_FACTOR_ZERO, graphics.BLEND_FACTOR_ZERO)
          draw("tile")
        end)
        :frame()
        :assert_all(expected)
    end)
  end
end)

test("set_color_mask keeps channels from draws and clears", function()
  run({ objects = { { color = "#fff", size = { 32, 64 }, position = { 16, 32 } } } }, function()
      render.set_color_mask(false, true, false, false)
      clear(1, 0.4, 1, 0)
      render.set_color_mask(true, false, false, true)
      draw("tile")
    end)
    :frame()
    :assert_region(0, 0, 32, 64, "#ff6600ff")
end)

describe("depth", function()
  -- Three stripes at z = 0.5, 0 and -0.5, which are depths 0.25, 0.5 and 0.75, over a wall at depth 0.5.
  local objects = { { color = "#00f", tags = { "wall" } } }
  for index, z in ipairs({ 0.5, 0, -0.5 }) do
    objects[index + 1] = { color = "#f00", size = { 16, 64 }, position = { index * 16, 32, z } }
  end
  local passes = {
    NEVER = "---",
    LESS = "+--",
    LEQUAL = "++-",
    GREATER = "--+",
    GEQUAL = "-++",
    EQUAL = "-+-",
    NOTEQUAL = "+-+",
    ALWAYS = "+++",
  }
  for name, stripes in pairs(passes) do
    test("set_depth_func " .. name, function()
      local frame = run({ objects = objects }, function()
        render.enable_state(graphics.STATE_DEPTH_TEST)
        draw("wall")
        render.set_depth_func(graphics["COMPARE_FUNC_" .. name])
        draw("tile")
      end):frame()
      for index = 1, 3 do
        frame:assert_pixel(index * 16, 32, stripes:sub(index, index) == "+" and "#f00" or "#00f")
      end
    end)
  end

  test("set_depth_mask decides whether depth is written", function()
    for writes, expected in pairs({ [true] = 0.25, [false] = 1 }) do
      local host = run({ objects = objects }, function()
        render.enable_state(graphics.STATE_DEPTH_TEST)
        render.set_depth_mask(writes)
        draw("tile")
      end)
      host:frame("screen", "depth"):assert_pixel(16, 32, expected)
      host:frame():assert_pixel(16, 32, "#f00")
    end
  end)

  test("set_polygon_offset moves depth by its units, while it is enabled", function()
    for enabled, expected in pairs({ [true] = "#f00", [false] = "#00f" }) do
      run({ objects = objects }, function()
          render.enable_state(graphics.STATE_DEPTH_TEST)
          render.set_polygon_offset(0, 16)
          render[enabled and "enable_state" or "disable_state"](graphics.STATE_POLYGON_OFFSET_FILL)
          draw("wall")
          render.disable_state(graphics.STATE_POLYGON_OFFSET_FILL)
          draw("tile")
        end)
        :frame()
        :assert_pixel(32, 32, expected)
    end
  end)

  test("set_polygon_offset's factor scales the slope", function()
    local slope = support.full_screen("slope", "vec4(1)")
    slope.vertex = slope.vertex:gsub("position.xy, 0.0", "position.xy, position.x / 2.0")
    local host = run({ materials = { slope = slope }, objects = { { model = "quad_2x2", material = "slope" } } }, function()
      render.enable_state(graphics.STATE_DEPTH_TEST)
      render.enable_state(graphics.STATE_POLYGON_OFFSET_FILL)
      render.set_polygon_offset(8, 0)
      draw("slope")
    end)
    -- Depth runs from 0.25 to 0.75 over 64 pixels, and gains 8 pixels' worth.
    host:frame("screen", "depth"):assert_pixel(10, 5, 0.25 + (10.5 + 8) / 128)
  end)
end)

describe("set_cull_face", function()
  local objects = {
    { color = "#f00", size = { 32, 64 }, position = { 16, 32 } },
    { color = "#0f0", size = { 32, 64 }, position = { 48, 32 }, scale = { -1, 1, 1 } },
  }
  for name, colors in pairs({ BACK = { "#f00", "#000" }, FRONT = { "#000", "#0f0" }, FRONT_AND_BACK = { "#000", "#000" } }) do
    test(name, function()
      local frame = run({ objects = objects }, function()
        render.enable_state(graphics.STATE_CULL_FACE)
        render.set_cull_face(graphics["FACE_TYPE_" .. name])
        draw("tile")
      end):frame()
      frame:assert_pixel(16, 32, colors[1])
      frame:assert_pixel(48, 32, colors[2])
    end)
  end
end)

describe("stencil", function()
  local function stencilled(stored, set_up)
    return run({ objects = { { color = "#f00" } } }, function()
      render.clear({ [graphics.BUFFER_TYPE_STENCIL_BIT] = stored })
      render.enable_state(graphics.STATE_STENCIL_TEST)
      set_up()
      draw("tile")
    end)
  end

  -- Whether a reference of 4, 5 and 6 passes against a stored 5.
  local passes = {
    NEVER = "---",
    LESS = "+--",
    LEQUAL = "++-",
    GREATER = "--+",
    GEQUAL = "-++",
    EQUAL = "-+-",
    NOTEQUAL = "+-+",
    ALWAYS = "+++",
  }
  for name, results in pairs(passes) do
    test("set_stencil_func " .. name, function()
      for index = 1, 3 do
        stencilled(5, function() render.set_stencil_func(graphics["COMPARE_FUNC_" .. name], 3 + index, 0xff) end)
          :frame()
          :assert_all(results:sub(index, index) == "+" and "#f00" or "#000")
      end
    end)
  end

  test("set_stencil_func masks both sides, and clamps the reference", function()
    stencilled(0x35, function() render.set_stencil_func(graphics.COMPARE_FUNC_EQUAL, 0xc5, 0x0f) end):frame():assert_all("#f00")
    stencilled(255, function() render.set_stencil_func(graphics.COMPARE_FUNC_EQUAL, 999, 0xff) end):frame():assert_all("#f00")
  end)

  -- What becomes of 0, 5 and 255, with a reference of 9.
  local operators = {
    KEEP = { 0, 5, 255 },
    ZERO = { 0, 0, 0 },
    REPLACE = { 9, 9, 9 },
    INVERT = { 255, 250, 0 },
    INCR = { 1, 6, 255 },
    INCR_WRAP = { 1, 6, 0 },
    DECR = { 0, 4, 254 },
    DECR_WRAP = { 255, 4, 254 },
  }
  for name, results in pairs(operators) do
    test("set_stencil_op " .. name, function()
      for index, stored in ipairs({ 0, 5, 255 }) do
        stencilled(stored, function()
            render.set_stencil_func(graphics.COMPARE_FUNC_ALWAYS, 9, 0xff)
            render.set_stencil_op(graphics.STENCIL_OP_KEEP, graphics.STENCIL_OP_KEEP, graphics["STENCIL_OP_" .. name])
          end)
          :frame("screen", "stencil")
          :assert_all(results[index])
      end
    end)
  end

  test("set_stencil_op has an operator for each outcome", function()
    for _, case in ipairs({ { "NEVER", "ALWAYS", 6 }, { "ALWAYS", "NEVER", 4 }, { "ALWAYS", "ALWAYS", 0 } }) do
      stencilled(5, function()
          render.enable_state(graphics.STATE_DEPTH_TEST)
          render.set_stencil_func(graphics["COMPARE_FUNC_" .. case[1]], 0, 0xff)
          render.set_depth_func(graphics["COMPARE_FUNC_" .. case[2]])
          render.set_stencil_op(graphics.STENCIL_OP_INCR, graphics.STENCIL_OP_DECR, graphics.STENCIL_OP_ZERO)
        end)
        :frame("screen", "stencil")
        :assert_all(case[3])
    end
  end)

  test("set_stencil_mask protects the other bits", function()
    stencilled(0xa0, function()
        render.set_stencil_mask(0x0f)
        render.set_stencil_func(graphics.COMPARE_FUNC_ALWAYS, 0x55, 0xff)
        render.set_stencil_op(graphics.STENCIL_OP_KEEP, graphics.STENCIL_OP_KEEP, graphics.STENCIL_OP_REPLACE)
      end)
      :frame("screen", "stencil")
      :assert_all(0xa5)
  end)
end)

test("state lasts into later frames", function()
  local host = run({ objects = { { color = "#fff" } } }, function(self)
    draw("tile")
    if not self.has_masked then
      clear(0, 0, 0, 1)
      self.has_masked = true
      render.set_color_mask(true, false, false, true)
    end
  end)
  host:step()
  host:frame():assert_all("#f00")
end)

test("calls in init are dropped, with a warning", function()
  local host = run(
    { objects = { { color = "#fff" } }, init = function() render.set_color_mask(false, false, false, false) end },
    function() draw("tile") end
  )
  host:frame():assert_all("#fff")
  host:assert_warning("render commands run only when `update` makes them")
end)

test("a frame of over 1024 commands is drawn, with a warning", function()
  local host = run({}, function()
    for _ = 1, 1024 do
      clear(0, 1, 0, 1)
    end
  end)
  host:frame():assert_all("#0f0")
  host:assert_warning("more than Defold takes")
end)
