//! Every way in which a test can fail must really fail it.

use image::{Rgba, RgbaImage};

use crate::sandbox::{Run, Sandbox};

const PRELUDE: &str = r##"
local function shown(color)
  local host = footlight.open({ objects = { { id = "a", color = color or "#369" } } })
  host:step()
  return host
end
"##;

fn suite(tests: &str) -> Sandbox {
    Sandbox::with(&[("a_test.lua", &format!("{PRELUDE}{tests}"))])
}

fn golden_suite() -> Sandbox {
    suite("test('g', function() shown():frame():assert_matches('blue') end)")
}

fn save_golden(sandbox: &Sandbox, paint: impl Fn(u32, u32) -> [u8; 4]) {
    std::fs::create_dir_all(sandbox.path("goldens")).unwrap();
    RgbaImage::from_fn(64, 64, |x, y| Rgba(paint(x, y))).save(sandbox.path("goldens/blue.png")).unwrap();
}

const BLUE: [u8; 4] = [0x33, 0x66, 0x99, 0xff];

#[test]
fn each_assertion_can_fail() {
    let cases = [
        ("assert(false, 'plain')", "plain"),
        ("assert_equal({ 1, { 2 } }, { 1, { 3 } })", "got { 1, { 2 } }, and expected { 1, { 3 } }"),
        ("assert_equal({ 1, 2 }, { 1 })", "got { 1, 2 }"),
        ("assert_not_equal(4, 4)", "expected anything else"),
        ("assert_near(vmath.vector3(1), vmath.vector3(1.1))", "within"),
        ("assert_near(0 / 0, 1)", "nan"),
        ("assert_true(1)", "expected true"),
        ("assert_false(nil)", "expected false"),
        ("assert_nil(false)", "expected nil"),
        ("assert_contains('abc', 'x')", "does not contain \"x\""),
        ("assert_error(function() end)", "no error was raised"),
        ("assert_error(function() error('this') end, 'that')", "the error is another"),
        ("shown():frame():assert_pixel(3, 3, '#33669b')", "is #336699ff (51 102 153 255), and should be #33669b"),
        ("shown():frame():assert_pixel(3, 3, '#33669900')", "should be #33669900"),
        ("shown():frame():assert_pixel(64, 0, '#369')", "outside the 64x64 frame"),
        ("shown():frame():assert_region(0, 0, 4, 4, '#000')", "15 more of the 16 are wrong"),
        ("shown():frame():assert_region(0, 0, 0, 4, '#000')", "the region is empty"),
        ("shown():frame('screen', 'depth'):assert_all(0.5)", "is 1, and should be 0.5"),
        ("shown():frame('screen', 'stencil'):assert_all(1)", "is 0, and should be 1"),
        ("shown():frame('scene')", "no render target is named"),
        ("shown():frame():assert_alike(shown('#f00'):frame())", "4096 pixels differ"),
        ("shown():frame():assert_unlike(shown():frame())", "the frames are alike"),
        ("shown():frame():assert_alike(shown():frame(), { pixels = 4096 })", "no picture could fail"),
        ("shown():frame():assert_matches('../escape')", "a golden's name is"),
        ("shown():commands():draw('nope')", "0 of the frame's draws"),
        ("shown():assert_warning('x')", "no warning contains"),
        (
            "local host = footlight.open({ objects = { { components = { { type = 'odd' } } } } }) host:step() host:assert_no_warnings()",
            "odd components",
        ),
        (
            "footlight.open({ render_script = 'function update() nope() end' }):step()",
            "/inline.render_script:1: attempt",
        ),
        ("footlight.open({ objects = { { script = 'function init() error(\"early\") end' } } })", "early"),
        ("footlight.open({ sizes = 1 })", "has no key `sizes`"),
    ];
    let tests: String = cases
        .iter()
        .enumerate()
        .map(|(index, (code, _))| format!("test('{index}', function() {code} end)\n"))
        .collect();
    let run = suite(&tests).run("test").expect(1, &[&format!("0 passed, {} failed", cases.len())]);
    for ((index, (_, message)), report) in cases.iter().enumerate().zip(run.text.split("\nFAILED ").skip(1)) {
        let said = report.split("-->").next().unwrap();
        assert!(said.contains(message) && report.contains(&format!("a_test.lua:{}", index + 7)), "{report}");
    }
}

