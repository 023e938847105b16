-- Shaders as Defold builds them, and as each device takes them.

local LOOP = "uniform vec4 n; void main() { gl_FragColor = vec4(0.0);\nfor (int i = 0; i < int(n.x); i++) gl_FragColor.g += 1.0; }"

local function open(device, material, config)
  config = config or {}
  config["footlight.device"] = device
  -- Only one of these tests asks whether the driver has 16-bit floats.
  config["footlight.allow"] = config["footlight.allow"] or "full-precision"
  local host = footlight.open({ config = config, materials = { m = material }, objects = { { material = "m" } }, keep_errors = true })
  host:step()
  return host
end

local function warnings(...)
  return table.concat(open(...):warnings(), "\n")
end

local function assert_has(text, wanted)
  assert(text:find(wanted, 1, true), ("%q is not in %q"):format(wanted, text))
end

for name, fragment in pairs({
  ["version 460"] = "#version 460\nout vec4 c; void main() { c = vec4(0, 1, 0, 1); }",
  ["an overload of a built-in"] = "#version 140\nout vec4 c; float round(float a, float b) { return b; }\n"
    .. "void main() { c = vec4(0, round(1.2, 1.0), round(0.1), 1); }",
  ["a varying with a location"] = "#version 310 es\nprecision mediump float; layout(location = 3) in vec2 var_texcoord0;\n"
    .. "out vec4 c; void main() { c = vec4(var_texcoord0.x * 1e-9, 1, 0, 1); }",
  ["a texture and a sampler apart"] = "#version 140\nuniform texture2D texture_sampler; uniform sampler s; out vec4 c;\n"
    .. "void main() { c = vec4(0, 1, 0, 1) * texture(sampler2D(texture_sampler, s), vec2(0.5)); }",
  ["two outputs in one declaration"] = "#version 140\nout vec4 c, d; void main() { c = vec4(0, 1, 0, 1); d = vec4(1); }",
  ["an output in a dead branch"] = "#version 140\n#ifdef A\nout vec4 d;\n#endif\nout vec4 c; void main() { c = vec4(0, 1, 0, 1); }",
  ["an int returned as a float"] = "#version 140\nout vec4 c; float one() { return 1; } void main() { c = vec4(0, one(), 0, 1); }",
}) do
  test("what Defold builds draws on a desktop and a phone: " .. name, function()
    for _, device in ipairs({ "desktop", "gles3" }) do
      local host = open(device, { fragment = fragment }, { ["footlight.strict"] = 1 })
      assert_equal(host:errors(), {})
      host:frame():assert_pixel(9, 9, "#0f0")
    end
  end)
end

test("what Defold's build refuses is a warning at its line, and an error in strict mode", function()
  local material = { fragment = "#version 140\n// A comment.\nuniform vec4 loose; out vec4 c;\nvoid main() { c = loose; }" }
  assert_has(warnings("desktop", material), "/m.fp:3: Defold's build refuses this")
  assert_has(open("desktop", material, { ["footlight.strict"] = 1 }):errors()[1], "/m.fp:3: Defold's build refuses this")
end)

test("the build refuses what GLSL ES 1.00 lacks only where the project asks for it", function()
  local material = { fragment = "#version 140\nuniform sampler2D texture_sampler; out vec4 c; void main() {\n"
    .. "c = vec4(textureSize(texture_sampler, 0), 0, 1); }" }
  assert_equal(warnings("desktop", material), "")
  assert_has(warnings("desktop", material, { ["shader.exclude_gles_sm100"] = 0 }), "/m.fp:3: Defold's build refuses")
  assert_has(warnings("gles2", material), "/m.fp:3: gles2 refuses this: textureSize")
end)

test("an int as a float is refused where Defold does not translate the shader", function()
  assert_has(warnings("gles3", { fragment = "void main() {\ngl_FragColor = vec4(1.0) * 2; }" }), "/m.fp:2: gles3 refuses")
  assert_equal(warnings("webgl1", { fragment = "#version 140\nout vec4 c; void main() { c = gl_FragCoord * 2; }" }), "")
end)

test("only WebGL 1 needs a loop's bound to be constant, in either dialect", function()
  local modern = "#version 140\nout vec4 c; uniform f { vec4 n; }; void main() { c = vec4(0);\n"
    .. "for (int i = 0; i < int(n.x); i++)\nc.g += 1.0; }"
  assert_has(warnings("webgl1", { fragment = LOOP }), "/m.fp:2: webgl1 refuses")
  assert_has(warnings("webgl1", { fragment = modern }), "/m.fp:3: webgl1 refuses")
  assert_equal(warnings("gles2", { fragment = LOOP }), "")
end)

test("a loose uniform has one precision in both stages", function()
  local vertex = "uniform highp vec4 shift; attribute vec4 position; void main() { gl_Position = position + shift; }"
  local function with(precision)
    local fragment = ("uniform %s vec4 shift; void main() { gl_FragColor = shift; }"):format(precision)
    return warnings("webgl2", { vertex = vertex, fragment = fragment })
  end
  assert_has(with("lowp"), "`shift` is lowp here, and highp in the vertex shader")
  assert_equal(with("highp"), "")
end)

test("too many uniforms are counted against the device", function()
  local material = { fragment = "uniform vec4 many[17]; void main() { gl_FragColor = many[16]; }" }
  assert_has(warnings("gles2", material), "16 uniform vectors in a fragment shader, and this program has 17")
  assert_equal(warnings("gles3", material), "")
end)

test("mediump loses a large number's fraction, and highp keeps it", function()
  local function red(device, precision)
    local fragment = ("uniform %s vec4 n; void main() { gl_FragColor = vec4(fract(n.x + n.y), 0.0, 0.0, 1.0); }"):format(precision)
    return (open(device, { fragment = fragment, constants = { n = vmath.vector4(2048, 0.25, 0, 0) } }):frame():pixel(9, 9))
  end
  assert_near(red("desktop", "mediump"), 64, 1)
  assert_near(red("gles3", "highp"), 64, 1)
  if warnings("gles3", { fragment = LOOP }, { ["footlight.allow"] = "" }):find("32 bits") then
    skip("the driver has no 16-bit floats")
  end
  assert_equal(red("gles3", "mediump"), 0)
  assert_equal(red("webgl1", "mediump"), 0)
end)

test("a part that measures its texture draws the same in GLSL ES 1.00", function()
  local function draw(device)
    local files = { ["/my.part"] = "#pragma variables\nuniform vec2 res0;\n"
      .. "#pragma fragment 300\ngl_FragColor = vec4(res0 / 255.0, 0.0, 1.0) * gl_FragColor.a;" }
    local material = { fragment = "/builtins/materials/sprite.fp", parts = { "my" } }
    local config = { ["footlight.device"] = device, ["footlight.allow"] = "full-precision" }
    local host = footlight.open({ config = config, files = files, materials = { m = material }, objects = { { material = "m" } } })
    host:step()
    host:assert_no_warnings()
    return host:frame()
  end
  draw("webgl1"):assert_alike(draw("desktop"), { channel = 0, pixels = 0 })
end)
