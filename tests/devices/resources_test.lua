-- Formats, limits and transient buffers, as each device has them.

local support = require("support")

local function run(device, update)
  local material, quad = support.full_screen("quad")
  local config = { ["footlight.device"] = device, ["footlight.allow"] = "full-precision" }
  return support.run({ config = config, materials = { quad = material }, objects = { quad } }, update)
end

test("a script can take its fallback path", function()
  local function ask(device)
    return footlight.open({ config = { ["footlight.device"] = device } }):run(function()
      local limits = graphics.get_adapter_info().limits
      return { graphics.TEXTURE_FORMAT_RGBA16F ~= nil, limits.max_color_attachments, limits.max_texture_size_2d }
    end)
  end
  assert_equal(ask("webgl2"), { true, 4, 2048 })
  assert_equal(ask("webgl1"), { false, 1, 2048 })
end)

test("a float target is named on each device", function()
  local function update()
    support.color_target("RGBA32F")
  end
  assert(run("gles3", update):warnings()[1]:find("RGBA32F only with an extension"))
  assert_error(function() run("gles2", update) end, "RGBA32F")
end)

test("a transient buffer holds rubbish on a phone, and sampling it is warned of everywhere", function()
  local function update()
    local target = support.color_target()
    render.set_render_target(target, { transient = { graphics.BUFFER_TYPE_COLOR0_BIT } })
    support.clear(0, 1, 0, 1)
    render.set_render_target(render.RENDER_TARGET_DEFAULT)
    render.enable_texture(0, target)
    support.draw("quad", {})
  end
  assert(run("desktop", update):warnings()[1]:find("transient"))
  assert_equal(run("gles3", update):frame():count("#0f0"), 0)
end)

test("only OpenGL ES 2 cannot repeat a texture of any size", function()
  local function update()
    render.enable_texture(0, support.color_target("RGBA", 24, { u_wrap = graphics.TEXTURE_WRAP_REPEAT }))
    render.draw_quad({ parts = { "renpy.texture" } })
  end
  assert(run("webgl1", update):warnings()[1]:find("no power of two, and this one is 24x24"))
  assert_equal(run("webgl2", update):warnings(), {})
end)

test("a sample count that the driver lowers is warned of", function()
  local host = footlight.open({ config = { ["display.samples"] = 128 } })
  assert(host:warnings()[1]:find("128 samples are asked for"))
end)

test("an unknown device lists the known ones", function()
  assert_error(function() footlight.open({ config = { ["footlight.device"] = "phone" } }) end, "webgl2")
end)
