//! A worker process: it reads a request from each line of its input, and writes the answer on a line.

use std::io::{BufRead, Write};
use std::time::Instant;

use super::script::TestFile;
use super::{Outcome, ProjectFlags, Request};

/// Starts an answer, so that nothing a driver prints is taken for one.
pub(super) const MARK: &str = "footlight-outcome ";

pub fn serve() -> std::io::Result<()> {
    // A context takes far longer to make than a small test takes to run, so each test hands its own on.
    let spare_contexts = Default::default();
    for line in std::io::stdin().lock().lines() {
        let started = Instant::now();
        let outcome = match serde_json::from_str(&line?)? {
            Request::List(file) => TestFile::new(&file, false, ProjectFlags::default(), &spare_contexts).list(),
            Request::Run { case, bless, flags } => {
                TestFile::new(&case.file, bless, flags, &spare_contexts).run(&case.name)
            }
        };
        let answer = serde_json::to_string(&Outcome { time: started.elapsed(), ..outcome })?;
        writeln!(std::io::stdout(), "\n{MARK}{answer}")?;
    }
    Ok(())
}
