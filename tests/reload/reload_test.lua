local support = require("support")

local function clearing(red)
  return ([[
    function init(self) self.frames, self.reloads = 0, 0 end
    function on_reload(self) self.reloads = self.reloads + 1 end
    function update(self)
      self.frames = self.frames + 1
      render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(%s, 0, 0, 1) })
    end]]):format(red)
end

local function shown(host)
  host:step()
  return host:frame()
end

local function sprite_project(material, files)
  return footlight.open({ files = files, materials = { own = material }, objects = { { id = "dot", material = "own" } } })
end

test("a render script keeps its self, and gets on_reload", function()
  local host = footlight.open({ render_script = clearing(0.2) })
  host:step(2)
  host:save("/inline.render_script", clearing(0.4))
  shown(host):assert_all("#660000")
  assert_equal({ host:run("return self.frames, self.reloads") }, { 3, 1 })
end)

test("a save that does not compile changes nothing, and the next good one counts", function()
  local host = footlight.open({ render_script = clearing(0.2) })
  assert_error(function() host:save("/inline.render_script", "\nfunction (") end, "inline.render_script:2")
  shown(host):assert_all("#330000")
  host:save("/inline.render_script", clearing(0.6))
  shown(host):assert_all("#990000")
end)

test("a module changes for those who hold it", function()
  local files = { ["/shade.lua"] = "return { red = 0.2 }" }
  local host = footlight.open({ files = files, render_script = "local shade = require('shade')" .. clearing("shade.red") })
  host:save("/shade.lua", "return { red = 0.8 }")
  shown(host):assert_all("#cc0000")
end)

test("a game script gets its new hooks and properties", function()
  local host = footlight.open({ objects = { { id = "hero", script = "function init(self) self.kept = 7 end" } } })
  host:save(
    "/hero.script",
    "go.property('speed', 3) function update(self) go.set_position(vmath.vector3(self.kept * self.speed)) end"
  )
  host:step()
  assert_equal(host:run_as("/hero#script", "return go.get_position().x"), 21)
end)

test("a shader, its include and its material change in place", function()
  local material = { fragment = support.fragment("COLOR * gain", '#include "/color.glsl"\nuniform vec4 gain;') }
  material.constants = { gain = { 1, 1, 1, 1 } }
  local host = sprite_project(material, { ["/color.glsl"] = "#define COLOR vec4(1, 0, 0, 1)" })
  shown(host):assert_all("#ff0000")
  host:save("/color.glsl", "#define COLOR vec4(0, 1, 0, 1)")
  shown(host):assert_all("#00ff00")
  host:save("/own.material", (host:run("return sys.load_resource('/own.material')"):gsub("y: 1", "y: 0.2")))
  shown(host):assert_all("#003300")

  assert_error(function() host:save("/own.fp", support.fragment("nothing")) end, "own.fp:")
  shown(host):assert_all("#003300")
  host:save("/own.fp", support.fragment("vec4(0, 0, 1, 1)"))
  shown(host):assert_all("#0000ff")
end)

test("a part changes", function()
  local part = "#pragma fragment 300\ngl_FragColor.%s = 0.0;"
  local host = sprite_project({ parts = { "my.cut" } }, { ["/my.cut.part"] = part:format("r") })
  shown(host):assert_all("#00ffff")
  host:save("/my.cut.part", part:format("g"))
  shown(host):assert_all("#ff00ff")
end)

test("a picture changes in an atlas and in a tree", function()
  local host = footlight.open({ objects = { { id = "dot", color = "#f00" } } })
  host:run("compositor.show(compositor.transform('/dot.png', { zoom = 8 }))")
  shown(host):assert_all("#ff0000")
  host:save("/dot.png", footlight.png({ { "#00f" } }))
  shown(host):assert_all("#0000ff")
end)

test("a collection makes its objects again, and the render script goes on", function()
  local host = footlight.open({ objects = { { id = "dot", color = "#fff" } } })
  host:run("self.kept = true")
  shown(host):assert_pixel(2, 32, "#ffffff")
  local text = host:run("return sys.load_resource('/inline.collection')")
  assert_error(function() host:save("/inline.collection", text .. "{") end, "inline.collection:")
  shown(host):assert_pixel(2, 32, "#ffffff")
  host:save("/inline.collection", (text:gsub("position { x: 32", "position { x: 64")))
  shown(host):assert_pixel(2, 32, "#000000")
  host:frame():assert_pixel(60, 32, "#ffffff")
  assert_true(host:run("return self.kept"))
end)
