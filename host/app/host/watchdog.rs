//! A thread that notices a project which runs away. Nothing can stop a compiled loop from within.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use footlight_base::{Diagnostic, Limit};
use footlight_lua::Watch;

use crate::error::{Problem, shortened};

const INTERVAL: Duration = Duration::from_millis(50);

/// The thread ends when the watch is dropped, or once it has called `on_runaway`.
pub(super) fn start(watch: &Arc<Watch>, root: Option<&Path>, on_runaway: fn(Problem)) {
    let watch = Arc::downgrade(watch);
    let root = root.map(Path::to_owned);
    std::thread::spawn(move || {
        if let Some(error) = wait_for_overrun(&watch) {
            on_runaway(describe(error, root));
        }
    });
}

fn wait_for_overrun(watch: &Weak<Watch>) -> Option<Diagnostic> {
    loop {
        let before = Instant::now();
        std::thread::sleep(INTERVAL);
        let watch = watch.upgrade()?;
        if before.elapsed() > 20 * INTERVAL {
            watch.discount_pause(before.elapsed());
        }
        let used = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        let over_memory = watch.limits.check_bytes(Limit::ProcessMib, used, "the memory of the process").err();
        if let Some(error) = watch.overrun().or(over_memory) {
            return Some(error.or_at(watch.location()));
        }
    }
}

/// The project's files belong to the thread that is stuck.
fn describe(error: Diagnostic, root: Option<PathBuf>) -> Problem {
    let mut problem = Problem::new(error, None);
    let on_disk = root.zip(problem.file.as_ref()).map(|(root, path)| root.join(path.trim_start_matches('/')));
    problem.file = on_disk.filter(|path| path.is_file()).map(|path| shortened(&path)).or(problem.file);
    problem
}

/// Exits with 1, and runs none of the driver's clean-up, which would pull it from under a thread that still draws.
pub fn exit_at_once() -> ! {
    unsafe extern "C" {
        safe fn _exit(code: std::ffi::c_int) -> !;
    }
    _exit(1)
}
