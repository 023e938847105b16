local host

local function hero(field)
  return host:run_as("/hero#script", function(self)
    return field and self[field] or not field and go.get_position()
  end)
end

before(function()
  host = footlight.open({ project = "." })
  host:step_until(function() return hero("is_grounded") end)
end)

test("in mid-jump the hero's lantern lights the sky around him", function()
  local sky_before = host:frame():mean(40, 150, 20, 20)
  host:press("KEY_SPACE")
  host:step_until(function() return hero("velocity").y <= 0 end)
  -- He stood at 86. A speed of 540 under a gravity of 1500 rises 97, and steps of 1/60 s take 4.5 off that.
  assert_near(hero().y, 86 + 92.7, 0.5)
  assert_true(host:frame():mean(40, 150, 20, 20) > 1.5 * sky_before)
  host:assert_no_warnings()
end)

test("he jumps onto the ledge, and takes its gem", function()
  host:key("KEY_RIGHT", true)
  host:step(8)
  host:press("KEY_SPACE")
  host:step_until(function() return hero("gems") == 1 end)
  host:key("KEY_RIGHT", false)
  host:step_until(function() return hero("is_grounded") end)
  assert_near(hero().y, 128 + 22, 0.1)
end)

test("the wall stops him, by gamepad too", function()
  host:press("GAMEPAD_LSTICK_LEFT", 60)
  assert_near(hero().x, 32 + 12, 0.1)
end)
