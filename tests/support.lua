-- What the tests share. The functions that call `render` are for use inside a project.

local support = {}

-- Clears to opaque black, and makes one unit one pixel, with z from -1 to 1.
function support.begin()
  render.set_viewport(0, 0, render.get_window_width(), render.get_window_height())
  render.clear({
    [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0, 0, 0, 1),
    [graphics.BUFFER_TYPE_DEPTH_BIT] = 1,
    [graphics.BUFFER_TYPE_STENCIL_BIT] = 0,
  })
  render.set_view(vmath.matrix4())
  render.set_projection(vmath.matrix4_orthographic(0, render.get_width(), 0, render.get_height(), -1, 1))
end

function support.draw(tag, options)
  render.draw(render.predicate({ tag }), options)
end

function support.clear(r, g, b, a)
  render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(r, g, b, a) })
end

function support.buffer(format, size, more)
  local buffer = more or {}
  buffer.format, buffer.width, buffer.height = graphics["TEXTURE_FORMAT_" .. format], size or 64, size or 64
  return buffer
end

function support.color_target(format, size, more)
  return render.render_target({ [graphics.BUFFER_TYPE_COLOR0_BIT] = support.buffer(format or "RGBA", size, more) })
end

-- Steps one frame of a 64x64 project whose render script calls `begin` and then `update`.
function support.run(options, update)
  local begin, init = support.begin, options.init
  options.init = nil
  options.render_script = {
    init = init,
    update = function(self, dt)
      begin()
      update(self, dt)
    end,
  }
  local host = footlight.open(options)
  host:step()
  return host
end

-- A fragment shader whose colour is this expression of `uv`, `texture_sampler`, and whatever `declarations` add.
function support.fragment(expression, declarations)
  local layout = [[
#version 140
in vec2 var_texcoord0;
out vec4 color;
uniform sampler2D texture_sampler;
%s
void main() {
  vec2 uv = var_texcoord0;
  color = %s;
}]]
  return layout:format(declarations or "", expression)
end

-- An object that covers the whole viewport whatever the matrices are, with `uv` from 0 to 1.
support.FULL_SCREEN_VERTEX = [[
#version 140
in vec4 position;
in vec2 texcoord0;
out vec2 var_texcoord0;
void main() {
  var_texcoord0 = texcoord0;
  gl_Position = vec4(position.xy, 0.0, 1.0);
}]]

function support.full_screen(tag, expression, declarations, samplers)
  local material = {
    tags = { tag },
    space = "local",
    vertex = support.FULL_SCREEN_VERTEX,
    fragment = support.fragment(expression or "texture(texture_sampler, uv)", declarations),
    samplers = samplers,
  }
  return material, { id = tag, model = "quad_2x2", material = tag }
end

-- Runs `body` as a game object's script, and returns what it returns.
function support.in_script(body, ...)
  return footlight.open({ objects = { { id = "hero", script = "" } } }):run_as("/hero#script", body, ...)
end

function support.needs_compute()
  if not footlight.driver().compute then
    skip("the driver has no compute programs")
  end
end

return support
