---@meta
-- What a GUI node has.

---Its name.
---@param node node
---@return hash
function gui.get_id(node) end

---Its name.
---@param node node
---@param id name
function gui.set_id(node, id) end

---Within its parent.
---@param node node
---@return vector3
function gui.get_position(node) end

---Within its parent.
---@param node node
---@param position vector3|vector4
function gui.set_position(node, position) end

---Its turn.
---@param node node
---@return quat
function gui.get_rotation(node) end

---Its turn.
---@param node node
---@param rotation quat|vector3|vector4
function gui.set_rotation(node, rotation) end

---Its turn, in degrees.
---@param node node
---@return vector3
function gui.get_euler(node) end

---Its turn, in degrees.
---@param node node
---@param euler vector3|vector4
function gui.set_euler(node, euler) end

---Along each axis.
---@param node node
---@return vector3
function gui.get_scale(node) end

---Along each axis.
---@param node node
---@param scale vector3|vector4
function gui.set_scale(node, scale) end

---Before its scale.
---@param node node
---@return vector3
function gui.get_size(node) end

---Before its scale.
---@param node node
---@param size vector3|vector4
function gui.set_size(node, size) end

---One of `gui.SIZE_MODE_`.
---@param node node
---@return integer
function gui.get_size_mode(node) end

---One of `gui.SIZE_MODE_`.
---@param node node
---@param size_mode integer
function gui.set_size_mode(node, size_mode) end

---One of `gui.PIVOT_`.
---@param node node
---@return integer
function gui.get_pivot(node) end

---One of `gui.PIVOT_`.
---@param node node
---@param pivot integer
function gui.set_pivot(node, pivot) end

---One of `gui.ANCHOR_`.
---@param node node
---@return integer
function gui.get_xanchor(node) end

---One of `gui.ANCHOR_`.
---@param node node
---@param xanchor integer
function gui.set_xanchor(node, xanchor) end

---One of `gui.ANCHOR_`.
---@param node node
---@return integer
function gui.get_yanchor(node) end

---One of `gui.ANCHOR_`.
---@param node node
---@param yanchor integer
function gui.set_yanchor(node, yanchor) end

---One of `gui.ADJUST_`.
---@param node node
---@return integer
function gui.get_adjust_mode(node) end

---One of `gui.ADJUST_`.
---@param node node
---@param adjust_mode integer
function gui.set_adjust_mode(node, adjust_mode) end

---With its alpha.
---@param node node
---@return vector4
function gui.get_color(node) end

---With its alpha.
---@param node node
---@param color vector3|vector4
function gui.set_color(node, color) end

---From 0 to 1.
---@param node node
---@return number
function gui.get_alpha(node) end

---From 0 to 1.
---@param node node
---@param alpha number
function gui.set_alpha(node, alpha) end

---Whether its parent's alpha multiplies its own.
---@param node node
---@return boolean
function gui.get_inherit_alpha(node) end

---Whether its parent's alpha multiplies its own.
---@param node node
---@param inherit_alpha boolean
function gui.set_inherit_alpha(node, inherit_alpha) end

---Whether it is drawn itself.
---@param node node
---@return boolean
function gui.get_visible(node) end

---Whether it is drawn itself.
---@param node node
---@param visible boolean
function gui.set_visible(node, visible) end

---One of `gui.BLEND_`.
---@param node node
---@return integer
function gui.get_blend_mode(node) end

---One of `gui.BLEND_`.
---@param node node
---@param blend_mode integer
function gui.set_blend_mode(node, blend_mode) end

---Layers are drawn in order.
---@param node node
---@return hash
function gui.get_layer(node) end

---Layers are drawn in order.
---@param node node
---@param layer name
function gui.set_layer(node, layer) end

---One of the GUI's.
---@param node node
---@return hash
function gui.get_material(node) end

---One of the GUI's.
---@param node node
---@param material name
function gui.set_material(node, material) end

---One of the GUI's.
---@param node node
---@return hash
function gui.get_texture(node) end

---One of the GUI's.
---@param node node
---@param texture name
function gui.set_texture(node, texture) end

