//! Two sides take turns, and each is given its median round.

use std::process::Command;
use std::time::Instant;

use footlight::{Host, Project};
use image::RgbaImage;

use crate::NO_OP;
use crate::gl::Bare;

const ROUNDS: usize = 61;
const ROUND_SECONDS: f64 = 0.02;

/// Draws the frame of this number, counted from 1, by hand.
type Floor = Box<dyn FnMut(&Bare, u32)>;

pub struct Contest {
    pub host: Host,
    pub bare: Bare,
    pub floor: Floor,
}

pub fn project(name: &str) -> Project {
    Project::open(format!("benches/projects/{name}"))
        .config("footlight.remember_shaders", "0")
        .config("footlight.draw_every_frame", "1")
}

pub fn draw(host: &mut Host) {
    host.step().unwrap();
    host.finish().unwrap();
}

/// The seconds that a call of each takes.
pub fn times<const N: usize>(sides: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut rounds = [[0.0; ROUNDS]; N];
    for (round, side) in (0..ROUNDS).flat_map(|round| (0..N).map(move |side| (round, side))) {
        // The first call brings its data back into the caches.
        sides[side]();
        let started = Instant::now();
        let mut calls = 0;
        while started.elapsed().as_secs_f64() < ROUND_SECONDS {
            sides[side]();
            calls += 1;
        }
        rounds[side][round] = started.elapsed().as_secs_f64() / f64::from(calls);
    }
    rounds.map(|mut times| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1)
}

/// Fails unless they show the same, to within how edges and filters round.
pub fn assert_alike(ours: &RgbaImage, theirs: &RgbaImage) {
    let differs =
        |(a, b): (&image::Rgba<u8>, &image::Rgba<u8>)| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 8);
    let wrong = ours.pixels().zip(theirs.pixels()).filter(|&pair| differs(pair)).count();
    let all = ours.pixels().len();
    assert!(ours.dimensions() == theirs.dimensions() && wrong < all / 1000, "{wrong} of {all} pixels differ");
    assert!(
        ours.pixels().filter(|&pixel| differs((pixel, &ours[(0, 0)]))).count() > all / 50,
        "the picture is nearly blank"
    );
}

pub fn compare(Contest { host, bare, floor }: &mut Contest) {
    (0..3).for_each(|_| draw(host));
    bare.make_current();
    floor(bare, 3);
    let theirs = bare.picture();
    assert_alike(&host.frame().unwrap().to_image(), &theirs);
}

pub fn time(name: &str, Contest { mut host, bare, mut floor }: Contest) {
    let mut frames = 1..;
    let mut by_hand = || {
        bare.make_current();
        floor(&bare, frames.next().unwrap());
        bare.finish();
    };
    let [ours, theirs] = times([&mut || draw(&mut host), &mut by_hand]);
    report(name, ours, "bare GL", theirs);
}

pub fn race(name: &str, mut contest: Contest) {
    compare(&mut contest);
    time(name, contest);
}

pub fn report(name: &str, ours: f64, peer: &str, theirs: f64) {
    println!("{name:<42} {:>8.3} ms   {peer:<10} {:>8.3} ms   {:.3}x", ours * 1e3, theirs * 1e3, ours / theirs);
}

/// Times a whole program, from outside.
pub fn seconds(mut command: Command, is_no_op: bool) -> f64 {
    let started = Instant::now();
    let output = command.envs(is_no_op.then_some((NO_OP, "true"))).output().expect("the program is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    started.elapsed().as_secs_f64()
}

pub fn best_of_three(command: impl Fn() -> Command, is_no_op: bool) -> f64 {
    (0..3).map(|_| seconds(command(), is_no_op)).fold(f64::MAX, f64::min)
}
