-- Source of the expected values: Defold looks only at the key's first letter (Vector4_index in script_vmath.cpp). A warning would suit it.
test("a field is known by its first letter", function()
  assert_equal(footlight.open({}):run("return vmath.vector4(1, 2, 3, 4).xy"), 1)
end)
