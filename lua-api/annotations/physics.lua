---@meta
-- Collision objects, rays and joints.

---@class physics
---@field JOINT_TYPE_FIXED integer
---@field JOINT_TYPE_HINGE integer
---@field JOINT_TYPE_SLIDER integer
---@field JOINT_TYPE_SPRING integer
---@field JOINT_TYPE_WELD integer
---@field JOINT_TYPE_WHEEL integer
---@field SHAPE_TYPE_BOX integer
---@field SHAPE_TYPE_CAPSULE integer
---@field SHAPE_TYPE_HULL integer
---@field SHAPE_TYPE_SPHERE integer
physics = {}

---The nearest hit, or with options a list. `{ all = true }` lists every hit.
---@param from vector3
---@param to vector3
---@param groups hash[]
---@param options? table
---@return table?
function physics.raycast(from, to, groups, options) end

---Answers by message after the next step.
---@param from vector3
---@param to vector3
---@param groups hash[]
---@param request_id? integer
function physics.raycast_async(from, to, groups, request_id) end

---The collection's gravity.
---@return vector3
function physics.get_gravity() end

---Sets the collection's gravity.
---@param gravity vector3
function physics.set_gravity(gravity) end

---Gets each step's events as one list, in place of messages.
---@param callback function?
function physics.set_event_listener(callback) end

---Wakes a sleeping body.
---@param url address
function physics.wakeup(url) end

---Sets a dynamic body's mass.
---@param url address
---@param mass number
function physics.update_mass(url, mass) end

---Its group.
---@param url address
---@return hash
function physics.get_group(url) end

---Moves it to a group that some object has named.
---@param url address
---@param group name
function physics.set_group(url, group) end

---Whether it meets a group.
---@param url address
---@param group name
---@return boolean
function physics.get_maskbit(url, group) end

---Sets whether it meets a group.
---@param url address
---@param group name
---@param maskbit boolean
function physics.set_maskbit(url, group, maskbit) end

---Mirrors its shapes left to right, in 2D.
---@param url address
---@param flip boolean
function physics.set_hflip(url, flip) end

---Mirrors its shapes top to bottom, in 2D.
---@param url address
---@param flip boolean
function physics.set_vflip(url, flip) end

---A shape's `type`, and its `diameter`, `dimensions` or `height`.
---@param url address
---@param shape name
---@return table
function physics.get_shape(url, shape) end

---Changes a shape, by the fields that `get_shape` gives.
---@param url address
---@param shape name
---@param fields table
function physics.set_shape(url, shape, fields) end

---Joins two collision objects, in 2D.
---@param joint_type integer
---@param first address
---@param joint_id name
---@param first_anchor vector3
---@param second address
---@param second_anchor vector3
---@param properties? table
function physics.create_joint(joint_type, first, joint_id, first_anchor, second, second_anchor, properties) end

---Removes a joint.
---@param url address
---@param joint_id name
function physics.destroy_joint(url, joint_id) end

---A joint's settings, and how far it has moved.
---@param url address
---@param joint_id name
---@return table
function physics.get_joint_properties(url, joint_id) end

---Changes a joint's settings.
---@param url address
---@param joint_id name
---@param properties table
function physics.set_joint_properties(url, joint_id, properties) end

---The force on the second body.
---@param url address
---@param joint_id name
---@return vector3
function physics.get_joint_reaction_force(url, joint_id) end

---The torque on the second body.
---@param url address
---@param joint_id name
---@return number
function physics.get_joint_reaction_torque(url, joint_id) end

---Gets each event in place of messages. Defold has removed it.
---@param callback function?
function physics.set_listener(callback) end
