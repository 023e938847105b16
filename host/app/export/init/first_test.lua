-- Run with `footlight test`. Strict mode refuses what Defold refuses.

test("the game runs for a second without an error", function()
  local host = footlight.open({ project = "..", config = { ["footlight.strict"] = 1 } })
  -- An error in any script fails the test here.
  host:step(60)
  assert_greater(#host:commands().text, 0, "the render script did nothing")

  -- To hold the picture too, take the dashes off the next line, run `footlight test --bless`, and look in goldens/.
  -- host:frame():assert_matches("first_second")
end)
