//! What a long run takes, the driver's share included. Only Linux tells.
#![cfg(target_os = "linux")]

use std::time::Duration;

use crate::sandbox::Sandbox;

/// Mesa's no-op driver queues its work as the drivers of real GPUs do.
fn most_mib_in(frames: u32) -> u32 {
    let sandbox = Sandbox::with(&[]);
    let project = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/projects/sprites");
    let arguments = format!("render --config bench.count=20000 --config bench.moving=10 --frame {frames}");
    let mut child = sandbox.command(&arguments).arg(project).env("GALLIUM_NOOP", "true").spawn().unwrap();
    let mut most_kib = None;
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
        most_kib = most_kib.max(peak.map(|kib| kib.parse::<u32>().unwrap()));
        std::thread::sleep(Duration::from_millis(2));
    }
    assert!(child.wait().unwrap().success());
    most_kib.unwrap() / 1024
}

#[test]
fn frames_that_nobody_reads_do_not_pile_up_in_the_driver() {
    // Each frame sends 1.5 MiB of vertices.
    let few = most_mib_in(5);
    let many = most_mib_in(100);
    assert!(many < few + 40, "{few} MiB became {many}");
}
