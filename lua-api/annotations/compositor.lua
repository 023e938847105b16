---@meta
-- Retained trees of pictures, and shader parts. Defold lacks it.

---Each property is a field.
---@class compositor.Node: userdata
---@field [string] any

---@class compositor.Model: compositor.Node
local Model = {}

---@class compositor.Render: compositor.Node
local Render = {}

---@class compositor.Matrix: userdata
---@field matrix4 matrix4
---@operator mul(compositor.Matrix|matrix4): compositor.Matrix

---A node, a picture's path, or a colour such as `"#336699"`.
---@alias compositor.Child compositor.Node|string

---@alias compositor.Color string|vector3|vector4|number[]

---@class compositor
---@field GL_CLAMP_TO_EDGE integer
---@field GL_DST_ALPHA integer
---@field GL_DST_COLOR integer
---@field GL_FUNC_ADD integer
---@field GL_FUNC_REVERSE_SUBTRACT integer
---@field GL_FUNC_SUBTRACT integer
---@field GL_MAX integer
---@field GL_MIN integer
---@field GL_MIRRORED_REPEAT integer
---@field GL_ONE integer
---@field GL_ONE_MINUS_DST_ALPHA integer
---@field GL_ONE_MINUS_DST_COLOR integer
---@field GL_ONE_MINUS_SRC_ALPHA integer
---@field GL_ONE_MINUS_SRC_COLOR integer
---@field GL_REPEAT integer
---@field GL_SRC_ALPHA integer
---@field GL_SRC_ALPHA_SATURATE integer
---@field GL_SRC_COLOR integer
---@field GL_ZERO integer
---@field blend_modes table<string, integer[]>
compositor = {}

compositor.matrix = {}

---Adds a part, from `variables`, `vertex_300`, `fragment_300`, `vertex_functions` and the like.
---@param name string
---@param sections table<string, any>
function compositor.register_shader(name, sections) end

---Adds the part `textshader.NAME`. A key that starts with `u_` gives that uniform its default.
---@param name string
---@param sections table
function compositor.register_textshader(name, sections) end

---Puts a tree in the world, under the tag `tile` unless it has others.
---@param node compositor.Child
---@param options? { tags?: string[], transform?: matrix4 }
---@return compositor.Node
function compositor.show(node, options) end

---Takes a tree out of the world.
---@param node compositor.Node
function compositor.hide(node) end

---Its width and height, once it is laid out.
---@param node compositor.Child
---@return number
---@return number
function compositor.get_size(node) end

---Like `go.animate`, for any property.
---@param node compositor.Node
---@param property string
---@param playback integer
---@param to any
---@param easing easing
---@param duration number
---@param delay? number
---@param complete_function? function
function compositor.animate(node, property, playback, to, easing, duration, delay, complete_function) end

---Stops one animation, or all of the node's.
---@param node compositor.Node
---@param property? string
function compositor.cancel_animations(node, property) end

---A picture of the project.
---@param filename string
---@param properties? table
---@return compositor.Node
function compositor.image(filename, properties) end

---A rectangle of one colour, which fills its parent unless it has a size.
---@param color compositor.Color
---@param properties? table
---@return compositor.Node
function compositor.solid(color, properties) end

---Text in a TrueType font.
---@param text string
---@param properties? table
---@return compositor.Node
function compositor.text(text, properties) end

---A glTF file's meshes.
---@param filename string
---@param properties? table
---@return compositor.Node
function compositor.gltf_model(filename, properties) end

---A Cubism `.model3.json`. It needs the cargo feature `live2d`.
---@param filename string
---@param properties? table
---@return compositor.Node
function compositor.live2d(filename, properties) end

---Textured meshes that blend with and mask each other, as a Live2D model's do.
---@param layers table[]
---@param properties? table
---@return compositor.Node
function compositor.layers(layers, properties) end

---Places each child by its own position, the last on top.
---@param children compositor.Child[]
---@param properties? table
---@return compositor.Node
function compositor.fixed(children, properties) end

---Moves, scales, tints or shades its child.
---@param child compositor.Child
---@param properties? table
---@return compositor.Node
function compositor.transform(child, properties) end

---Draws its child into one texture.
---@param child compositor.Child
---@param properties? table
---@return compositor.Node
function compositor.flatten(child, properties) end

---Multiplies its child by the mask's alpha.
---@param child compositor.Child
---@param mask compositor.Child
---@param properties? table
---@return compositor.Node
function compositor.alpha_mask(child, mask, properties) end

---Fades from one to the other as `progress` goes to 1.
---@param old compositor.Child
---@param new compositor.Child
---@param properties? table
---@return compositor.Node
function compositor.dissolve(old, new, properties) end

