---@meta
-- Calls that come later.

---@class timer
---@field INVALID_TIMER_HANDLE integer
timer = {}

---In seconds of the frame clock.
---@param delay number
---@param repeating boolean
---@param callback fun(self: table, handle: integer, elapsed: number)
---@return integer
function timer.delay(delay, repeating, callback) end

---False if it had ended.
---@param handle integer
---@return boolean
function timer.cancel(handle) end

---Calls it now.
---@param handle integer
---@return boolean
function timer.trigger(handle) end

---Its `delay`, `time_remaining` and `repeating`.
---@param handle integer
---@return table?
function timer.get_info(handle) end
