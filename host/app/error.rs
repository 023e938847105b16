use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use footlight_base::{Code, Diagnostic, PlainDiagnostic, Severity};
use footlight_formats::Files;
use footlight_gpu::GpuError;

/// Why a call on a [`Host`](crate::Host) or a [`Picture`](crate::Picture) failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no OpenGL driver, or it refused.
    #[error(transparent)]
    Gpu(#[from] GpuError),
    /// The project's files or scripts are at fault, or the call asked for something that the project lacks.
    #[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
    Project(Vec<Problem>),
    /// A file could not be written.
    #[error("cannot write {}: {source}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: std::io::Error,
    },
}

/// An error or a warning, at a line of the user's own file where there is one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Problem {
    /// The code names its kind, for `--allow` and `--deny`.
    pub code: Code,
    /// Whether it fails the run.
    pub severity: Severity,
    /// The message says what is wrong, and what would be right.
    pub message: String,
    /// The file's path on disk, or its project path where it is in a library or in memory.
    pub file: Option<String>,
    /// Lines are counted from 1.
    pub line: Option<u32>,
    /// Columns count characters from 1. Only problems in shaders have one.
    pub column: Option<u32>,
    /// The text of that line.
    pub excerpt: Option<String>,
    /// Notes are further lines, such as the calls that led here.
    pub notes: Vec<String>,
}

impl Problem {
    pub(crate) fn new(diagnostic: Diagnostic, files: Option<&Files>) -> Self {
        let Diagnostic { code, severity, message, location, column, notes } = diagnostic;
        let line = location.map(|location| location.line).filter(|&line| line > 0);
        let path = location.map(|location| location.file);
        let text = path.zip(files).and_then(|(path, files)| files.text(path.as_str().into()).ok());
        let excerpt = text.zip(line).and_then(|(text, line)| Some(text.lines().nth(line as usize - 1)?.to_owned()));
        let on_disk = path.zip(files).and_then(|(path, files)| files.disk_path(&path));
        let file = on_disk.map(|path| shortened(&path)).or(path.map(|path| path.to_string()));
        Self { code, severity, message, file, line, column, excerpt, notes }
    }

    /// Whether it says that a limit was reached, as the next frame would most likely say again.
    pub fn is_limit(&self) -> bool {
        self.code == Code::LimitExceeded
    }

    /// Formats the problem as a compiler would, over several lines, with terminal colours if `styled`.
    pub fn render(&self, styled: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            _ => return format!("note: {self}"),
        };
        let mut group = Group::with_title(level.primary_title(format!("{} [{}]", self.message, self.code)));
        group = match (&self.file, self.line, &self.excerpt) {
            (Some(file), Some(line), Some(text)) => {
                let column = self.column.and_then(|column| text.char_indices().nth(column.checked_sub(1)? as usize));
                let start = column.map_or(text.len() - text.trim_start().len(), |(start, _)| start);
                let code = start..text.trim_end().len().max(start);
                let snippet = Snippet::source(text).path(file).line_start(line as usize);
                group.element(snippet.annotation(AnnotationKind::Primary.span(code)))
            }
            (Some(file), Some(line), None) => group.element(Origin::path(file).line(line as usize)),
            (Some(file), None, _) => group.element(Origin::path(file)),
            (None, ..) => group,
        };
        let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(self.notes.iter().map(|note| Level::NOTE.message(note)))])
    }
}

/// Formats the problem on one line: `file:line: message`.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: {}", self.message),
            (Some(file), None) => write!(f, "{file}: {}", self.message),
            (None, _) => f.write_str(&self.message),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Project(vec![Problem::new(diagnostic, None)])
    }
}

/// A result whose error is, unless it says otherwise, an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A path as the user would type it here.
pub(crate) fn shortened(path: &Path) -> String {
    let here = std::env::current_dir().and_then(std::fs::canonicalize).unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).display().to_string()
}

impl From<PlainDiagnostic> for Error {
    fn from(diagnostic: PlainDiagnostic) -> Self {
        Diagnostic::from(diagnostic).into()
    }
}
