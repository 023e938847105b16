//! Collects the diagnostics of a running project.
//!
//! The log also decides what happens where footlight takes more than Defold does. Every such place calls
//! [`Log::refuse`] or [`Log::diverges`], so no other code reads `footlight.strict` to choose between the two.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt::Display;

use hashbrown::HashSet;

use crate::codes::{Code, Severity};
use crate::diagnostic::{Diagnostic, Location, Result};
use crate::options::Options;
use crate::policy::Level;

/// A log gives each warning once for good, and each error once between two reads.
#[derive(Default)]
pub struct Log {
    seen: RefCell<HashSet<Diagnostic>>,
    unread: RefCell<Vec<Diagnostic>>,
    /// The options are unknown until `game.project` has been read.
    options: OnceCell<Options>,
    /// The tracker returns the line of Lua that is running.
    line_tracker: OnceCell<Box<dyn Fn() -> Option<Location>>>,
    /// Each of these lines has had its warning, so a loop that repeats it formats no message.
    warned: RefCell<HashSet<(Code, Location)>>,
    /// Whether the frame has reached a limit that the rest of it would only reach again.
    pub is_halted: Cell<bool>,
}

impl Log {
    /// Makes the log follow the project's options. Only the first call counts.
    pub fn configure(&self, options: &Options) {
        self.options.get_or_init(|| options.clone());
    }

    pub fn report(&self, mut diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Warning {
            match self.options.get().and_then(|options| options.policy.level_of(diagnostic.code)) {
                Some(Level::Allow) => return,
                Some(Level::Deny) => diagnostic.severity = Severity::Error,
                None => {}
            }
        }
        let follows_from_halt = self.is_halted.get() && diagnostic.severity == Severity::Error;
        if !follows_from_halt && self.seen.borrow_mut().insert(diagnostic.clone()) {
            self.unread.borrow_mut().push(diagnostic);
        }
    }

    pub fn warn(&self, code: Code, message: impl Into<String>, location: Option<Location>) {
        self.report(Diagnostic::new(code, message).or_at(location));
    }

    /// Notes a use of something that Defold lacks. footlight's own files may use what they like.
    pub fn extension(&self, what: &str, location: impl FnOnce() -> Option<Location>) {
        if self.is_checking()
            && let Some(location) = location()
            && !location.is_in_library()
        {
            self.warn(Code::FootlightOnly, format!("{what} is footlight's own, and Defold lacks it"), Some(location));
        }
    }

    /// Tells the log how to find the line of Lua that is running. Only the first call counts.
    pub fn track_lines(&self, running_line: impl Fn() -> Option<Location> + 'static) {
        self.line_tracker.get_or_init(|| Box::new(running_line));
    }

    /// Returns the line of Lua that is running, if one is.
    pub fn running_line(&self) -> Option<Location> {
        self.line_tracker.get()?()
    }

    pub fn is_strict(&self) -> bool {
        self.options.get().is_some_and(|options| options.strict)
    }

    /// Whether the project is under `check`, or has asked for the same warnings.
    pub fn is_checking(&self) -> bool {
        self.options.get().is_some_and(|options| options.warn_of_extensions)
    }

    /// Fails in strict mode, and otherwise warns. `why` is a clause, such as "a scale must be over 0".
    pub fn refuse(&self, code: Code, why: impl Display) -> Result<()> {
        let line = self.running_line();
        if self.is_exempt(code) {
            return Ok(());
        }
        let refusal = || Diagnostic::new(code, format!("Defold refuses this: {why}")).or_at(line);
        if self.is_strict() {
            return Err(Diagnostic { severity: Severity::Error, ..refusal() });
        }
        if self.is_first(code, line) {
            self.report(refusal());
        }
        Ok(())
    }

    /// Does as [`Self::refuse`] for a problem that already has its place.
    pub fn refuse_at(&self, problem: Diagnostic) -> Result<()> {
        if self.is_strict() && !self.is_exempt(problem.code) {
            return Err(Diagnostic { severity: Severity::Error, ..problem });
        }
        self.report(problem);
        Ok(())
    }

    /// Warns that Defold does something else here, and raises no error. Returns whether to do as Defold does.
    pub fn diverges(&self, code: Code, what_defold_does: impl Display) -> bool {
        let line = self.running_line();
        if self.is_exempt(code) {
            return false;
        }
        if self.is_first(code, line) {
            self.warn(code, format!("Defold {what_defold_does}"), line);
        }
        self.is_strict()
    }

    /// A code that is allowed is allowed in strict mode too.
    fn is_exempt(&self, code: Code) -> bool {
        self.options.get().is_some_and(|options| options.policy.level_of(code) == Some(Level::Allow))
    }

    fn is_first(&self, code: Code, line: Option<Location>) -> bool {
        line.is_none_or(|line| self.warned.borrow_mut().insert((code, line)))
    }

    /// Reports a limit that ends the frame, whether or not a script catches the error.
    pub fn halt(&self, error: Diagnostic) -> Diagnostic {
        self.report(error.clone());
        self.is_halted.set(true);
        error
    }

    /// Reports the error, if there is one, and goes on.
    pub fn check<T>(&self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.report(error)).ok()
    }

    /// Returns what was reported since the last call.
    pub fn take(&self) -> Vec<Diagnostic> {
        let unread = self.unread.take();
        for error in unread.iter().filter(|read| read.severity == Severity::Error) {
            self.seen.borrow_mut().remove(error);
        }
        unread
    }
}
