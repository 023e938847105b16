---@meta
-- Sprite components.

---@class sprite
sprite = {}

---Starts an animation, with an `offset` and a `playback_rate`.
---@param url address
---@param id name
---@param complete_function? function
---@param play_properties? table
function sprite.play_flipbook(url, id, complete_function, play_properties) end

---Mirrors left and right.
---@param url address
---@param flip boolean
function sprite.set_hflip(url, flip) end

---Mirrors top and bottom.
---@param url address
---@param flip boolean
function sprite.set_vflip(url, flip) end

---The old way to `go.set` a constant.
---@param url address
---@param constant name
---@param value vector4
function sprite.set_constant(url, constant, value) end

---Back to the material's.
---@param url address
---@param constant name
function sprite.reset_constant(url, constant) end

---Sets the scale of the sprite within its object.
---@param url address
---@param scale vector3
function sprite.set_scale(url, scale) end
