-- Source of the expected values: measured on Defold 1.13.1, where the keys are hashes and the table's metatable hashes a string.
local host
before(function()
  host = footlight.open({
    files = {
      ["/hud.gui"] = 'script: "/hud.gui_script" nodes { id: "box" type: TYPE_BOX size { x: 4 y: 4 } }',
      ["/hud.gui_script"] = "",
      ["/part.collection"] = 'name: "part" embedded_instances { id: "root" data: "" }',
      ["/part.collectionfactory"] = 'prototype: "/part.collection"',
    },
    objects = { { id = "a", script = "", components = {
      { id = "gui", file = "/hud.gui" }, { id = "maker", file = "/part.collectionfactory" },
    } } },
  })
  host:step()
end)

test("gui.clone_tree", function()
  assert_true(host:run_as("/a#gui", 'return gui.clone_tree(gui.get_node("box"))["box"] ~= nil'))
end)

test("gui.get_tree", function()
  assert_true(host:run_as("/a#gui", 'return gui.get_tree(gui.get_node("box"))["box"] ~= nil'))
end)

test("collectionfactory.create", function()
  local code = 'local ids = collectionfactory.create("#maker") return ids["/root"] == ids[hash("/root")], rawget(ids, "/root") == nil'
  assert_equal({ host:run_as("/a#script", code) }, { true, true })
end)
