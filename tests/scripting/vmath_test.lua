local v3, v4, quat = vmath.vector3, vmath.vector4, vmath.quat
local QUARTER, ROOT_HALF = math.pi / 2, math.sqrt(0.5)

test("constructors", function()
  assert_equal(
    { v3(), v3(2), v3(v3(1, 2, 3)), v4(2), quat() },
    { v3(0, 0, 0), v3(2, 2, 2), v3(1, 2, 3), v4(2, 2, 2, 2), quat(0, 0, 0, 1) }
  )
  assert_not_equal(v3(1, 2, 3), v3(1, 2, 4))
  assert_error(function() v3(1, 2) end, "vmath.vector3 takes", "(a number, a number, nil)")
end)

test("values are userdata with fields, and copies are apart", function()
  local original = v3(1, 2, 3)
  local copy = v3(original)
  copy.x, copy.z = "7", 9
  assert_equal({ type(copy), copy.x, copy.y, copy.z, original.x }, { "userdata", 7, 2, 9, 1 })
  assert_equal("at " .. v4(1, 2.5, 3, 4), "at vmath.vector4(1, 2.5, 3, 4)")
  assert_false(original == nil)
  assert_error(function() return original.w end, "x, y and z, and no `w`")
  assert_error(function() original.x = {} end, "must be a number, not a table")
end)

test("operators", function()
  assert_equal(-(v3(1, 2, 3) + v3(1, 1, 1) * 2 - 2 * v3(0, 0, 1)) / 2, v3(-1.5, -2, -1.5))
  assert_equal((v4(1, 2, 3, 4) - v4(1)) * 3 + v4(2) / 2, v4(1, 4, 7, 10))
  assert_error(function() return v3() + v4() end, "cannot add a vector3 and a vector4")
  assert_error(function() return v3() * v3() end, "cannot multiply")
end)

test("vectors", function()
  assert_equal(
    { vmath.length(v3(2, 3, 6)), vmath.length_sqr(v4(1, 2, 3, 4)), vmath.dot(v3(1, 2, 3), v3(4, 5, 6)) },
    { 7, 30, 32 }
  )
  assert_near(vmath.normalize(v3(3, 0, 4)), v3(0.6, 0, 0.8))
  assert_equal(vmath.cross(v3(1, 0, 0), v3(0, 1, 0)), v3(0, 0, 1))
  assert_equal(vmath.mul_per_elem(v3(1, 2, 3), v3(4, 5, 6)), v3(4, 10, 18))
  assert_equal(vmath.project(v3(1, 1, 0), v3(2, 0, 0)), 0.5)
  assert_equal({ vmath.lerp(0.25, 4, 8), vmath.lerp(0.5, v3(0), v3(2, 4, 6)) }, { 5, v3(1, 2, 3) })
  assert_near(vmath.slerp(0.5, v3(1, 0, 0), v3(0, 1, 0)), v3(ROOT_HALF, ROOT_HALF, 0))
  assert_equal({ vmath.clamp(5, 0, 2), vmath.clamp(v3(-1, 1, 3), 0, v3(2)) }, { 2, v3(0, 1, 2) })
  assert_equal({ #vmath.vector({ 1, 2, 3 }), vmath.vector({ 1, 2, 3 })[2] }, { 3, 2 })
end)

test("quats", function()
  local about_z = quat(0, 0, ROOT_HALF, ROOT_HALF)
  for _, made in ipairs({
    vmath.quat_rotation_z(QUARTER),
    vmath.quat_axis_angle(v3(0, 0, 1), QUARTER),
    vmath.quat_from_to(v3(1, 0, 0), v3(0, 1, 0)),
    vmath.quat_basis(v3(0, 1, 0), v3(-1, 0, 0), v3(0, 0, 1)),
    vmath.quat_matrix4(vmath.matrix4_rotation_z(QUARTER)),
    vmath.euler_to_quat(0, 0, 90),
    vmath.slerp(0.75, quat(), vmath.quat_rotation_z(math.rad(120))),
    vmath.conj(vmath.quat_rotation_z(-QUARTER)),
  }) do
    assert_near(made, about_z)
  end
  -- y goes to z about x, and z to x about y.
  assert_near(vmath.rotate(vmath.quat_rotation_y(QUARTER) * vmath.quat_rotation_x(QUARTER), v3(0, 1, 0)), v3(1, 0, 0))
  assert_near({ vmath.quat_to_euler(vmath.euler_to_quat(v3(10, 20, 30))) }, { 10, 20, 30 }, 1e-3)
end)

test("matrices", function()
  local point = v4(1, 2, 3, 1)
  local moved = vmath.matrix4_translation(v3(10, 20, 30))
  assert_equal({ moved.m03, moved.m30, moved.c3 }, { 10, 0, v4(10, 20, 30, 1) })
  assert_equal(moved * vmath.matrix4_scale(2) * point, v4(12, 24, 36, 1))
  assert_near(vmath.matrix4_compose(v3(10, 20, 30), vmath.quat_rotation_z(QUARTER), v3(2)) * point, v4(6, 22, 36, 1))
  assert_near(vmath.matrix4_rotation_x(QUARTER) * point, v4(1, -3, 2, 1))
  assert_near(vmath.matrix4_rotation_y(QUARTER) * point, v4(3, 2, -1, 1))
  assert_near(vmath.matrix4_axis_angle(v3(0, 0, 1), QUARTER), vmath.matrix4_quat(vmath.quat_rotation_z(QUARTER)))
  local rigid = moved * vmath.matrix4_rotation_x(1)
  assert_near({ vmath.inv(rigid) * rigid, vmath.ortho_inv(rigid) * rigid }, { vmath.matrix4(), vmath.matrix4() })
  assert_equal(moved.m3, moved.c3)
  moved.c0, moved.m11 = v4(1, 2, 3, 4), 5
  assert_equal({ moved.m20, (moved * 2).m11 }, { 3, 10 })
end)

test("projections follow OpenGL", function()
  assert_near(vmath.matrix4_orthographic(0, 4, 0, 8, 1, 3) * v4(4, 0, -3, 1), v4(1, -1, 1, 1))
  assert_near(vmath.matrix4_perspective(QUARTER, 2, 1, 3) * v4(2, 1, -1, 1), v4(1, 1, -1, 1))
  assert_near(vmath.matrix4_frustum(-2, 2, -1, 1, 1, 3), vmath.matrix4_perspective(QUARTER, 2, 1, 3))
  assert_near(vmath.matrix4_look_at(v3(5, 0, 0), v3(), v3(0, 1, 0)) * v4(0, 1, -2, 1), v4(2, 1, -5, 1))
end)

test("a 64-bit literal is not taken for a vector", function()
  assert_error(function() vmath.inv(loadstring("return 1LL")()) end, "must be a matrix4")
end)
