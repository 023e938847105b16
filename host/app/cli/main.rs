//! The `footlight` command.

mod project;
mod render;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use terminal::Terminal;

/// Runs Defold-style render pipelines, written in Lua.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Draw frames with no display, and save the last as a PNG
    Render(render::Arguments),
}

fn main() -> ExitCode {
    let mut terminal = Terminal::default();
    let result = match Command::parse() {
        Command::Render(arguments) => render::run(&arguments, &mut terminal),
    };
    terminal.check(result);
    terminal.exit_code()
}
