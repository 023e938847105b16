-- Random numbers and clocks that repeat from run to run.

---@type (fun(): number), number, fun(code: string, why: string)
local seconds_since_start, start_time, refuse = ...
local error, floor, raw_date, raw_time, tobit, tonumber = error, math.floor, os.date, os.time, bit.tobit, tonumber

-- Defold's own generator, so that a seed gives the scene that it gives there.
---@type number
local state = 0

---@param value any
---@param name string
---@return number
local function whole(value, name)
  return tobit(floor(tonumber(value) or error("math." .. name .. " takes numbers", 0)))
end

---@return number
local function next_fraction()
  state = (214013 * state + 2531011) % 2 ^ 32
  return floor(state / 65536) % 32768 / 32768
end

-- Defold throws the first number away, at the start and after each seed.
next_fraction()

---@param seed number
function _G.math.randomseed(seed)
  state = whole(seed, "randomseed") % 2 ^ 32
  next_fraction()
end

---@param ... number
---@return number
function _G.math.random(...)
  local low, high = ...
  local fraction = next_fraction()
  if (low == nil or high == nil) and select("#", ...) > (low == nil and 0 or 1) then
    refuse("refused-argument", "a limit of math.random may be left out, but may not be nil")
  end
  if low == nil then
    return fraction
  end
  local first, last = high and whole(low, "random") or 1, whole(high or low, "random")
  if first > last then
    error("math.random: the interval is empty", 0)
  end
  return floor(fraction * (last - first + 1)) + first
end

---Each reading of a clock is at least this many seconds after the one before, so that a wait for it ends.
local TICK = 1e-5

---@param origin number
---@return fun(): number
local function new_clock(origin)
  local last = -math.huge
  return function()
    last = math.max(last + TICK, seconds_since_start())
    return origin + last
  end
end

local now = new_clock(start_time)
_G.socket = { gettime = now }
_G.os.clock = new_clock(0)

---@param date? table
---@return integer
function _G.os.time(date)
  return date and raw_time(date) or floor(now())
end

---@param layout? string
---@param time? integer
---@return any
function _G.os.date(layout, time)
  return raw_date(layout or "%c", time or floor(now()))
end
