-- The methods of a host that take several frames, as a player's gestures do.

---@type footlight.Host
local Host = ...

local DEFAULT_PATIENCE = 600

---@param name string
---@param frames? integer
function Host:press(name, frames)
  local is_gamepad = type(name) == "string" and name:match("^GAMEPAD_")
  for _, value in ipairs({ 1, 0 }) do
    if is_gamepad then
      self:gamepad(name, value)
    else
      self:key(name, value == 1)
    end
    self:step(value == 1 and frames or 1)
  end
end

---@param target string|hash|number
---@param detail? string|number
function Host:click(target, detail)
  local x, y = target, detail
  if type(target) ~= "number" then
    local node = self:node(target, detail --[[@as string?]])
    if not node.enabled then
      error(("host:click: the node %s of %s is disabled"):format(tostring(target), node.gui), 0)
    end
    x, y = node.x + node.width / 2, node.y + node.height / 2
  end
  -- A button may take a press only from a mouse that was over it already.
  self:mouse(x --[[@as number]], y --[[@as number]])
  self:step()
  self:press("MOUSE_BUTTON_LEFT")
end

---@param condition fun(): any
---@param limit? integer
---@return integer
function Host:step_until(condition, limit)
  local frames = 0
  while not condition() do
    if frames == (limit or DEFAULT_PATIENCE) then
      error(("host:step_until: the condition does not hold after %d frames"):format(frames), 0)
    end
    self:step()
    frames = frames + 1
  end
  return frames
end
