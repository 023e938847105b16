//! How soon a late frame, or the verdict on a game, is reached when the frames before it are not looked at.

use std::process::Command;

use crate::measure::{best_of_three, report};

const EVERY_FRAME: [&str; 2] = ["--config", "footlight.draw_every_frame=1"];

fn footlight<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_footlight"));
    command.args(arguments);
    command
}

/// The floor is 300 frames of CPU work, and one frame of pixels.
pub fn late_frames() {
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("frame.png");
    for sample in ["samples/bloom", "samples/deferred", "samples/shadows"] {
        let best = |frame, flags: &[&str], is_no_op| {
            let arguments = [&["render", sample, "--frame", frame, "-o", picture.to_str().unwrap()], flags].concat();
            best_of_three(|| footlight(arguments.iter().copied()), is_no_op)
        };
        let floor = best("300", &EVERY_FRAME, true) + best("1", &[], false);
        report(&format!("frame 300 of {sample}"), best("300", &[], false), "floor", floor);
    }
}

/// `GAME_TEST` names the test of any game, with the arguments that it needs, in place of the sample's.
pub fn game_test() {
    let test = std::env::var("GAME_TEST").unwrap_or("samples/platformer".to_owned());
    let best = |flags: &[&str]| {
        best_of_three(|| footlight(["test"].into_iter().chain(test.split(' ')).chain(flags.iter().copied())), false)
    };
    report("a game's test", best(&[]), "all drawn", best(&EVERY_FRAME));
}
