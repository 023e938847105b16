//! Errors and warnings, each at a line of the user's own file.

use std::cell::{Cell, RefCell};
use std::fmt;

use hashbrown::HashSet;
use ustr::Ustr;

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// A line of a project file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// From the project's root, such as `/main/hero.go`.
    pub file: Ustr,
    /// Counted from 1. 0 means the file as a whole.
    pub line: u32,
}

impl Location {
    pub fn new(file: impl Into<Ustr>, line: u32) -> Self {
        Self { file: file.into(), line }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).or_at(Some(self))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            0 => write!(f, "{}", self.file),
            line => write!(f, "{}:{line}", self.file),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something that a setting asked to be told.
    Note,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub location: Option<Location>,
    /// Further lines, such as the calls that led here.
    pub notes: Vec<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), location: None, notes: Vec::new() }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Blames `location`, unless a more exact place is known already.
    pub fn or_at(mut self, location: Option<Location>) -> Self {
        self.location = self.location.or(location);
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.location {
            Some(location) => write!(f, "{location}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Diagnostic {}

/// Collects diagnostics. A warning is given once for all, and an error once each time that the log is read.
#[derive(Debug, Default)]
pub struct Log {
    seen: RefCell<HashSet<Diagnostic>>,
    unread: RefCell<Vec<Diagnostic>>,
    pub warns_of_extensions: Cell<bool>,
    /// Whether the frame has reached a limit that the rest of it would only reach again.
    pub is_halted: Cell<bool>,
}

impl Log {
    pub fn report(&self, diagnostic: Diagnostic) {
        let follows_from_halt = self.is_halted.get() && diagnostic.severity == Severity::Error;
        if !follows_from_halt && self.seen.borrow_mut().insert(diagnostic.clone()) {
            self.unread.borrow_mut().push(diagnostic);
        }
    }

    pub fn warn(&self, message: impl Into<String>, location: Option<Location>) {
        self.report(Diagnostic::warning(message).or_at(location));
    }

    /// Notes a use of something that Defold lacks. footlight's own files may use what they like.
    pub fn extension(&self, what: &str, location: impl FnOnce() -> Option<Location>) {
        let location = self.warns_of_extensions.get().then(location).flatten();
        if location.is_some_and(|location| !location.file.starts_with("/footlight/")) {
            self.warn(format!("{what} is footlight's own, and Defold lacks it"), location);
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

    /// What was reported since the last call.
    pub fn take(&self) -> Vec<Diagnostic> {
        let unread = self.unread.take();
        unread
            .iter()
            .filter(|read| read.severity == Severity::Error)
            .for_each(|error| _ = self.seen.borrow_mut().remove(error));
        unread
    }
}

/// Lists valid choices for a message: "a, b or c".
pub fn one_of<T: fmt::Display>(choices: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 24;
    let mut choices: Vec<String> = choices.into_iter().map(|choice| choice.to_string()).collect();
    if choices.len() > MOST {
        let left_out = choices.split_off(MOST - 1).len();
        choices.push(format!("{left_out} more"));
    }
    match choices.pop() {
        None => "none".to_owned(),
        Some(only) if choices.is_empty() => only,
        Some(last) => format!("{} or {last}", choices.join(", ")),
    }
}
