//! `footlight run`.

use footlight::Result;
use footlight::window::WindowMessage;
use std::path::PathBuf;

use crate::project::ProjectArguments;
use crate::terminal::{Terminal, describe, say};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    project: ProjectArguments,
    /// Write what is played as a test that plays it again, such as jump_test.lua
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
}

/// An error that was mended while the window was open does not fail the run.
pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let exit_code =
        footlight::window::run_and_record(&arguments.project.project(), arguments.record.as_deref(), &mut |message| {
            match message {
                WindowMessage::Problem(problem) => describe(&problem),
                WindowMessage::Remark(text) => say(&text),
            }
        })?;
    if let Some(file) = &arguments.record {
        say(&format!("wrote {}", file.display()));
    }
    if exit_code.is_some_and(|code| code != 0) {
        terminal.fail();
    }
    Ok(())
}
