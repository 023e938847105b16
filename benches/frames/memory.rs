//! How much memory a large scene takes, and whether a long run takes more.

use footlight::{Host, Project};

use crate::measure::{draw, project};

/// A figure of this process, in MiB. Only Linux has them.
fn status(name: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kib = status.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().nth(1)?.parse::<f64>().ok());
    kib.unwrap() / 1024.0
}

pub fn million_sprites() {
    let mut host = Host::new(&project("sprites").config("bench.count", "1000000")).unwrap();
    (0..3).for_each(|_| draw(&mut host));
    assert_eq!(host.stats().models, 1_000_000);
    println!("a million moving sprites: {:.0} MiB at the most, the driver's included", status("VmHWM"));
}

pub fn long_run() {
    let mut host = Host::new(&Project::open("samples/basic").size(32, 18)).unwrap();
    for (frames, total) in [(10_000, "10,000"), (90_000, "100,000")] {
        (0..frames).for_each(|_| draw(&mut host));
        println!(
            "samples/basic after {total} frames: {:.1} MiB, {} GL objects",
            status("VmRSS"),
            host.memory().gl_objects
        );
    }
}
