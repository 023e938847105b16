std = "luajit"
max_line_length = 140
include_files = { "**/*.lua", "**/*.script", "**/*.gui_script", "**/*.render_script", ".luacheckrc" }
exclude_files = { "target/", "tests/fuzz/target/" }

read_globals = {
  "buffer", "camera", "collectionfactory", "collectionproxy", "compositor", "compute", "factory", "font", "footlight", "go", "graphics",
  "gui", "hash", "hash_to_hex", "image", "json", "label", "material", "model", "msg", "particlefx", "physics", "pprint", "render",
  "resource", "socket", "sound", "sprite", "sys", "tilemap", "timer", "types", "vmath", "window", "zlib",
}

local script = { globals = { "init", "final", "update", "fixed_update", "late_update", "on_message", "on_input", "on_reload" } }
files["**/*.script"] = script
files["**/*.gui_script"] = script
files["**/*.render_script"] = script

files["**/*_test.lua"] = {
  read_globals = {
    "describe", "test", "it", "before", "before_each", "after", "after_each", "skip", "assert_contains", "assert_equal",
    "assert_error", "assert_false", "assert_near", "assert_nil", "assert_not_equal", "assert_true",
    "assert_at_least", "assert_at_most", "assert_between", "assert_greater", "assert_less",
  },
}
files["tests/"] = files["**/*_test.lua"]
-- Probes keep the text that the engine ran, and share globals between their lines on purpose.
files["tests/conformance/"] = { ignore = { "1", "2", "4", "631" } }
files["tests/engine/"] = { max_line_length = false, ignore = { "212/self" } }
files["tests/games/"] = files["tests/engine/"]
files["tests/parts/"] = files["tests/engine/"]
files["benches/peers/love/"] = { globals = { "love" } }

-- These define the globals, as functions with no body.
files["lua-api/annotations/"] = { std = "none", ignore = { "11[1-3]", "12[12]", "212", "241" }, max_line_length = false }
