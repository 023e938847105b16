---@meta
-- The window, or the screen that stands for one.

---@class window
---@field DIMMING_OFF integer
---@field DIMMING_ON integer
---@field DIMMING_UNKNOWN integer
---@field WINDOW_EVENT_DEICONIFIED integer
---@field WINDOW_EVENT_FOCUS_GAINED integer
---@field WINDOW_EVENT_FOCUS_LOST integer
---@field WINDOW_EVENT_ICONFIED integer
---@field WINDOW_EVENT_RESIZED integer
window = {}

---In pixels.
---@return integer
---@return integer
function window.get_size() end

---As the `resize` message does.
---@param width integer
---@param height integer
function window.set_size(width, height) end

---Pixels for each of the desktop's nominal ones.
---@return number
function window.get_display_scale() end

---Hears of a resize.
---@param callback? function
function window.set_listener(callback) end

---Does nothing.
---@param title string
function window.set_title(title) end

---Does nothing.
---@param x integer
---@param y integer
function window.set_position(x, y) end

---Does nothing.
---@param mode integer
function window.set_dim_mode(mode) end

---Always `window.DIMMING_UNKNOWN`.
---@return integer
function window.get_dim_mode() end

---Does nothing.
---@param flag boolean
function window.set_mouse_lock(flag) end

---Always false.
---@return boolean
function window.get_mouse_lock() end

---The whole window, with insets of 0.
---@return table
function window.get_safe_area() end
