//! The names in a part's GLSL that stand for others.

use hashbrown::HashMap;
use ustr::Ustr;

use crate::glsl::Glsl;
use crate::glsl::tokens::{Tokens, replace_words};

/// GLSL reserves names with two underscores in a row, so this stands in for them.
const SUFFIX_MARK: &str = "_OP_";

/// GLSL 1.20 lets a part use these for its own variables, and 3.30 does not.
const NEWLY_RESERVED: [&str; 10] =
    ["active", "common", "filter", "flat", "layout", "partition", "patch", "sample", "smooth", "texture"];

/// What a uniform's value passes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Suffix {
    Resolution,
    Inverse,
    Transpose,
    InverseTranspose,
    Premultiplied,
}

const SUFFIXES: [(&str, Suffix); 6] = [
    ("res", Suffix::Resolution),
    ("inverse", Suffix::Inverse),
    ("transpose", Suffix::Transpose),
    ("inversetranspose", Suffix::InverseTranspose),
    ("inverse_transpose", Suffix::InverseTranspose),
    ("premul", Suffix::Premultiplied),
];

/// Takes an expanded name apart.
pub(crate) fn split_suffix(name: &str) -> (&str, Option<Suffix>) {
    let split = name.split_once(SUFFIX_MARK).and_then(|(base, suffix)| Some((base, suffix_named(suffix)?)));
    split.map_or((name, None), |(base, suffix)| (base, Some(suffix)))
}

fn suffix_named(text: &str) -> Option<Suffix> {
    SUFFIXES.iter().find(|(name, _)| *name == text).map(|&(_, suffix)| suffix)
}

/// Turns `u__x` in the part `p.q` into `u_p_q_x`, and `u_x__res` into a name that GLSL takes.
///
/// Each name that changes goes into `spellings`, with the way that it was written.
pub(super) fn expand(source: &Glsl, part: Ustr, spellings: &mut Spellings) -> Glsl {
    let expanded = replace_words(source.text(), |word| {
        let full = expand_name(word, part)?;
        spellings.add(&full, word);
        Some(full.into())
    });
    let mut tokens = Tokens::new(&expanded);
    for index in tokens.all() {
        let word = tokens.get(index);
        let next = tokens.get(index + 1);
        let is_keyword_here =
            matches!((word, next), ("texture" | "layout", "(") | ("smooth" | "flat", "varying" | "out"));
        if NEWLY_RESERVED.contains(&word) && !is_keyword_here {
            spellings.add(&format!("{word}_"), word);
            tokens.set(index, format!("{word}_"));
        }
    }
    source.with_text(tokens.into_text())
}

/// Returns the uniform that a name such as that of `u_x__res` takes its value from.
pub fn base_name(name: &str) -> &str {
    split_suffix(name).0
}

/// Returns what a name with two underscores stands for in a part.
pub fn expand_name(word: &str, part: Ustr) -> Option<String> {
    let word = match word.split_once("__")? {
        (prefix @ ("u" | "a" | "v" | "l"), rest) => {
            format!("{prefix}_{}_{rest}", part.replace(|character: char| !character.is_ascii_alphanumeric(), "_"))
        }
        _ => word.to_owned(),
    };
    Some(match word.split_once("__") {
        Some((base, suffix)) if suffix_named(suffix).is_some() => format!("{base}{SUFFIX_MARK}{suffix}"),
        _ => word,
    })
}

/// Puts `_label` at the end of a name, and before any suffix.
pub(super) fn labelled(name: &str, label: &str) -> String {
    let base = base_name(name);
    format!("{base}_{label}{}", &name[base.len()..])
}

/// How users wrote the names that had to be changed, so that they are shown their own.
#[derive(Clone, Debug, Default)]
pub struct Spellings(HashMap<String, String>);

impl Spellings {
    pub(crate) fn add(&mut self, generated: &str, written: &str) {
        let written = self.0.get(written).map_or(written, String::as_str).to_owned();
        if generated != written {
            self.0.insert(generated.to_owned(), written);
        }
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    pub fn restore(&self, text: &str) -> String {
        replace_words(text, |word| self.0.get(word).map(|written| written.clone().into()))
    }
}
