//! A draw that is kept up to date through any history is the draw that would be made afresh.

use footlight::{Host, Project};
use proptest::prelude::*;

use crate::{config, next_frame};

/// A predicate that skips a frame loses its retained draw, so the fresh side takes turns with two that match the same.
const RENDER: &str = r#"
local frame, echoes, is_fresh = 0, {}, sys.get_config_int("test.fresh") == 1
function update()
  frame = frame + 1
  local function draw(tag, options)
    render.draw({ render.predicate({ tag }), is_fresh and render.predicate({ "spare" .. frame % 2 }) or nil }, options)
  end
  render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0, 0, 0, 1), [graphics.BUFFER_TYPE_STENCIL_BIT] = 0 })
  render.enable_state(graphics.STATE_BLEND)
  render.enable_state(graphics.STATE_STENCIL_TEST)
  local projection = vmath.matrix4_orthographic(PAN, PAN + 64, 0, 64, -20, 20)
  render.set_projection(projection)
  for _, tag in ipairs({ "model", "tile" }) do draw(tag, { frustum = projection, sort_order = ORDER }) end
  render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
  draw("gui")
  -- These arrive after the frame is drawn.
  for _, echo in ipairs(echoes) do msg.post(echo.sender, "move", echo.message) end
  echoes = {}
