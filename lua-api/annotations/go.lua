---@meta
-- Game objects. With no `id`, a function means the script's own.

---@class go
---@field EASING_INBACK integer
---@field EASING_INBOUNCE integer
---@field EASING_INCIRC integer
---@field EASING_INCUBIC integer
---@field EASING_INELASTIC integer
---@field EASING_INEXPO integer
---@field EASING_INOUTBACK integer
---@field EASING_INOUTBOUNCE integer
---@field EASING_INOUTCIRC integer
---@field EASING_INOUTCUBIC integer
---@field EASING_INOUTELASTIC integer
---@field EASING_INOUTEXPO integer
---@field EASING_INOUTQUAD integer
---@field EASING_INOUTQUART integer
---@field EASING_INOUTQUINT integer
---@field EASING_INOUTSINE integer
---@field EASING_INQUAD integer
---@field EASING_INQUART integer
---@field EASING_INQUINT integer
---@field EASING_INSINE integer
---@field EASING_LINEAR integer
---@field EASING_OUTBACK integer
---@field EASING_OUTBOUNCE integer
---@field EASING_OUTCIRC integer
---@field EASING_OUTCUBIC integer
---@field EASING_OUTELASTIC integer
---@field EASING_OUTEXPO integer
---@field EASING_OUTINBACK integer
---@field EASING_OUTINBOUNCE integer
---@field EASING_OUTINCIRC integer
---@field EASING_OUTINCUBIC integer
---@field EASING_OUTINELASTIC integer
---@field EASING_OUTINEXPO integer
---@field EASING_OUTINQUAD integer
---@field EASING_OUTINQUART integer
---@field EASING_OUTINQUINT integer
---@field EASING_OUTINSINE integer
---@field EASING_OUTQUAD integer
---@field EASING_OUTQUART integer
---@field EASING_OUTQUINT integer
---@field EASING_OUTSINE integer
---@field PLAYBACK_LOOP_BACKWARD integer
---@field PLAYBACK_LOOP_FORWARD integer
---@field PLAYBACK_LOOP_PINGPONG integer
---@field PLAYBACK_NONE integer
---@field PLAYBACK_ONCE_BACKWARD integer
---@field PLAYBACK_ONCE_FORWARD integer
---@field PLAYBACK_ONCE_PINGPONG integer
go = {}

---Declares a field of `self` that files and `go.set` can set.
---@param name string
---@param value any
function go.property(name, value) end

---A property or a material's constant. `options` has `index` or `key`.
---@param url address
---@param property name
---@param options? table
---@return any
function go.get(url, property, options) end

---Sets what `go.get` reads, or a part's `u_` uniform.
---@param url address
---@param property name
---@param value any
---@param options? table
function go.set(url, property, value, options) end

---Moves a property to a value over time.
---@param url address
---@param property name
---@param playback integer
---@param to any
---@param easing easing
---@param duration number
---@param delay? number
---@param complete_function? function
function go.animate(url, property, playback, to, easing, duration, delay, complete_function) end

---Stops one animation, or all.
---@param url address
---@param property? name
function go.cancel_animations(url, property) end

---The full id of a relative path.
---@param path? string
---@return hash
function go.get_id(path) end

---Whether there is such an object.
---@param url address
---@return boolean
function go.exists(url) end

---Deletes at the end of the frame.
---@param id? address|address[]|boolean
---@param recursive? boolean
function go.delete(id, recursive) end

---The old way to delete several.
---@param ids address[]
function go.delete_all(ids) end

---Its parent's id.
---@param id? address
---@return hash?
function go.get_parent(id) end

---Takes effect when messages are next delivered.
---@param id? address
---@param parent_id? address
---@param keep_world_transform? boolean
function go.set_parent(id, parent_id, keep_world_transform) end

---Within its parent.
---@param id? address
---@return vector3
function go.get_position(id) end

---Within its parent.
---@param id? address
---@return quat
function go.get_rotation(id) end

---Within its parent.
---@param id? address
---@return vector3
function go.get_scale(id) end

---The old name of `get_scale`.
---@param id? address
---@return vector3
function go.get_scale_vector(id) end

---The least of its three scales.
---@param id? address
---@return number
function go.get_scale_uniform(id) end

---Within its parent.
---@param position vector3
---@param id? address
function go.set_position(position, id) end

---Within its parent.
---@param rotation quat
---@param id? address
function go.set_rotation(rotation, id) end

---Within its parent.
---@param scale number|vector3
---@param id? address
function go.set_scale(scale, id) end

---Leaves z alone.
---@param scale number|vector3
---@param id? address
function go.set_scale_xy(scale, id) end

---As of the last frame.
---@param id? address
---@return vector3
function go.get_world_position(id) end

---As of the last frame.
---@param id? address
---@return quat
function go.get_world_rotation(id) end

---As of the last frame.
---@param id? address
---@return vector3
function go.get_world_scale(id) end

---As of the last frame.
---@param id? address
---@return number
function go.get_world_scale_uniform(id) end

---As of the last frame.
---@param id? address
---@return matrix4
function go.get_world_transform(id) end

---Brings the `get_world_` functions up to date.
---@param id? address
function go.update_world_transform(id) end

---Into an object's space.
---@param position vector3
---@param url address
---@return vector3
function go.world_to_local_position(position, url) end

---Into an object's space.
---@param transform matrix4
---@param url address
---@return matrix4
function go.world_to_local_transform(transform, url) end
