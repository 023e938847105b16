//! Shader files with their includes pasted in.

use footlight_base::{Code, Diagnostic, FileRef, Limit, Location, Result, paths};

use crate::files::Files;

/// Includes have no implicit guard, so a few short files can multiply without end.
const MAX_INCLUDES: usize = 10_000;
const MAX_LINES: usize = 1_000_000;

#[derive(Clone, Debug, Default)]
pub struct ShaderText {
    pub text: String,
    /// The origins say where each line of `text` was written.
    pub origins: Vec<Location>,
    includes: usize,
}

impl ShaderText {
    pub fn load(files: &Files, file: FileRef) -> Result<Self> {
        let mut shader = Self::default();
        shader.paste(files, file, &mut Vec::new())?;
        Ok(shader)
    }

    fn paste(&mut self, files: &Files, file: FileRef, including: &mut Vec<&'static str>) -> Result<()> {
        if including.contains(&file.path.as_str()) {
            return Err(file.misnamed(
                Code::CircularReference,
                format!("{} includes itself: {} -> {0}", file.path, including.join(" -> ")),
            ));
        }
        let depth = files.limits.check(Limit::Nesting, including.len(), "the depth of this include");
        depth.map_err(|error| error.or_at(file.named_at))?;
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            return Err(
                file.misnamed(Code::TooLarge, format!("the shader is over the limit of {MAX_INCLUDES} includes"))
            );
        }
        if self.origins.len() > MAX_LINES {
            return Err(
                file.misnamed(Code::TooLarge, format!("with its includes, the shader is over {MAX_LINES} lines long"))
            );
        }
        including.push(file.path.as_str());
        let mut in_comment = false;
        for (number, line) in (1..).zip(files.text(file)?.lines()) {
            let location = Location::new(file.path, number);
            match included_path(line).filter(|_| !in_comment) {
                Some(path) => {
                    let path = paths::resolve(&file.path, path).ok_or_else(|| {
                        Diagnostic::at(location, Code::MissingFile, format!("{path} is outside the project"))
                    })?;
                    self.paste(files, FileRef::new(&path, Some(location)), including)?;
                }
                None => {
                    in_comment = ends_in_comment(line, in_comment);
                    self.text.extend([line, "\n"]);
                    self.origins.push(location);
                }
            }
        }
        including.pop();
        Ok(())
    }
}

fn included_path(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?.trim_start();
    rest.strip_prefix(['"', '<'])?.split_once(['"', '>']).map(|(path, _)| path)
}

fn ends_in_comment(mut line: &str, mut in_comment: bool) -> bool {
    loop {
        let Some((before, after)) = line.split_once(if in_comment { "*/" } else { "/*" }) else { return in_comment };
        if !in_comment && (before.contains("//") || before.ends_with('/')) {
            return false;
        }
        line = after;
        in_comment = !in_comment;
    }
}
