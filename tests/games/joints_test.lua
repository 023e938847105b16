local function body(kind)
  local layout = [[type: COLLISION_OBJECT_TYPE_%s mass: 2 group: "a" mask: "none"
    embedded_collision_shape { shapes { shape_type: TYPE_SPHERE count: 1 } data: 5 }]]
  return { { id = "body", type = "collisionobject", data = layout:format(kind) } }
end

-- A weight of mass 2 starts at (20, 0), and is joined to a pin at the origin under a gravity of 100.
local function join(kind, anchor, properties, config)
  config = config or {}
  config["physics.gravity_y"], config["physics.scale"] = -100, 0.02
  local host = footlight.open({ config = config, objects = {
    { id = "pin", position = { 0, 0 }, components = body("STATIC") },
    { id = "weight", position = { 20, 0 }, components = body("DYNAMIC"), script = "" },
  } })
  host:run_as("/weight#script", function()
    physics.create_joint(physics["JOINT_TYPE_" .. kind], "/pin#body", "j", vmath.vector3(), "#body", vmath.vector3(anchor, 0, 0), properties)
  end)
  return host, function(code) return host:run_as("/weight#script", "return " .. (code or "go.get_position()")) end
end

test("a hinge swings its weight on a circle, as far as its limit", function()
  local host, ask = join("HINGE", -20, { enable_limit = true, lower_angle = -0.5, upper_angle = 0 })
  host:step(90)
  assert_near(ask(), vmath.vector3(20 * math.cos(0.5), -20 * math.sin(0.5), 0), 0.3)
  assert_near(ask('physics.get_joint_properties("/pin#body", "j").joint_angle'), -0.5, 0.02)
end)

test("a weld bears the weight until it is destroyed", function()
  local host, ask = join("WELD", -20)
  host:step(20)
  assert_near(ask('physics.get_joint_reaction_force("/pin#body", "j")'), vmath.vector3(0, 200, 0), 5)
  ask('physics.destroy_joint("/pin#body", "j")')
  host:step(60)
  assert_near(ask().y, -50, 2)
  assert_error(function() ask('physics.destroy_joint("/pin#body", "j")') end, "no joint")
end)

test("a joint goes with the object at its other end, and leaves its id free", function()
  local host = footlight.open({ objects = {
    { id = "pin", components = body("STATIC"), script = "" },
    { id = "first", components = body("DYNAMIC") },
    { id = "second", components = body("DYNAMIC") },
  } })
  local create = 'physics.create_joint(physics.JOINT_TYPE_WELD, "#body", "%s", vmath.vector3(), "/%s#body", vmath.vector3())'
  host:run_as("/pin#script", create:format("a", "first") .. create:format("b", "second") .. 'go.delete("/first")')
  host:step()
  assert_error(function() host:run_as("/pin#script", 'physics.destroy_joint("#body", "a")') end, "it could be b")
  host:run_as("/pin#script", create:format("a", "second"))
  assert_error(function() host:run_as("/pin#script", create:format("b", "second")) end, "already")
end)

test("a rope lets it fall to its length, and a rod keeps its own", function()
  for kind, properties in pairs({ FIXED = { max_length = 30 }, SPRING = { length = 30 } }) do
    local host, ask = join(kind, 0, properties)
    host:step(60)
    assert_near(vmath.length(ask()), 30, 0.5, kind)
  end
end)

test("a spring sags by g over its angular frequency squared", function()
  local host, ask = join("WHEEL", 0, { local_axis_a = vmath.vector3(0, 1, 0), frequency = 1, damping = 1 })
  host:step(240)
  assert_near(ask('physics.get_joint_properties("/pin#body", "j").joint_translation'), -100 / (2 * math.pi) ^ 2, 0.3)
end)

test("a slider moves along its axis to its limit", function()
  local host, ask = join("SLIDER", -20, { local_axis_a = vmath.vector3(0.6, 0.8, 0), enable_limit = true, lower_translation = -10 })
  host:step(90)
  assert_near(ask(), vmath.vector3(14, -8, 0), 0.3)
end)

test("runs repeat exactly", function()
  local function place()
    local host, ask = join("HINGE", -20)
    host:step(200)
    return ask()
  end
  assert_equal(place(), place())
end)

test("physics.debug outlines the shapes", function()
  local function lit(debug)
    local host = join("WELD", -20, nil, { ["physics.debug"] = debug })
    host:step()
    return 64 * 64 - host:frame():opaque():count("#000")
  end
  -- A quarter and a half of a circle of radius 5 are in view.
  assert_near(lit(1), 0.75 * 8 * 5 / math.sqrt(2), 5)
  assert_equal(lit(0), 0)
end)
