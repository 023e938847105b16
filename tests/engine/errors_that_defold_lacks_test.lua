-- The expected values are Defold's, as these probes measure them: gui_arguments, properties, transforms.

local function open(nodes, files)
  files = files or {}
  files["/hud.gui_script"] = files["/hud.gui_script"] or ""
  files["/hud.gui"] = 'script: "/hud.gui_script" material: "/builtins/materials/gui.material" ' .. (nodes or "")
  return footlight.open({ files = files, objects = { { id = "hud", script = "", components = { { id = "gui", file = "/hud.gui" } } } } })
end

test("a deleted node can be read until the frame ends", function()
  open():run_as("/hud#gui", "local a = gui.new_box_node(vmath.vector3(), vmath.vector3()) gui.delete_node(a) gui.get_position(a)")
end)

for _, code in ipairs({ 'sprite.play_flipbook("#sprite", "missing")', 'sprite.set_hflip("#sprite", 1)', 'go.delete({ "missing" })' }) do
  test(code, function()
    footlight.open({ objects = { { id = "hero", color = "#fff", script = "" } } }):run_as("/hero#script", code)
  end)
end
