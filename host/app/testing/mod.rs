//! The runner behind `footlight test`. It is public for the command line's sake, and is not a stable API.
//!
//! The runner hands [`Request`]s to worker processes, so that a test that hangs or crashes takes no other with it.

mod compare;
mod find;
mod golden;
mod pool;
pub mod report;
mod script;
mod worker;

use std::path::PathBuf;
use std::time::Duration;

pub use find::{find_files, unused_goldens};
pub use pool::Pool;
use serde::{Deserialize, Serialize};
pub use worker::serve;

use crate::project::Project;
pub use crate::watch::Watcher;

/// One test, or one file that could not be read for its tests.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Case {
    pub file: PathBuf,
    /// The name includes those of the `describe`s around the test.
    pub name: String,
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}: {}", self.file.display(), self.name)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Request {
    List(PathBuf),
    Run { case: Case, bless: bool, flags: ProjectFlags },
}

/// What the command line changes about every project that a test opens.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ProjectFlags {
    pub allow: String,
    pub deny: String,
    pub strict: bool,
    pub config: Vec<(String, String)>,
    pub libraries: Vec<PathBuf>,
    /// Whether a test that fails brings back its frame and its inspector page.
    pub keeps_evidence: bool,
}

impl ProjectFlags {
    fn apply(&self, project: Project) -> Project {
        let project = project.allow(&self.allow).deny(&self.deny);
        let project = self.config.iter().fold(project, |project, (key, value)| project.config(key, value));
        let project = self.libraries.iter().fold(project, Project::library);
        if self.strict { project.strict() } else { project }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    #[default]
    Passed,
    /// The test was skipped for this reason.
    Skipped(String),
    /// The test failed. `summary` is one line, and `details` is as a compiler would show it.
    Failed { summary: String, details: String },
}

impl Verdict {
    fn failed(message: String) -> Self {
        Self::Failed { summary: message.lines().next().unwrap_or_default().to_owned(), details: message }
    }

    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Failed { .. })
    }
}

/// A worker's answer.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outcome {
    pub verdict: Verdict,
    /// The tests in a file that was listed.
    pub names: Vec<String>,
    /// The output is what the test and its project printed or warned of.
    pub output: String,
    pub mismatches: Vec<Mismatch>,
    pub page: Option<String>,
    pub goldens_used: Vec<PathBuf>,
    pub blessed: Vec<PathBuf>,
    pub time: Duration,
}

/// Two pictures that should have been alike. Each is a PNG in base64.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mismatch {
    pub title: String,
    pub expected: Option<String>,
    pub actual: String,
    pub difference: Option<String>,
}
