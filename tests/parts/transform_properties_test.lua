-- One frame of a 64x64 project that shows the tree which `build` returns.
local function show(build, options)
  options = options or {}
  options.files = options.files or {}
  options.files["/corners.png"] = footlight.png({ { "#f00", "#0f0" }, { "#00f", "#fff" } })
  local host = footlight.open(options)
  host:run(function(self)
    self.root = build(self)
    compositor.show(self.root)
  end)
  host:step()
  return host
end

local function square(color, size, properties)
  properties = properties or {}
  properties.xysize = { size, size }
  return compositor.solid(color, properties)
end

local function placed(properties)
  return show(function() return compositor.fixed({ compositor.transform(square("#f00", 8), properties) }) end):frame()
end
test("xycenter", function() placed({ xycenter = { 32, 20 } }):assert_region(28, 16, 8, 8, "#f00") end)
test("xtile and ytile", function() assert_equal(placed({ xtile = 3, ytile = 2 }):count("#f00"), 6 * 64) end)
test("corner1 and corner2", function() assert_equal(placed({ corner1 = { 2, 2 }, corner2 = { 6, 6 } }):count("#f00"), 16) end)
test("the rest are taken", function()
  for name, value in pairs({ xcenter = 9, ycenter = 9, transform_anchor = true, around = { 3, 3 }, angle = 10, radius = 3, xpan = 90, ypan = 90, orientation = { 0, 0, 10 }, point_to = { 9, 9, 9 }, zzoom = true }) do
    placed({ [name] = value })
  end
end)
