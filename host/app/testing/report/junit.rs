//! JUnit XML, with a suite for each file.

use std::path::Path;

use super::Totals;
use crate::error::Result;
use crate::markup::escape;
use crate::output;
use crate::testing::{Case, Outcome, Verdict};

/// `results` has each file's tests together.
pub fn write_junit(path: &Path, results: &[(Case, Outcome)]) -> Result<()> {
    let suite = |results: &[(Case, Outcome)]| {
        let name = escape(&results[0].0.file.to_string_lossy());
        let cases = results.iter().map(case).collect::<String>();
        format!("  <testsuite name=\"{name}\" {}>\n{cases}  </testsuite>\n", counts(results))
    };
    let suites: String = results.chunk_by(|a, b| a.0.file == b.0.file).map(suite).collect();
    let xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{suites}</testsuites>\n",
        counts(results)
    );
    output::write(path, xml.as_bytes())
}

fn counts(results: &[(Case, Outcome)]) -> String {
    let Totals { failed, skipped, .. } = Totals::of(results);
    let seconds: f64 = results.iter().map(|(_, outcome)| outcome.time.as_secs_f64()).sum();
    format!(
        "tests=\"{}\" failures=\"{failed}\" errors=\"0\" skipped=\"{skipped}\" time=\"{seconds:.3}\"",
        results.len()
    )
}

fn case((case, outcome): &(Case, Outcome)) -> String {
    let mut body = match &outcome.verdict {
        Verdict::Passed => String::new(),
        Verdict::Skipped(reason) => format!("<skipped message=\"{}\"/>", escape(reason)),
        Verdict::Failed { summary, details } => {
            format!("<failure message=\"{}\">{}</failure>", escape(summary), escape(details))
        }
    };
    if !outcome.output.is_empty() {
        body += &format!("<system-out>{}</system-out>", escape(&outcome.output));
    }
    let file = escape(&case.file.to_string_lossy());
    let name = escape(&case.name);
    let seconds = outcome.time.as_secs_f64();
    format!("    <testcase classname=\"{file}\" name=\"{name}\" time=\"{seconds:.3}\">{body}</testcase>\n")
}
