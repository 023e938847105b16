//! Finds the user's line and column for what glslang or SPIRV-Cross refused.

use footlight_base::{Code, Diagnostic, Location};
use footlight_shaders::Refusal;

use super::Glsl;
use super::tokens::words;

/// SPIRV-Cross describes some things that it lacks, where it could have named them.
const DESCRIBED: [(&str, &str); 4] = [
    ("nsigned", "uint uvec2 uvec3 uvec4"),
    ("exel", "texelFetch"),
    ("nstance", "gl_InstanceID"),
    ("ertexID", "gl_VertexID"),
];

/// Blames a refusal of `source` itself.
pub fn in_source(code: Code, lead: &str, refusal: &Refusal, source: &Glsl) -> Diagnostic {
    let Some(line) = refusal.line else { return in_translation(code, lead, refusal, "", source) };
    let found = source.lines().take(line).filter_map(|(text, origin)| Some((text, origin?))).last();
    place(code, lead, refusal, found)
}

/// Blames a refusal of `translated`, on the line of `source` that shares most words with the refused one.
pub fn in_translation(code: Code, lead: &str, refusal: &Refusal, translated: &str, source: &Glsl) -> Diagnostic {
    let refused = refusal.line.and_then(|line| translated.lines().nth(line.checked_sub(1)?));
    let described =
        DESCRIBED.iter().filter(|(part, _)| refusal.message.contains(part)).flat_map(|(_, names)| words(names));
    let is_name = |word: &&str| word.chars().skip(1).any(char::is_uppercase) || refusal.message.starts_with(word);
    let clues: Vec<_> = match refused {
        Some(line) => words(line).collect(),
        None => words(&refusal.message).filter(is_name).chain(described).collect(),
    };
    // A translated uniform has its stage's prefix.
    let is_same = |clue: &str, word: &str| clue == word || (clue.starts_with("footlight_") && clue.ends_with(word));
    let score = |text: &str| clues.iter().filter(|clue| words(text).any(|word| is_same(clue, word))).count();
    let lines = source.lines().filter_map(|(text, origin)| Some((text, origin?)));
    place(code, lead, refusal, lines.min_by_key(|(text, _)| std::cmp::Reverse(score(text))))
}

fn place(code: Code, lead: &str, refusal: &Refusal, line: Option<(&str, Location)>) -> Diagnostic {
    let column = line.map(|(text, _)| {
        let starts = text.match_indices(&refusal.token).filter(|_| !refusal.token.is_empty()).map(|(start, _)| start);
        let start = starts.min_by_key(|start| (start + 1).abs_diff(refusal.column));
        text[..start.unwrap_or(text.len() - text.trim_start().len())].chars().count() as u32 + 1
    });
    Diagnostic {
        column,
        ..Diagnostic::new(code, format!("{lead}: {}", refusal.message)).or_at(line.map(|(_, origin)| origin))
    }
}
