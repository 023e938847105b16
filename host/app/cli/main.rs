//! The `footlight` command.

mod bake;
mod new;
mod project;
mod render;
mod terminal;
mod test;

use std::process::ExitCode;

use clap::Parser;
use terminal::Terminal;

/// Runs Defold-style render pipelines, written in Lua.
#[derive(Parser)]
#[command(name = "footlight", version)]
enum Command {
    /// Draw frames with no display, and save the last as a PNG
    Render(render::Arguments),
    /// Run the tests in *_test.lua files
    Test(test::Arguments),
    /// Start a project from a sample
    New(new::Arguments),
    /// Write a material with its parts as files that Defold takes
    Bake(bake::Arguments),
    #[command(name = footlight::testing::Pool::SUBCOMMAND, hide = true)]
    TestWorker,
}

fn main() -> ExitCode {
    let mut terminal = Terminal::default();
    let result = match Command::parse() {
        Command::Render(arguments) => render::run(&arguments, &mut terminal),
        Command::Test(arguments) => test::run(&arguments, &mut terminal),
        Command::New(arguments) => new::run(&arguments),
        Command::Bake(arguments) => bake::run(&arguments, &mut terminal),
        Command::TestWorker => return ExitCode::from(u8::from(footlight::testing::serve().is_err())),
    };
    terminal.check(result);
    terminal.exit_code()
}
