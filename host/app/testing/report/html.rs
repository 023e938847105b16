//! The report: one page with the failures first, and an inspector page beside it for each.

use std::path::Path;

use super::Totals;
use crate::error::Result;
use crate::markup::escape;
use crate::output;
use crate::testing::{Case, Mismatch, Outcome, Verdict};

/// Writes `index.html` in `folder`.
pub fn write_html(folder: &Path, results: &[(Case, Outcome)]) -> Result<()> {
    let failures: String = results.iter().enumerate().filter_map(|(index, result)| failure(index, result)).collect();
    for (index, (_, outcome)) in results.iter().enumerate() {
        if let Some(page) = &outcome.page {
            output::write(&folder.join(page_name(index)), page.as_bytes())?;
        }
    }
    let rows: String = results.iter().map(row).collect();
    let body = format!("<h1>{}</h1>\n{failures}<h2>All tests</h2>\n<table>\n{rows}</table>", Totals::of(results));
    output::write(&folder.join("index.html"), include_str!("page.html").replace("<!-- results -->", &body).as_bytes())
}

fn page_name(index: usize) -> String {
    format!("frame-{}.html", index + 1)
}

fn failure(index: usize, (case, outcome): &(Case, Outcome)) -> Option<String> {
    let Verdict::Failed { details, .. } = &outcome.verdict else { return None };
    let printed = if outcome.output.is_empty() {
        String::new()
    } else {
        format!("<h3>Output</h3><pre>{}</pre>", escape(&outcome.output))
    };
    let pictures: String = outcome.mismatches.iter().map(pictures).collect();
    let link = outcome
        .page
        .as_ref()
        .map(|_| format!("<p><a href=\"{}\">Inspect the frame</a></p>", page_name(index)))
        .unwrap_or_default();
    Some(format!(
        "<section><h2>{}</h2><pre>{}</pre>{pictures}{link}{printed}</section>\n",
        escape(&case.to_string()),
        escape(details)
    ))
}

fn pictures(Mismatch { title, expected, actual, difference }: &Mismatch) -> String {
    let image = |label: &str, png: &String| format!("<img alt=\"{label}\" src=\"data:image/png;base64,{png}\">");
    let figure = |(label, png): (&str, Option<&String>)| {
        png.map(|png| format!("<figure>{}<figcaption>{label}</figcaption></figure>", image(label, png)))
    };
    let labelled = [("expected", expected.as_ref()), ("actual", Some(actual)), ("difference", difference.as_ref())];
    let slider = expected.iter().map(|expected| {
        let control = "<input type=\"range\" value=\"50\" aria-label=\"how much of the expected picture shows\">";
        let layers = image("actual", actual) + &image("expected", expected);
        format!(
            "<figure class=\"slider\"><div>{layers}</div>{control}<figcaption>expected | actual</figcaption></figure>"
        )
    });
    let figures: String = labelled.into_iter().filter_map(figure).chain(slider).collect();
    format!("<h3>{}</h3><div class=\"pictures\">{figures}</div>", escape(title))
}

fn row((case, outcome): &(Case, Outcome)) -> String {
    let (status, reason) = match &outcome.verdict {
        Verdict::Passed => ("passed", String::new()),
        Verdict::Skipped(reason) => ("skipped", format!(" ({})", escape(reason))),
        Verdict::Failed { .. } => ("failed", String::new()),
    };
    let name = escape(&case.to_string());
    let milliseconds = outcome.time.as_millis();
    format!("<tr><td class=\"{status}\">{status}</td><td>{name}{reason}</td><td>{milliseconds} ms</td></tr>\n")
}
