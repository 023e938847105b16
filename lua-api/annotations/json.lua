---@meta
-- JSON text.

---@class json
---@field null userdata
json = {}

---A null is nil, or `json.null` with `decode_null_as_userdata`.
---@param text string
---@param options? table
---@return any
function json.decode(text, options) end

---Keys come in order.
---@param value any
---@param options? table
---@return string
function json.encode(value, options) end
