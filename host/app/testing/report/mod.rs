//! A run's results as files.

mod html;
mod junit;

pub use html::write_html;
pub use junit::write_junit;

use super::{Case, Outcome, Verdict};

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
}

impl Totals {
    pub fn of(results: &[(Case, Outcome)]) -> Self {
        let mut totals = Self::default();
        for (_, outcome) in results {
            *match outcome.verdict {
                Verdict::Passed => &mut totals.passed,
                Verdict::Skipped(_) => &mut totals.skipped,
                Verdict::Failed { .. } => &mut totals.failed,
            } += 1;
        }
        totals
    }
}

impl std::fmt::Display for Totals {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)?;
        if self.skipped > 0 { write!(f, ", {} skipped", self.skipped) } else { Ok(()) }
    }
}
