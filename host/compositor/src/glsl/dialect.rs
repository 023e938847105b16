//! Turns either of Defold's dialects into the GLSL that a desktop driver takes.
//!
//! Uniform blocks become loose uniforms, because Defold sets their members one by one, by name.

use std::borrow::Cow;
use std::ops::Range;

use footlight_gpu::ShaderStage;

use super::Glsl;
use super::tokens::{Tokens, replace_words, without_comments, words};

/// The first output, where the shader declares none of its own.
pub const FRAG_COLOR: &str = "footlight_frag_color";
/// The extension with which a driver takes what Defold's compiler does, such as `return 1;` for a float.
pub const LENIENCE: &str = "GL_ARB_shading_language_420pack";
const FRAG_DATA: &str = "footlight_frag_data";
const INTERPOLATIONS: [&str; 5] = ["flat", "smooth", "noperspective", "centroid", "invariant"];

/// One stage's code, apart from what has to stand at the top of a shader.
#[derive(Clone, Debug, Default)]
pub struct Upgraded {
    /// The source is the shader as it was written, with its includes.
    pub source: Glsl,
    pub version: u32,
    pub extensions: Vec<String>,
    pub code: Glsl,
    pub inputs: Vec<String>,
    /// A fragment stage's are in the order of their locations.
    pub outputs: Vec<String>,
    pub uniforms: Vec<String>,
    /// These uniforms are a `sampler2D`.
    pub samplers: Vec<String>,
}

/// `written` are the previous stage's outputs. Fragment inputs that are not among them become plain variables,
/// as Defold's optimiser would have removed them.
pub fn upgrade(source: &Glsl, stage: ShaderStage, written: &[String]) -> Upgraded {
    let upgraded = upgrade_text(source, &without_comments(source.text()), stage, written);
    // Outputs are numbered in order, so one in a branch that is not taken must not count.
    if stage == ShaderStage::Fragment
        && upgraded.outputs.len() > 1
        && source.text().contains("#if")
        && let Ok(resolved) = footlight_shaders::preprocess(stage, source.text())
    {
        let lines = resolved.lines().chain(std::iter::repeat("")).take(source.lines().count());
        return upgrade_text(source, &lines.flat_map(|line| [line, "\n"]).collect::<String>(), stage, written);
    }
    upgraded
}

fn upgrade_text(source: &Glsl, text: &str, stage: ShaderStage, written: &[String]) -> Upgraded {
    let mut upgraded = Upgraded { source: source.clone(), ..Upgraded::default() };
    let text = upgraded.take_directives(text);
    // Beside Vulkan's `sampler`, `texture2D` is a type.
    let has_bare_samplers = upgraded.version > 0 && text.contains("uniform sampler ");
    let is_type = |word: &str| has_bare_samplers && word.starts_with("texture");
    let text = replace_words(&text, |word| modern_word(word, stage).filter(|_| !is_type(word)).map(Cow::from));

    let mut tokens = Tokens::new(&text);
    for statement in tokens.statements(tokens.all()) {
        upgraded.rewrite_declaration(&mut tokens, statement, stage, written);
    }
    let mut text = tokens.into_text();
    if stage == ShaderStage::Fragment {
        text = upgraded.name_legacy_outputs(&text);
    }
    upgraded.code.append(&source.with_text(text));
    upgraded
}

/// Returns what GLSL 3.30 calls a word of an older or a Vulkan dialect.
pub fn modern_word(word: &str, stage: ShaderStage) -> Option<&'static str> {
    Some(match word {
        "attribute" => "in",
        "varying" if stage == ShaderStage::Vertex => "out",
        "varying" => "in",
        "texture2D" | "texture2DArray" | "texture3D" | "textureCube" => "texture",
        "texture2DLod" | "texture2DLodEXT" | "textureCubeLod" | "textureCubeLodEXT" => "textureLod",
        "texture2DGradEXT" => "textureGrad",
        "texture2DProj" => "textureProj",
        "gl_FragDepthEXT" => "gl_FragDepth",
        "gl_VertexIndex" => "gl_VertexID",
        "gl_InstanceIndex" => "gl_InstanceID",
        _ => return None,
    })
}

impl Upgraded {
    pub fn declares(&self, name: &str) -> bool {
        self.inputs.iter().chain(&self.outputs).chain(&self.uniforms).any(|known| known == name)
    }

