//! Why a compiler refused a shader.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Refusal {
    pub message: String,
    /// Lines are counted from 1. SPIRV-Cross gives none.
    pub line: Option<usize>,
    /// The column is only near the user's, because glslang counts it after preprocessing.
    pub column: usize,
    /// The token is the word or operator that the compiler quotes.
    pub token: String,
}

impl Refusal {
    pub(crate) fn saying(message: impl ToString) -> Self {
        Self { message: message.to_string(), ..Self::default() }
    }

    /// Reads the first error of a log, such as `ERROR: 0:12:5: 'x' : undeclared identifier`.
    pub(crate) fn from_log(log: &str) -> Self {
        let entry = log.lines().find_map(|line| line.strip_prefix("ERROR: ")).unwrap_or(log).trim();
        let Some((place, message)) = entry.split_once(": ").filter(|(place, _)| place.starts_with("0:")) else {
            return Self::saying(entry);
        };
        let mut numbers = place.split(':').skip(1).map(|number| number.parse().ok());
        let (token, why) = message.strip_prefix('\'').and_then(|rest| rest.split_once("' : ")).unwrap_or(("", message));
        let why = why.split_whitespace().collect::<Vec<_>>().join(" ");
        Self {
            message: if token.is_empty() { why } else { format!("`{token}`: {why}") },
            line: numbers.next().flatten(),
            column: numbers.next().flatten().unwrap_or(0),
            token: token.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_gives_its_first_error_with_its_place() {
        let refusal =
            Refusal::from_log("WARNING: x\nERROR: 0:12:5: 'x' : undeclared  identifier \nERROR: 0:13:1: '' : more");
        assert_eq!((refusal.line, refusal.column), (Some(12), 5));
        assert_eq!(refusal.message, "`x`: undeclared identifier");
        assert_eq!(Refusal::from_log("ERROR: Linking: no main").line, None);
    }
}
