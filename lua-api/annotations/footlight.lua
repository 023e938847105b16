---@meta
-- What a `*_test.lua` file has, beside `vmath`, `hash`, `json`, `types` and `pprint`.

---@class footlight.Options
---@field project? string A folder with a `game.project`, from the test file.
---@field size? integer[] Width and height.
---@field config? table<string, any> Settings, by `section.key`.
---@field libs? string[]
---@field script? string A `.render_script` in place of the project's.
---@field files? table<string, string> Contents, by project path.
---@field resources? table<string, string> Paths, by the names that the render script knows.
---@field render_script? string|function|table Its text, its `update`, or its callbacks by name.
---@field materials? table<string, table>
---@field computes? table<string, table>
---@field objects? table[]
---@field stand_ins? string|function|(string|function)[] Lua that runs before any script.
---@field keep_errors? boolean Whether the errors of scripts gather in `Host:errors`, and fail nothing.

---@class footlight.Host
local Host = {}

---A GUI node. Its box is in window pixels from the top left.
---@alias footlight.Node { x: number, y: number, width: number, height: number, text: string, enabled: boolean, gui: string }

---@class footlight.Frame
---@field width integer
---@field height integer
local Frame = {}

---@class footlight.Commands
---@field text string
---@field draw_calls integer
---@field draws footlight.Draw[]
---@field dispatches { groups: integer[], call: footlight.Call }[]
local Commands = {}

---@class footlight.Draw
---@field tags string[]
---@field target string
---@field viewport integer[]
---@field drawn string[]
---@field culled string[]
---@field offscreen_calls integer
---@field calls footlight.Call[]

---@class footlight.Call
---@field material string?
---@field parts string[]
---@field objects string[]
---@field constants table<string, number[]>
---@field glsl string[]
---@field state table<string, any>

---Up to `pixels` pixels may differ by more than `channel`.
---@alias footlight.Tolerance { channel?: integer, pixels?: integer }

---A colour such as `"#336699"`, a vector4, or numbers in the picture's own units.
---@alias footlight.Expected string|vector4|number|number[]

---@class footlight
footlight = {}

---Groups tests, and the hooks that they share.
---@param name string
---@param body function
function describe(name, body) end

---Declares a test.
---@param name string
---@param body function
function test(name, body) end

---The same as `test`.
---@param name string
---@param body function
function it(name, body) end

---Runs before each test of the group.
---@param hook function
function before(hook) end

---The same as `before`.
---@param hook function
function before_each(hook) end

---Runs after each test of the group, whatever became of it.
---@param hook function
function after(hook) end

---The same as `after`.
---@param hook function
function after_each(hook) end

---Ends the test as skipped.
---@param reason string
function skip(reason) end

---Tables are compared by what they hold.
---@param actual any
---@param expected any
---@param message? string
function assert_equal(actual, expected, message) end

---The opposite of `assert_equal`.
---@param actual any
---@param unwanted any
---@param message? string
function assert_not_equal(actual, unwanted, message) end

---For numbers, vectors, matrices and tables of them. The default is 1e-5.
---@param actual any
---@param expected any
---@param tolerance? number
---@param message? string
function assert_near(actual, expected, tolerance, message) end

---That a number is less than the limit.
---@param actual number
---@param limit number
---@param message? string
function assert_less(actual, limit, message) end

---That a number is greater than the limit.
---@param actual number
---@param limit number
---@param message? string
function assert_greater(actual, limit, message) end

---That a number is at most the limit.
---@param actual number
---@param limit number
---@param message? string
function assert_at_most(actual, limit, message) end

---That a number is at least the limit.
---@param actual number
---@param limit number
---@param message? string
function assert_at_least(actual, limit, message) end

---That a number is from `low` to `high`.
---@param actual number
---@param low number
---@param high number
---@param message? string
function assert_between(actual, low, high, message) end

---That it is `true` itself.
---@param actual any
---@param message? string
function assert_true(actual, message) end

---That it is `false` itself.
---@param actual any
---@param message? string
function assert_false(actual, message) end

---That it is nil.
---@param actual any
---@param message? string
function assert_nil(actual, message) end

---That a string has this text, or a list this item.
---@param whole string|table
---@param part any
---@param message? string
function assert_contains(whole, part, message) end

---That `body` raises an error with each of these texts.
---@param body function
---@param ... string
---@return any
function assert_error(body, ...) end

---Opens a project, from a folder or from what is given inline.
---@param options footlight.Options
---@return footlight.Host
function footlight.open(options) end

---A PNG's bytes, from rows of colours.
---@param rows string[][]
---@return string
function footlight.png(rows) end

---A file in the test's folder.
---@param path string
---@return string
function footlight.read(path) end

---The driver's name, and whether it has compute.
---@return { renderer: string, compute: boolean }
function footlight.driver() end

---Runs and draws frames. An error in the project is raised here.
---@param frames? integer
function Host:step(frames) end

---Reads the screen, a target or a texture. `buffer` is `"color0"` to `"color3"`, `"depth"` or `"stencil"`.
---@param source? string|integer
---@param buffer? string
---@return footlight.Frame
function Host:frame(source, buffer) end

