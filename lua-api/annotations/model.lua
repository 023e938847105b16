---@meta
-- Model components.

---@class model
model = {}

---Starts an animation, with a `blend_duration`, an `offset` and a `playback_rate`.
---@param url address
---@param anim_id name
---@param playback integer
---@param play_properties? table
---@param complete_function? function
function model.play_anim(url, anim_id, playback, play_properties, complete_function) end

---Stops in the pose that it has reached.
---@param url address
function model.cancel(url) end

---An object that follows a bone.
---@param url address
---@param bone_id name
---@return hash
function model.get_go(url, bone_id) end

---Its box, in its own space.
---@param url address
---@return { min: vector3, max: vector3 }
function model.get_aabb(url) end

---The box of each mesh, by name.
---@param url address
---@return table
function model.get_mesh_aabb(url) end

---Whether one mesh is drawn.
---@param url address
---@param mesh_id name
---@return boolean
function model.get_mesh_enabled(url, mesh_id) end

---Shows or hides one mesh.
---@param url address
---@param mesh_id name
---@param enabled boolean
function model.set_mesh_enabled(url, mesh_id, enabled) end

---Those of its morph targets.
---@param url address
---@return number[]
function model.get_blend_weights(url) end

---With none, the animation sets them again.
---@param url address
---@param weights? number[]
function model.set_blend_weights(url, weights) end

---The old way to `go.set` a constant.
---@param url address
---@param constant name
---@param value vector4
function model.set_constant(url, constant, value) end

---Back to the material's.
---@param url address
---@param constant name
function model.reset_constant(url, constant) end
