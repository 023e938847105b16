//! Shader parts, and how they join into a program.

use std::borrow::Cow;

use footlight_gpu::Stage;
use ustr::Ustr;

use crate::glsl::dialect::{self, FRAG_COLOR, Upgraded};
use crate::glsl::tokens::{replace_words, without_comments};
use crate::{Error, Result, Source};

const MATERIAL_MAIN: &str = "footlight_material_main";

/// A piece of a program: declarations, functions, and snippets that go into `main` in order of priority.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: Ustr,
    stages: Vec<(Stage, StageCode)>,
}

#[derive(Clone, Debug, Default)]
struct StageCode {
    /// A material's whole shader, with its `main` renamed.
    shader: Option<Upgraded>,
    variables: Source,
    functions: Source,
    snippets: Vec<(i32, Source)>,
}

impl Part {
    /// A material's two shaders. Their `main`s are its snippets, at priorities 100 and 200.
    pub fn from_shaders(name: Ustr, vertex: &Source, fragment: &Source) -> Result<Self> {
        let vertex = StageCode::from_shader(vertex, Stage::Vertex, 100, &[])?;
        let written = vertex.shader.as_ref().map_or(&[][..], |shader| &shader.outputs);
        let fragment = StageCode::from_shader(fragment, Stage::Fragment, 200, written)?;
        Ok(Self { name, stages: vec![(Stage::Vertex, vertex), (Stage::Fragment, fragment)] })
    }

    pub fn from_compute_shader(name: Ustr, shader: &Source) -> Result<Self> {
        Ok(Self { name, stages: vec![(Stage::Compute, StageCode::from_shader(shader, Stage::Compute, 100, &[])?)] })
    }

    pub(crate) fn has_vertex_input(&self, name: &str) -> bool {
        self.stage(Stage::Vertex)
            .and_then(|code| code.shader.as_ref())
            .is_some_and(|shader| shader.inputs.iter().any(|input| input == name))
    }

    fn stage(&self, stage: Stage) -> Option<&StageCode> {
        self.stages.iter().find(|(known, _)| *known == stage).map(|(_, code)| code)
    }
}

impl StageCode {
    fn from_shader(source: &Source, stage: Stage, priority: i32, written: &[String]) -> Result<Self> {
        let mut shader = dialect::upgrade(source, stage, written);
        if shader.code.find_word("main").is_none() {
            let last_line = source.lines().filter_map(|(_, origin)| origin).last();
            return Err(Error::new("the shader has no `void main()`", last_line));
        }
        let renamed = replace_words(shader.code.text(), |word| (word == "main").then_some(MATERIAL_MAIN.into()));
        shader.code = shader.code.with_text(renamed);
        let call = Source::generated(&format!("{MATERIAL_MAIN}();"));
        Ok(Self { shader: Some(shader), snippets: vec![(priority, call)], ..Self::default() })
    }
}

/// A part that is written as snippets, in GLSL 1.20 or later.
#[derive(Clone, Debug, Default)]
pub struct PartBuilder {
    /// One `uniform`, `attribute` or `varying` on each line.
    pub variables: Source,
    pub functions: Vec<(Stage, Source)>,
    pub snippets: Vec<(Stage, i32, Source)>,
}

impl PartBuilder {
    pub fn build(self, name: Ustr) -> Part {
        let code = |stage| {
            let mut code = StageCode::default();
            let variables = self.variables.with_text(without_comments(self.variables.text()));
            for (line, origin) in variables.lines() {
                let declaration = words_spaced(line.trim().trim_end_matches(';'));
                if !declaration.is_empty() && (stage == Stage::Vertex || !declaration.starts_with("attribute ")) {
                    code.variables.push_line(&format!("{declaration};"), origin);
                }
            }
            self.functions.iter().filter(|(of, _)| *of == stage).for_each(|(_, source)| code.functions.append(source));
            let snippets = self.snippets.iter().filter(|(of, ..)| *of == stage);
            code.snippets = snippets.map(|(_, priority, source)| (*priority, source.clone())).collect();
            (stage, code)
        };
        Part { name, stages: vec![code(Stage::Vertex), code(Stage::Fragment)] }
    }
}

fn words_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The shaders that `parts` make together.
pub(crate) fn join(parts: &[&Part]) -> Vec<(Stage, Source)> {
    let stages = [Stage::Vertex, Stage::Fragment, Stage::Compute].into_iter();
    stages
        .filter(|&stage| parts.iter().any(|part| part.stage(stage).is_some()))
        .map(|stage| (stage, join_stage(parts, stage)))
        .collect()
}

fn join_stage(parts: &[&Part], stage: Stage) -> Source {
    let codes: Vec<(Ustr, &StageCode)> =
        parts.iter().filter_map(|part| Some((part.name, part.stage(stage)?))).collect();
    let shader = codes.iter().find_map(|(_, code)| code.shader.as_ref());
    let oldest = if stage == Stage::Compute { 430 } else { 330 };
    let mut joined =
        Source::generated(&format!("#version {} core", shader.map_or(0, |shader| shader.version).max(oldest)));
    match shader {
        Some(shader) => {
            // `enable` only warns, so the extensions of OpenGL ES, which are core here, do no harm.
            shader.extensions.iter().for_each(|name| joined.push_line(&format!("#extension {name} : enable"), None));
            joined.append(&shader.code);
        }
        None if stage == Stage::Fragment => joined.push_line(&format!("out vec4 {FRAG_COLOR};"), None),
        None => {}
    }

    let mut body = Source::default();
    for (line, origin) in codes.iter().flat_map(|(_, code)| code.variables.lines()) {
        if !body.lines().any(|(known, _)| known == line) {
            body.push_line(line, origin);
        }
    }
    codes.iter().for_each(|(_, code)| body.append(&code.functions));
    let mut snippets: Vec<_> = codes
        .iter()
        .flat_map(|(name, code)| code.snippets.iter().map(move |(priority, source)| (*priority, *name, source)))
        .collect();
    snippets.sort_by_key(|&(priority, name, _)| (priority, name));
    body.push_line("void main() {", None);
    snippets.into_iter().for_each(|(.., source)| body.append(source));
    body.push_line("}", None);

    let color = shader.and_then(|shader| shader.outputs.first()).map_or(FRAG_COLOR, String::as_str);
    let modern = |word| if word == "gl_FragColor" { Some(color) } else { dialect::modern_word(word, stage) };
    joined.append(&body.with_text(replace_words(body.text(), |word| modern(word).map(Cow::from))));
    joined
}

/// The parts that a list of names leaves: each once, in order of name, without those that a `-name` removes.
pub(crate) fn settle(names: &[Ustr]) -> Vec<Ustr> {
    let is_removed = |name: &Ustr| names.iter().any(|other| other.strip_prefix('-') == Some(name));
    let mut kept: Vec<Ustr> =
        names.iter().copied().filter(|name| !name.starts_with('-') && !is_removed(name)).collect();
    kept.sort();
    kept.dedup();
    kept
}
