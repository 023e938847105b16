//! Frames beside bare GL, LÖVE and Ren'Py, and at two scales. `cargo bench --bench frames -- SECTION` runs one.

mod bloom;
mod dots;
mod gl;
mod growth;
mod measure;
mod memory;
mod models;
mod peers;
mod reach;
mod scale;

use std::process::{Command, ExitCode};

/// As in the `footlight` command.
#[global_allocator]
static ALLOCATOR: footlight::Allocator = footlight::Allocator;

/// Mesa's driver that draws nothing, which leaves the work that would bound a machine with a real GPU.
const NO_OP: &str = "GALLIUM_NOOP";

/// Each has a process of its own, with the real driver or with the no-op one.
const SECTIONS: [(&str, bool, fn()); 10] = [
    ("floors", false, whole_frames),
    ("floors", true, cpu_work),
    ("peers", false, peers::run),
    ("reach", false, reach::late_frames),
    ("reach", false, reach::game_test),
    ("scale", true, scale::run),
    ("scale", true, growth::run),
    ("cliffs", true, scale::cliffs),
    ("memory", false, memory::million_sprites),
    ("memory", false, memory::long_run),
];

fn whole_frames() {
    measure::race("10,000 moving sprites", dots::sprites(10_000));
    measure::race("1,000 moving transforms", dots::tree());
    measure::race("a bloom chain", bloom::both());
    // These are timed without the rasteriser, and have to show the right picture here.
    measure::compare(&mut models::both(false));
    measure::compare(&mut models::both(true));
}

fn cpu_work() {
    measure::time("100,000 moving sprites, CPU work", dots::sprites(100_000));
    measure::time("10,000 models, CPU work", models::both(false));
    measure::time("the same, both sorted in each frame", models::both(true));
}

fn main() -> ExitCode {
    if let Ok(index) = std::env::var("SECTION") {
        SECTIONS[index.parse::<usize>().unwrap()].2();
        return ExitCode::SUCCESS;
    }
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let chosen = SECTIONS
        .iter()
        .enumerate()
        .filter(|(_, (name, ..))| wanted.is_empty() || wanted.iter().any(|word| word == name));
    let failures = chosen.filter(|&(index, &(_, is_no_op, _))| {
        let mut section = Command::new(std::env::current_exe().unwrap());
        !section.env("SECTION", index.to_string()).envs(is_no_op.then_some((NO_OP, "true"))).status().unwrap().success()
    });
    ExitCode::from(u8::from(failures.count() > 0))
}
