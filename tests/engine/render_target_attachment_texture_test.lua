-- The expected values are Defold's, from its reference or measured on the engine.

local function begin()
  render.set_viewport(0, 0, render.get_window_width(), render.get_window_height())
  render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0, 0, 0, 1), [graphics.BUFFER_TYPE_DEPTH_BIT] = 1, [graphics.BUFFER_TYPE_STENCIL_BIT] = 0 })
  render.set_view(vmath.matrix4())
  render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
end

local function draw(tag, options)
  render.draw(render.predicate({ tag or "tile" }), options)
end

-- One frame of a 64x64 project.
local function run(options, update)
  options.render_script = function(self)
    begin()
    update(self)
  end
  local host = footlight.open(options)
  host:step()
  return host
end

test("an atlas can be backed by the attachment", function()
  local host = run({
    files = { ["/view.render_target"] = "color_attachments { width: 8 height: 8 format: TEXTURE_FORMAT_RGBA }" },
    resources = { view = "/view.render_target" },
    objects = { { id = "hero", color = "#f00", script = [[go.property("target", resource.render_target("/view.render_target"))
function init(self)
  local texture = assert(resource.get_render_target_info(self.target).attachments[1].texture, "the attachment has no texture")
  assert(resource.get_texture_info(texture).width == 8)
  local path = go.get("#sprite", "image")
  local atlas = resource.get_atlas(path)
  atlas.texture = texture
  resource.set_atlas(path, atlas)
end]] } },
  }, function()
    render.set_render_target("view")
    render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0, 1, 0, 1) })
    render.set_render_target(render.RENDER_TARGET_DEFAULT)
    draw()
  end)
  host:frame():assert_all("#0f0")
end)
