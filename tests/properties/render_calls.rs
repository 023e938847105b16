use footlight::{Attachment, Error, Host, Project, Source};
use proptest::prelude::*;

/// `$` stands for a random number from 0 to 1, and `pick` chooses by one.
const CALLS: [&str; 28] = [
    "render.draw(pick(PREDICATES, $))",
    "render.draw(pick(PREDICATES, $))",
    "render.draw(pick(PREDICATES, $), { sort_order = pick({ 1, 2, 3 }, $), frustum = self.projection })",
    "render.draw(pick(PREDICATES, $), { parts = { pick({ 'fx.flash', 'fx.outline', 'fx.fog' }, $) } })",
    "self.constants.tint = vmath.vector4($, $, $, $) render.draw(pick(PREDICATES, $), { constants = self.constants })",
    "render.clear({ [render.BUFFER_COLOR_BIT] = vmath.vector4($, $, $, $) })",
    "render.clear({ [render.BUFFER_DEPTH_BIT] = 1, [render.BUFFER_STENCIL_BIT] = 4 * $ })",
    "render.enable_state(pick(STATES, $))",
    "render.enable_state(pick(STATES, $))",
    "render.disable_state(pick(STATES, $))",
    "render.set_blend_func(math.floor(15 * $), math.floor(15 * $))",
    "render.set_blend_equation_separate(math.floor(5 * $), math.floor(5 * $))",
    "render.set_color_mask($ < 0.8, $ < 0.8, $ < 0.8, $ < 0.8)",
    "render.set_cull_face(math.floor(3 * $))",
    "render.set_depth_func(math.floor(8 * $))",
    "render.set_depth_mask($ < 0.5)",
    "render.set_stencil_func(math.floor(8 * $), 4 * $, 255 * $)",
    "render.set_stencil_op(math.floor(8 * $), math.floor(8 * $), math.floor(8 * $))",
    "render.set_stencil_mask(255 * $)",
    "render.set_polygon_offset(math.floor(4 * $), math.floor(4 * $))",
    "render.set_viewport(16 * $ - 8, 16 * $ - 8, 48 * $, 48 * $)",
    "render.set_view(vmath.matrix4_rotation_z($ - 0.5))",
    "render.disable_texture(0) self.bound = pick(self.targets, $) render.set_render_target(self.bound)",
    "self.bound = nil render.set_render_target(render.RENDER_TARGET_DEFAULT)",
    "local target = pick(self.targets, $) if target ~= self.bound then render.enable_texture(0, target) end",
    "render.set_render_target_size(pick(self.targets, $), 1 + 40 * $, 1 + 40 * $)",
    "render.enable_material(pick({ 'sprite', 'unlit' }, $))",
    "render.disable_material()",
];

const SCRIPT: &str = "local function pick(list, share) return list[math.floor(share * #list) + 1] end
function init(self)
  PREDICATES = { render.predicate({ 'tile' }), render.predicate({ 'model' }), render.predicate({ 'particle' }), render.predicate({}) }
  STATES = { render.STATE_BLEND, render.STATE_DEPTH_TEST, render.STATE_STENCIL_TEST, render.STATE_CULL_FACE, render.STATE_POLYGON_OFFSET_FILL }
  local function buffer(format) return { format = format, width = 32, height = 32 } end
  self.constants, self.projection = render.constant_buffer(), vmath.matrix4_orthographic(-20, 660, -20, 380, -99, 99)
  self.targets = {
    render.render_target({ [render.BUFFER_COLOR_BIT] = buffer(render.FORMAT_RGBA), [render.BUFFER_DEPTH_BIT] = buffer(render.FORMAT_DEPTH) }),
    render.render_target({ [render.BUFFER_COLOR_BIT] = buffer(render.FORMAT_RGBA16F), sample_count = 4 }),
  }
  self.first, self.second = unpack(self.targets)
end
function update(self)
  render.set_projection(self.projection)
  CALLS
  render.draw(PREDICATES[4])
end";

const RENDER: &str = "script: '/a.render_script'
    render_resources { name: 'sprite' path: '/builtins/materials/sprite.material' }
    render_resources { name: 'unlit' path: '/footlight/materials/unlit.material' }";

fn calls() -> impl Strategy<Value = String> {
    let call = (prop::sample::select(&CALLS), prop::array::uniform5(0..1000_u32)).prop_map(|(call, numbers)| {
        numbers.iter().fold(call.to_owned(), |call, number| call.replacen('$', &format!("0.{number:03}"), 1))
    });
    prop::collection::vec(call, 1..30).prop_map(|calls| calls.join("\n"))
}

/// Every buffer after three frames of the demonstration scene, in which things move.
fn draw(calls: &str, shortcuts: &str) -> Result<Vec<footlight::Picture>, Error> {
    let project = Project::empty()
        .config("bootstrap.main_collection", "/footlight/demo/main.collection")
        .config("bootstrap.render", "/a.render")
        .config("footlight.merge", shortcuts)
        .config("footlight.cache_state", shortcuts)
        .file("/a.render", RENDER)
        .file("/a.render_script", SCRIPT.replace("CALLS", calls));
    let mut host = Host::new(&project.size(32, 32))?;
    (0..3).try_for_each(|_| host.step())?;
    let colors =
        [Source::Screen, Source::Named("first"), Source::Named("second")].map(|source| (source, Attachment::Color(0)));
    let buffers =
        colors.into_iter().chain([Attachment::Depth, Attachment::Stencil].map(|buffer| (Source::Screen, buffer)));
    buffers.map(|(source, buffer)| host.read(source, buffer)).collect()
}

proptest! {
    #![proptest_config(crate::config(20))]

    #[test]
    fn any_calls_raise_no_error_and_draw_the_same_without_merging_or_the_state_cache(calls in calls()) {
        let (fast, plain) = (draw(&calls, "1").unwrap(), draw(&calls, "0").unwrap());
        // Floats are compared as bytes, since blending may have made one that equals nothing.
        prop_assert!(fast.iter().zip(&plain).all(|(fast, plain)| fast.to_exr() == plain.to_exr()));
    }
}
