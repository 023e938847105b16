//! 200 small tests against 200 runs of `footlight render` on the same project.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const COUNT: usize = 200;
const PROJECT: [(&str, &str); 4] = [
    ("game.project", "[bootstrap]\nmain_collection = /main.collectionc\n[display]\nwidth = 64\nheight = 64"),
    ("main.collection", r#"name: "main" instances { id: "a" prototype: "/a.go" position { x: 32 y: 32 } }"#),
    ("a.go", r#"components { id: "sprite" component: "/a.sprite" }"#),
    ("a.sprite", r#"textures { texture: "/builtins/graphics/particle_blob.tilesource" } default_animation: "anim""#),
];
const TEST: &str = r##"function()
  local host = footlight.open({ project = "." })
  host:step(1)
  host:frame():assert_pixel(32, 32, "#fff", 3)
end"##;

fn seconds(folder: &Path, arguments: &[&str], times: usize) -> f64 {
    let started = Instant::now();
    for _ in 0..times {
        let mut command = Command::new(env!("CARGO_BIN_EXE_footlight"));
        let status = command.args(arguments).current_dir(folder).stdout(Stdio::null()).status();
        assert!(status.is_ok_and(|status| status.success()), "footlight {arguments:?} failed");
    }
    started.elapsed().as_secs_f64()
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let tests = format!("for index = 1, {COUNT} do test(tostring(index), {TEST}) end");
    for (name, text) in PROJECT.into_iter().chain([("a_test.lua", &*tests)]) {
        std::fs::write(folder.path().join(name), text)?;
    }
    // Fills the driver's own cache of shaders, which both sides then have.
    seconds(folder.path(), &["render"], 1);
    let renders = seconds(folder.path(), &["render"], COUNT);
    println!("{COUNT} runs of `footlight render`: {renders:.2} s");
    for arguments in [&["test"][..], &["test", "--jobs", "1"]] {
        let tests = seconds(folder.path(), arguments, 1);
        println!("{COUNT} tests by `footlight {}`: {tests:.2} s, {:.3}x", arguments.join(" "), tests / renders);
    }
    Ok(())
}
