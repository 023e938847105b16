//! `footlight run`.

use footlight::Result;
use footlight::window::WindowMessage;

use crate::project::ProjectArguments;
use crate::terminal::{Terminal, describe, say};

/// An error that was mended while the window was open does not fail the run.
pub fn run(arguments: &ProjectArguments, terminal: &mut Terminal) -> Result<()> {
    let exit_code = footlight::window::run(&arguments.project(), &mut |message| match message {
        WindowMessage::Problem(problem) => describe(&problem),
        WindowMessage::Remark(text) => say(&text),
    })?;
    if exit_code.is_some_and(|code| code != 0) {
        terminal.fail();
    }
    Ok(())
}
