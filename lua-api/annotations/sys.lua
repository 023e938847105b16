---@meta
-- Settings, files and the machine. What is saved lasts as long as the run.

---@class sys
---@field NETWORK_CONNECTED integer
---@field NETWORK_CONNECTED_CELLULAR integer
---@field NETWORK_DISCONNECTED integer
---@field REQUEST_STATUS_ERROR_IO_ERROR integer
---@field REQUEST_STATUS_ERROR_NOT_FOUND integer
---@field REQUEST_STATUS_FINISHED integer
sys = {}

---A setting such as `"project.title"`.
---@param key string
---@param default_value? string
---@return string?
function sys.get_config_string(key, default_value) end

---The old name of `get_config_string`.
---@param key string
---@param default_value? string
---@return string?
function sys.get_config(key, default_value) end

---A setting.
---@param key string
---@param default_value? number
---@return number
function sys.get_config_number(key, default_value) end

---A setting.
---@param key string
---@param default_value? integer
---@return integer
function sys.get_config_int(key, default_value) end

---A setting.
---@param key string
---@param default_value? boolean
---@return boolean
function sys.get_config_boolean(key, default_value) end

---A file of the project, or nil and the reason.
---@param filename string
---@return string?
---@return string?
function sys.load_resource(filename) end

---A name for `sys.save`.
---@param application_id string
---@param file_name string
---@return string
function sys.get_save_file(application_id, file_name) end

---Keeps a copy in memory.
---@param filename string
---@param table table
---@return boolean
function sys.save(filename, table) end

---What was saved, or an empty table.
---@param filename string
---@return table
function sys.load(filename) end

---Whether it was saved.
---@param path string
---@return boolean
function sys.exists(path) end

---Closes the window.
---@param code integer
function sys.exit(code) end

---The release of Defold whose API this follows.
---@return table
function sys.get_engine_info() end

---The system's name. The language is always English.
---@param options? table
---@return table
function sys.get_sys_info(options) end

---Always `"."`.
---@return string
function sys.get_application_path() end

---Never installed.
---@param app_string string
---@return table
function sys.get_application_info(app_string) end

---Always disconnected.
---@return integer
function sys.get_connectivity() end

---Always empty.
---@return table
function sys.get_ifaddrs() end

---Always false.
---@param url string
---@param attributes? table
---@return boolean
function sys.open_url(url, attributes) end

---Does nothing.
---@param host string
function sys.set_connectivity_host(host) end

---Does nothing.
---@param error_handler function
function sys.set_error_handler(error_handler) end

---Does nothing.
---@param frequency integer
function sys.set_update_frequency(frequency) end

---Does nothing.
---@param swap_interval integer
function sys.set_vsync_swap_interval(swap_interval) end

---A table as bytes.
---@param fields table
---@return string
function sys.serialize(fields) end

---Undoes `serialize`.
---@param bytes string
---@return table
function sys.deserialize(bytes) end

---Returns the path as it is.
---@param filename string
---@return string
function sys.get_host_path(filename) end

---A file's bytes, in the stream `data`.
---@param path string
---@return any
function sys.load_buffer(path) end

---As `load_buffer`, with a callback a frame later.
---@param path string
---@param callback function
---@return integer
function sys.load_buffer_async(path, callback) end

---Does nothing, with a warning.
---@param ... string
function sys.reboot(...) end

---Does nothing.
---@param hook? function
function sys.set_debugger_lightweight_hook(hook) end

---Does nothing.
---@param enable boolean
---@param cooldown? number
function sys.set_engine_throttle(enable, cooldown) end

---Stops or resumes the render script.
---@param enabled boolean
function sys.set_render_enabled(enabled) end