#[test]
fn a_missing_golden_fails_until_it_is_blessed() {
    let sandbox = golden_suite();
    sandbox.run("test").expect(1, &["there is no such golden", "--bless"]);
    assert!(!sandbox.path("goldens/blue.png").exists());
    Run::of(sandbox.command("test --bless").env("CI", "true").output().unwrap())
        .expect(2, &["refused where CI is set"]);
    assert!(!sandbox.path("goldens/blue.png").exists());

    sandbox.run("test --bless").expect(0, &["blessed goldens/blue.png"]);
    assert_eq!(sandbox.image("goldens/blue.png")[(0, 0)].0, BLUE);
    sandbox.run("test").expect(0, &["1 passed, 0 failed"]);
    assert!(!sandbox.path("goldens/blue.actual.png").exists());
}

#[test]
fn the_default_tolerance_forgives_a_driver_and_catches_a_patch() {
    let sandbox = golden_suite();
    save_golden(&sandbox, |x, y| if x == y && x < 12 { [0; 4] } else { [0x35, 0x64, 0x9a, 0xff] });
    sandbox.run("test").expect(0, &[]);

    save_golden(&sandbox, |x, y| if x < 6 && y < 6 { [0x33, 0x6e, 0x99, 0xff] } else { BLUE });
    sandbox.run("test").expect(1, &["36 pixels differ by more than 3", "36 over 4, 0 over 16"]);
    assert_eq!(sandbox.image("goldens/blue.actual.png")[(0, 0)].0, BLUE);
    let difference = sandbox.image("goldens/blue.diff.png");
    assert_eq!(difference.pixels().filter(|pixel| pixel[0] == 255).count(), 36);

    save_golden(&sandbox, |_, _| [0x33, 0x66, 0x99, 0x80]);
    sandbox.run("test").expect(1, &["4096 pixels differ"]);
    sandbox.write("goldens/blue.png", "not a picture");
    sandbox.run("test").expect(1, &["cannot be read"]);
}

#[test]
fn goldens_that_no_test_uses_are_listed() {
    let sandbox = golden_suite();
    save_golden(&sandbox, |_, _| BLUE);
    sandbox.write("goldens/old.png", "");
    let run = sandbox.run("test").expect(0, &["no test uses goldens/old.png"]);
    assert_eq!(run.text.matches("no test uses").count(), 1);
    assert!(!sandbox.run("test --filter g").text.contains("no test uses"));
}

#[test]
fn a_snapshot_of_the_commands_shows_what_changed() {
    let sandbox = suite("test('s', function() shown():commands():assert_matches('frame') end)");
    sandbox.run("test").expect(1, &["there is no such golden"]);
    sandbox.run("test --bless").expect(0, &[]);
    let text = std::fs::read_to_string(sandbox.path("goldens/frame.txt")).unwrap();
    let draw = "  draw [tile]
    /builtins/materials/sprite.material
      tint = 1 1 1 1
      view_proj = 0.0313 0 0 0 0 0.0313 0 0 0 0 -1 0 -1 -1 0 1
      state: blend Add(One, OneMinusSrcAlpha); depth Less; color rgba
      objects: /a#sprite\n";
    assert!(
        text.starts_with("target screen, viewport 0 0 64 64\n  clear color 0 0 0 0, depth 1, stencil 0\n"),
        "{text}"
    );
    assert!(text.contains(draw), "{text}");
    sandbox.write("goldens/frame.txt", text.replace("tint = 1", "tint = 0"));
    sandbox.run("test").expect(1, &["-      tint = 0 1 1 1", "+      tint = 1 1 1 1"]);
}

#[test]
fn hooks_nest_and_tests_share_nothing() {
    let tests = "
        before(function() print('outer before') end)
        after(function() print('outer after') end)
        describe('group', function()
          before(function() print('inner before') end)
          after(function() print('inner after') end)
          test('fails', function() error('on purpose') end)
        end)
        for index = 1, 3 do test('alone ' .. index, function() assert_nil(SEEN); SEEN = true end) end
        test('skipped', function() skip('not today'); error('unreached') end)";
    let order =
        ["outer before", "inner before", "inner after", "outer after"].map(|line| format!("  printed: {line}\n"));
    suite(tests)
        .run("test -j 1")
        .expect(1, &["FAILED a_test.lua: group > fails", &order.concat(), "3 passed, 1 failed, 1 skipped"]);
}