---Changes over behind ever larger pixels.
---@param old compositor.Child
---@param new compositor.Child
---@param properties? table
---@return compositor.Node
function compositor.pixellate(old, new, properties) end

---Changes over first where the control is brightest.
---@param old compositor.Child
---@param new compositor.Child
---@param control compositor.Child
---@param properties? table
---@return compositor.Node
function compositor.image_dissolve(old, new, control, properties) end

---Shows the new one where the control is opaque.
---@param old compositor.Child
---@param new compositor.Child
---@param control compositor.Child
---@param properties? table
---@return compositor.Node
function compositor.alpha_dissolve(old, new, control, properties) end

---One mesh, with the textures and parts that its methods give it.
---@param properties? table
---@return compositor.Model
function compositor.model(properties) end

---A bare group.
---@param width number
---@param height number
---@param properties? table
---@return compositor.Render
function compositor.render(width, height, properties) end

---Adds the next of `tex0`, `tex1` and on. With `fit`, the model takes its size.
---@param node compositor.Child
---@param options? { fit?: boolean, texture_wrap?: integer[] }
---@return compositor.Model
function Model:texture(node, options) end

---The same as `texture`.
---@param node compositor.Child
---@param options? { fit?: boolean, texture_wrap?: integer[] }
---@return compositor.Model
function Model:child(node, options) end

---A mesh of this many points across and down.
---@param width integer
---@param height integer
---@return compositor.Model
function Model:grid_mesh(width, height) end

---A mesh of `points`, `triangles`, and a list for each `a_` attribute.
---@param mesh table
---@return compositor.Model
function Model:mesh(mesh) end

---Adds a part. `-name` takes one away.
---@param name string
---@return compositor.Model
function Model:shader(name) end

---Sets a uniform.
---@param name string
---@param value any
---@return compositor.Model
function Model:uniform(name, value) end

---Sets a `gl_` property.
---@param name string
---@param value any
---@return compositor.Model
function Model:property(name, value) end

---Adds a child at a whole pixel.
---@param node compositor.Child
---@param x? number
---@param y? number
---@return compositor.Render
function Render:blit(node, x, y) end

---Adds a child at any point.
---@param node compositor.Child
---@param x? number
---@param y? number
---@return compositor.Render
function Render:subpixel_blit(node, x, y) end

---Adds a part to every model below.
---@param name string
---@return compositor.Render
function Render:add_shader(name) end

---Sets a uniform for every model below.
---@param name string
---@param value any
---@return compositor.Render
function Render:add_uniform(name, value) end

---Sets a `gl_` property for every model below.
---@param name string
---@param value any
---@return compositor.Render
function Render:add_property(name, value) end

---Changes nothing. Matrices multiply with `*`.
---@return compositor.Matrix
function compositor.matrix.identity() end

---0 is grey, and 1 changes nothing.
---@param value number
---@param weights? compositor.Color
---@return compositor.Matrix
function compositor.matrix.saturation(value, weights) end

---Adds from -1 to 1 to each channel.
---@param value number
---@return compositor.Matrix
function compositor.matrix.brightness(value) end

---1 changes nothing.
---@param value number
---@return compositor.Matrix
function compositor.matrix.contrast(value) end

---1, the default, is the negative.
---@param value? number
---@return compositor.Matrix
function compositor.matrix.invert(value) end

---Multiplies alpha.
---@param value number
---@return compositor.Matrix
function compositor.matrix.opacity(value) end

---Multiplies by a colour.
---@param color compositor.Color
---@return compositor.Matrix
function compositor.matrix.tint(color) end

---Maps black and white to two colours.
---@param black compositor.Color
---@param white compositor.Color
---@return compositor.Matrix
function compositor.matrix.colorize(black, white) end

---Turns the hue.
---@param degrees number
---@return compositor.Matrix
function compositor.matrix.hue(degrees) end

---Grey, and then tinted.
---@param tint? compositor.Color
---@return compositor.Matrix
function compositor.matrix.sepia(tint) end

---A move, for `matrixtransform`.
---@param x number
---@param y number
---@param z number
---@return compositor.Matrix
function compositor.matrix.offset(x, y, z) end

---A turn in degrees, for `matrixtransform`.
---@param x number
---@param y number
---@param z number
---@return compositor.Matrix
function compositor.matrix.rotate(x, y, z) end

---A scale, for `matrixtransform`.
---@param x number
---@param y number
---@param z number
---@return compositor.Matrix
function compositor.matrix.scale(x, y, z) end
