//! The `footlight` command.

mod bake;
mod check;
mod export;
mod init;
mod inspect;
mod levels;
mod new;
mod project;
mod render;
mod run;
mod terminal;
mod test;
mod why;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use terminal::Terminal;

#[global_allocator]
static ALLOCATOR: footlight::Allocator = footlight::Allocator;

/// Runs Defold-style render pipelines, written in Lua.
#[derive(Parser)]
#[command(name = "footlight", version)]
enum Command {
    /// Draw frames with no display, and save them
    Render(render::Arguments),
    /// Show the project in a window, and reload its files as they are saved
    Run(run::Arguments),
    /// Report every problem that can be found in a project
    Check(check::Arguments),
    /// Write one frame's passes, pictures, state and shaders as a page of HTML
    Inspect(inspect::Arguments),
    /// Say why a component is not on screen, or what touched a pixel
    Why(why::Arguments),
    /// Run the tests in *_test.lua files
    Test(test::Arguments),
    /// Start a project from a sample
    New(new::Arguments),
    /// Add a first test, editor support and a CI job to a game, and change none of its files
    Init(init::Arguments),
    /// Write the project as one that Defold runs
    Export(export::Arguments),
    /// Write a material with its parts as files that Defold takes
    Bake(bake::Arguments),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    #[command(name = footlight::testing::Pool::SUBCOMMAND, hide = true)]
    TestWorker,
}

fn main() -> ExitCode {
    let mut terminal = Terminal::default();
    let result = match Command::parse() {
        Command::Render(arguments) => render::run(&arguments, &mut terminal),
        Command::Run(arguments) => run::run(&arguments, &mut terminal),
        Command::Check(arguments) => check::run(&arguments, &mut terminal),
        Command::Inspect(arguments) => inspect::run(&arguments, &mut terminal),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "footlight", &mut script);
            terminal::print(&String::from_utf8_lossy(&script));
            Ok(())
        }
        Command::Why(arguments) => why::run(&arguments, &mut terminal),
        Command::Test(arguments) => test::run(&arguments, &mut terminal),
        Command::New(arguments) => new::run(&arguments),
        Command::Init(arguments) => init::run(&arguments),
        Command::Export(arguments) => export::run(&arguments, &mut terminal),
        Command::Bake(arguments) => bake::run(&arguments, &mut terminal),
        Command::TestWorker => return ExitCode::from(u8::from(footlight::testing::serve().is_err())),
    };
    terminal.check(result);
    terminal.exit_code()
}
