//! Reads a driver's log, and finds the user's line in it.

use footlight_base::{Code, Diagnostic, Location};
use footlight_gpu::{CompileError, ShaderStage};

use super::{Glsl, PART_MARK};

/// The first error of the log. `fallback` is blamed where the log points at no line of the user's.
pub fn explain(error: &CompileError, stages: &[(ShaderStage, Glsl)], fallback: Option<Location>) -> Diagnostic {
    let entry = first_error(&error.log);
    let compiled = stages.iter().find(|(stage, _)| Some(*stage) == error.stage).map(|(_, source)| source);
    if let (Some(source), Some((line, message))) = (compiled, split_entry(entry)) {
        // An unclosed brace shows up in the generated lines after it.
        let origin = source.lines().take(line).filter_map(|(_, origin)| origin).last();
        let part =
            source.lines().take(line).filter_map(|(text, _)| text.strip_prefix(PART_MARK)?.split(' ').next()).last();
        let message = part.map_or(message.to_owned(), |part| format!("in part {part}: {message}"));
        return Diagnostic::new(Code::ShaderError, message).or_at(origin.or(fallback));
    }
    // A linker names no line, but it usually quotes a name.
    let quoted = entry.split(['`', '\'', '"']).nth(1).unwrap_or_default();
    let origin = stages.iter().rev().find_map(|(_, source)| source.find_word(quoted)?.1);
    Diagnostic::new(Code::ShaderError, format!("the shaders do not link: {}", without_severity(entry)))
        .or_at(origin.or(fallback))
}

/// AMD's log starts with a heading that ends in "errors:".
fn first_error(log: &str) -> &str {
    let is_error = |line: &&str| line.to_ascii_lowercase().contains("error") && !line.trim_end().ends_with("errors:");
    log.lines().find(is_error).unwrap_or(log.trim())
}

/// Mesa writes `0:12(3): error: ...`, NVIDIA `0(12) : error C1: ...`, and the rest `ERROR: 0:12: ...`.
fn split_entry(entry: &str) -> Option<(usize, &str)> {
    let rest = without_severity(entry).strip_prefix('0')?.strip_prefix([':', '('])?;
    let digits = rest.find(|character: char| !character.is_ascii_digit())?;
    Some((rest[..digits].parse().ok()?, without_severity(rest.split_once(": ")?.1)))
}

fn without_severity(text: &str) -> &str {
    let text = text.trim();
    ["error: ", "ERROR: ", "error "].iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::{first_error, split_entry};

    #[test]
    fn a_heading_is_not_the_error() {
        assert_eq!(
            first_error("Fragment shader failed to compile with the following errors:\nERROR: 0:3: x"),
            "ERROR: 0:3: x"
        );
    }

    #[test]
    fn each_vendor_s_log_gives_its_line() {
        assert_eq!(split_entry("0:12(3): error: `x' undeclared"), Some((12, "`x' undeclared")));
        assert_eq!(split_entry("0(7) : error C1008: undefined variable"), Some((7, "C1008: undefined variable")));
        assert_eq!(split_entry("ERROR: 0:3: 'x' : undeclared"), Some((3, "'x' : undeclared")));
    }
}
