//! `footlight check`.

use footlight::{Problem, Result, Severity};
use serde_json::json;
use std::io::Write;

use crate::levels::Levels;
use crate::project::ProjectArguments;
use crate::terminal::{Terminal, print};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    project: ProjectArguments,
    /// How many frames to run
    #[arg(long, value_name = "N", default_value_t = 5)]
    frames: u32,
    /// Print a JSON list in place of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    levels: Levels,
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let Levels { allow, deny } = &arguments.levels;
    let mut problems = Vec::new();
    for project in arguments.project.on_each_device() {
        let mut project = project.allow(allow.join(",")).deny(deny.join(","));
        if arguments.json {
            // Standard output holds nothing but the list.
            project = project.on_print(|text| drop(std::io::stderr().write_all(text)));
        }
        for problem in footlight::check(&project, arguments.frames)? {
            if !problems.contains(&problem) {
                problems.push(problem);
            }
        }
    }
    let count = |severity| problems.iter().filter(|problem| problem.severity == severity).count();
    let errors = count(Severity::Error);
    let warnings = count(Severity::Warning);
    if errors > 0 {
        terminal.fail();
    }
    if arguments.json {
        print(&format!("{:#}", problems.iter().map(to_json).collect::<serde_json::Value>()));
    } else {
        for problem in problems {
            terminal.show(problem);
        }
        let counted = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
        print(&format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")));
    }
    Ok(())
}

fn to_json(Problem { code, severity, message, file, line, column, notes, .. }: &Problem) -> serde_json::Value {
    json!({
        "code": code.name(),
        "severity": format!("{severity:?}").to_lowercase(),
        "message": message,
        "file": file,
        "line": line,
        "column": column,
        "notes": notes,
    })
}
