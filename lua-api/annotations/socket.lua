---@meta
-- Only its clock.

---@class socket
socket = {}

---Seconds, by the frame clock, from the start of the year 2000.
---@return number
function socket.gettime() end
