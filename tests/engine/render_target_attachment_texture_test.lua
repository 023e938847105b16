-- The expected values are Defold's, from its reference or measured on the engine.

local support = require("support")
local draw, run = support.draw, support.run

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
    draw("tile")
  end)
  host:frame():assert_all("#0f0")
end)
