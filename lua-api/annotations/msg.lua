---@meta
-- Messages. `@render:` takes `clear_color`, `draw_line`, `draw_text`, `draw_debug_text` and `resize`, and sends `window_resized`.

---@class msg
msg = {}

---Sends a copy of the table.
---@param receiver address
---@param message_id name
---@param message? table
function msg.post(receiver, message_id, message) end

---The script's own address, another's, or one from three parts.
---@param socket? address
---@param path? name
---@param fragment? name
---@return url
function msg.url(socket, path, fragment) end
