//! Shows problems, and remembers whether any was an error.

use std::collections::HashSet;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use footlight::{Error, Host, Problem, Result, Severity};

#[derive(Default)]
pub struct Terminal {
    /// A script that fails in every frame is shown once.
    shown: HashSet<Problem>,
    has_failed: bool,
}

impl Terminal {
    pub fn show(&mut self, problem: Problem) {
        self.has_failed |= problem.severity == Severity::Error;
        if !self.shown.contains(&problem) {
            describe(&problem);
            self.shown.insert(problem);
        }
    }

    /// Shows the error, if there is one, and goes on.
    pub fn check<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(Error::Project(problems)) => {
                for problem in problems {
                    self.show(problem);
                }
            }
            Err(other) => say(&format!("error: {other}")),
        }
        self.fail();
        None
    }

    /// Runs a frame, and shows what it had to say. Frames go on past any error but a limit.
    pub fn step(&mut self, host: &mut Host) -> Result<()> {
        let result = host.step();
        self.show_warnings(host);
        if matches!(&result, Err(Error::Project(problems)) if problems.iter().any(Problem::is_limit)) {
            return result;
        }
        self.check(result);
        Ok(())
    }

    pub fn show_warnings(&mut self, host: &mut Host) {
        for warning in host.take_warnings() {
            self.show(warning);
        }
    }

    pub fn fail(&mut self) {
        self.has_failed = true;
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(u8::from(self.has_failed))
    }
}

pub fn describe(problem: &Problem) {
    let styled = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    say(&format!("{}\n", problem.render(styled)));
}

/// Ends the process from the watchdog's thread.
pub fn abandon(problem: Problem) {
    describe(&problem);
    footlight::tools::exit_at_once();
}

/// A reader that has gone away is no reason to panic.
pub fn say(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Writes a result to the standard output, as [`say`] does to the standard error.
pub fn print(text: &str) {
    let _ = writeln!(std::io::stdout(), "{text}");
}
