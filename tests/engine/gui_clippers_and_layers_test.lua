-- The expected values are Defold's, as these probes measure them: pixels_gui.

local function open(nodes, files)
  files = files or {}
  files["/hud.gui_script"] = files["/hud.gui_script"] or ""
  files["/hud.gui"] = 'script: "/hud.gui_script" material: "/builtins/materials/gui.material" ' .. (nodes or "")
  return footlight.open({ files = files, objects = { { id = "hud", script = "", components = { { id = "gui", file = "/hud.gui" } } } } })
end

local LAYERS = 'layers { name: "low" } layers { name: "top" } '

local function box(id, at, color, more)
  return ('nodes { id: "%s" type: TYPE_BOX position { x: %d y: %d } size { x: 32 y: 32 } color { x: %d y: %d z: %d } %s } ')
    :format(id, at, at, color[1], color[2], color[3], more)
end

local function middle(nodes)
  local host = open(LAYERS .. nodes)
  host:step()
  return { host:frame():opaque():pixel(32, 32) }
end

test("a clipped node's layer lifts it above a later node", function()
  assert_equal(middle(box("clip", 32, { 1, 0, 0 }, "clipping_mode: CLIPPING_MODE_STENCIL") .. box("in", 0, { 0, 1, 0 }, 'parent: "clip" layer: "top"')
    .. box("out", 32, { 0, 0, 1 }, 'layer: "low"')), { 0, 255, 0, 255 })
end)

test("a clipper's own layer puts it above its child", function()
  assert_equal(middle(box("clip", 32, { 1, 0, 0 }, 'clipping_mode: CLIPPING_MODE_STENCIL layer: "top"')
    .. box("in", 0, { 0, 1, 0 }, 'parent: "clip" layer: "low"')), { 255, 0, 0, 255 })
end)

test("an invisible clipper lets nothing through", function()
  assert_equal(middle(box("clip", 32, { 1, 0, 0 }, "clipping_mode: CLIPPING_MODE_STENCIL visible: false")
    .. box("in", 0, { 0, 1, 0 }, 'parent: "clip"')), { 0, 0, 0, 255 })
end)
