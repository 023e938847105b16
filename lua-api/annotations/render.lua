---@meta
-- The render script's calls. They work only in its callbacks, and those that draw or set state only in `update`.

---@class predicate: userdata

---@class constant_buffer: userdata
---@field [string] any

---A handle, or a name in the `.render` file.
---@alias render.Target integer|name

---@class render.QuadOptions
---@field constants? constant_buffer
---@field parts? string[] Shader parts that are added to each material. Defold lacks this.

---@class render.DrawOptions: render.QuadOptions
---@field frustum? matrix4 Projection times view. What lies outside is culled.
---@field frustum_planes? integer
---@field sort_order? integer
---@field sort_axis? vector3 Objects are drawn in rising order along it. footlight's own.

---@class render
---@field BLEND_CONSTANT_ALPHA integer
---@field BLEND_CONSTANT_COLOR integer
---@field BLEND_DST_ALPHA integer
---@field BLEND_DST_COLOR integer
---@field BLEND_ONE integer
---@field BLEND_ONE_MINUS_CONSTANT_ALPHA integer
---@field BLEND_ONE_MINUS_CONSTANT_COLOR integer
---@field BLEND_ONE_MINUS_DST_ALPHA integer
---@field BLEND_ONE_MINUS_DST_COLOR integer
---@field BLEND_ONE_MINUS_SRC_ALPHA integer
---@field BLEND_ONE_MINUS_SRC_COLOR integer
---@field BLEND_SRC_ALPHA integer
---@field BLEND_SRC_ALPHA_SATURATE integer
---@field BLEND_SRC_COLOR integer
---@field BLEND_ZERO integer
---@field BUFFER_COLOR0_BIT integer
---@field BUFFER_COLOR1_BIT integer
---@field BUFFER_COLOR2_BIT integer
---@field BUFFER_COLOR3_BIT integer
---@field BUFFER_COLOR_BIT integer
---@field BUFFER_DEPTH_BIT integer
---@field BUFFER_STENCIL_BIT integer
---@field COMPARE_FUNC_ALWAYS integer
---@field COMPARE_FUNC_EQUAL integer
---@field COMPARE_FUNC_GEQUAL integer
---@field COMPARE_FUNC_GREATER integer
---@field COMPARE_FUNC_LEQUAL integer
---@field COMPARE_FUNC_LESS integer
---@field COMPARE_FUNC_NEVER integer
---@field COMPARE_FUNC_NOTEQUAL integer
---@field CONTEXT_EVENT_CONTEXT_LOST integer
---@field CONTEXT_EVENT_CONTEXT_RESTORED integer
---@field FACE_BACK integer
---@field FACE_FRONT integer
---@field FACE_FRONT_AND_BACK integer
---@field FILTER_DEFAULT integer
---@field FILTER_LINEAR integer
---@field FILTER_LINEAR_MIPMAP_LINEAR integer
---@field FILTER_LINEAR_MIPMAP_NEAREST integer
---@field FILTER_NEAREST integer
---@field FILTER_NEAREST_MIPMAP_LINEAR integer
---@field FILTER_NEAREST_MIPMAP_NEAREST integer
---@field FORMAT_DEPTH integer
---@field FORMAT_LUMINANCE integer
---@field FORMAT_LUMINANCE_ALPHA integer
---@field FORMAT_R16F integer
---@field FORMAT_R32F integer
---@field FORMAT_RG16F integer
---@field FORMAT_RG32F integer
---@field FORMAT_RGB integer
---@field FORMAT_RGB16F integer
---@field FORMAT_RGB32F integer
---@field FORMAT_RGBA integer
---@field FORMAT_RGBA16F integer
---@field FORMAT_RGBA32F integer
---@field FORMAT_STENCIL integer
---@field FRUSTUM_PLANES_ALL integer
---@field FRUSTUM_PLANES_SIDES integer
---@field RENDER_TARGET_DEFAULT nil
---@field SORT_BACK_TO_FRONT integer
---@field SORT_FRONT_TO_BACK integer
---@field SORT_NONE integer
---@field STATE_ALPHA_TEST integer
---@field STATE_BLEND integer
---@field STATE_CULL_FACE integer
---@field STATE_DEPTH_TEST integer
---@field STATE_POLYGON_OFFSET_FILL integer
---@field STATE_STENCIL_TEST integer
---@field STENCIL_OP_DECR integer
---@field STENCIL_OP_DECR_WRAP integer
---@field STENCIL_OP_INCR integer
---@field STENCIL_OP_INCR_WRAP integer
---@field STENCIL_OP_INVERT integer
---@field STENCIL_OP_KEEP integer
---@field STENCIL_OP_REPLACE integer
---@field STENCIL_OP_ZERO integer
---@field TEXTURE_BIT integer
---@field WRAP_CLAMP_TO_BORDER integer
---@field WRAP_CLAMP_TO_EDGE integer
---@field WRAP_MIRRORED_REPEAT integer
---@field WRAP_REPEAT integer
render = {}

