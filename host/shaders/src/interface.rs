//! Reads what a translated shader takes and gives. SPIRV-Cross writes one declaration to a line, so lines are enough.

use footlight_gpu::ShaderStage;
use serde::{Deserialize, Serialize};

use crate::cross::LOOSE_INSTANCE;
use crate::front::LOOSE_BLOCK;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Translated {
    pub text: String,
    /// The code names each of these. Samplers are among them.
    pub uniforms: Vec<Variable>,
    pub inputs: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub type_name: String,
    pub precision: String,
    pub length: u32,
}

impl Variable {
    /// Reads the end of a declaration, such as `mediump vec4 lights[8];`.
    fn read(declaration: &str, default_precision: &str) -> Option<Self> {
        let mut words = declaration.strip_suffix(';')?.split_whitespace().rev();
        let declarator = words.next()?;
        let (name, length) = declarator.split_once('[').unwrap_or((declarator, ""));
        let type_name = words.next()?.to_owned();
        let precision = words.next().filter(|word| word.ends_with('p')).unwrap_or(default_precision).to_owned();
        Some(Self {
            name: name.to_owned(),
            type_name,
            precision,
            length: length.trim_end_matches(']').parse().unwrap_or(1),
        })
    }

    pub fn is_sampler(&self) -> bool {
        self.type_name.contains("sampler")
    }

    /// Returns the share of a limit that it takes, in floats. A vec3 is given a vector to itself.
    pub fn floats(&self) -> u32 {
        let size = self.type_name.chars().last().and_then(|last| last.to_digit(10)).unwrap_or(1);
        let each = match size {
            _ if self.type_name.starts_with("mat") => 4 * size,
            3 => 4,
            _ => size,
        };
        each.saturating_mul(self.length)
    }
}

impl Translated {
    /// Makes the members of the loose block uniforms again, so that a driver lists only those that are read.
    pub(crate) fn new(stage: ShaderStage, crossed: &str) -> Self {
        let prefix = stage.uniform_prefix();
        let code = crossed.replace(&format!("{LOOSE_INSTANCE}."), prefix);
        let count =
            |name: &str| code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|&word| word == name).count();
        let default = if code.contains("precision mediump float;") { "mediump" } else { "highp" };
        let mut translated = Self::default();
        let mut lines = code.lines();
        while let Some(line) = lines.next() {
            if line.strip_prefix("struct ") == Some(LOOSE_BLOCK) {
                for member in lines.by_ref().take_while(|&line| line != "};") {
                    let read =
                        Variable::read(member, default).filter(|read| count(&format!("{prefix}{}", read.name)) > 0);
                    if let Some((variable, (qualified, declarator))) = read.zip(member.trim().rsplit_once(' ')) {
                        translated.text += &format!("uniform {qualified} {prefix}{declarator}\n");
                        translated.uniforms.push(variable);
                    }
                }
            } else if !line.contains(LOOSE_INSTANCE) {
                let is_global = !line.starts_with(' ');
                let has = |storage| is_global && line.split(' ').any(|word| word == storage);
                let used = Variable::read(line, default).filter(|read| is_global && count(&read.name) > 1);
                if has("uniform") {
                    translated.uniforms.extend(used);
                } else if has("in") || has(if stage == ShaderStage::Vertex { "attribute" } else { "varying" }) {
                    translated.inputs.extend(used);
                }
                translated.text.extend([line, "\n"]);
            }
        }
        translated
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_members_that_are_read_become_uniforms() {
        let crossed = format!(
            "precision mediump float;\nstruct {LOOSE_BLOCK}\n{{\n    highp mat4 a[2];\n    vec4 idle;\n}};\n\
             uniform {LOOSE_BLOCK} {LOOSE_INSTANCE};\nvarying vec3 n;\nvoid main() {{ use({LOOSE_INSTANCE}.a, n); }}"
        );
        let Translated { text, uniforms, inputs } = Translated::new(ShaderStage::Fragment, &crossed);
        assert!(text.contains("uniform highp mat4 footlight_f_a[2];") && !text.contains("idle"), "{text}");
        assert_eq!((uniforms.len(), uniforms[0].floats()), (1, 32));
        assert_eq!((inputs[0].precision.as_str(), inputs[0].floats()), ("mediump", 4));
    }
}
