//! Collects the diagnostics of a running project.

use std::cell::{Cell, OnceCell, RefCell};

use hashbrown::HashSet;

use crate::codes::{Code, Severity};
use crate::diagnostic::{Diagnostic, Location, Result};
use crate::options::Options;
use crate::policy::Level;

/// A log gives each warning once for good, and each error once between two reads.
#[derive(Debug, Default)]
pub struct Log {
    seen: RefCell<HashSet<Diagnostic>>,
    unread: RefCell<Vec<Diagnostic>>,
    /// The options are unknown until `game.project` has been read.
    options: OnceCell<Options>,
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
        if self.options.get().is_some_and(|options| options.warn_of_extensions)
            && let Some(location) = location()
            && !location.file.starts_with("/footlight/")
        {
            self.warn(Code::FootlightOnly, format!("{what} is footlight's own, and Defold lacks it"), Some(location));
        }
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
