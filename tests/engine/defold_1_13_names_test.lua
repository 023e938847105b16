-- The expected values are Defold's, from its reference or measured on the engine.

local function check(code)
  test(code, function()
    footlight.open({ objects = { { id = "hero", color = "#fff", camera = { orthographic_projection = 1 }, script = "" } } }):run_as("/hero#script", code)
  end)
end
check("assert(resource.create_texture_async)")
check("assert(window.get_safe_area().width == 64)")
check("assert(gui.set_layout and gui.get_layouts and gui.set_safe_area_mode)")
check("assert(font.get_info)")
check('assert(go.get("#camera", "orthographic_auto_zoom") == 1)')
check("assert(graphics.SEMANTIC_TYPE_TEXTURE_TRANSFORM_2D and graphics.SEMANTIC_TYPE_MORPH_TARGET_WEIGHTS)")
check('assert(resource.get_texture_info(go.get("#sprite", "texture0")).flags)')
check('assert(resource.get_texture_info(resource.create_texture("/a.texturec", { type = graphics.TEXTURE_TYPE_CUBE_MAP, width = 1, height = 1, format = graphics.TEXTURE_FORMAT_RGBA })).page_count == 6)')
