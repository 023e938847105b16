//! `footlight run`, driven as a user drives it.

use std::process::Command;

use crate::display::Desktop;
use crate::sandbox::{Sandbox, dot_project};

const WHITE: [u8; 3] = [255; 3];
const ERROR_PANEL: [u8; 3] = [96, 16, 24];

const SCRIPT: &str = "function init(self)
  msg.post('.', 'acquire_input_focus')
  window.set_listener(function(_, _, size) print('window ' .. size.width .. 'x' .. size.height) end)
end
function update(self) self.frames = (self.frames or 0) + 1 end
function on_reload(self) print('frames ' .. self.frames) end
function on_input(self, id, action)
  if action.pressed and id == hash('jump') then print('jump') end
  if action.pressed and id == hash('click') then go.set_position(vmath.vector3(action.x, action.y, 0)) end
  if action.pressed and id == hash('grow') then msg.post('@render:', 'resize', { width = 480, height = 360 }) end
end";

/// A white square of 80 pixels in the middle of 400x300, on blue.
fn project() -> Sandbox {
    let sandbox = dot_project();
    sandbox.edit(
        "game.project",
        "width = 16\nheight = 16",
        "width = 400\nheight = 300\n[render]\nclear_color_blue = 1",
    );
    sandbox.edit("main.collection", "x: 8 y: 8 }", "x: 200 y: 150 } scale3 { x: 10 y: 10 z: 1 }");
    sandbox.write("dot.script", SCRIPT);
    let bindings = "key_trigger { input: KEY_SPACE action: 'jump' } key_trigger { input: KEY_G action: 'grow' }
        mouse_trigger { input: MOUSE_BUTTON_LEFT action: 'click' }";
    sandbox.write("input/game.input_binding", bindings);
    sandbox
}

fn open(sandbox: &Sandbox) -> Desktop {
    let mut desktop = Desktop::running(sandbox.command("run"));
    desktop.wait_for_pixel(200, 150, WHITE);
    desktop
}

#[test]
fn it_shows_the_pixels_of_render_at_any_size() {
    let sandbox = project();
    let mut desktop = open(&sandbox);
    sandbox.run("render").expect(0, &[]);
    desktop.wait_for_picture(&sandbox.image("frame.png"));

    desktop.act("windowsize 640 400");
    desktop.wait_for_text("window 640x400");
    sandbox.run("render --size 640x400").expect(0, &[]);
    desktop.wait_for_picture(&sandbox.image("frame.png"));

    desktop.act("key F12");
    desktop.wait_for_text("wrote screenshot-1.png");
    assert!(sandbox.image("screenshot-1.png") == sandbox.image("frame.png"));

    desktop.act("key g");
    desktop.wait_for_pixel(500, 100, [0; 3]);
}

#[test]
fn a_dense_display_gets_more_pixels_if_the_project_asks() {
    for (is_sharp, size) in [(0, (400, 300)), (1, (800, 600))] {
        let sandbox = project();
        let mut command = sandbox.command(&format!("run --config display.high_dpi={is_sharp}"));
        command.env("WINIT_X11_SCALE_FACTOR", "2");
        let mut desktop = Desktop::running(command);
        desktop.wait_for_pixel(400, 300, WHITE);
        desktop.act("key F12");
        desktop.wait_for_text("wrote");
        assert_eq!(sandbox.image("screenshot-1.png").dimensions(), size);
    }
}

#[test]
fn keys_and_the_mouse_reach_scripts() {
    let sandbox = project();
    let mut desktop = open(&sandbox);
    desktop.act("key space");
    desktop.wait_for_text("jump");
    desktop.act("mousemove 60 50 click 1");
    desktop.wait_for_pixel(60, 50, WHITE);
    desktop.act("key F3");
    desktop.wait_for_pixel(2, 297, [16, 16, 24]);
}

