use crate::sandbox::{Run, Sandbox, dot_project};

const SETTINGS: &str = "[display]\nwidth = 12\nheight = 8\n[render]\nclear_color_red = 1\n";
const COUNTER: &str = "function update(self)
    self.frame = (self.frame or 0) + 1
    render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(self.frame / 5, require('shade'), 0, 0.4) })
end";

#[test]
fn it_saves_an_opaque_frame_of_the_projects_size() {
    let sandbox = Sandbox::with(&[("game.project", SETTINGS)]);
    sandbox.run("render -o out/a.png").expect(0, &[]);
    let image = sandbox.image("out/a.png");
    assert_eq!((image.dimensions(), image[(11, 7)].0), ((12, 8), [255, 0, 0, 255]));
}

#[test]
fn options_choose_the_frame_size_settings_script_and_libraries() {
    let sandbox = Sandbox::with(&[
        ("game/game.project", SETTINGS),
        ("my.render_script", COUNTER),
        ("lib/shade.lua", "return 0.4"),
    ]);
    sandbox.run("render game --script my.render_script --lib lib --frame 3 --size 5x4 --alpha").expect(0, &[]);
    let image = sandbox.image("frame.png");
    assert_eq!((image.dimensions(), image[(0, 0)].0), ((5, 4), [153, 102, 0, 102]));

    sandbox.run("render game --config render.clear_color_blue=1 --config display.width=3").expect(0, &[]);
    let image = sandbox.image("frame.png");
    assert_eq!((image.dimensions(), image[(0, 0)].0), ((3, 8), [255, 0, 255, 255]));
}

#[test]
fn a_script_error_shows_its_line_once_and_exits_1() {
    let script = "function update()\n  render.set_view(3)\nend";
    let sandbox = Sandbox::with(&[("game.project", SETTINGS), ("a.render_script", script)]);
    let run = sandbox.run("render --script a.render_script --frame 3");
    let run = run
        .expect(1, &["a.render_script:2", "2 |   render.set_view(3)", "must be a matrix4", "render.set_view(matrix)"]);
    assert_eq!(run.text.matches("error").count(), 1);
}

#[test]
fn a_fault_in_the_project_exits_1_and_bad_usage_exits_2() {
    let sandbox = Sandbox::with(&[("bad/game.project", "[display]\nwidth = wide")]);
    sandbox.run("render").expect(1, &["is not a folder with a game.project"]);
    sandbox.run("render bad").expect(1, &["game.project:2", "display.width is \"wide\""]);
    for usage in ["render --size 5", "render --frame 0", "render --config width", "paint"] {
        sandbox.run(usage).expect(2, &[]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_machine_with_no_driver_is_told_what_to_install() {
    let sandbox = Sandbox::with(&[("game.project", SETTINGS)]);
    let output = sandbox.command("render").env("__EGL_VENDOR_LIBRARY_FILENAMES", sandbox.path("none.json")).output();
    Run::of(output.unwrap()).expect(1, &["apt install libegl1"]);
}

#[test]
fn the_parts_that_were_used_are_remembered_outside_the_project() {
    let script = "function init() compositor.show(compositor.solid('#fff')) end
        function update() if sys.get_config_int('my.draw') == 1 then render.draw(render.predicate({ 'tile' })) end end";
    let sandbox = Sandbox::with(&[("game/game.project", SETTINGS), ("game/a.render_script", script)]);
    let compiles_solid = |more: &str| {
        let run =
            sandbox.run(&format!("render game --script game/a.render_script --config footlight.log_shaders=1{more}"));
        run.expect(0, &[]).text.contains("the program of renpy.geometry + renpy.solid")
    };
    assert_eq!(["", " --config my.draw=1", ""].map(compiles_solid), [false, true, true]);
    assert_eq!(std::fs::read_dir(sandbox.path("game")).unwrap().count(), 2);

    let mut cached = std::fs::read_dir(sandbox.path("cache")).unwrap().map(|entry| entry.unwrap().path());
    let list = cached.find(|path| path.is_file()).unwrap();
    let stale =
        std::fs::read_to_string(&list).unwrap().replace("renpy.solid", "long.gone") + "/gone.material\trenpy.solid\n";
    for contents in [stale.as_bytes(), b"\xff\x00 damaged"] {
        std::fs::write(&list, contents).unwrap();
        assert!(!compiles_solid(""));
    }
}

#[test]
fn a_lone_render_script_gets_objects_under_the_usual_tags() {
    let script = "function update()
        render.set_projection(vmath.matrix4_orthographic(0, render.get_width(), 0, render.get_height(), -1, 1))
        render.draw(render.predicate({ sys.get_config(require('key')) }))
    end";
    let sandbox = Sandbox::with(&[("my/a.render_script", script), ("my/key.lua", "return 'my.tag'")]);
    for (tag, is_there) in [("tile", true), ("model", true), ("particle", true), ("gui", true), ("other", false)] {
        sandbox.run(&format!("render my/a.render_script --config my.tag={tag}")).expect(0, &[]);
        assert_eq!(sandbox.image("frame.png").pixels().any(|pixel| pixel[0] > 0), is_there, "{tag}");
    }
}

#[test]
fn a_kept_program_draws_the_same_and_a_damaged_one_is_compiled_again() {
    let sandbox = dot_project();
    let draw = || {
        sandbox.run("render").expect(0, &[]);
        sandbox.image("frame.png")
    };
    let compiled = draw();
    // Not every driver gives its programs out.
    let Ok(folder) = std::fs::read_dir(sandbox.path("cache/programs")) else { return };
    let kept: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    let written_at = || kept.iter().map(|path| path.metadata().unwrap().modified().unwrap()).collect::<Vec<_>>();
    let before = written_at();
    assert_eq!((draw(), written_at()), (compiled.clone(), before));

    for damaged_byte in [0, 200] {
        for path in &kept {
            let mut bytes = std::fs::read(path).unwrap();
            bytes[damaged_byte] ^= 0xff;
            std::fs::write(path, bytes).unwrap();
        }
        let before = written_at();
        assert_eq!(draw(), compiled);
        assert_ne!(written_at(), before);
    }
}