---What the last frame drew.
---@return footlight.Commands
function Host:commands() end

---Why a component is or is not on screen, found by drawing the last frame again.
---@param component string
---@return { cause: string, text: string }
function Host:why(component) end

---Each clear and draw that touched a pixel in the last frame. A clear has no `object`.
---@param x integer
---@param y integer
---@return { object?: string, line?: string, target: string, before: number[], after: number[], rejected_by?: string }[]
function Host:history(x, y) end

---Writes the last frame's inspector page beside the test, as `frame.html` unless it is named, and returns its path.
---@param path? string
---@return string
function Host:inspect(path) end

---Posts a message, for the next frame.
---@param receiver string
---@param message_id string
---@param message? table
function Host:post(receiver, message_id, message) end

---Gives `on_input` an action. The default is a press.
---@param action_id string?
---@param action? table
function Host:input(action_id, action) end

---Presses or releases a key or button, such as `KEY_SPACE`, through the input bindings.
---@param name string
---@param is_down boolean
function Host:key(name, is_down) end

---Moves the mouse, in pixels from the top left.
---@param x number
---@param y number
function Host:mouse(x, y) end

---Holds a key or a button for some frames, lets go, and steps one more.
---@param name string
---@param frames? integer
function Host:press(name, frames) end

---Clicks a GUI node by its id and perhaps its GUI, or a point. It takes three frames.
---@param target string|hash|number
---@param detail? string|number
function Host:click(target, detail) end

---Finds a GUI node. Where several GUIs have the id, the enabled one is meant.
---@param id string|hash
---@param gui_url? string
---@return footlight.Node
function Host:node(id, gui_url) end

---Types text, for the next frame.
---@param text string
function Host:type(text) end

---Puts a finger down or moves it, or with no point lifts it. The first finger is the mouse too.
---@param finger integer
---@param x? number
---@param y? number
function Host:touch(finger, x, y) end

---Sets a trigger such as `GAMEPAD_LSTICK_LEFT` to a value from 0 to 1.
---@param name string
---@param value number
---@param gamepad? integer
function Host:gamepad(name, value, gamepad) end

---Steps until a condition holds, and returns how many frames that took. It fails after 600, or `limit`.
---@param condition function
---@param limit? integer
---@return integer
function Host:step_until(condition, limit) end

---The errors so far of a host that was opened with `keep_errors`.
---@return string[]
function Host:errors() end

---Resizes the window.
---@param width integer
---@param height integer
function Host:resize(width, height) end

---Changes a file in memory, and reloads it.
---@param path string
---@param contents string
function Host:save(path, contents) end

---Throws away every GL object.
function Host:lose_context() end

---Goes on drawing.
function Host:restore_context() end

---Runs Lua as the render script, with its `self` first.
---@param code string|function
---@param ... any
---@return any ...
function Host:run(code, ...) end

---Runs Lua as a game or GUI script.
---@param script_url string
---@param code string|function
---@param ... any
---@return any ...
function Host:run_as(script_url, code, ...) end

---Every warning so far.
---@return string[]
function Host:warnings() end

---That a warning has this text.
---@param text string
function Host:assert_warning(text) end

---That there was none.
function Host:assert_no_warnings() end

---Its channels: 0 to 255 in an 8-bit picture.
---@param x integer
---@param y integer
---@return number ...
function Frame:pixel(x, y) end

---The mean of each channel over a region, or over all.
---@param x? integer
---@param y? integer
---@param width? integer
---@param height? integer
---@return number ...
function Frame:mean(x, y, width, height) end

---How many pixels have this value.
---@param expected footlight.Expected
---@param tolerance? number
---@return integer
function Frame:count(expected, tolerance) end

---A copy with its alpha ignored, as a window shows it.
---@return footlight.Frame
function Frame:opaque() end

---Writes a PNG within the test's folder.
---@param path string
function Frame:save(path) end

---Channels that `expected` leaves out are not compared.
---@param x integer
---@param y integer
---@param expected footlight.Expected
---@param tolerance? number
function Frame:assert_pixel(x, y, expected, tolerance) end

---That every pixel of a rectangle has this value.
---@param x integer
---@param y integer
---@param width integer
---@param height integer
---@param expected footlight.Expected
---@param tolerance? number
function Frame:assert_region(x, y, width, height, expected, tolerance) end

---That every pixel has this value.
---@param expected footlight.Expected
---@param tolerance? number
function Frame:assert_all(expected, tolerance) end

---Compares it with `goldens/NAME.png`.
---@param name string
---@param tolerance? footlight.Tolerance
function Frame:assert_matches(name, tolerance) end

---That two frames show the same.
---@param other footlight.Frame
---@param tolerance? footlight.Tolerance
function Frame:assert_alike(other, tolerance) end

---That they do not.
---@param other footlight.Frame
---@param tolerance? footlight.Tolerance
function Frame:assert_unlike(other, tolerance) end

---The first, or the nth, draw whose predicate has this tag.
---@param tag string
---@param nth? integer
---@return footlight.Draw
function Commands:draw(tag, nth) end

---Compares its text with `goldens/NAME.txt`.
---@param name string
function Commands:assert_matches(name) end