---Left, top, right and bottom.
---@param node node
---@return vector4
function gui.get_slice9(node) end

---Left, top, right and bottom.
---@param node node
---@param slice9 vector3|vector4
function gui.set_slice9(node, slice9) end

---From 0 to 1.
---@param node node
---@return number
function gui.get_flipbook_cursor(node) end

---From 0 to 1.
---@param node node
---@param flipbook_cursor number
function gui.set_flipbook_cursor(node, flipbook_cursor) end

---1 is as authored.
---@param node node
---@return number
function gui.get_flipbook_playback_rate(node) end

---1 is as authored.
---@param node node
---@param flipbook_playback_rate number
function gui.set_flipbook_playback_rate(node, flipbook_playback_rate) end

---One of `gui.CLIPPING_MODE_`.
---@param node node
---@return integer
function gui.get_clipping_mode(node) end

---One of `gui.CLIPPING_MODE_`.
---@param node node
---@param clipping_mode integer
function gui.set_clipping_mode(node, clipping_mode) end

---Whether its children show outside it.
---@param node node
---@return boolean
function gui.get_clipping_inverted(node) end

---Whether its children show outside it.
---@param node node
---@param clipping_inverted boolean
function gui.set_clipping_inverted(node, clipping_inverted) end

---Whether a clipper is drawn itself.
---@param node node
---@return boolean
function gui.get_clipping_visible(node) end

---Whether a clipper is drawn itself.
---@param node node
---@param clipping_visible boolean
function gui.set_clipping_visible(node, clipping_visible) end

---What it says.
---@param node node
---@return string
function gui.get_text(node) end

---What it says.
---@param node node
---@param text string|number
function gui.set_text(node, text) end

---One of the GUI's.
---@param node node
---@return hash
function gui.get_font(node) end

---One of the GUI's.
---@param node node
---@param font name
function gui.set_font(node, font) end

---The colour of its text's outline.
---@param node node
---@return vector4
function gui.get_outline(node) end

---The colour of its text's outline.
---@param node node
---@param outline vector3|vector4
function gui.set_outline(node, outline) end

---The colour of its text's shadow.
---@param node node
---@return vector4
function gui.get_shadow(node) end

---The colour of its text's shadow.
---@param node node
---@param shadow vector3|vector4
function gui.set_shadow(node, shadow) end

---Whether its text wraps.
---@param node node
---@return boolean
function gui.get_line_break(node) end

---Whether its text wraps.
---@param node node
---@param line_break boolean
function gui.set_line_break(node, line_break) end

---Multiplies the height of a line.
---@param node node
---@return number
function gui.get_leading(node) end

---Multiplies the height of a line.
---@param node node
---@param leading number
function gui.set_leading(node, leading) end

---The room between letters.
---@param node node
---@return number
function gui.get_tracking(node) end

---The room between letters.
---@param node node
---@param tracking number
function gui.set_tracking(node, tracking) end

---A pie's, in degrees.
---@param node node
---@return number
function gui.get_fill_angle(node) end

---A pie's, in degrees.
---@param node node
---@param fill_angle number
function gui.set_fill_angle(node, fill_angle) end

---A pie's hole.
---@param node node
---@return number
function gui.get_inner_radius(node) end

---A pie's hole.
---@param node node
---@param inner_radius number
function gui.set_inner_radius(node, inner_radius) end

---One of `gui.PIEBOUNDS_`.
---@param node node
---@return integer
function gui.get_outer_bounds(node) end

---One of `gui.PIEBOUNDS_`.
---@param node node
---@param outer_bounds integer
function gui.set_outer_bounds(node, outer_bounds) end

---How around a pie is.
---@param node node
---@return integer
function gui.get_perimeter_vertices(node) end

---How around a pie is.
---@param node node
---@param perimeter_vertices integer
function gui.set_perimeter_vertices(node, perimeter_vertices) end

---One of the GUI's.
---@param node node
---@return hash
function gui.get_particlefx(node) end

---One of the GUI's.
---@param node node
---@param particlefx name
function gui.set_particlefx(node, particlefx) end
