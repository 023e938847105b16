//! Leaving out the passes that nothing reads changes no pixel.

use footlight::{Attachment, Host, Project, Source};
use proptest::prelude::*;

const PRELUDE: &str = r#"
local COLOR, DEPTH, STENCIL = graphics.BUFFER_TYPE_COLOR0_BIT, graphics.BUFFER_TYPE_DEPTH_BIT, graphics.BUFFER_TYPE_STENCIL_BIT
local steps, targets, frame = require("footlight.steps"), {}, 0
local function switch(state, on) render[on and "enable_state" or "disable_state"](graphics["STATE_" .. state]) end
function init()
  for index = 1, 3 do
    targets[index] = steps.new_target({ graphics.TEXTURE_FORMAT_RGBA }, { name = "t" .. index, depth = true, samples = index == 3 and 4 or 1 })
  end
  render.set_render_target_size(targets[2], 8, 8)
end
local bound
local ACTIONS = {
  function(n) bound = targets[n] render.set_render_target(bound) render.set_viewport(0, 0, steps.size_of(bound)) end,
  function(n) render.clear({ [COLOR] = vmath.vector4(frame / 7, n / 4, 0.5, 1) }) end,
  function(n) render.clear({ [n % 2 == 0 and DEPTH or STENCIL] = n % 2 == 0 and 1 or frame }) end,
  function(n) render.clear({ [COLOR] = vmath.vector4(n / 5, frame / 9, 0, 1), [DEPTH] = 1, [STENCIL] = 0 }) end,
  function() render.set_projection(vmath.matrix4_orthographic(0, 16, 0, 16, -1, 1)) steps.draw("tile") end,
  function(n)
    if targets[n] and targets[n] ~= bound then
      render.enable_texture(0, targets[n]) render.draw_quad({ parts = { "post.copy" } }) render.disable_texture(0)
    end
  end,
  function(n) switch("BLEND", n % 2 == 0) switch("DEPTH_TEST", n > 1) end,
  function(n) render.set_color_mask(n ~= 0, true, true, true) end,
  function(n) if n == 0 then render.set_scissor(2, 2, 5, 5) else render.set_scissor() end end,
  function(n) render.set_viewport(n, 0, 12, 12) end,
  function(n) if targets[n] then render.set_render_target_size(targets[n], 6 + frame, 9) end end,
}
"#;

const MOVER: &str = "function init() compositor.show(compositor.solid('#8884', { xysize = { 4, 4 } })) end
    function update(self) self.x = (self.x or 0) + 1 go.set_position(vmath.vector3(self.x * 2, 8, -self.x / 9)) end";
const OBJECT: &str = r#"components { id: "script" component: "/a.script" }
    embedded_components { id: "sprite" type: "sprite" scale { x: 0.2 y: 0.2 z: 1 }
    data: "textures { texture: '/builtins/graphics/particle_blob.tilesource' } default_animation: 'anim'" }"#;

/// Each action runs in the frames whose bits are set.
fn pictures(actions: &[(u8, u8, u8)], is_lazy: bool) -> Vec<Vec<u8>> {
    let calls: String = actions
        .iter()
        .map(|(action, n, frames)| format!("if bit.band({frames}, 2 ^ frame) > 0 then ACTIONS[{action}]({n}) end\n"))
        .collect();
    let project = Project::empty()
        .config("display.width", "16")
        .config("display.height", "16")
        .config("footlight.draw_every_frame", if is_lazy { "0" } else { "1" })
        .file("/a.go", OBJECT)
        .file("/a.script", MOVER)
        .file("/a.render_script", format!("{PRELUDE}function update()\n{calls}frame = frame + 1 end"))
        .script("/a.render_script");
    let mut host = Host::new(&project).unwrap();
    host.spawn("/a.go", Default::default()).unwrap();
    for _ in 0..5 {
        host.step().unwrap();
    }
    let sources = [Source::Screen, Source::Named("t1"), Source::Named("t2"), Source::Named("t3")];
    let buffers = sources.into_iter().flat_map(|source| {
        [Attachment::Color(0), Attachment::Depth, Attachment::Stencil].map(|buffer| (source, buffer))
    });
    buffers.map(|(source, buffer)| host.read(source, buffer).unwrap().to_png(true)).collect()
}

#[test]
fn a_target_may_be_resized_after_the_pass_that_follows_it_was_left_out() {
    let actions = [(1, 3, 1), (1, 0, 31), (11, 3, 31), (2, 0, 31)];
    assert!(pictures(&actions, true) == pictures(&actions, false));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_random_pipeline_leaves_the_same_pixels_either_way(
        actions in prop::collection::vec((prop_oneof![3 => 1..7_u8, 1 => 7..12_u8], 0..4_u8, prop_oneof![2 => Just(31_u8), 1 => 0..32_u8]), 1..24)
    ) {
        prop_assert!(pictures(&actions, true) == pictures(&actions, false));
    }
}
