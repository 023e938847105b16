use crate::sandbox::{Sandbox, dot_project};

const PLAIN_SCRIPT: &str = "function update() render.draw(render.predicate({ 'tile' })) end";

fn plain_project() -> Sandbox {
    let sandbox = dot_project();
    sandbox.write("main.render_script", PLAIN_SCRIPT);
    sandbox
}

#[test]
fn a_sound_project_has_no_problem() {
    plain_project().run("check").expect(0, &["0 errors, 0 warnings"]);
}

#[test]
fn every_broken_file_is_reported_at_once_used_or_not() {
    let sandbox = plain_project();
    sandbox.write("unused.lua", "\nlocal = 1");
    sandbox.write("unused.atlas", "\n\nimages { image: \"/gone.png\" }");
    sandbox.write("my.broken.part", "#pragma fragment 300\ngl_FragColor = nothing;");
    sandbox.write("unused.material", sandbox.text("dot.material").replace("dot.fp", "unused.fp"));
    sandbox.write("unused.fp", "void main() {\n\n\n  oops;\n}");
    sandbox.write("dot.script", "function update() error('boom') end");
    let places = ["unused.lua:2", "unused.atlas:3", "my.broken.part:2", "unused.fp:4", "dot.script:1"];
    sandbox.run("check").expect(1, &places).expect(1, &["2 errors", "no build reaches /unused.atlas"]);

    let json: serde_json::Value = serde_json::from_str(&sandbox.run("check --json").expect(1, &[]).text).unwrap();
    let place = |problem: &serde_json::Value| format!("{}:{}", problem["file"].as_str().unwrap(), problem["line"]);
    let listed: Vec<_> =
        json.as_array().unwrap().iter().filter(|problem| problem["code"] != "footlight-only").map(place).collect();
    assert!(listed.len() == 5 && places.iter().all(|place| listed.iter().any(|found| found == place)), "{json}");
}

#[test]
fn it_warns_of_tags_and_predicates_that_never_meet() {
    let sandbox = plain_project();
    sandbox.edit("dot.material", "\"tile\"", "\"hero\"");
    sandbox.edit("main.render_script", "'tile'", "'heor'");
    let texts = ["no predicate draws the tags [hero]", "dot.material:2", "the predicate [heor] matches no material"];
    sandbox.run("check").expect(0, &texts);
}

#[test]
fn it_warns_of_constants_that_no_shader_reads() {
    let sandbox = plain_project();
    sandbox.edit(
        "dot.material",
        "samplers",
        "fragment_constants { name: \"glow\" type: CONSTANT_TYPE_USER }\nsamplers",
    );
    sandbox.edit(
        "main.render_script",
        "render.draw(",
        "local c = render.constant_buffer() c.fog = vmath.vector4() render.draw(",
    );
    sandbox.edit("main.render_script", "}))", "}), { constants = c })");
    sandbox.run("check").expect(0, &["reads the constant `glow`", "dot.material:6", "reads the constant `fog`"]);
}

#[test]
fn it_warns_of_a_target_that_is_sampled_while_it_is_drawn_to() {
    let sandbox = plain_project();
    let script = "function init(self)
      self.scene = render.render_target({ [render.BUFFER_COLOR_BIT] = { format = render.FORMAT_RGBA, width = 4, height = 4 } })
    end
    function update(self)
      render.set_render_target(self.scene)
      render.enable_texture(0, self.scene)
      render.draw(render.predicate({ 'tile' }))
    end";
    sandbox.write("main.render_script", script);
    sandbox.run("check").expect(0, &["`picture` samples the target \"scene\" while", "main.render_script:7"]);
}

#[test]
fn it_warns_of_each_use_of_what_defold_lacks() {
    let sandbox = plain_project();
    sandbox.edit(
        "main.render_script",
        "}))",
        "}), { parts = { 'fx.flash' } })\nrender.draw_quad({ parts = { 'post.copy' } })",
    );
    sandbox.edit("main.render_script", "render.draw_quad({ parts = { 'post.copy' } })", "require('footlight.steps')");
    sandbox.write("dot.script", "function init() compositor.show('#fff') end");
    sandbox.edit("dot.material", "samplers", "parts: \"fx.wave\"\nsamplers");
    let uses = ["the option `parts`", "/footlight/steps.lua is footlight's own", "`compositor`", "dot.material:6"];
    sandbox.run("check").expect(0, &uses);
    assert!(!sandbox.run("render").expect(0, &[]).text.contains("Defold lacks"));
}

