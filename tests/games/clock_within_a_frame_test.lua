test("a loop with a budget of 5 ms ends", function()
  local turns = footlight.open({}):run([[
    local start, turns = socket.gettime(), 0
    repeat turns = turns + 1 until socket.gettime() - start > 0.005 or turns == 1e6
    return turns]])
  assert_true(turns < 1e6)
end)
