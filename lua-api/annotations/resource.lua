---@meta
-- Textures, atlases and buffers, by compiled paths such as `/hero.texturec`.

---@class resource
---@field TEXTURE_FORMAT_DEPTH integer
---@field TEXTURE_FORMAT_LUMINANCE integer
---@field TEXTURE_FORMAT_LUMINANCE_ALPHA integer
---@field TEXTURE_FORMAT_R16F integer
---@field TEXTURE_FORMAT_R32F integer
---@field TEXTURE_FORMAT_RG16F integer
---@field TEXTURE_FORMAT_RG32F integer
---@field TEXTURE_FORMAT_RGB integer
---@field TEXTURE_FORMAT_RGB16F integer
---@field TEXTURE_FORMAT_RGB32F integer
---@field TEXTURE_FORMAT_RGBA integer
---@field TEXTURE_FORMAT_RGBA16F integer
---@field TEXTURE_FORMAT_RGBA32F integer
---@field TEXTURE_FORMAT_STENCIL integer
---@field TEXTURE_TYPE_2D integer
---@field TEXTURE_TYPE_2D_ARRAY integer
---@field TEXTURE_TYPE_3D integer
---@field TEXTURE_TYPE_CUBE_MAP integer
---@field TEXTURE_TYPE_IMAGE_2D integer
---@field TEXTURE_TYPE_IMAGE_3D integer
---@field TEXTURE_USAGE_FLAG_COLOR integer
---@field TEXTURE_USAGE_FLAG_INPUT integer
---@field TEXTURE_USAGE_FLAG_MEMORYLESS integer
---@field TEXTURE_USAGE_FLAG_SAMPLE integer
---@field TEXTURE_USAGE_FLAG_STORAGE integer
resource = {}

---From a `type`, `width`, `height` and `format`.
---@param path name
---@param table table
---@param buffer? buffer_data
---@return hash
function resource.create_texture(path, table, buffer) end

---Writes all of it, or the part at `x` and `y`.
---@param path name
---@param table table
---@param buffer buffer_data
function resource.set_texture(path, table, buffer) end

---With the `handle` that `render.enable_texture` takes.
---@param path name|integer
---@return table
function resource.get_texture_info(path) end

---Its `handle` and its `attachments`.
---@param path name|integer
---@return table
function resource.get_render_target_info(path) end

---From a `texture`, `animations` and `geometries`.
---@param path name
---@param table table
---@return hash
function resource.create_atlas(path, table) end

---In the form that `create_atlas` takes.
---@param path name
---@return table
function resource.get_atlas(path) end

---Changes it for everything that uses it.
---@param path name
---@param table table
function resource.set_atlas(path, table) end

---From a `buffer`, for a mesh's `vertices`.
---@param path name
---@param table table
---@return hash
function resource.create_buffer(path, table) end

---The buffer itself.
---@param path name
---@return buffer_data
function resource.get_buffer(path) end

---A copy, unless `transfer_ownership`.
---@param path name
---@param buffer buffer_data
---@param table? table
function resource.set_buffer(path, buffer, table) end

---A file's bytes.
---@param path string
---@return buffer_data
function resource.load(path) end

---Frees the name of something that a script made.
---@param path name
function resource.release(path) end

---The size of a text in a font.
---@param url hash
---@param text string
---@param options? table
---@return text_metrics
function resource.get_text_metrics(url, text, options) end

---Does nothing.
---@param path name
---@param buffer string
function resource.set_sound(path, buffer) end

---For `go.property`.
---@param path? string
---@return hash
function resource.atlas(path) end

---For `go.property`.
---@param path? string
---@return hash
function resource.buffer(path) end

---For `go.property`.
---@param path? string
---@return hash
function resource.font(path) end

---For `go.property`.
---@param path? string
---@return hash
function resource.material(path) end

---For `go.property`.
---@param path? string
---@return hash
function resource.render_target(path) end

---For `go.property`.
---@param path? string
---@return hash
function resource.texture(path) end

---For `go.property`.
---@param path? string
---@return hash
function resource.tile_source(path) end

---Returns the hash of the path. No sound is played.
---@param path string
---@param options? table
---@return hash
function resource.create_sound_data(path, options) end

---As `create_texture`, with a callback a frame later.
---@param path string
---@param description table
---@param texels? any
---@param callback? function
---@return hash
---@return integer
function resource.create_texture_async(path, description, texels, callback) end

---Always fails, because footlight reads no compiled files.
---@param path name
---@param contents any
function resource.set(path, contents) end
