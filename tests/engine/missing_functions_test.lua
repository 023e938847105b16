-- The expected values are Defold's, as these probes measure them: names.

local function open() return footlight.open({ objects = { { id = "hero", color = "#fff", script = "" } } }) end

for name in ([[material.get_constants material.set_constants material.set_textures gui.set_layout gui.get_layouts gui.set_safe_area_mode
    window.get_safe_area sys.serialize sys.deserialize sys.load_buffer collectionproxy.load resource.create_texture_async
    font.get_info]]):gmatch("%S+") do
  test(name, function() assert_equal(open():run_as("/hero#script", "return type(" .. name .. ")"), "function") end)
end
