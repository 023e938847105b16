//! What footlight writes is written whole or not at all.
#![cfg(unix)]

use std::process::Command;

use crate::sandbox::{Run, Sandbox};

/// Runs with a limit of 512 bytes on each file, which is as good as a disk that fills while one is written.
/// Unless the shell ignores it, the signal for that kills the process in the middle of the write.
fn run_cramped(sandbox: &Sandbox, trap: &str, arguments: &str) -> Run {
    let script = format!("{trap} ulimit -f 1; exec \"$0\" {arguments}");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_footlight")]).current_dir(sandbox.path(""));
    Run::of(command.env_remove("CI").env("MESA_SHADER_CACHE_DISABLE", "true").output().unwrap())
}

#[test]
fn a_write_that_fails_or_is_cut_short_leaves_the_old_file() {
    let noise = "local rows = {} for y = 1, 40 do rows[y] = {} for x = 1, 40 do
        rows[y][x] = ('#%03x'):format(math.random(0, 4095)) end end
      test('t', function() local host = footlight.open({ objects = { { pixels = rows } } })
        host:step() host:frame():assert_matches('a') end)";
    let files = [
        ("game.project", ""),
        ("a_test.lua", noise),
        ("frame.png", "old"),
        ("frame.html", "old"),
        ("goldens/a.png", "old"),
    ];
    let sandbox = Sandbox::with(&files);
    for (arguments, file) in [("render", "frame.png"), ("inspect", "frame.html"), ("test --bless", "goldens/a.png")] {
        run_cramped(&sandbox, "trap '' XFSZ;", arguments).expect(1, &["cannot write", file]);
        assert_ne!(run_cramped(&sandbox, "", arguments).code, Some(0));
        assert_eq!(sandbox.text(file), "old");
    }
}