#[test]
fn a_test_that_hangs_fails_alone() {
    let sandbox = suite("test('spins', function() while true do end end)\ntest('fine', function() shown() end)");
    sandbox
        .run("test -j 1 --timeout 5")
        .expect(1, &["FAILED a_test.lua: spins", "stopped after 5s", "1 passed, 1 failed"]);
}

#[test]
#[cfg(unix)]
fn a_test_that_crashes_fails_alone() {
    let sandbox = suite("test('spins', function() while true do end end)\ntest('fine', function() end)");
    // The system kills the worker once it has had two seconds of processor time.
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -c 0; ulimit -t 2; exec \"$0\" test -j 1", env!("CARGO_BIN_EXE_footlight")]);
    let run = Run::of(shell.current_dir(sandbox.path("")).output().unwrap());
    run.expect(1, &["FAILED a_test.lua: spins", "its process crashed", "1 passed, 1 failed"]);
}

#[test]
fn a_broken_file_or_no_test_at_all_exits_1() {
    let sandbox = suite("test('fine', function() end)");
    sandbox.run("test --filter absent").expect(1, &["no test was found"]);
    sandbox.run("test absent").expect(1, &["cannot read absent"]);
    sandbox.write("b_test.lua", "\ntest(");
    sandbox.write("c_test.lua", "test('x', print) test('x', print)");
    sandbox.run("test").expect(1, &["b_test.lua:2", "already a test named", "1 passed, 2 failed"]);
    Sandbox::with(&[("empty_test.lua", "")]).run("test").expect(1, &["no test was found"]);
}

#[test]
fn shards_share_out_every_test_once() {
    let sandbox = suite("for name in pairs({ a = 1, b = 1, c = 1, d = 1, e = 1 }) do test(name, function() end) end");
    let shards: String =
        (1..=3).map(|index| sandbox.run(&format!("test --shard {index}/3")).expect(0, &[]).text).collect();
    for name in ["a", "b", "c", "d", "e"] {
        assert_eq!(shards.matches(&format!("a_test.lua: {name}\n")).count(), 1, "{shards}");
    }
    sandbox.run("test --shard 0/3").expect(2, &[]);
}

#[test]
fn names_and_messages_stay_text_in_both_reports() {
    let name = "<script>alert(\"&\")</script>";
    let sandbox =
        suite(&format!("test('{name}', function() print('\\27]]>') shown():frame():assert_matches('blue') end)"));
    save_golden(&sandbox, |_, _| [0; 4]);
    sandbox.run("test --junit out/junit.xml --report out").expect(1, &[]);

    let xml = std::fs::read_to_string(sandbox.path("out/junit.xml")).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let element = |tag| document.descendants().find(|node| node.has_tag_name(tag)).unwrap();
    assert_eq!(element("testcase").attribute("name"), Some(name));
    assert_eq!(element("testsuites").attribute("failures"), Some("1"));
    assert!(element("failure").attribute("message").unwrap().contains("4096 pixels differ"));

    let html = std::fs::read_to_string(sandbox.path("out/index.html")).unwrap();
    assert!(!html.contains("<script>alert") && html.contains("&#60;script&#62;alert"));
    assert_eq!(html.matches("<img ").count(), 5, "three side by side, and two under the slider");
}

#[test]
fn settings_and_libraries_reach_every_project_and_a_pass_can_show_its_prints() {
    let test = "test('t', function() local host = footlight.open({}) host:step() host:frame():save('shots/a.png')
        host:run([[io.write(require('m'), sys.get_config_string('my.b'), '\\255')]]) end)";
    let sandbox = Sandbox::with(&[("a_test.lua", test), ("lib/m.lua", "return 'from '")]);
    sandbox.run("test --lib lib --config my.b=flags --show-output").expect(0, &["printed: from flags"]);
    assert_eq!(sandbox.image("shots/a.png").dimensions(), (64, 64));
}

#[test]
fn watch_runs_the_tests_again_after_a_save() {
    use std::io::BufRead;

    let sandbox = Sandbox::with(&[("a_test.lua", "test('first', function() end)")]);
    let mut child = sandbox.command("test --watch").stdout(std::process::Stdio::piped()).spawn().unwrap();
    let mut lines = std::io::BufReader::new(child.stdout.take().unwrap()).lines().map_while(Result::ok);
    assert!(lines.any(|line| line.contains("1 passed")));
    sandbox.write("a_test.lua", "test('second', function() end)");
    assert!(lines.any(|line| line.contains("second")));
    child.kill().unwrap();
    child.wait().unwrap();
}
