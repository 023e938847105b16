//! GLSL as text: where each line came from, Defold's dialects, and the drivers' error logs.

pub(crate) mod blame;
pub(crate) mod declarations;
pub(crate) mod dialect;
pub(crate) mod log;
pub(crate) mod projection;
pub(crate) mod scope;
pub(crate) mod tokens;

use footlight_base::Location;

/// Whole lines of GLSL, each of which knows its origin. Lines that we generate have none.
#[derive(Clone, Debug, Default)]
pub struct Glsl {
    text: String,
    origins: Vec<Option<Location>>,
}

impl Glsl {
    /// Gives each line of `text` the next of `origins`.
    pub fn new(text: &str, origins: impl IntoIterator<Item = Location>) -> Self {
        let mut source = Self::default();
        let mut origins = origins.into_iter();
        for line in text.lines() {
            source.push_line(line, origins.next());
        }
        source
    }

    /// Text that was written in one piece, from `first` on.
    pub fn starting_at(text: &str, first: Location) -> Self {
        Self::new(text, (first.line..).map(|line| Location { line, ..first }))
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn first_origin(&self) -> Option<Location> {
        self.origins.iter().flatten().next().copied()
    }

    pub(crate) fn generated(text: &str) -> Self {
        Self::new(text, [])
    }

    pub(crate) fn push_line(&mut self, line: &str, origin: Option<Location>) {
        self.text.extend([line, "\n"]);
        self.origins.push(origin);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.text.push_str(&other.text);
        self.origins.extend(&other.origins);
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = (&str, Option<Location>)> {
        self.text.lines().zip(self.origins.iter().copied())
    }

    /// The same lines, reworded.
    pub(crate) fn with_text(&self, text: String) -> Self {
        debug_assert_eq!(text.matches('\n').count(), self.origins.len());
        Self { text, origins: self.origins.clone() }
    }

    /// The first line on which `word` stands by itself.
    pub(crate) fn find_word(&self, word: &str) -> Option<(usize, Option<Location>)> {
        let index = self.text.lines().position(|line| tokens::words(line).any(|found| found == word))?;
        Some((index, self.origins[index]))
    }
}

/// Starts the comment that stands before each piece of a joined shader, and names its part.
pub const PART_MARK: &str = "// part ";
