-- Coloured cubes and spheres for the samples. The collection needs an object "props" of props.go.

local props = {}

props.COLORS = {
  vmath.vector4(0.95, 0.36, 0.3, 1),
  vmath.vector4(1, 0.72, 0.25, 1),
  vmath.vector4(0.36, 0.78, 0.48, 1),
  vmath.vector4(0.25, 0.66, 0.95, 1),
  vmath.vector4(0.66, 0.48, 0.95, 1),
}

---@class footlight.Prop
---@field at number[] Where its underside rests.
---@field size number|number[]
---@field color? vector4
---@field turn? number In degrees, about y.
---@field material? string

---@param shape "cube"|"sphere"
---@param prop footlight.Prop
---@return url model
function props.add(shape, prop)
  local size = type(prop.size) == "table" and vmath.vector3(unpack(prop.size)) or vmath.vector3(prop.size)
  local position = vmath.vector3(unpack(prop.at)) + vmath.vector3(0, size.y / 2, 0)
  local id = factory.create("/props#" .. shape, position, vmath.quat_rotation_y(math.rad(prop.turn or 0)), nil, size)
  local model = msg.url(nil, id, "model")
  if prop.material then
    go.set(model, "material", hash(prop.material .. "c"))
  end
  go.set(model, "tint", prop.color or vmath.vector4(0.92, 0.9, 0.86, 1))
  return model
end

---A slab whose top is at y = 0.
---@param width number
---@param color? vector4
function props.floor(width, color)
  props.add("cube", { at = { 0, -0.4, 0 }, size = { width, 0.4, width }, color = color })
end

---Pillars in a ring, each with a ball on it.
---@param count integer
---@param radius number
function props.ring(count, radius)
  for index = 1, count do
    local angle = 2 * math.pi * index / count
    local x, z, height = radius * math.sin(angle), radius * math.cos(angle), 1.1 - 0.7 * math.cos(angle)
    props.add("cube", { at = { x, 0, z }, size = { 0.6, height, 0.6 }, turn = math.deg(angle) })
    props.add("sphere", { at = { x, height, z }, size = 0.7, color = props.COLORS[(index - 1) % #props.COLORS + 1] })
  end
end

return props
