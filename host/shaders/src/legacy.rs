//! Shaders with no `#version`. Defold gives them a header and changes some words, and a device compiles the result.

use footlight_gpu::ShaderStage;

use crate::cross::Language;
use crate::refusal::Refusal;

const OUTPUT: &str = "footlight_output";

pub fn is_legacy(text: &str) -> bool {
    !text
        .lines()
        .any(|line| line.trim_start().strip_prefix('#').is_some_and(|rest| rest.trim_start().starts_with("version")))
}

/// The user's lines, after a `#version` line.
pub struct Rewritten {
    pub text: String,
}

impl Rewritten {
    /// Declarations share the first line of code, because `#extension` may not follow them.
    fn new(version: &str, declarations: &str, code: &str) -> Self {
        let mut text = format!("#version {version}\n");
        let mut lines: Vec<String> = code.lines().map(str::to_owned).collect();
        let directive = |line: &str| line.trim_start().strip_prefix('#').map(|rest| rest.trim_start().to_owned());
        let last_extension =
            lines.iter().rposition(|line| directive(line).is_some_and(|rest| rest.starts_with("extension")));
        let mut depth = 0;
        for (index, line) in lines.iter_mut().enumerate() {
            match directive(line) {
                Some(rest) => depth += i32::from(rest.starts_with("if")) - i32::from(rest.starts_with("endif")),
                None if depth == 0 && last_extension.is_none_or(|last| index > last) => {
                    line.insert_str(0, declarations);
                    break;
                }
                None => {}
            }
        }
        text.extend(lines.iter().flat_map(|line| [line, "\n"]));
        Self { text }
    }

    pub fn blame(&self, refusal: Refusal) -> Refusal {
        Refusal { line: refusal.line.map(|line| line.saturating_sub(1).max(1)), ..refusal }
    }
}

pub fn for_build(stage: ShaderStage, text: &str) -> Rewritten {
    let version = if stage == ShaderStage::Compute { "430" } else { "140" };
    Rewritten::new(version, &output_of(stage, text, ""), &modern_words(stage, text))
}

pub fn for_device(stage: ShaderStage, text: &str, language: Language) -> Rewritten {
    const MEDIUM: &str = "precision mediump float; ";
    if language == Language::Es100 {
        return Rewritten::new("100", MEDIUM, text);
    }
    let precision = if stage == ShaderStage::Fragment { MEDIUM } else { "" };
    let declarations = format!("{precision}{}", output_of(stage, text, "layout(location = 0) "));
    Rewritten::new("300 es", &declarations, &modern_words(stage, text))
}

fn output_of(stage: ShaderStage, text: &str, layout: &str) -> String {
    if stage == ShaderStage::Fragment && (text.contains("gl_FragColor") || text.contains("gl_FragData")) {
        let index = |rest: &str| rest.split(']').next()?.trim().parse::<u8>().ok();
        let last = text.split("gl_FragData[").skip(1).filter_map(index).max().unwrap_or(0);
        format!("{layout}out vec4 {OUTPUT}[{}]; ", u32::from(last) + 1)
    } else {
        String::new()
    }
}

fn modern_words(stage: ShaderStage, text: &str) -> String {
    let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
    let color = format!("{OUTPUT}[0]");
    let mut modern = String::with_capacity(text.len());
    for piece in text.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        modern.push_str(match word {
            "varying" if stage == ShaderStage::Vertex => "out",
            "attribute" | "varying" => "in",
            "texture2D" | "texture2DArray" | "textureCube" => "texture",
            "gl_FragColor" => &color,
            "gl_FragData" => OUTPUT,
            _ => word,
        });
        modern.push_str(&piece[word.len()..]);
    }
    modern
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declarations_follow_extensions_and_stay_out_of_conditions() {
        let text = "#ifdef A\n#extension B : enable\nfloat a;\n#endif\nvarying float b;";
        let expected = text.replace("varying", "precision mediump float; varying");
        assert_eq!(
            for_device(ShaderStage::Fragment, text, Language::Es100).text,
            format!("#version 100\n{expected}\n")
        );
    }
}
