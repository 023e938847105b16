-- DefOS. The window is the one display, and each switch keeps its state and changes nothing else.

---@type table
local defos = ...

local function nothing() end

for name, start in pairs({
  always_on_top = false, borderless = false, console_visible = false, cursor_clipped = false,
  cursor_locked = false, cursor_visible = true, fullscreen = false, maximized = false,
}) do
  local is_on = start
  defos["is_" .. name] = function()
    return is_on
  end
  defos["set_" .. name] = function(flag)
    is_on = flag and true or false
  end
  defos["toggle_" .. name] = function()
    is_on = not is_on
  end
end
defos.toggle_maximize = defos.toggle_maximized

-- A test chooses its own size, so a game's wish for another is passed over, as a window manager may do.
local IDLE = [[activate disable_maximize_button disable_minimize_button disable_window_resize load_cursor minimize
  on_click on_cursor_lock_disabled on_interaction on_mouse_enter on_mouse_leave reset_cursor set_cursor set_view_size
  set_window_icon set_window_size set_window_title]]
for name in IDLE:gmatch("%S+") do
  defos[name] = nothing
end

---@return number x, number y, number width, number height
function defos.get_window_size()
  return 0, 0, window.get_size()
end
defos.get_view_size = defos.get_window_size

---@type number, number
local cursor_x, cursor_y = 0, 0

---@return number, number
function defos.get_cursor_pos()
  return cursor_x, cursor_y
end

---@param x number
---@param y number
function defos.set_cursor_pos(x, y)
  cursor_x, cursor_y = x, y
end
defos.get_cursor_pos_view, defos.set_cursor_pos_view = defos.get_cursor_pos, defos.set_cursor_pos
defos.move_cursor_to = defos.set_cursor_pos

---@return boolean
function defos.is_mouse_in_view()
  return true
end

local DISPLAY_ID = "display"

---@return table[]
function defos.get_display_modes()
  local width, height = window.get_size()
  local mode = { width = width, height = height, bits_per_pixel = 32, refresh_rate = 60, scaling_factor = 1, orientation = 0 }
  mode.reflect_x, mode.reflect_y = false, false
  return { mode }
end

---A display is listed both by its number and by its id.
---@return table
function defos.get_displays()
  local width, height = window.get_size()
  local bounds = { x = 0, y = 0, width = width, height = height }
  local display = { id = DISPLAY_ID, name = "footlight", bounds = bounds, mode = defos.get_display_modes()[1] }
  return { display, [DISPLAY_ID] = display }
end

---@return string
function defos.get_current_display_id()
  return DISPLAY_ID
end

---@return string
function defos.get_bundle_root()
  return "."
end

---@return string[]
function defos.get_arguments()
  return {}
end
defos.get_parameters, defos.PATH_SEP = defos.get_arguments, "/"
