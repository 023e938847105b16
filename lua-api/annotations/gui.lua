---@meta
-- The nodes of the GUI whose script is running.

---@class node: userdata

---@class gui
---@field ADJUST_FIT integer
---@field ADJUST_STRETCH integer
---@field ADJUST_ZOOM integer
---@field ANCHOR_BOTTOM integer
---@field ANCHOR_LEFT integer
---@field ANCHOR_NONE integer
---@field ANCHOR_RIGHT integer
---@field ANCHOR_TOP integer
---@field BLEND_ADD integer
---@field BLEND_ADD_ALPHA integer
---@field BLEND_ALPHA integer
---@field BLEND_MULT integer
---@field BLEND_SCREEN integer
---@field CLIPPING_MODE_NONE integer
---@field CLIPPING_MODE_STENCIL integer
---@field EASING_IN integer
---@field EASING_INBACK integer
---@field EASING_INBOUNCE integer
---@field EASING_INCIRC integer
---@field EASING_INCUBIC integer
---@field EASING_INELASTIC integer
---@field EASING_INEXPO integer
---@field EASING_INOUT integer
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
---@field EASING_NONE integer
---@field EASING_OUT integer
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
---@field KEYBOARD_TYPE_DEFAULT integer
---@field KEYBOARD_TYPE_EMAIL integer
---@field KEYBOARD_TYPE_NUMBER_PAD integer
---@field KEYBOARD_TYPE_PASSWORD integer
---@field PIEBOUNDS_ELLIPSE integer
---@field PIEBOUNDS_RECTANGLE integer
---@field PIVOT_CENTER integer
---@field PIVOT_E integer
---@field PIVOT_N integer
---@field PIVOT_NE integer
---@field PIVOT_NW integer
---@field PIVOT_S integer
---@field PIVOT_SE integer
---@field PIVOT_SW integer
---@field PIVOT_W integer
---@field PLAYBACK_LOOP_BACKWARD integer
---@field PLAYBACK_LOOP_FORWARD integer
---@field PLAYBACK_LOOP_PINGPONG integer
---@field PLAYBACK_NONE integer
---@field PLAYBACK_ONCE_BACKWARD integer
---@field PLAYBACK_ONCE_FORWARD integer
---@field PLAYBACK_ONCE_PINGPONG integer
---@field PROP_COLOR string
---@field PROP_EULER string
---@field PROP_FILL_ANGLE string
---@field PROP_INNER_RADIUS string
---@field PROP_LEADING string
---@field PROP_OUTLINE string
---@field PROP_POSITION string
---@field PROP_ROTATION string
---@field PROP_SCALE string
---@field PROP_SHADOW string
---@field PROP_SIZE string
---@field PROP_SLICE9 string
---@field PROP_TRACKING string
---@field RESULT_DATA_ERROR integer
---@field RESULT_OUT_OF_RESOURCES integer
---@field RESULT_TEXTURE_ALREADY_EXISTS integer
---@field SAFE_AREA_BOTH integer
---@field SAFE_AREA_LONG integer
---@field SAFE_AREA_NONE integer
---@field SAFE_AREA_SHORT integer
---@field SIZE_MODE_AUTO integer
---@field SIZE_MODE_MANUAL integer
---@field TYPE_BOX integer
---@field TYPE_CUSTOM integer
---@field TYPE_PARTICLEFX integer
---@field TYPE_PIE integer
---@field TYPE_TEXT integer
gui = {}

---By its id.
---@param id name
---@return node
function gui.get_node(id) end

---A rectangle.
---@param position vector3|vector4
---@param size vector3|vector4
---@return node
function gui.new_box_node(position, size) end

---An ellipse, or a part of one.
---@param position vector3|vector4
---@param size vector3|vector4
---@return node
function gui.new_pie_node(position, size) end

---Text.
---@param position vector3|vector4
---@param text string
---@return node
function gui.new_text_node(position, text) end

---A particle effect.
---@param position vector3|vector4
---@param particlefx name
---@return node
function gui.new_particlefx_node(position, particlefx) end

---Without its children.
---@param node node
---@return node
function gui.clone(node) end

---With its children, each by its original's id.
---@param node? node
---@return table<hash, node>
function gui.clone_tree(node) end

---It and all below it, by id.
---@param node? node
---@return table<hash, node>
function gui.get_tree(node) end

---With its children.
---@param node node
function gui.delete_node(node) end

---Puts the file's nodes back as they were.
function gui.reset_nodes() end

---Nil at the top.
---@param node node
---@return node?
function gui.get_parent(node) end

