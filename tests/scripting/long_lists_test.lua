-- Rust can hold about 8,000 of Lua's values at once. Every function that takes or gives a list has to work past that.

local COUNT = 10000

local function list_of(make)
  local list = {}
  for index = 1, COUNT do
    list[index] = make(index)
  end
  return list
end

local function named(make)
  local fields = {}
  for index = 1, COUNT do
    fields["k" .. index] = make(index)
  end
  return fields
end

local function count_of(fields)
  local count = 0
  for _ in pairs(fields) do
    count = count + 1
  end
  return count
end

local function in_script(code, ...)
  local host = footlight.open({
    config = { ["collection.max_instances"] = 2 * COUNT },
    files = { ["/empty.go"] = "" },
    objects = { { id = "a", script = "", components = { { type = "factory", data = 'prototype: "/empty.go"' } } } },
  })
  local result = host:run_as("/a#script", code, ...)
  host:step()
  return result, host
end

local CASES = {
  ["json.encode of a list"] = function()
    return #json.decode(json.encode(list_of(tostring)))
  end,
  ["json.encode of fields"] = function()
    return count_of(json.decode(json.encode(named(function() return { 1 } end))))
  end,
  ["sys.serialize"] = function()
    return #sys.deserialize(sys.serialize(list_of(vmath.vector3)))
  end,
  ["vmath.vector"] = function()
    return #vmath.vector(list_of(tonumber))
  end,
  ["buffer.create"] = function()
    local streams = list_of(function(index) return { name = "s" .. index, type = buffer.VALUE_TYPE_UINT8, count = 1 } end)
    return #buffer.get_stream(buffer.create(1, streams), "s" .. COUNT) * COUNT
  end,
  ["a compositor node's children"] = function()
    return #compositor.fixed(list_of(function() return compositor.solid("#fff") end)).children
  end,
  ["resource.create_atlas"] = function()
    local kind, format = graphics.TEXTURE_TYPE_2D, graphics.TEXTURE_FORMAT_RGBA
    local corners = { 0, 0, 1, 0, 1, 1 }
    local atlas = resource.create_atlas("/many.texturesetc", {
      texture = resource.create_texture("/many.texturec", { type = kind, format = format, width = 1, height = 1 }),
      geometries = list_of(function() return { vertices = corners, uvs = corners, indices = { 0, 1, 2 } } end),
      animations = list_of(function(n) return { id = "a" .. n, width = 1, height = 1, frame_start = n, frame_end = n + 1 } end),
    })
    return #resource.get_atlas(atlas).animations
  end,
  ["material.set_constants"] = function()
    local tints = list_of(function(index) return vmath.vector4(index) end)
    material.set_constants("/builtins/materials/sprite.materialc", { tint = { value = tints } })
    return #tints
  end,
}

for name, case in pairs(CASES) do
  test(name, function()
    assert_equal(in_script(case), COUNT)
  end)
end

test("go.delete", function()
  local _, host = in_script(function(self)
    self.ids = list_of(function() return factory.create("#factory") end)
    go.delete(self.ids)
  end)
  assert_equal(host:run_as("/a#script", function(self)
    return { go.exists(self.ids[1]), go.exists(self.ids[COUNT]) }
  end), { false, false })
end)

test("a list goes into a project and comes back", function()
  local rows = list_of(function(index) return { "row " .. index } end)
  assert_equal(in_script(function(_, given) return given end, rows), rows)
end)

test("a project of many files, whose render script has many fields", function()
  local files = {}
  for index = 1, COUNT do
    files["/f" .. index .. ".txt"] = "text " .. index
  end
  local host = footlight.open({
    files = files,
    render_script = {
      init = function(self)
        for name, value in pairs(named(tostring)) do
          self[name] = value
        end
      end,
    },
  })
  host:step()
  assert_equal(host:run(function(self) return self.k9999 .. sys.load_resource("/f9999.txt") end), "9999text 9999")
end)
