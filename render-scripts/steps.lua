-- The steps that most pipelines share. It uses nothing that Defold lacks.

local steps = {}

local IDENTITY = vmath.matrix4()
local COLOR_BUFFERS = {
  graphics.BUFFER_TYPE_COLOR0_BIT,
  graphics.BUFFER_TYPE_COLOR1_BIT,
  graphics.BUFFER_TYPE_COLOR2_BIT,
  graphics.BUFFER_TYPE_COLOR3_BIT,
}

---@type table<string, userdata>
local predicates = {}
local NO_OPTIONS = {}

---Draws everything whose material has this tag.
---@param tag string
---@param options? table
function steps.draw(tag, options)
  predicates[tag] = predicates[tag] or render.predicate({ tag })
  render.draw(predicates[tag], options or NO_OPTIONS)
end

---The clear colour of game.project.
---@return vector4
function steps.background()
  local function channel(name)
    return sys.get_config_number("render.clear_color_" .. name, 0)
  end
  return vmath.vector4(channel("red"), channel("green"), channel("blue"), channel("alpha"))
end

---Clears every buffer of a target, and makes the whole of it the viewport.
---@param target integer? Nil is the screen.
---@param color vector4
function steps.begin(target, color)
  render.set_render_target(target or render.RENDER_TARGET_DEFAULT)
  render.set_viewport(0, 0, steps.size_of(target))
  render.set_depth_mask(true)
  render.set_stencil_mask(0xff)
  render.clear({
    [graphics.BUFFER_TYPE_COLOR0_BIT] = color,
    [graphics.BUFFER_TYPE_DEPTH_BIT] = 1,
    [graphics.BUFFER_TYPE_STENCIL_BIT] = 0,
  })
end

---@param target integer? Nil is the screen.
---@return integer width, integer height
function steps.size_of(target)
  if not target then
    return render.get_window_width(), render.get_window_height()
  end
  local color = graphics.BUFFER_TYPE_COLOR0_BIT
  return render.get_render_target_width(target, color), render.get_render_target_height(target, color)
end

---@class footlight.TargetOptions
---@field name? string The inspector and `--target` know it by this.
---@field depth? boolean Gives it depth and stencil buffers.
---@field filter? integer
---@field samples? integer

---A target of the window's size, with a colour buffer of each format.
---@param formats integer[]
---@param options? footlight.TargetOptions
---@return integer
function steps.new_target(formats, options)
  local given, width, height = options or {}, steps.size_of(nil)
  local function buffer(format)
    return { format = format, width = width, height = height, min_filter = given.filter, mag_filter = given.filter }
  end
  ---@type table<any, any>
  local buffers = {}
  for index, format in ipairs(formats) do
    buffers[COLOR_BUFFERS[index]] = buffer(format)
  end
  if given.depth then
    buffers[graphics.BUFFER_TYPE_DEPTH_BIT] = buffer(graphics.TEXTURE_FORMAT_DEPTH)
    buffers[graphics.BUFFER_TYPE_STENCIL_BIT] = buffer(graphics.TEXTURE_FORMAT_STENCIL)
  end
  local function create()
    return given.name and render.render_target(given.name, buffers) or render.render_target(buffers)
  end
  if (given.samples or 1) > 1 then
    -- Defold 1.13.1 cannot multisample a target, and gets one sample.
    buffers.sample_count = given.samples
    ---@type boolean, any
    local is_made, target = pcall(create)
    if is_made then
      return target
    end
    buffers.sample_count = nil
  end
  return create()
end

---Keeps a target at the window's size, divided by `shrink`.
---@param target integer
---@param shrink? number
---@return integer target
function steps.follow_window(target, shrink)
  local width, height = steps.size_of(nil)
  width, height = math.ceil(width / (shrink or 1)), math.ceil(height / (shrink or 1))
  local old_width, old_height = steps.size_of(target)
  if width ~= old_width or height ~= old_height then
    render.set_render_target_size(target, width, height)
  end
  return target
end

---In the order in which they were made.
---@return url[]
function steps.enabled_cameras()
  local enabled = {}
  for _, url in ipairs(camera.get_cameras()) do
    enabled[#enabled + 1] = camera.get_enabled(url) and url or nil
  end
  return enabled
end

---@param view matrix4
---@param projection matrix4
function steps.look(view, projection)
  render.set_camera()
  render.set_view(view)
  render.set_projection(projection)
end

---Makes the viewport show from the origin to this size, with z from -1 to 1.
---@param width number
---@param height number
function steps.look_flat(width, height)
  steps.look(IDENTITY, vmath.matrix4_orthographic(0, width, 0, height, -1, 1))
end

---Looks through the last camera that is enabled, or else at the project's display rectangle.
function steps.look_at_world()
  ---@type url?
  local chosen = table.remove(steps.enabled_cameras())
  if chosen then
    render.set_camera(chosen, { use_frustum = true })
  else
    steps.look_flat(render.get_width(), render.get_height())
  end
end

---Draws solid things: with depth, and without their back faces.
---@param tag string
---@param options? table
function steps.draw_opaque(tag, options)
  render.set_depth_mask(true)
  render.enable_state(graphics.STATE_DEPTH_TEST)
  render.enable_state(graphics.STATE_CULL_FACE)
  steps.draw(tag, options)
  render.disable_state(graphics.STATE_CULL_FACE)
  render.disable_state(graphics.STATE_DEPTH_TEST)
end

---Draws tiles, particles and debug lines, behind whatever solid things are in front of them.
---@param options? table
function steps.draw_blended(options)
  render.set_depth_mask(false)
  render.enable_state(graphics.STATE_DEPTH_TEST)
  render.enable_state(graphics.STATE_BLEND)
  render.set_blend_func(graphics.BLEND_FACTOR_SRC_ALPHA, graphics.BLEND_FACTOR_ONE_MINUS_SRC_ALPHA)
  steps.draw("tile", options)
  steps.draw("particle", options)
  render.disable_state(graphics.STATE_DEPTH_TEST)
  render.draw_debug3d()
  render.disable_state(graphics.STATE_BLEND)
end

---Draws models, and then what blends.
---@param options? table
function steps.draw_world(options)
  steps.draw_opaque("model", options)
  steps.draw_blended()
end

---Draws the GUI and debug text over the whole window.
function steps.draw_gui()
  render.set_viewport(0, 0, steps.size_of(nil))
  steps.look_flat(steps.size_of(nil))
  render.enable_state(graphics.STATE_BLEND)
  render.enable_state(graphics.STATE_STENCIL_TEST)
  steps.draw("gui")
  steps.draw("debug_text")
  render.disable_state(graphics.STATE_STENCIL_TEST)
  render.disable_state(graphics.STATE_BLEND)
end

---Copies a message's fields into a pipeline's settings, if it is `configure` or `clear_color`.
---@param settings table<string, any>
---@param message_id hash
---@param message table<string, any>
function steps.configure(settings, message_id, message)
  if message_id == hash("clear_color") then
    settings.background = message.color
  elseif message_id == hash("configure") then
    for name, value in pairs(message) do
      if settings[name] == nil then
        error(("this pipeline has no setting `%s`"):format(name))
      end
      settings[name] = value
    end
  end
end

return steps
