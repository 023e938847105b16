//! An Xvfb server, and a program that runs on it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbImage;

use crate::sandbox::Sandbox;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

pub struct Desktop {
    program: Process,
    _server: Process,
    name: String,
    files: Sandbox,
}

impl Desktop {
    /// With no window manager, the program's window is at the top left.
    pub fn running(mut program: Command) -> Self {
        let files = Sandbox::with(&[]);
        let mut name = ":".to_owned();
        let mut server = Command::new("Xvfb");
        server
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1024x768x24", "-fbdir"])
            .arg(files.path(""));
        let mut server = Process(server.stdout(Stdio::piped()).spawn().expect("Xvfb is installed"));
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut name).unwrap();
        let name = name.trim().to_owned();
        let log = std::fs::File::create(files.path("log")).unwrap();
        program.env("DISPLAY", &name).env_remove("WAYLAND_DISPLAY").stdout(log.try_clone().unwrap()).stderr(log);
        if !program.get_envs().any(|(key, _)| key == "WINIT_X11_SCALE_FACTOR") {
            program.env("WINIT_X11_SCALE_FACTOR", "1");
        }
        Self { program: Process(program.spawn().unwrap()), _server: server, name, files }
    }

    /// Runs xdotool's commands on the program's window.
    pub fn act(&self, commands: &str) {
        let mut xdotool = Command::new("xdotool");
        xdotool.args(["search", "--sync", "--onlyvisible", "--name", "footlight|winit", "windowfocus", "--sync"]);
        let (on_window, rest) = commands.split_at(if commands.starts_with("window") { commands.len() } else { 0 });
        assert!(xdotool.args(on_window.split_whitespace()).env("DISPLAY", &self.name).status().unwrap().success());
        // Without a window to send them to, keys and buttons go through the server, as a user's do.
        assert!(
            rest.is_empty()
                || Command::new("xdotool").args(rest.split(' ')).env("DISPLAY", &self.name).status().unwrap().success()
        );
    }

    /// What the program has printed.
    pub fn log(&self) -> String {
        self.files.text("log")
    }

    /// The server keeps its screen in a file of the XWD format.
    pub fn screenshot(&self) -> RgbImage {
        let file = std::fs::read(self.files.path("Xvfb_screen0")).unwrap();
        let header = |index: usize| u32::from_be_bytes(file[4 * index..][..4].try_into().unwrap());
        let first_pixel = header(0) + 12 * header(19);
        let row_length = header(12);
        RgbImage::from_fn(header(4), header(5), |x, y| {
            let pixel = &file[(first_pixel + y * row_length + 4 * x) as usize..];
            [pixel[2], pixel[1], pixel[0]].into()
        })
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(
                started.elapsed() < PATIENCE && self.program.0.try_wait().unwrap().is_none(),
                "{what}\n{}",
                self.log()
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    #[track_caller]
    pub fn wait_for_pixel(&mut self, x: u32, y: u32, color: [u8; 3]) {
        self.wait_until(&format!("({x}, {y}) is not {color:?}"), |desktop| desktop.screenshot()[(x, y)].0 == color);
    }

    #[track_caller]
    pub fn wait_for_text(&mut self, text: &str) {
        self.wait_until(&format!("{text:?} was not printed"), |desktop| desktop.log().contains(text));
    }

    #[track_caller]
    pub fn wait_for_picture(&mut self, picture: &image::RgbaImage) {
        let is_shown =
            |screen: RgbImage| picture.enumerate_pixels().all(|(x, y, pixel)| pixel.0[..3] == screen[(x, y)].0);
        self.wait_until("the window shows another picture", |desktop| is_shown(desktop.screenshot()));
    }
}
