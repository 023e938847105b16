-- Source of the expected values: measured on Defold 1.13.1. It throws away one number at the start and after each math.randomseed.
local FIVE = "local t = {} for i = 1, 5 do t[i] = math.random(1000) end return t"

local host
before(function()
  host = footlight.open({ objects = { { id = "a", script = "" } } })
  host:step()
end)

test("with no seed", function()
  assert_equal(host:run_as("/a#script", FIVE), { 236, 649, 75, 271, 361 })
end)

test("with a seed", function()
  assert_equal(host:run_as("/a#script", "math.randomseed(1) " .. FIVE), { 564, 194, 809, 585, 480 })
  assert_equal(host:run_as("/a#script", "math.randomseed(42) " .. FIVE), { 13, 546, 918, 491, 394 })
end)

test("as a share", function()
  assert_equal(host:run_as("/a#script", "math.randomseed(1) return math.random()"), 18467 / 32768)
end)