#[test]
fn a_shader_is_edited_broken_and_mended() {
    let sandbox = project();
    let mut desktop = open(&sandbox);
    sandbox.write("tint.glsl", "#define TINT vec4(1.0, 0.0, 0.0, 1.0)");
    desktop.wait_for_pixel(200, 185, [255, 0, 0]);

    sandbox.edit("dot.fp", "* TINT", "* TONT");
    desktop.wait_for_pixel(1, 1, ERROR_PANEL);
    desktop.wait_for_text("dot.fp:6");
    assert_eq!(desktop.screenshot()[(200, 185)].0, [255, 0, 0]);

    // As an editor does that saves by rename.
    sandbox.write("dot.fp~", sandbox.text("dot.fp").replace("TONT", "TINT.grba"));
    std::fs::rename(sandbox.path("dot.fp~"), sandbox.path("dot.fp")).unwrap();
    desktop.wait_for_pixel(200, 185, [0, 255, 0]);
    desktop.wait_for_pixel(1, 1, [0, 0, 255]);
}

#[test]
fn a_pause_holds_the_frame_and_a_step_runs_one() {
    let sandbox = project();
    sandbox.write("dot.script", "function update(self) self.n = (self.n or 0) + 1 print('frame ' .. self.n) end");
    let mut desktop = open(&sandbox);
    // A screenshot shows that the keys before it have been handled.
    let mut frames_after = |keys: &str, number: u32| {
        desktop.act(&format!("key --delay 300 {keys} F12"));
        desktop.wait_for_text(&format!("screenshot-{number}"));
        desktop.log().matches("frame ").count()
    };
    let paused_at = frames_after("F6", 1);
    assert_eq!(frames_after("a", 2), paused_at);
    desktop.act("key F7");
    desktop.wait_for_text(&format!("frame {}", paused_at + 1));
    desktop.act("key F12");
    desktop.wait_for_text("screenshot-3");
    assert_eq!(desktop.log().matches("frame ").count(), paused_at + 1);
}

#[test]
fn a_lost_context_reaches_the_listener_and_is_recovered() {
    let sandbox = project();
    let listening = "require('footlight.default')
        local start = init
        function init(self) start(self) render.set_listener(function(_, event) print('context ' .. event) end) end";
    sandbox.write("main.render_script", listening);
    let mut desktop = open(&sandbox);
    desktop.act("key F9");
    desktop.wait_for_text("context 0\ncontext 1");
    desktop.act("mousemove 60 50 click 1");
    desktop.wait_for_pixel(60, 50, WHITE);
}

#[test]
fn the_example_draws_into_a_window_of_its_own() {
    let sandbox = project();
    assert!(Command::new(env!("CARGO")).args(["build", "--quiet", "--example", "embed"]).status().unwrap().success());
    let mut command =
        Command::new(std::path::Path::new(env!("CARGO_BIN_EXE_footlight")).with_file_name("examples/embed"));
    command.arg(sandbox.path("")).env("FOOTLIGHT_CACHE_DIR", sandbox.path("cache"));
    let mut desktop = Desktop::running(command);
    desktop.wait_for_pixel(400, 300, WHITE);
    desktop.wait_for_pixel(10, 10, [0, 0, 255]);
}

#[test]
fn what_is_played_is_recorded_as_a_test_that_passes() {
    let sandbox = project();
    sandbox.edit("dot.script", "print('jump')", "sys.exit(0)");
    let mut desktop = Desktop::running(sandbox.command("run --record tests/click_test.lua"));
    desktop.wait_for_pixel(200, 150, WHITE);
    desktop.act("mousemove 60 60");
    desktop.act("click 1");
    desktop.wait_for_pixel(60, 60, WHITE);
    desktop.act("key space");
    desktop.wait_for_text("wrote tests/click_test.lua");
    sandbox.run("test").expect(0, &["1 passed"]);
    sandbox.edit("tests/click_test.lua", "mouse(60, 60)", "mouse(300, 60)");
    sandbox.run("test").expect(1, &["1 failed"]);
}