---With none, it goes to the top.
---@param node node
---@param parent? node
---@param keep_scene_transform? boolean
function gui.set_parent(node, parent, keep_scene_transform) end

---Its place among its siblings, from 0.
---@param node node
---@return integer
function gui.get_index(node) end

---In front of one sibling, or of all.
---@param node node
---@param reference? node
function gui.move_above(node, reference) end

---Behind one sibling, or behind all.
---@param node node
---@param reference? node
function gui.move_below(node, reference) end

---One of `gui.TYPE_`.
---@param node node
---@return integer
function gui.get_type(node) end

---With `recursive`, its ancestors count too.
---@param node node
---@param recursive? boolean
---@return boolean
function gui.is_enabled(node, recursive) end

---A disabled node hides its children.
---@param node node
---@param enabled boolean
function gui.set_enabled(node, enabled) end

---A property by name, such as `"position.x"`.
---@param node node
---@param property name
---@return any
function gui.get(node, property) end

---Sets what `gui.get` reads.
---@param node node|url
---@param property name
---@param value any
---@param options? table
function gui.set(node, property, value, options) end

---Moves a property to a value over time.
---@param node node
---@param property name
---@param to any
---@param easing easing
---@param duration number
---@param delay? number
---@param complete_function? function
---@param playback? integer
function gui.animate(node, property, to, easing, duration, delay, complete_function, playback) end

---Stops one animation, or all.
---@param node node
---@param property? name
function gui.cancel_animations(node, property) end

---The old name of `cancel_animations`.
---@param node node
---@param property? name
function gui.cancel_animation(node, property) end

---Whether an action's point is on it.
---@param node node
---@param x number
---@param y number
---@return boolean
function gui.pick_node(node, x, y) end

---In window pixels.
---@param node node
---@return vector3
function gui.get_screen_position(node) end

---In window pixels.
---@param node node
---@param screen_position vector3
function gui.set_screen_position(node, screen_position) end

---The position that would put it there.
---@param node node
---@param screen_position vector3
---@return vector3
function gui.screen_to_local(node, screen_position) end

---That of the layout.
---@return number
function gui.get_width() end

---That of the layout.
---@return number
function gui.get_height() end

---The layout in use.
---@return hash
function gui.get_layout() end

---GUIs are drawn in rising order.
---@param order integer
function gui.set_render_order(order) end

---Starts an animation of its atlas.
---@param node node
---@param animation name
---@param complete_function? function
---@param play_properties? table
function gui.play_flipbook(node, animation, complete_function, play_properties) end

---Stops on the frame that it has reached.
---@param node node
function gui.cancel_flipbook(node) end

---Its animation.
---@param node node
---@return hash
function gui.get_flipbook(node) end

---Starts its effect.
---@param node node
---@param emitter_state_function? function
function gui.play_particlefx(node, emitter_state_function) end

---Stops spawning.
---@param node node
---@param options? { clear?: boolean }
function gui.stop_particlefx(node, options) end

---From bytes of `"rgb"`, `"rgba"` or `"l"`.
---@param texture_id name
---@param width integer
---@param height integer
---@param type string
---@param buffer string
---@param flip? boolean
---@return boolean
---@return integer?
function gui.new_texture(texture_id, width, height, type, buffer, flip) end

---Gives it other bytes.
---@param texture name
---@param width integer
---@param height integer
---@param type string
---@param buffer string
---@param flip? boolean
---@return boolean
function gui.set_texture_data(texture, width, height, type, buffer, flip) end

---Frees one that the script made.
---@param texture name
function gui.delete_texture(texture) end

---Back to the GUI's.
---@param node node
function gui.reset_material(node) end

---Its path, for `resource.get_text_metrics`.
---@param font_name name
---@return hash
function gui.get_font_resource(font_name) end

---The size of its text.
---@param node node
---@return text_metrics
function gui.get_text_metrics_from_node(node) end

---Does nothing.
---@param type integer
---@param autoclose boolean
function gui.show_keyboard(type, autoclose) end

---Does nothing.
function gui.hide_keyboard() end

---Does nothing.
function gui.reset_keyboard() end

---Each layout's size, by its id.
---@return table<hash, vector3>
function gui.get_layouts() end

---Chooses a layout. Returns false for an unknown one.
---@param layout name
---@return boolean
function gui.set_layout(layout) end

---Measures text. Defold has removed it.
---@param font name
---@param text string
---@param width? number
---@param line_break? boolean
---@param leading? number
---@param tracking? number
---@return table
function gui.get_text_metrics(font, text, width, line_break, leading, tracking) end

---Changes nothing, because the safe area is the whole window.
---@param mode integer
function gui.set_safe_area_mode(mode) end
