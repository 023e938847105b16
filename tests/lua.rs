//! Runs every `*_test.lua` in the repository, each test as one of cargo's.
//!
//! For an emulator, `FOOTLIGHT_TEST_WORKER` names a program that starts `footlight`, and `FOOTLIGHT_TEST_SLOWNESS`
//! multiplies the limits of time.

use std::path::PathBuf;
use std::sync::Arc;

use footlight::testing::{Outcome, Pool, ProjectFlags, Verdict, find_files};
use libtest_mimic::{Arguments, Completion, Failed, Trial};

fn main() -> std::process::ExitCode {
    let worker = std::env::var_os("FOOTLIGHT_TEST_WORKER").unwrap_or(env!("CARGO_BIN_EXE_footlight").into());
    let slowness = std::env::var("FOOTLIGHT_TEST_SLOWNESS").map_or(1, |factor| factor.parse().expect("a number"));
    let limits = [("limits.callback_seconds", 10), ("limits.step_seconds", 60)].into_iter().filter(|_| slowness > 1);
    let config = limits.map(|(key, seconds)| (key.to_owned(), (seconds * slowness).to_string())).collect();
    let flags = ProjectFlags { config, ..ProjectFlags::default() };
    let pool = Arc::new(Pool::new(worker.into(), Pool::DEFAULT_TIMEOUT * slowness).with_flags(flags));
    let files = find_files(&["tests", "samples"].map(PathBuf::from)).expect("the test folders can be read");
    let trials = files.iter().flat_map(|file| match pool.list(file) {
        Ok(cases) => cases
            .into_iter()
            .map(|case| {
                let pool = pool.clone();
                Trial::ignorable_test(case.to_string(), move || conclude(pool.run(&case, false)))
            })
            .collect(),
        Err(unreadable) => vec![Trial::ignorable_test(unreadable.0.to_string(), move || conclude(unreadable.1))],
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn conclude(outcome: Outcome) -> Result<Completion, Failed> {
    match outcome.verdict {
        Verdict::Passed => Ok(Completion::Completed),
        Verdict::Skipped(reason) => Ok(Completion::ignored_with(reason)),
        Verdict::Failed { details, .. } => Err(format!("{details}\n{}", outcome.output).into()),
    }
}