---Matches the materials that have all these tags.
---@param tags name[]
---@return predicate
function render.predicate(tags) end

---Draws what the predicate matches. A list of predicates, which are sorted together, is footlight's own.
---@param predicate predicate|predicate[]
---@param options? render.DrawOptions
function render.draw(predicate, options) end

---Fills the viewport by the enabled material and these parts. Defold lacks it.
---@param options? render.QuadOptions
function render.draw_quad(options) end

---Draws the lines of `draw_line` messages.
---@param options? render.DrawOptions
function render.draw_debug3d(options) end

---Draws nothing, as in today's Defold.
function render.draw_debug2d() end

---Clears the target's buffers, each under its `graphics.BUFFER_TYPE_` key.
---@param buffers table<integer, any>
function render.clear(buffers) end

---Values for uniforms, by name. A draw copies them when it is called.
---@return constant_buffer
function render.constant_buffer() end

---Draws everything with this material of the `.render` file.
---@param material_id name
function render.enable_material(material_id) end

---Gives each object its own material again.
function render.disable_material() end

---Chooses a compute program of the `.render` file, or none.
---@param compute? name
function render.set_compute(compute) end

---Runs the compute program over this many work groups.
---@param x integer
---@param y integer
---@param z integer
---@param options? { constants?: constant_buffer }
function render.dispatch_compute(x, y, z, options) end

---Makes a target from a table of buffers, each under its `graphics.BUFFER_TYPE_` key, and `sample_count`. The name may be left out.
---`type`, `page_count` and a buffer's `mipmaps` are footlight's own.
---@param name any
---@param parameters? table
---@return integer
function render.render_target(name, parameters) end

---Frees a target that the script made.
---@param render_target render.Target
function render.delete_render_target(render_target) end

---Draws to this target from now on. Nil is the screen.
---@param render_target? render.Target
---@param options? { transient?: integer[], face?: integer, layer?: integer, mipmap?: integer }
function render.set_render_target(render_target, options) end

---The old name of `set_render_target`.
---@param render_target render.Target
function render.enable_render_target(render_target) end

---The old way back to the screen.
---@param render_target? render.Target
function render.disable_render_target(render_target) end

---Resizes every buffer, and blanks it.
---@param render_target render.Target
---@param width number
---@param height number
function render.set_render_target_size(render_target, width, height) end

---In pixels.
---@param render_target render.Target
---@param buffer_type integer
---@return integer
function render.get_render_target_width(render_target, buffer_type) end

---In pixels.
---@param render_target render.Target
---@param buffer_type integer
---@return integer
function render.get_render_target_height(render_target, buffer_type) end

---Binds a texture or a target's buffer to a unit or a sampler, in place of each object's own.
---@param binding integer|name
---@param handle_or_name render.Target
---@param buffer_type? integer
function render.enable_texture(binding, handle_or_name, buffer_type) end

---Undoes `enable_texture`.
---@param binding integer|name
function render.disable_texture(binding) end