end
function on_message(_, id, message, sender)
  if id == hash("echo") then echoes[#echoes + 1] = { message = message, sender = sender } end
end"#;

const OBJECTS: &str = r##"
PAN = 0
local all, v3 = {}, vmath.vector3
local function each(work) return function(a, b) if #all > 0 then work(all[a % #all + 1], b, a % #all + 1) end end end
local function place(n) return v3(n * 7 % 96 - 16, n * 13 % 64, n % 3) end
local function create(a, b) all[#all + 1] = factory.create("#f" .. a % 4, place(b), nil, nil, a % 4 == 3 and 9 or 0.5) end
local function part(id) return msg.url(nil, id, "part") end
local ACTIONS = {
  create, create,
  each(function(id, _, index) go.delete(id) table.remove(all, index) end),
  each(function(id, n) go.set_position(place(n), id) end),
  each(function(id, n) go.set_position(go.get_position(id) + v3(n % 9 - 4, 1, 0), id) end),
  each(function(id, n) msg.post(id, n % 2 == 0 and "disable" or "enable") end),
  each(function(id, n) pcall(go.set, part(id), "tint", vmath.vector4(n % 2, 1, 0.5, 1)) end),
  each(function(id, n) pcall(label.set_text, part(id), ("ab"):rep(n % 3) .. n % 10) end),
  each(function(id, n) pcall(sprite.set_hflip, part(id), n % 2 == 0) end),
  each(function(id, n) pcall(go.set, part(id), "material", n % 2 == 0 and NUMBERED or PLAIN) end),
  each(function(id, n) msg.post("@render:", "echo", { id = id, n = n }) end),
  function(n) PAN = n % 40 - 20 end,
  function(n) ORDER = ({ render.SORT_BACK_TO_FRONT, render.SORT_FRONT_TO_BACK, render.SORT_NONE })[n % 3 + 1] end,
}
go.property("numbered", resource.material("/numbered.material"))
go.property("plain", resource.material("/builtins/materials/sprite.material"))
function init(self)
  NUMBERED, PLAIN, ORDER = self.numbered, self.plain, render.SORT_BACK_TO_FRONT
  for n = 1, 8 do create(n, n * 5) end
end
function on_message(self, _, message) if go.exists(message.id) then go.set_position(place(message.n), message.id) end end
function update() for _, a in ipairs(THIS_FRAME) do ACTIONS[a[1] % #ACTIONS + 1](a[2], a[3]) end end
"##;

const NODES: &str = r#"
local all, v3 = {}, vmath.vector3
local function each(work) return function(a, b) if #all > 0 then pcall(work, all[a % #all + 1], b) end end end
local function place(n) return v3(n * 7 % 40, n * 13 % 40, 0) end
local function create(a, b)
  local makers = { gui.new_box_node, gui.new_box_node, gui.new_pie_node }
  local node = a % 4 == 3 and gui.new_text_node(place(b), "a") or makers[a % 4 + 1](place(b), v3(14 + a % 9, 20, 0))
  gui.set_color(node, vmath.vector4(a % 3 / 2, b % 5 / 4, 1, 0.75))
  all[#all + 1] = node
end
local ACTIONS = {
  create,
  each(gui.delete_node),
  each(function(node, n) gui.set_position(node, place(n)) end),
  each(function(node, n) gui.set(node, "position.x", n % 50) end),
  each(function(node, n) gui.set_alpha(node, n % 3 / 2) end),
  each(function(node) gui.set_inherit_alpha(node, true) end),
  each(function(node, n) gui.set_enabled(node, n % 3 > 0) end),
  each(function(node, n) gui.set_visible(node, n % 3 > 0) end),
  each(function(node, n) gui.set_parent(node, all[n % (#all + 1)]) end),
  each(function(node, n) gui.set_parent(node, all[n % 3 + 1]) end),
  each(function(node, n) gui.move_above(node, all[n % (#all + 1)]) end),
  each(function(node, n) gui.set_layer(node, n % 2 == 0 and "top" or "") end),
  each(function(node, n) gui.set_clipping_mode(node, n % 3 > 0 and gui.CLIPPING_MODE_STENCIL or gui.CLIPPING_MODE_NONE) end),
  each(function(node, n) gui.set_text(node, ("b"):rep(n % 3)) end),
  each(function(node, n) gui.set_fill_angle(node, n) end),
  each(function(node, n) gui.set_blend_mode(node, n % 2 == 0 and gui.BLEND_ADD or gui.BLEND_ALPHA) end),
  each(function(node, n) gui.animate(node, "position.y", n % 50, gui.EASING_LINEAR, 0.05) end),
}
function init() for n = 1, 6 do create(n, n * 5) end end
function update()
  for _, a in ipairs(THIS_FRAME) do ACTIONS[a[1] % #ACTIONS + 1](a[2], a[3]) end
  -- This has every node made again.
  if sys.get_config_int("test.fresh") == 1 then gui.set_render_order(0) end
end
"#;

/// Its colours show whether vertices are numbered from the start of their draw call.
const NUMBERED: [(&str, &str); 3] = [
    (
        "/numbered.material",
        "tags: 'tile' vertex_program: '/n.vp' fragment_program: '/n.fp' vertex_constants { name: 'vp' type: CONSTANT_TYPE_VIEWPROJ }",
    ),
    (
        "/n.vp",
        "#version 140\nin vec4 position; out float n; uniform u { mat4 vp; };
        void main() { n = float(gl_VertexIndex) / 16.0; gl_Position = vp * position; }",
    ),
    ("/n.fp", "#version 140\nin float n; out vec4 color; void main() { color = vec4(n, 0.2, 0.0, 0.5); }"),
];

fn project(is_fresh: bool) -> Project {
    let sprite = "textures { texture: '/builtins/graphics/particle_blob.tilesource' } default_animation: 'anim'";
    let parts = [
        ("sprite", sprite.to_owned()),
        ("sprite", format!("{sprite} blend_mode: BLEND_MODE_MULT")),
        (
            "label",
            "font: '/builtins/fonts/default.font' material: '/builtins/fonts/label-df.material' text: 'a'".to_owned(),
        ),
        ("model", "mesh: '/builtins/assets/gltf/cube.gltf' material: '/builtins/materials/model.material'".to_owned()),
    ];
    let mut main =
        "components { id: 'objects' component: '/a.script' } components { id: 'nodes' component: '/a.gui' }".to_owned();
    let mut project = Project::empty().config("test.fresh", u8::from(is_fresh).to_string());
    for (index, (kind, data)) in parts.iter().enumerate() {
        project = project.file(
            format!("/{index}.go"),
            format!("embedded_components {{ id: 'part' type: '{kind}' data: \"{data}\" }}"),
        );
        main += &format!("embedded_components {{ id: 'f{index}' type: 'factory' data: \"prototype: '/{index}.go'\" }}");
    }
    NUMBERED
        .into_iter()
        .fold(project, |project, (path, text)| project.file(path, text))
        .config("display.width", "64")
        .config("display.height", "64")
        .file("/a.go", main)
        .file("/a.script", OBJECTS)
        .file(
            "/a.gui",
            "script: '/a.gui_script' layers { name: 'top' } fonts { name: 'f' font: '/builtins/fonts/default.font' }",
        )
        .file("/a.gui_script", NODES)
        .file("/a.render_script", RENDER)
        .script("/a.render_script")
}

type Frame = Vec<(u8, u8, u8)>;

fn play(frames: &[Frame], is_fresh: bool) -> Vec<(Vec<u8>, String)> {
    let mut host = Host::new(&project(is_fresh)).unwrap();
    host.spawn("/a.go", Default::default()).unwrap();
    host.set_tracing(true);
    let mut seen = Vec::new();
    for actions in frames {
        let list: String = actions.iter().map(|(action, a, b)| format!("{{ {action}, {a}, {b} }},")).collect();
        host.run_lua(&format!("THIS_FRAME = {{ {list} }}")).unwrap();
        let picture = next_frame(&mut host).to_png(true);
        let draws = host.trace().unwrap().steps.into_iter().filter_map(|step| match step.action {
            footlight::trace::Action::Draw(draw) => Some(draw),
            _ => None,
        });
        let calls =
            draws.map(|draw| (draw.culled, draw.calls.into_iter().map(|call| call.objects).collect::<Vec<_>>()));
        seen.push((picture, format!("{:?}", calls.collect::<Vec<_>>())));
    }
    seen
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn objects_and_gui_nodes_are_drawn_as_if_afresh(frames in prop::collection::vec(prop::collection::vec(any::<(u8, u8, u8)>(), 0..5), 12..30)) {
        for (number, (kept, fresh)) in play(&frames, false).into_iter().zip(play(&frames, true)).enumerate() {
            prop_assert_eq!(kept.1, fresh.1, "in frame {}", number + 1);
            prop_assert!(kept.0 == fresh.0, "the pixels of frame {} differ", number + 1);
        }
    }
}
