//! The same pictures by LÖVE and by Ren'Py, which run under Xvfb. Whole programs are timed from outside: a frame
//! costs a long run less a run of one frame.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::measure::{assert_alike, best_of_three, report, seconds};

/// What the sprites do in each frame.
#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Still,
    Moving,
    /// They move, and one in a hundred is born, dies or changes its depth. LÖVE draws them all anew in any case.
    Churning,
}

/// Its name, how many sprites, what they do, how many frames, and whether the driver is the no-op one.
const RACES: [(&str, u32, Motion, u32, bool); 6] = [
    ("start to first PNG", 1, Motion::Moving, 1, false),
    ("10,000 moving sprites", 10_000, Motion::Moving, 40, false),
    ("10,000 moving sprites, CPU work", 10_000, Motion::Moving, 1000, true),
    ("100,000 moving sprites, CPU work", 100_000, Motion::Moving, 100, true),
    ("the same with 1% churn, CPU work", 100_000, Motion::Churning, 100, true),
    ("100,000 still sprites, CPU work", 100_000, Motion::Still, 20_000, true),
];

struct Track<'a> {
    display: String,
    folder: &'a Path,
}

impl Track<'_> {
    fn footlight(&self, project: &str, count: u32, motion: Motion, frames: u32) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_footlight"));
        command.args(["render", &format!("benches/projects/{project}"), "--frame", &frames.to_string()]);
        let [moves, churns] = [motion != Motion::Still, motion == Motion::Churning].map(u32::from);
        for (key, value) in [
            ("footlight.draw_every_frame", 1),
            ("bench.count", count),
            ("bench.moving", moves),
            ("bench.churn", churns),
        ] {
            command.args(["--config", &format!("{key}={value}")]);
        }
        command.arg("-o").arg(self.folder.join("ours.png"));
        command
    }

    fn love(&self, way: &str, count: u32, frames: u32) -> Command {
        let mut command = Command::new("love");
        command
            .args(["benches/peers/love", way, &count.to_string(), &frames.to_string()])
            .arg(self.folder.join("theirs.png"));
        command.env("DISPLAY", &self.display);
        command
    }

    /// It writes into its own folder, so it gets a copy.
    fn renpy(&self) -> f64 {
        std::fs::create_dir_all(self.folder.join("game")).unwrap();
        for name in ["game/script.rpy", "game/dot.png"] {
            std::fs::copy(Path::new("benches/peers/renpy").join(name), self.folder.join(name)).unwrap();
        }
        let mut command = Command::new("renpy");
        command
            .arg(self.folder)
            .env("HOME", self.folder)
            .env("PICTURE", self.folder.join("theirs.png"))
            .env("DISPLAY", &self.display);
        command.env("PATH", std::env::var("PATH").unwrap() + ":/usr/games");
        command.envs([
            ("SDL_AUDIODRIVER", "dummy"),
            ("RENPY_RENDERER", "gl2"),
            ("RENPY_GL_VSYNC", "0"),
            ("RENPY_SIMPLE_EXCEPTIONS", "1"),
        ]);
        // As in footlight, because llvmpipe's anisotropic filter is slow and blurs.
        command.env("MESA_EXTENSION_OVERRIDE", "-GL_EXT_texture_filter_anisotropic -GL_ARB_texture_filter_anisotropic");
        let printed = String::from_utf8(command.output().expect("renpy is installed").stdout).unwrap();
        printed.lines().find_map(|line| line.strip_prefix("seconds ")?.parse().ok()).expect(&printed)
    }

    fn compare_pictures(&self) {
        let [ours, theirs] =
            ["ours.png", "theirs.png"].map(|name| image::open(self.folder.join(name)).unwrap().into_rgba8());
        assert_alike(&ours, &theirs);
    }
}

/// Where there is one frame, it is the whole run that counts.
fn frame_seconds(command: impl Fn(u32) -> Command, frames: u32, is_no_op: bool) -> f64 {
    let best = |frames| best_of_three(|| command(frames), is_no_op);
    if frames == 1 { best(1) } else { (best(frames) - best(1)) / f64::from(frames - 1) }
}

pub fn run() {
    let mut server = Command::new("Xvfb");
    server
        .args(["-displayfd", "1", "-nolisten", "tcp", "-terminate", "60", "-screen", "0", "1600x1000x24"])
        .stdout(Stdio::piped());
    let mut server = server.spawn().expect("Xvfb is installed");
    let folder = tempfile::tempdir().unwrap();
    let mut number = String::new();
    BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
    let track = Track { display: format!(":{}", number.trim()), folder: folder.path() };

    for (name, count, motion, frames, is_no_op) in RACES {
        let ways: &[&str] = if motion == Motion::Still { &["still"] } else { &["draw", "batch"] };
        // A new depth changes which of two sprites is on top, so the pictures are compared without churn.
        let shown = if motion == Motion::Churning { Motion::Moving } else { motion };
        seconds(track.footlight("sprites", 2000, shown, 5), false);
        let love = ways.iter().map(|way| {
            seconds(track.love(way, 2000, 5), false);
            track.compare_pictures();
            frame_seconds(|frames| track.love(way, count, frames), frames, is_no_op)
        });
        let theirs = love.fold(f64::MAX, f64::min);
        report(
            name,
            frame_seconds(|frames| track.footlight("sprites", count, motion, frames), frames, is_no_op),
            "LÖVE",
            theirs,
        );
    }

    let theirs = track.renpy();
    seconds(track.footlight("tree", 1000, Motion::Moving, 5), false);
    track.compare_pictures();
    report(
        "1,000 moving transforms",
        frame_seconds(|frames| track.footlight("tree", 1000, Motion::Moving, frames), 200, false),
        "Ren'Py",
        theirs,
    );
    let _ = (server.kill(), server.wait());
}