    fn take_directives(&mut self, text: &str) -> String {
        let mut kept = String::with_capacity(text.len());
        for line in text.lines() {
            let mut directive = words(line.trim_start().strip_prefix('#').unwrap_or_default());
            match (directive.next(), directive.next()) {
                (Some("version"), Some(number)) => self.version = number.parse().unwrap_or(0),
                (Some("extension"), Some(name)) if name != "all" => self.extensions.push(name.to_owned()),
                // It would throw off the lines in the driver's messages.
                (Some("line" | "extension"), _) => {}
                _ => kept.push_str(line),
            }
            kept.push('\n');
        }
        kept
    }

    fn rewrite_declaration(
        &mut self,
        tokens: &mut Tokens,
        statement: Range<usize>,
        stage: ShaderStage,
        written: &[String],
    ) {
        let layout = statement.start..after_layout(tokens, statement.clone());
        let is_qualifier = |word| {
            INTERPOLATIONS.contains(&word) || ["lowp", "mediump", "highp", "readonly", "writeonly"].contains(&word)
        };
        let Some(storage) = (layout.end..statement.end).find(|&index| !is_qualifier(tokens.get(index))) else { return };
        let names = declared_names(tokens, storage + 1..statement.end);
        let is_block = tokens.get(storage + 2) == "{";
        // Defold matches varyings by name, and GLSL 3.30 has no locations for them.
        let is_varying =
            matches!((tokens.get(storage), stage), ("out", ShaderStage::Vertex) | ("in", ShaderStage::Fragment));
        if is_varying
            && self.version < 410
            && !self.extensions.iter().any(|name| name.ends_with("separate_shader_objects"))
        {
            tokens.erase(layout.clone());
        }
        match (tokens.get(storage), stage) {
            ("uniform", _) if is_block => {
                self.uniforms.extend(names);
                tokens.erase(layout);
                flatten_block(tokens, storage..statement.end);
            }
            ("uniform", _) => {
                self.samplers.extend(tokens.find(statement, "sampler2D").iter().flat_map(|_| names.clone()));
                self.uniforms.extend(names);
                drop_bindings(tokens, layout);
            }
            ("in", ShaderStage::Fragment)
                if !is_block && layout.is_empty() && !names.iter().any(|name| written.contains(name)) =>
            {
                tokens.erase(statement.start..storage + 1);
            }
            ("in", _) => self.inputs.extend(names),
            ("out", ShaderStage::Fragment) => {
                let mut names = names.into_iter();
                let Some(name) = names.next() else { return };
                let stated = tokens.find(layout, "location").map(|index| tokens.get(index + 2));
                // Both branches of an `#if` may declare it.
                let known = self.outputs.iter().position(|output| *output == name);
                if stated.is_none() {
                    tokens.prepend(
                        statement.start,
                        &format!("layout(location = {}) ", known.unwrap_or(self.outputs.len())),
                    );
                }
                if known.is_none() {
                    self.outputs.insert(if stated == Some("0") { 0 } else { self.outputs.len() }, name);
                }
                // Each further name needs a location, and so a declaration, of its own.
                let commas: Vec<_> = (storage..statement.end).filter(|&index| tokens.get(index) == ",").collect();
                let type_name =
                    (storage + 1..statement.end).map(|index| tokens.get(index)).find(|word| !is_qualifier(word));
                for (comma, name) in commas.into_iter().zip(names) {
                    tokens.set(
                        comma,
                        format!("; layout(location = {}) out {}", self.outputs.len(), type_name.unwrap_or("vec4")),
                    );
                    self.outputs.push(name);
                }
            }
            ("out", _) => self.outputs.extend(names),
            _ => {}
        }
    }

    /// Declares `gl_FragColor` and `gl_FragData` under names of our own, which core GLSL needs.
    fn name_legacy_outputs(&mut self, text: &str) -> String {
        let tokens = Tokens::new(text);
        let indices = tokens.all().filter(|&index| tokens.get(index) == "gl_FragData");
        if let Some(last) = indices.map(|index| tokens.get(index + 2).parse().unwrap_or(3_u8)).max() {
            self.code
                .push_line(&format!("layout(location = 0) out vec4 {FRAG_DATA}[{}];", usize::from(last) + 1), None);
            self.outputs.insert(0, format!("{FRAG_DATA}[0]"));
        } else if self.outputs.is_empty() {
            self.code.push_line(&format!("layout(location = 0) out vec4 {FRAG_COLOR};"), None);
            self.outputs.push(FRAG_COLOR.to_owned());
        }
        replace_words(text, |word| match word {
            "gl_FragColor" => Some(self.outputs[0].clone().into()),
            "gl_FragData" => Some(FRAG_DATA.into()),
            _ => None,
        })
    }
}

