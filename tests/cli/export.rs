use crate::sandbox::{Sandbox, dot_project};

fn assert_alike(a: &image::RgbaImage, b: &image::RgbaImage, what: &str) {
    let differing =
        a.pixels().zip(b.pixels()).filter(|(a, b)| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 3));
    // This is a golden's default tolerance.
    assert!(differing.count() as u32 <= (a.width() + a.height()) / 8, "{what} draws something else");
}

#[test]
fn each_sample_exports_to_plain_defold_that_matches_its_golden() {
    let has_compute = footlight_gpu::Gpu::headless().unwrap().capabilities().max_work_groups.is_some();
    for name in footlight::tools::template_names().into_iter().filter(|&name| has_compute || name != "compute") {
        let sandbox = Sandbox::with(&[]);
        sandbox.run(&format!("new game --template {name}")).expect(0, &[]);
        assert!(sandbox.path("game/main.render_script").exists(), "{name} has no render script of its own");
        let exported = sandbox.run("export game -o out --frames 2");
        if name == "visual_novel" {
            exported.expect(1, &["compositor", "main.script:", "[not-exported]"]);
            continue;
        }
        exported.expect(0, &[]);
        let device = if name == "compute" { "desktop" } else { "webgl2" };
        sandbox
            .run(&format!("check out --strict --deny all --allow full-precision --frames 2 --device {device}"))
            .expect(0, &[]);
        sandbox.run("render out").expect(0, &[]);
        let golden = image::open(format!("tests/gallery/goldens/{name}.png")).unwrap().into_rgba8();
        assert_alike(&sandbox.image("frame.png"), &golden, name);
    }
}

const EFFECTS: &str = r#"local post = require("footlight.post")
function update(self)
  local constants = render.constant_buffer()
  constants.u_flash_color = vmath.vector4(0, 1, 0, 1)
  render.set_render_target(render.RENDER_TARGET_DEFAULT)
  render.set_projection(vmath.matrix4_orthographic(0, 16, 0, 16, -1, 1))
  render.draw({ render.predicate({ "tile" }), render.predicate({ "other" }) }, { parts = { "fx.flash" }, constants = constants })
  if self.later then render.draw(render.predicate({ "tile" }), { parts = { "fx.palette" } }) end
end
update = post.around(update, { post.effect("my.shade", { red = 0.5 }), post.vignette() })
"#;

fn project_with_effects() -> Sandbox {
    let sandbox = dot_project();
    sandbox.write("main.render_script", EFFECTS);
    let part = "#pragma variables\nuniform float u_red;\nuniform vec4 u_viewport;\n#pragma fragment 300\ngl_FragColor.rb *= vec2(u_red, u_viewport.z / 32.0);";
    sandbox.write("my.shade.part", part);
    sandbox.write(
        "dot.script",
        "function init() go.set('#sprite', 'u_flash', 0.25) assert(go.get('#sprite', 'u_flash') == 0.25) end",
    );
    sandbox
}

#[test]
fn parts_of_draws_and_effects_and_their_uniforms_are_carried_over() {
    let sandbox = project_with_effects();
    sandbox.run("render").expect(0, &[]);
    let original = sandbox.image("frame.png");
    // White is a quarter of the way to green, and then loses half of its red and blue.
    assert!(original[(8, 8)].0.iter().zip([96, 255, 96]).all(|(got, wanted)| got.abs_diff(wanted) <= 1));
    for device in ["webgl2", "desktop"] {
        sandbox.run(&format!("export -o out --device {device}")).expect(0, &[]);
        sandbox
            .run("render out --strict --config footlight.warn_of_extensions=1 --config footlight.deny=all")
            .expect(0, &[]);
        assert!(sandbox.image("frame.png") == original);
    }
    assert!(
        sandbox.text("out/footlight/baked_index.lua").contains("fx.palette"),
        "a draw that never ran is found in the text"
    );
}

#[test]
fn an_export_in_place_adds_files_says_when_they_are_stale_and_replaces_none_of_the_user_s() {
    let sandbox = project_with_effects();
    let before = ["game.project", "main.render", "main.render_script", "dot.material"].map(|name| sandbox.text(name));
    sandbox.run("export --in-place --check").expect(1, &["is stale"]);
    sandbox
        .run("export --in-place")
        .expect(0, &["`bootstrap.render` to /baked/main.renderc", "/footlight/quad.go", "`baked.draw`"]);
    assert_eq!(
        before,
        ["game.project", "main.render", "main.render_script", "dot.material"].map(|name| sandbox.text(name))
    );
    sandbox.run("export --in-place --check").expect(0, &[]);
    sandbox.run("render").expect(0, &[]);

    sandbox.edit("game.project", "/main.renderc", "/baked/main.renderc");
    sandbox.edit("dot.sprite", "/dot.material", "/baked/dot.material");
    sandbox.run("export --in-place --check").expect(0, &[]);
    sandbox.edit("dot.fp", "* TINT", "* TINT * 0.5");
    sandbox.run("export --in-place --check").expect(1, &["dot.fp is stale"]);
    sandbox.write("baked/dot.fp", "mine");
    sandbox.run("export --in-place").expect(1, &["is in the way"]);
    assert_eq!(sandbox.text("baked/dot.fp"), "mine");
}

#[test]
fn what_cannot_be_carried_over_is_an_error_at_its_line_even_if_no_frame_reaches_it() {
    let sandbox = dot_project();
    sandbox.write("dot.script", "function on_input()\n  compositor.show(compositor.solid('#fff'))\nend");
    sandbox.run("export -o out").expect(1, &["dot.script:2", "[not-exported]"]);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn bake_starts_none_of_the_game_and_says_what_defold_needs() {
    let sandbox = dot_project();
    sandbox.write("main.render", "script: \"/missing.render_script\"");
    sandbox.run("bake dot.material --part fx.outline -o baked").expect(0, &["exclude_gles_sm100"]);
    sandbox.run("bake /footlight/materials/lit.material -o baked").expect(0, &["white.png"]);
}
