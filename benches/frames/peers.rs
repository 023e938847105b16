//! The same pictures by LÖVE and by Ren'Py, which run under Xvfb. Whole programs are timed from outside: a frame
//! costs a long run less a run of one frame.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::NO_OP;
use crate::measure::{assert_alike, report};

/// Its name, how many sprites, LÖVE's ways to draw them, how many frames, and whether the driver is the no-op one.
const RACES: [(&str, u32, &[&str], u32, bool); 5] = [
    ("start to first PNG", 1, &["draw"], 1, false),
    ("10,000 moving sprites", 10_000, &["draw", "batch"], 40, false),
    ("10,000 moving sprites, CPU work", 10_000, &["draw", "batch"], 1000, true),
    ("100,000 moving sprites, CPU work", 100_000, &["draw", "batch"], 100, true),
    ("100,000 still sprites, CPU work", 100_000, &["still"], 20_000, true),
];

struct Track<'a> {
    display: String,
    folder: &'a Path,
}

impl Track<'_> {
    fn footlight(&self, project: &str, count: u32, moves: bool, frames: u32) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_footlight"));
        command.args(["render", &format!("benches/projects/{project}"), "--frame", &frames.to_string()]);
        command.args(["--config", "footlight.draw_every_frame=1"]);
        command.args([
            "--config",
            &format!("bench.count={count}"),
            "--config",
            &format!("bench.moving={}", u8::from(moves)),
        ]);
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

fn seconds(mut command: Command, is_no_op: bool) -> f64 {
    let started = Instant::now();
    let output = command.envs(is_no_op.then_some((NO_OP, "true"))).output().expect("love is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    started.elapsed().as_secs_f64()
}

/// Where there is one frame, it is the whole run that counts.
fn frame_seconds(command: impl Fn(u32) -> Command, frames: u32, is_no_op: bool) -> f64 {
    let best = |frames| (0..3).map(|_| seconds(command(frames), is_no_op)).fold(f64::MAX, f64::min);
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

    for (name, count, ways, frames, is_no_op) in RACES {
        let moves = ways != ["still"];
        seconds(track.footlight("sprites", 2000, moves, 5), false);
        let love = ways.iter().map(|way| {
            seconds(track.love(way, 2000, 5), false);
            track.compare_pictures();
            frame_seconds(|frames| track.love(way, count, frames), frames, is_no_op)
        });
        let theirs = love.fold(f64::MAX, f64::min);
        report(
            name,
            frame_seconds(|frames| track.footlight("sprites", count, moves, frames), frames, is_no_op),
            "LÖVE",
            theirs,
        );
    }

    let theirs = track.renpy();
    seconds(track.footlight("tree", 1000, true, 5), false);
    track.compare_pictures();
    report(
        "1,000 moving transforms",
        frame_seconds(|frames| track.footlight("tree", 1000, true, frames), 200, false),
        "Ren'Py",
        theirs,
    );
    let _ = (server.kill(), server.wait());
}
