local support = require("support")

before(support.needs_compute)

local PAINT = [[
#version 430
layout(local_size_x = 2, local_size_y = 1) in;
layout(rgba32f) uniform image2D canvas;
uniform sampler2D source;
uniform vec4 shade;
void main() {
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  imageStore(canvas, at, vec4(at, shade.x, texelFetch(source, at, 0).g));
}]]

local function dispatched(dispatch)
  local material, object = support.full_screen("screen", "vec4(texture(texture_sampler, uv).rgb / 5.0, 1)")
  return support.run({
    computes = { paint = { shader = PAINT, constants = { shade = { 1, 0, 0, 0 } } } },
    materials = { screen = material },
    objects = { object },
  }, function()
    local parameters = { type = graphics.TEXTURE_TYPE_IMAGE_2D, format = graphics.TEXTURE_FORMAT_RGBA32F, width = 4, height = 4 }
    local canvas = resource.get_texture_info(resource.create_texture("/canvas.texturec", parameters)).handle
    local source = support.color_target("RGBA", 4)
    render.set_render_target(source)
    support.clear(0, 0.4, 0, 1)
    render.set_render_target(nil)
    render.set_compute("paint")
    render.enable_texture(0, canvas)
    render.enable_texture(1, source)
    dispatch()
    render.set_compute()
    support.draw("screen")
  end)
end

test("dispatch_compute runs groups times the local size, and a draw sees the result", function()
  local host = dispatched(function() render.dispatch_compute(2, 3, 1) end)
  local canvas = host:frame("/canvas.texturec")
  canvas:assert_pixel(3, 1, { 3, 2, 1, 0.4 })
  canvas:assert_region(0, 0, 4, 1, { 0, 0, 0, 0 })
  host:frame():assert_pixel(56, 24, "#996633")
  assert_equal(host:commands().dispatches[1].groups, { 2, 3, 1 })
end)

test("constants override the program's", function()
  dispatched(function()
    local constants = render.constant_buffer()
    constants.shade = vmath.vector4(4, 0, 0, 0)
    render.dispatch_compute(1, 1, 1, { constants = constants })
  end):frame("/canvas.texturec"):assert_pixel(1, 3, { 1, 0, 4 })
end)

test("after set_compute() a dispatch does nothing, with a warning", function()
  local host = dispatched(function()
    render.set_compute(nil)
    render.dispatch_compute(2, 4, 1)
  end)
  host:frame("/canvas.texturec"):assert_all({ 0, 0, 0, 0 })
  host:assert_warning("no `render.set_compute` is in force")
end)

test("more groups than the driver takes are refused", function()
  assert_error(function() dispatched(function() render.dispatch_compute(1, 1, 2 ^ 31) end) end, "at most")
end)

test("a target of three channels serves as an image", function()
  support.needs_compute()
  local shader = "#version 430\nlayout(local_size_x = 1) in;\nlayout(rgba8) uniform image2D picture;\n"
    .. "void main() { imageStore(picture, ivec2(0), vec4(0, 1, 0, 1)); }"
  local host = support.run({ computes = { paint = { shader = shader } } }, function(self)
    self.target = support.color_target("RGB", 1)
    render.enable_texture(0, self.target)
    render.set_compute("paint")
    render.dispatch_compute(1, 1, 1)
  end)
  host:frame("target"):assert_all("#0f0")
end)
