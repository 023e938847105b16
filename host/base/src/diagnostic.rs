//! Errors and warnings, each at a line of the user's own file.

use std::fmt;

use ustr::Ustr;

use crate::codes::{Code, Severity};

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// A line of a project file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// The path starts at the project's root, as in `/main/hero.go`.
    pub file: Ustr,
    /// Lines are counted from 1. 0 means the file as a whole.
    pub line: u32,
}

impl Location {
    pub fn new(file: impl Into<Ustr>, line: u32) -> Self {
        Self { file: file.into(), line }
    }

    /// Whether the line is in one of footlight's own files, which a user reads but does not write.
    pub fn is_in_library(self) -> bool {
        self.file.starts_with("/footlight/")
    }

    pub fn error(self, message: impl Into<String>) -> PlainDiagnostic {
        PlainDiagnostic::error(message).or_at(Some(self))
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

/// The user's line that led to a call, and the lines of footlight's library that it went through, from the outermost in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CallStack {
    pub line: Option<Location>,
    pub through: smallvec::SmallVec<[Location; 5]>,
}

impl CallStack {
    pub fn blame(&self, problem: Diagnostic) -> Diagnostic {
        self.through.iter().fold(problem.or_at(self.line), |problem, line| problem.with_note(format!("through {line}")))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub code: Code,
    /// The severity starts as the code's, and a [`Policy`](crate::Policy) may raise it.
    pub severity: Severity,
    pub message: String,
    pub location: Option<Location>,
    /// Columns count characters from 1. Only a shader's compiler gives one.
    pub column: Option<u32>,
    /// Notes are further lines, such as the calls that led here.
    pub notes: Vec<String>,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            message: message.into(),
            location: None,
            column: None,
            notes: Vec::new(),
        }
    }

    pub fn at(location: Location, code: Code, message: impl Into<String>) -> Self {
        Self::new(code, message).or_at(Some(location))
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

// The `footlight` crate exports this type as `Diagnostic`. Programs build it field by field, so it can never gain a
// field, and only the methods that are exported with it return it.
/// An error or a warning about a value. As a `Problem`, it has the code `invalid-value`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PlainDiagnostic {
    pub severity: Severity,
    pub message: String,
    pub location: Option<Location>,
    /// Notes are further lines, such as the calls that led here.
    pub notes: Vec<String>,
}

impl PlainDiagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), location: None, notes: Vec::new() }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Blames `location`, unless a more exact place is known already.
    pub fn or_at(self, location: Option<Location>) -> Self {
        Self { location: self.location.or(location), ..self }
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}

impl From<PlainDiagnostic> for Diagnostic {
    fn from(PlainDiagnostic { severity, message, location, notes }: PlainDiagnostic) -> Self {
        Self { code: Code::InvalidValue, severity, message, location, column: None, notes }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_located(f, self.location, &self.message)
    }
}

impl fmt::Display for PlainDiagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_located(f, self.location, &self.message)
    }
}

impl std::error::Error for Diagnostic {}

impl std::error::Error for PlainDiagnostic {}

fn write_located(f: &mut fmt::Formatter, location: Option<Location>, message: &str) -> fmt::Result {
    match location {
        Some(location) => write!(f, "{location}: {message}"),
        None => f.write_str(message),
    }
}
