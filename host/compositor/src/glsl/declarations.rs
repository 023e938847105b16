//! Lists a shader's uniforms and inputs from its text, for scripts that ask before any program is linked.

use ustr::Ustr;

use super::tokens::{Tokens, without_comments, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub name: Ustr,
    /// The type is a word of GLSL, such as `vec4`.
    pub type_name: Ustr,
    /// The length is 1 for what is no array, and where it is not written as a number.
    pub length: usize,
}

/// Lists the globals that have this storage keyword. One that the shader never names again is left out, because a
/// compiler drops it.
pub(crate) fn declarations(text: &str, storage: &str) -> Vec<Declaration> {
    let text = without_comments(text);
    let tokens = Tokens::new(&text);
    let mut found = Vec::new();
    for statement in tokens.statements(tokens.all()) {
        let all: Vec<&str> = statement.map(|index| tokens.get(index)).collect();
        let Some(keyword) = all.iter().position(|&word| word == storage) else { continue };
        let rest: Vec<&str> =
            all[keyword + 1..].iter().copied().filter(|word| !["lowp", "mediump", "highp"].contains(word)).collect();
        let Some((type_name, names)) = rest.split_first().filter(|_| !all.contains(&"{") && !rest.contains(&")"))
        else {
            continue;
        };
        for declarator in names.split(|&word| word == ",") {
            let [name, size @ ..] = declarator else { continue };
            let length = size.get(1).and_then(|length| length.parse().ok()).unwrap_or(1);
            found.push(Declaration { name: (*name).into(), type_name: (*type_name).into(), length });
        }
    }
    found.retain(|declared| words(&text).filter(|&word| word == declared.name).count() > 1);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn globals_are_listed_with_their_lengths_unless_they_are_unused() {
        let text = "uniform lowp vec4 a, b[3], idle; in vec2 uv; vec4 f(in vec4 x) { return x + a + b[0] + uv.xyxy; }";
        let listed = |storage| -> Vec<_> {
            declarations(text, storage)
                .iter()
                .map(|found| format!("{} {} {}", found.type_name, found.name, found.length))
                .collect()
        };
        assert_eq!(listed("uniform"), ["vec4 a 1", "vec4 b 3"]);
        assert_eq!(listed("in"), ["vec2 uv 1"]);
    }
}
