-- The expected values are Defold's, as these probes measure them: hash_and_url, json, sys, vmath_values.

local function open() return footlight.open({ objects = { { id = "hero", color = "#fff", script = "" } } }) end

for _, row in ipairs({
  { [[math.randomseed(12345) return math.random(1000) ]], 585 },
  { [[return json.encode({ [1] = 1, [3] = 3 }) ]], "[1,null,3]" },
  { [[return json.encode({ vmath.vector3() }) ]], '["vmath.vector3(0, 0, 0)"]' },
  { [[return json.decode('["a\tb"]')[1] ]], "a\tb" },
  { [[return tostring(vmath.matrix4_translation(vmath.vector3(1, 2, 3))) ]], "vmath.matrix4(1, 0, 0, 1, 0, 1, 0, 2, 0, 0, 1, 3, 0, 0, 0, 1)" },
  { [[return msg.url("") == msg.url() ]], true },
  { [[return go.exists() ]], true },
}) do
  test(row[1], function() assert_equal(open():run_as("/hero#script", row[1]), row[2]) end)
end
