use ustr::Ustr;

use crate::codes::Code;
use crate::diagnostic::{Diagnostic, Location};
use crate::paths;

/// A project path, and the line that named it, which gets the blame if the file is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileRef {
    pub path: Ustr,
    pub named_at: Option<Location>,
}

impl FileRef {
    pub fn new(path: &str, named_at: Option<Location>) -> Self {
        Self { path: paths::resolve("/", path).as_deref().unwrap_or(path).into(), named_at }
    }

    /// Returns an error in the file's contents as a whole.
    pub fn invalid(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(Location::new(self.path, 0), Code::InvalidFile, message)
    }

    /// Moves the blame for an error to the file as a whole.
    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        Diagnostic { location: Some(Location::new(self.path, 0)), notes: Vec::new(), ..error }
    }

    /// Returns an error at the line that named the file.
    pub fn misnamed(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, message).or_at(self.named_at)
    }
}

impl From<&str> for FileRef {
    fn from(path: &str) -> Self {
        Self::new(path, None)
    }
}
