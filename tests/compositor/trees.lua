-- What the compositor's tests share.

local trees = {}

trees.FILES = {
  ["/corners.png"] = footlight.png({ { "#f00", "#0f0" }, { "#00f", "#fff" } }),
  ["/white.png"] = footlight.png({ { "#fff" } }),
}

-- Shows what `build` returns in a 64x64 project, and steps one frame. `build` gets the render script's `self`.
function trees.show(build, options)
  options = options or {}
  options.files = options.files or {}
  for path, contents in pairs(trees.FILES) do
    options.files[path] = contents
  end
  local host = footlight.open(options)
  host:run(function(self)
    self.root = build(self)
    compositor.show(self.root)
  end)
  host:step()
  return host
end

-- A 64x64 model whose colour is an expression.
function trees.shaded(variables, expression, properties)
  compositor.register_shader("test.shaded", { variables = variables, fragment_200 = "gl_FragColor = " .. expression .. ";" })
  properties = properties or {}
  properties.shader = "test.shaded"
  return compositor.model(properties)
end

function trees.square(color, size, properties)
  properties = properties or {}
  properties.xysize = { size, size }
  return compositor.solid(color, properties)
end

-- That all of one colour is this rectangle.
function trees.assert_only(frame, color, x, y, width, height)
  frame:assert_region(x, y, width, height, color)
  assert_equal(frame:count(color), width * height)
end

return trees
