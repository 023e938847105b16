---@meta
-- Camera components. With no `camera`, a function means the one that was enabled last.

---@class camera
---@field ORTHO_MODE_AUTO_COVER integer
---@field ORTHO_MODE_AUTO_FIT integer
---@field ORTHO_MODE_FIXED integer
camera = {}

---Enabled or not.
---@return url[]
function camera.get_cameras() end

---Whether it is enabled.
---@param camera? address
---@return boolean
function camera.get_enabled(camera) end

---From the world to the camera.
---@param camera? address
---@return matrix4
function camera.get_view(camera) end

---From the camera to clip space.
---@param camera? address
---@return matrix4
function camera.get_projection(camera) end

---Width over height.
---@param camera? address
---@return number
function camera.get_aspect_ratio(camera) end

---Width over height.
---@param camera address?
---@param aspect_ratio number
function camera.set_aspect_ratio(camera, aspect_ratio) end

---Whether that follows the window.
---@param camera? address
---@return boolean
function camera.get_auto_aspect_ratio(camera) end

---Whether that follows the window.
---@param camera address?
---@param auto_aspect_ratio boolean
function camera.set_auto_aspect_ratio(camera, auto_aspect_ratio) end

---The vertical angle, in radians.
---@param camera? address
---@return number
function camera.get_fov(camera) end

---The vertical angle, in radians.
---@param camera address?
---@param fov number
function camera.set_fov(camera, fov) end

---The near plane's distance.
---@param camera? address
---@return number
function camera.get_near_z(camera) end

---The near plane's distance.
---@param camera address?
---@param near_z number
function camera.set_near_z(camera, near_z) end

---The far plane's distance.
---@param camera? address
---@return number
function camera.get_far_z(camera) end

---The far plane's distance.
---@param camera address?
---@param far_z number
function camera.set_far_z(camera, far_z) end

---One of `camera.ORTHO_MODE_`.
---@param camera? address
---@return integer
function camera.get_orthographic_mode(camera) end

---One of `camera.ORTHO_MODE_`.
---@param camera address?
---@param orthographic_mode integer
function camera.set_orthographic_mode(camera, orthographic_mode) end

---Pixels for each unit.
---@param camera? address
---@return number
function camera.get_orthographic_zoom(camera) end

---Pixels for each unit.
---@param camera address?
---@param orthographic_zoom number
function camera.set_orthographic_zoom(camera, orthographic_zoom) end

---The zoom that the window's size adds.
---@param camera? address
---@return number
function camera.get_orthographic_auto_zoom(camera) end

---Window pixels, with z the distance.
---@param position vector3
---@param camera? address
---@return vector3
function camera.world_to_screen(position, camera) end

---The way back.
---@param position vector3
---@param camera? address
---@return vector3
function camera.screen_to_world(position, camera) end

---The point on the near plane.
---@param x number
---@param y number
---@param camera? address
---@return vector3
function camera.screen_xy_to_world(x, y, camera) end

---Enables a camera. Defold has removed it.
---@param camera? address
function camera.acquire_focus(camera) end

---Disables a camera. Defold has removed it.
---@param camera? address
function camera.release_focus(camera) end
