local function box(kind, group, mask, half)
  return { type = "collisionobject", data = ([[type: COLLISION_OBJECT_TYPE_%s mass: %d group: "%s" mask: "%s"
    embedded_collision_shape { shapes { shape_type: TYPE_BOX position {} rotation {} index: 0 count: 3 } data: %d data: %d data: %d }]])
    :format(kind, kind == "DYNAMIC" and 1 or 0, group, mask, half, half, half) }
end

local function open(hero, other, height)
  return footlight.open({ objects = {
    { id = "floor", position = { 0, 0, 0 }, components = { box(other, "floor", "hero", 20) } },
    { id = "hero", position = { 0, height, 0 }, components = { box(hero, "hero", "floor", 5) },
      script = "function init(self) self.got = {} end function on_message(self, id, message) self.got[id] = message end" },
  } })
end

test("a kinematic box that is 3 deep in a static one hears of it", function()
  local host = open("KINEMATIC", "STATIC", 22)
  host:step(2)
  local normal, distance = host:run_as("/hero#script", 'local m = self.got[hash("contact_point_response")] or {} return m.normal, m.distance')
  assert_equal(normal, vmath.vector3(0, 1, 0))
  assert_near(distance, 3, 0.1)
end)

test("a trigger is entered", function()
  local host = open("KINEMATIC", "TRIGGER", 22)
  host:step(2)
  assert_true(host:run_as("/hero#script", 'return (self.got[hash("trigger_response")] or {}).enter'))
end)

test("a ray finds the floor", function()
  local host = open("KINEMATIC", "STATIC", 100)
  host:step()
  local y = host:run_as("/hero#script", 'local hit = physics.raycast(vmath.vector3(0, 60, 0), vmath.vector3(0, 0, 0), { hash("floor") }) return hit and hit.position.y')
  assert_true(y ~= nil and math.abs(y - 20) < 0.1)
end)

test("a dynamic box falls", function()
  local host = open("DYNAMIC", "STATIC", 100)
  host:step(60)
  assert_true(host:run_as("/hero#script", "return go.get_position().y < 99"))
end)

test("a collision object knows its group", function()
  assert_equal(open("KINEMATIC", "STATIC", 100):run_as("/hero#script", 'return physics.get_group("#collisionobject")'), hash("hero"))
end)