---Turns on one of `graphics.STATE_`.
---@param state integer
function render.enable_state(state) end

---Turns off one of `graphics.STATE_`.
---@param state integer
function render.disable_state(state) end

---Takes `graphics.BLEND_FACTOR_`. Sprites and trees set their own.
---@param source_factor integer
---@param destination_factor integer
function render.set_blend_func(source_factor, destination_factor) end

---With other factors for alpha.
---@param source_color integer
---@param destination_color integer
---@param source_alpha integer
---@param destination_alpha integer
function render.set_blend_func_separate(source_color, destination_color, source_alpha, destination_alpha) end

---Takes `graphics.BLEND_EQUATION_`.
---@param color integer
---@param alpha integer
function render.set_blend_equation_separate(color, alpha) end

---Which channels draws and clears write.
---@param red boolean
---@param green boolean
---@param blue boolean
---@param alpha boolean
function render.set_color_mask(red, green, blue, alpha) end

---Takes `graphics.FACE_TYPE_`.
---@param face_type integer
function render.set_cull_face(face_type) end

---Takes `graphics.COMPARE_FUNC_`.
---@param func integer
function render.set_depth_func(func) end

---Whether draws and clears write depth.
---@param depth boolean
function render.set_depth_mask(depth) end

---Both are cut to whole numbers, as in Defold.
---@param factor number
---@param units number
function render.set_polygon_offset(factor, units) end

---The test that compares `ref` with the buffer, in the bits of `mask`.
---@param func integer
---@param ref integer
---@param mask integer
function render.set_stencil_func(func, ref, mask) end

---Which stencil bits draws and clears write.
---@param mask integer
function render.set_stencil_mask(mask) end

---A `graphics.STENCIL_OP_` each for a failed stencil test, a failed depth test, and a pass.
---@param sfail integer
---@param dpfail integer
---@param dppass integer
function render.set_stencil_op(sfail, dpfail, dppass) end

---From the world to the camera.
---@param matrix matrix4
function render.set_view(matrix) end

---From the camera to clip space.
---@param matrix matrix4
function render.set_projection(matrix) end

---In pixels from the bottom left.
---@param x number
---@param y number
---@param width number
---@param height number
function render.set_viewport(x, y, width, height) end

---Uses a camera component's matrices, until it is called with none.
---@param camera? address
---@param options? { use_frustum?: boolean }
function render.set_camera(camera, options) end

---The width in `game.project`.
---@return integer
function render.get_width() end

---The height in `game.project`.
---@return integer
function render.get_height() end

---The width that is really drawn.
---@return integer
function render.get_window_width() end

---The height that is really drawn.
---@return integer
function render.get_window_height() end

---Hears when the context is lost and restored.
---@param callback? fun(self: table, event: integer)
function render.set_listener(callback) end

---Limits draws and clears to a rectangle of the target, from its bottom left. With no arguments it switches that off. footlight's own.
---@param x? number
---@param y? number
---@param width? number
---@param height? number
function render.set_scissor(x, y, width, height) end

---Makes a target stand for `render.RENDER_TARGET_DEFAULT` until the frame ends, and returns the one that did before. footlight's own.
---@param render_target? integer|string
---@return integer?
function render.set_screen(render_target) end

---Reads a target or a texture as it is at this point of the frame; nil is the screen. Before the next frame's `update` the
---callback gets four numbers for each pixel, in rows from the bottom up. Nothing waits for the GPU. footlight's own.
---@param source integer|string|nil
---@param callback fun(self: table, numbers: number[], width: integer, height: integer)
---@param options? { buffer?: integer, x?: integer, y?: integer, width?: integer, height?: integer }
function render.read_pixels(source, callback, options) end

---Returns the user's line that is running, for a library to give to `render.set_line`. footlight's own.
---@return userdata?
function render.get_line() end

---Until the frame ends, a call with no line of the user's on its stack is put down to this one. footlight's own.
---@param line? userdata
function render.set_line(line) end