/// Returns where the statement goes on after any `layout(...)` at its start.
fn after_layout(tokens: &Tokens, statement: Range<usize>) -> usize {
    let close = tokens.find(statement.clone(), ")").filter(|_| tokens.get(statement.start) == "layout");
    close.map_or(statement.start, |close| close + 1)
}

/// The `a` and `b` of `vec2 a, b[2];`.
fn declared_names(tokens: &Tokens, declaration: Range<usize>) -> Vec<String> {
    let names = declaration.filter(|&index| [",", ";", "["].contains(&tokens.get(index + 1)));
    names.map(|index| tokens.get(index)).filter(|name| *name != "]").map(str::to_owned).collect()
}

/// We choose the units, so `binding` and `set` go, and an image's format stays.
fn drop_bindings(tokens: &mut Tokens, layout: Range<usize>) {
    let is_kept = |index: usize| {
        !["layout", "(", ")", ",", "="].contains(&tokens.get(index))
            && tokens.get(index - 1) != "="
            && tokens.get(index + 1) != "="
    };
    let kept: Vec<_> = layout.clone().skip(1).filter(|&index| is_kept(index)).map(|index| tokens.get(index)).collect();
    tokens.erase(layout.clone());
    if !kept.is_empty() {
        tokens.set(layout.start, format!("layout({}) ", kept.join(", ")));
    }
}

/// `block` runs from `uniform` to the last `;`. With an instance name it becomes a uniform struct.
fn flatten_block(tokens: &mut Tokens, block: Range<usize>) {
    let name = tokens.get(block.start + 1);
    let open = block.start + 2;
    let Some(close) = block.clone().rfind(|&index| tokens.get(index) == "}") else { return };
    let has_instance = tokens.get(close + 1) != ";";
    for member in tokens.statements(open + 1..close) {
        let after_layout = after_layout(tokens, member.clone());
        tokens.erase(member.start..after_layout + usize::from(tokens.get(after_layout) == "uniform"));
        if !has_instance {
            tokens.prepend(member.start, "uniform ");
        }
    }
    if has_instance {
        tokens.set(block.start, "struct");
        tokens.set(close, format!("}}; uniform {name} "));
    } else {
        tokens.erase(block.start..open + 1);
        tokens.erase(close..block.end);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fragment(text: &str) -> String {
        let upgraded = upgrade(&Glsl::generated(text), ShaderStage::Fragment, &["uv".to_owned()]);
        upgraded.code.text().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn block_members_become_uniforms() {
        let text = "out vec4 c;\nlayout(std140) uniform fs {\n vec4 a; // first\n#if 1\n uniform mediump mat4 b[2];\n#endif\n};";
        assert_eq!(
            fragment(text),
            "layout(location = 0) out vec4 c; uniform vec4 a; #if 1 uniform mediump mat4 b[2]; #endif"
        );
    }

    #[test]
    fn a_block_with_an_instance_name_becomes_a_struct() {
        assert!(fragment("uniform Fog { vec4 color; } fog;").ends_with("struct Fog { vec4 color; }; uniform Fog fog;"));
    }

    #[test]
    fn inputs_that_no_vertex_shader_writes_become_variables() {
        assert!(
            fragment("varying vec2 uv; flat in int lost; void f(in float x) {}")
                .ends_with("in vec2 uv; int lost; void f(in float x) {}")
        );
    }

    #[test]
    fn bindings_go_and_formats_stay() {
        let text = "layout(set = 0, binding = 1) uniform sampler2D a; layout(binding=2, rgba32f) uniform image2D b;";
        assert!(fragment(text).ends_with("; uniform sampler2D a; layout(rgba32f) uniform image2D b;"));
    }

    #[test]
    fn comments_keep_their_lines() {
        assert_eq!(without_comments("a /* x\ny */ b // c /*\nd /*/ e"), "a  \n b  \nd  ");
    }
}
