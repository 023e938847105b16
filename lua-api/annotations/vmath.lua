---@meta
-- Vectors, quats and matrices. Angles are radians, but for Euler angles.

---@class vector3: userdata
---@field x number
---@field y number
---@field z number
---@operator add(vector3): vector3
---@operator sub(vector3): vector3
---@operator mul(number): vector3
---@operator div(number): vector3
---@operator unm: vector3

---@class vector4: userdata
---@field x number
---@field y number
---@field z number
---@field w number
---@operator add(vector4): vector4
---@operator sub(vector4): vector4
---@operator mul(number): vector4
---@operator div(number): vector4
---@operator unm: vector4

---@class quat: userdata
---@field x number
---@field y number
---@field z number
---@field w number
---@operator mul(quat): quat

---@class matrix4: userdata
---@field c0 vector4
---@field c1 vector4
---@field c2 vector4
---@field c3 vector4
---@field m00 number
---@field m01 number
---@field m02 number
---@field m03 number
---@field m10 number
---@field m11 number
---@field m12 number
---@field m13 number
---@field m20 number
---@field m21 number
---@field m22 number
---@field m23 number
---@field m30 number
---@field m31 number
---@field m32 number
---@field m33 number
---@operator mul(matrix4): matrix4
---@operator mul(vector4): vector4
---@operator mul(number): matrix4

---@class vector: userdata
---@field [integer] number

---@class vmath
vmath = {}

---From nothing, one number, three, or another.
---@param x? number|vector3
---@param y? number
---@param z? number
---@return vector3
function vmath.vector3(x, y, z) end

---From nothing, one number, four, or another.
---@param x? number|vector4
---@param y? number
---@param z? number
---@param w? number
---@return vector4
function vmath.vector4(x, y, z, w) end

---Any number of samples, for an easing curve.
---@param numbers? number[]
---@return vector
function vmath.vector(numbers) end

---From nothing, four numbers, or another.
---@param x? number|quat
---@param y? number
---@param z? number
---@param w? number
---@return quat
function vmath.quat(x, y, z, w) end

---The identity, or a copy.
---@param matrix? matrix4
---@return matrix4
function vmath.matrix4(matrix) end

---Each component, between limits.
---@generic T
---@param value T
---@param low number|T
---@param high number|T
---@return T
function vmath.clamp(value, low, high) end

---Along a straight line.
---@generic T
---@param t number
---@param from T
---@param to T
---@return T
function vmath.lerp(t, from, to) end

---Along an arc.
---@generic T
---@param t number
---@param from T
---@param to T
---@return T
function vmath.slerp(t, from, to) end

---With a length of 1.
---@generic T
---@param v T
---@return T
function vmath.normalize(v) end

---Component by component.
---@generic T
---@param a T
---@param b T
---@return T
function vmath.mul_per_elem(a, b) end

---Its length.
---@param v vector3|vector4|quat
---@return number
function vmath.length(v) end

---The square of its length.
---@param v vector3|vector4|quat
---@return number
function vmath.length_sqr(v) end

---The dot product.
---@param a vector3|vector4
---@param b vector3|vector4
---@return number
function vmath.dot(a, b) end

---The cross product.
---@param a vector3
---@param b vector3
---@return vector3
function vmath.cross(a, b) end

---How far along `onto` it reaches, as a fraction of that.
---@param vector vector3
---@param onto vector3
---@return number
function vmath.project(vector, onto) end

---Turns a vector.
---@param rotation quat
---@param vector vector3
---@return vector3
function vmath.rotate(rotation, vector) end

---The opposite turn.
---@param rotation quat
---@return quat
function vmath.conj(rotation) end

---A turn about a unit vector.
---@param axis vector3
---@param angle number
---@return quat
function vmath.quat_axis_angle(axis, angle) end

---The turn that has these axes.
---@param x vector3
---@param y vector3
---@param z vector3
---@return quat
function vmath.quat_basis(x, y, z) end

---The turn from one unit vector to another.
---@param from vector3
---@param to vector3
---@return quat
function vmath.quat_from_to(from, to) end

---A matrix's turn.
---@param matrix matrix4
---@return quat
function vmath.quat_matrix4(matrix) end

---A turn about x.
---@param angle number
---@return quat
function vmath.quat_rotation_x(angle) end

---A turn about y.
---@param angle number
---@return quat
function vmath.quat_rotation_y(angle) end

---A turn about z.
---@param angle number
---@return quat
function vmath.quat_rotation_z(angle) end

---In degrees.
---@param rotation quat
---@return number
---@return number
---@return number
function vmath.quat_to_euler(rotation) end

---From degrees.
---@param x number|vector3
---@param y? number
---@param z? number
---@return quat
function vmath.euler_to_quat(x, y, z) end

---The inverse.
---@param matrix matrix4
---@return matrix4
function vmath.inv(matrix) end

---The inverse of a turn and a move.
---@param matrix matrix4
---@return matrix4
function vmath.ortho_inv(matrix) end

---A turn about a unit vector.
---@param axis vector3
---@param angle number
---@return matrix4
function vmath.matrix4_axis_angle(axis, angle) end

---Scales, turns, and then moves.
---@param translation vector3|vector4
---@param rotation quat
---@param scale vector3
---@return matrix4
function vmath.matrix4_compose(translation, rotation, scale) end

---A turn.
---@param rotation quat
---@return matrix4
function vmath.matrix4_quat(rotation) end

---The old name of `matrix4_quat`.
---@param rotation quat
---@return matrix4
function vmath.matrix4_from_quat(rotation) end

---A turn about x.
---@param angle number
---@return matrix4
function vmath.matrix4_rotation_x(angle) end

---A turn about y.
---@param angle number
---@return matrix4
function vmath.matrix4_rotation_y(angle) end

---A turn about z.
---@param angle number
---@return matrix4
function vmath.matrix4_rotation_z(angle) end

---A scale.
---@param scale number|vector3
---@param y? number
---@param z? number
---@return matrix4
function vmath.matrix4_scale(scale, y, z) end

---A move.
---@param position vector3|vector4
---@return matrix4
function vmath.matrix4_translation(position) end

---A view.
---@param eye vector3
---@param look_at vector3
---@param up vector3
---@return matrix4
function vmath.matrix4_look_at(eye, look_at, up) end

---A parallel projection.
---@param left number
---@param right number
---@param bottom number
---@param top number
---@param near number
---@param far number
---@return matrix4
function vmath.matrix4_orthographic(left, right, bottom, top, near, far) end

---A perspective, by its near plane's edges.
---@param left number
---@param right number
---@param bottom number
---@param top number
---@param near number
---@param far number
---@return matrix4
function vmath.matrix4_frustum(left, right, bottom, top, near, far) end

---A perspective, by its vertical angle.
---@param fov number
---@param aspect number
---@param near number
---@param far number
---@return matrix4
function vmath.matrix4_perspective(fov, aspect, near, far) end