/// A project with one `undrawn-tag` and one `unmatched-predicate`.
fn project_with_two_warnings() -> Sandbox {
    let sandbox = plain_project();
    sandbox.edit("main.render_script", "'tile'", "'heor'");
    sandbox
}

#[test]
fn each_problem_has_its_code_in_text_and_in_json() {
    let sandbox = project_with_two_warnings();
    sandbox.write("unused.lua", "local = 1");
    sandbox.run("check").expect(0, &["[broken-unused-file]", "[undrawn-tag]"]);
    let json: Vec<serde_json::Value> = serde_json::from_str(&sandbox.run("check --json").text).unwrap();
    let codes: Vec<_> = json.iter().map(|problem| problem["code"].as_str().unwrap()).collect();
    assert_eq!(codes, ["undrawn-tag", "unmatched-predicate", "broken-unused-file"]);
}

#[test]
fn warnings_can_be_allowed_and_denied_by_flags_and_by_settings() {
    let sandbox = project_with_two_warnings();
    sandbox.run("check --allow undrawn-tag").expect(0, &["0 errors, 1 warning"]);
    sandbox.run("check --deny undrawn-tag").expect(1, &["1 error, 1 warning"]);
    sandbox.run("check --deny all --allow undrawn-tag,unmatched-predicate").expect(0, &["0 errors, 0 warnings"]);
    sandbox.edit("game.project", "[display]", "[footlight]\ndeny = all\nallow = undrawn-tag\n[display]");
    sandbox.run("check").expect(1, &["1 error, 0 warnings"]);
    sandbox.run("check --deny undrawn-tag").expect(1, &["2 errors, 0 warnings"]);
}

#[test]
fn a_wrong_code_is_refused_with_the_valid_ones() {
    let sandbox = plain_project();
    sandbox.run("check --deny undrawn").expect(2, &["undrawn-tag"]);
    sandbox.run("test --allow missing-file").expect(2, &["always an error"]);
    sandbox.edit("game.project", "[display]", "[footlight]\nallow = undrawn\n[display]");
    sandbox.run("check").expect(1, &["game.project:5", "undrawn-tag"]);
}

#[test]
fn a_denied_warning_fails_a_test_and_an_allowed_one_is_not_seen() {
    let sandbox = plain_project();
    sandbox.write("dot.script", "function update() msg.post('/nobody', 'hello') end");
    let test = |assertion| {
        format!("test('t', function() local host = footlight.open({{ project = '.' }}) host:step() {assertion} end)")
    };
    sandbox.write("a_test.lua", test(""));
    sandbox.run("test").expect(0, &[]);
    sandbox.run("test --deny lost-message").expect(1, &["dot.script:1", "[lost-message]"]);
    sandbox.write("a_test.lua", test("host:assert_no_warnings()"));
    sandbox.run("test").expect(1, &[]);
    sandbox.run("test --allow lost-message").expect(0, &[]);
}

#[test]
fn json_is_all_that_standard_output_holds() {
    let sandbox = plain_project();
    sandbox.write("dot.script", "function init() print('a') pprint({}) io.write('b') end");
    assert_eq!(sandbox.command("check --json").output().unwrap().stdout, b"[]\n");
}

#[test]
fn a_dependency_that_was_never_fetched_is_named() {
    let sandbox = plain_project();
    sandbox.write("dot.script", "require('lens.lens')");
    sandbox.write("mirror-main/mirror/a.lua", "");
    let both = "project.dependencies=https://example.invalid/mirror/archive/main.zip,https://example.invalid/lens.zip";
    let run = sandbox.run(&format!("check --config {both} --lib mirror-main"));
    run.expect(1, &["never fetched: https://example.invalid/lens.zip;", "--lib"]);
}
