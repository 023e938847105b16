-- The functions that Defold finishes in the background. Here the work is done at once, and the callback comes a frame
-- later.

local delay, create_texture, load_buffer = timer.delay, resource.create_texture, sys.load_buffer

---Each namespace numbers its own requests, from 65536.
---@type table<string, integer>
local last_request = {}

---@param space string
---@param callback function?
---@param result any
---@return integer request
local function answer(space, callback, result)
  local request = (last_request[space] or 65535) + 1
  last_request[space] = request
  delay(0, false, function(self)
    if callback then
      callback(self, request, result)
    end
  end)
  return request
end

---@param _font any
---@param _text string
---@param callback? function
---@return integer
function _G.font.prewarm_text(_font, _text, callback)
  return answer("font", callback, true)
end

---@param path string
---@param description table
---@param texels? any
---@param callback? function
---@return any, integer
function _G.resource.create_texture_async(path, description, texels, callback)
  local made = create_texture(path, description, texels)
  return made, answer("resource", callback, { path = made })
end

---@param path string
---@param callback function
---@return integer
function _G.sys.load_buffer_async(path, callback)
  ---@type boolean, any
  local is_found, contents = pcall(load_buffer, path)
  local status = is_found and sys.REQUEST_STATUS_FINISHED or sys.REQUEST_STATUS_ERROR_NOT_FOUND
  return answer("sys", callback, { status = status, buffer = is_found and contents or nil })
end
