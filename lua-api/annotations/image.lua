---@meta
-- PNG, JPEG and WebP bytes.

---@class image
---@field TYPE_LUMINANCE string
---@field TYPE_LUMINANCE_ALPHA string
---@field TYPE_RGB string
---@field TYPE_RGBA string
image = {}

---Its `width`, `height`, `type`, and a `buffer` that is a string.
---@param buffer string
---@param options? table
---@return table?
function image.load(buffer, options) end

---The same, with a `buffer` for `resource.set_texture`.
---@param buffer string
---@param options? table
---@return table?
function image.load_buffer(buffer, options) end
