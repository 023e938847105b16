//! Just enough of a lexer to rewrite declarations. No edit adds or removes a line.

use std::borrow::Cow;
use std::ops::Range;

fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Names, keywords and numbers.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_word_character(character)).filter(|word| !word.is_empty())
}

pub fn replace_words<'a>(text: &'a str, mut replacement: impl FnMut(&'a str) -> Option<Cow<'a, str>>) -> String {
    pieces(text).map(|piece| replacement(piece).unwrap_or(piece.into())).collect()
}

/// Words, and every other character alone.
pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let word_end = text.find(|character| !is_word_character(character)).unwrap_or(text.len());
        let piece;
        (piece, text) = text.split_at(word_end.max(first.len_utf8()));
        Some(piece)
    })
}

pub fn without_comments(mut text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    while let Some(start) = text.as_bytes().windows(2).position(|pair| pair == b"//" || pair == b"/*") {
        let comment = &text[start..];
        let length = match comment.starts_with("//") {
            true => comment.find('\n'),
            false => comment[2..].find("*/").map(|end| end + 4),
        };
        let (comment, rest) = comment.split_at(length.unwrap_or(comment.len()));
        code.extend([&text[..start], " "].into_iter().chain(comment.matches('\n')));
        text = rest;
    }
    code + text
}

/// Text whose tokens can be read and replaced by index. Space and preprocessor lines are not tokens.
pub struct Tokens<'a> {
    pieces: Vec<Cow<'a, str>>,
    /// The original text of each token, and its place in `pieces`.
    tokens: Vec<(&'a str, usize)>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut all = Vec::new();
        let mut tokens = Vec::new();
        let mut continued = false;
        for line in text.split_inclusive('\n') {
            if continued || line.trim_start().starts_with('#') {
                continued = line.trim_end().ends_with('\\');
                all.push(line.into());
                continue;
            }
            for piece in pieces(line) {
                if !piece.trim().is_empty() {
                    tokens.push((piece, all.len()));
                }
                all.push(piece.into());
            }
        }
        Self { pieces: all, tokens }
    }

    /// The token as it was written. Empty past the end.
    pub fn get(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |&(text, _)| text)
    }

    pub fn find(&self, mut range: Range<usize>, wanted: &str) -> Option<usize> {
        range.find(|&index| self.get(index) == wanted)
    }

    pub fn set(&mut self, index: usize, text: impl Into<Cow<'a, str>>) {
        self.pieces[self.tokens[index].1] = text.into();
    }

    pub fn prepend(&mut self, index: usize, text: &str) {
        self.pieces[self.tokens[index].1].to_mut().insert_str(0, text);
    }

    pub fn erase(&mut self, range: Range<usize>) {
        for index in range {
            self.set(index, " ");
        }
    }

    /// Splits `range` after each `;` and function body that is not itself within brackets.
    pub fn statements(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut statements = Vec::new();
        let mut start = range.start;
        let mut depth = 0_usize;
        let mut in_function = false;
        for index in range {
            let token = self.get(index);
            in_function |= token == "{" && depth == 0 && index > start && self.get(index - 1) == ")";
            match token {
                "{" | "(" => depth += 1,
                "}" | ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 && (token == ";" || (token == "}" && in_function)) {
                statements.push(start..index + 1);
                start = index + 1;
                in_function = false;
            }
        }
        statements
    }

    pub fn all(&self) -> Range<usize> {
        0..self.tokens.len()
    }

    pub fn into_text(self) -> String {
        self.pieces.concat()
    }
}
