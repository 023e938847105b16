//! Shader parts: pieces of GLSL that join into a program.

mod file;
mod names;
mod registry;
mod renpy;
mod variables;

use footlight_base::{Code, Diagnostic, Result};
use footlight_gpu::ShaderStage;
pub use names::{Spellings, base_name, expand_name};
pub(crate) use names::{Suffix, split_suffix};
pub use registry::{PartFiles, Parts};
pub use renpy::Keyword;
use ustr::Ustr;
pub use variables::{Storage, Variable};

use crate::builtin;
use crate::builtin::BuiltinUniform;
use crate::glsl::declarations::{Declaration, declarations};
use crate::glsl::dialect::Upgraded;
use crate::glsl::projection::only_projects;
use crate::glsl::tokens::{replace_words, without_comments, words};
use crate::glsl::{Glsl, dialect};
use crate::value::UniformValue;

const MATERIAL_MAIN: &str = "footlight_material_main";

/// A piece of a program: declarations, functions, and snippets that go into `main` in order of priority.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: Ustr,
    pub variables: Vec<Variable>,
    /// These parts come with it.
    pub requires: Vec<Ustr>,
    /// Whether a sprite or a GUI node looks to it as a whole texture does, in place of a piece of an atlas.
    pub(crate) has_own_coordinates: bool,
    /// Whether these are a material's shaders, and [`only_projects`] holds for them.
    pub(crate) only_projects: bool,
    pub(crate) spellings: Spellings,
    stages: Vec<(ShaderStage, StageCode)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct StageCode {
    /// A material's whole shader, with its `main` renamed.
    shader: Option<Upgraded>,
    pub functions: Glsl,
    pub snippets: Vec<(i32, Glsl)>,
}

impl Part {
    /// Every model that has no vertex shader of its own gets this part.
    pub const GEOMETRY: &str = "renpy.geometry";
    /// The priority of a vertex shader's `main`, which places the vertex.
    pub const PLACEMENT: i32 = 100;
    /// The priority of a fragment shader's `main`, which gives the first colour.
    pub const BASE_COLOR: i32 = 200;

    /// A material's two shaders. Their `main`s are its snippets.
    pub fn from_shaders(name: Ustr, vertex: &Glsl, fragment: &Glsl) -> Result<Self> {
        let only_projects = only_projects(vertex, fragment);
        let vertex = StageCode::from_shader(vertex, ShaderStage::Vertex, Self::PLACEMENT, &[])?;
        let written = vertex.shader.as_ref().map_or(&[][..], |shader| &shader.outputs);
        let fragment = StageCode::from_shader(fragment, ShaderStage::Fragment, Self::BASE_COLOR, written)?;
        let stages = vec![(ShaderStage::Vertex, vertex), (ShaderStage::Fragment, fragment)];
        Ok(Self { stages, only_projects, ..Self::empty(name) })
    }

    pub fn from_compute_shader(name: Ustr, shader: &Glsl) -> Result<Self> {
        let code = StageCode::from_shader(shader, ShaderStage::Compute, Self::PLACEMENT, &[])?;
        Ok(Self { stages: vec![(ShaderStage::Compute, code)], ..Self::empty(name) })
    }

    /// Makes the part of a material that has no shaders of its own.
    pub fn empty(name: Ustr) -> Self {
        Self {
            name,
            variables: Vec::new(),
            requires: Vec::new(),
            has_own_coordinates: false,
            only_projects: false,
            spellings: Spellings::default(),
            stages: Vec::new(),
        }
    }

    /// Returns a copy that can be applied beside the part itself. Its uniforms' names end in `_label`.
    pub(crate) fn instance(&self, label: &str) -> Self {
        let is_own = |variable: &&Variable| {
            let base = base_name(&variable.name);
            let is_standard = BuiltinUniform::behind(base).is_some()
                || builtin::sampler_index(base).is_some()
                || base.starts_with("u_text_");
            variable.storage != Storage::Attribute
                && !is_standard
                && ![builtin::BACKDROP, "v_tex_coord"].contains(&base)
        };
        let own: Vec<_> = self.variables.iter().filter(is_own).map(|variable| variable.name).collect();
        let new_name = |word: &str| own.iter().any(|name| name == word).then(|| names::labelled(word, label));
        let mut copy = Self { name: format!("{}@{label}", self.name).into(), ..self.clone() };
        for variable in &mut copy.variables {
            variable.name = new_name(&variable.name).map_or(variable.name, Into::into);
            variable.given_as = variable.name;
        }
        for (_, code) in &mut copy.stages {
            for source in code.snippets.iter_mut().map(|(_, source)| source).chain([&mut code.functions]) {
                *source = source.with_text(replace_words(source.text(), |word| new_name(word).map(Into::into)));
            }
        }
        copy
    }

    /// Lists its functions and snippets, in every stage.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Glsl> {
        self.stages.iter().flat_map(|(_, code)| code.snippets.iter().map(|(_, source)| source).chain([&code.functions]))
    }

    /// Whether it is a material's whole shaders.
    pub fn has_shaders(&self) -> bool {
        self.stages.iter().any(|(_, code)| code.shader.is_some())
    }

    /// Lists the uniforms that a material's shaders read, those of the vertex shader first.
    pub fn uniforms(&self) -> Vec<Declaration> {
        let shaders = self.stages.iter().filter_map(|(_, code)| code.shader.as_ref());
        let mut uniforms = Vec::<Declaration>::new();
        for uniform in shaders.flat_map(|shader| declarations(shader.code.text(), "uniform")) {
            if uniforms.iter().all(|known| known.name != uniform.name) {
                uniforms.push(uniform);
            }
        }
        uniforms
    }

    /// Lists the inputs that a material's vertex shader reads.
    pub fn vertex_inputs(&self) -> Vec<Declaration> {
        self.shader(ShaderStage::Vertex).map(|shader| declarations(shader.code.text(), "in")).unwrap_or_default()
    }

    /// Whether a material's shaders contain this text.
    pub fn mentions(&self, text: &str) -> bool {
        self.stages.iter().filter_map(|(_, code)| code.shader.as_ref()).any(|shader| shader.code.text().contains(text))
    }

    pub(crate) fn has_vertex_input(&self, name: &str) -> bool {
        self.shader(ShaderStage::Vertex).is_some_and(|shader| shader.inputs.iter().any(|input| input == name))
    }

    /// Whether it does the job of a material's shaders, and so gives way to one that overrides it.
    pub(crate) fn is_base(&self) -> bool {
        let mut snippets = self.stage(ShaderStage::Fragment).into_iter().flat_map(|code| &code.snippets);
        self.name == Self::GEOMETRY || snippets.any(|(priority, _)| *priority <= Self::BASE_COLOR)
    }

    /// Whether its result would change if a mesh were placed on the CPU and merged with its neighbours.
    pub(crate) fn sees_model_space(&self) -> bool {
        let reveals = |variable: &Variable| match variable.storage {
            Storage::Attribute => variable.name != "a_tex_coord",
            _ => matches!(
                BuiltinUniform::named(split_suffix(&variable.name).0),
                Some(BuiltinUniform::Model | BuiltinUniform::Transform)
            ),
        };
        let code = || self.stages.iter().flat_map(|(_, code)| &code.snippets);
        let counts_vertices = |word| matches!(word, "gl_VertexID" | "gl_PrimitiveID");
        self.name != Self::GEOMETRY
            && (self.variables.iter().any(reveals)
                || code().any(|(priority, source)| {
                    *priority <= Self::PLACEMENT || words(source.text()).any(counts_vertices)
                }))
    }

    pub(crate) fn stage(&self, stage: ShaderStage) -> Option<&StageCode> {
        self.stages.iter().find(|(known, _)| *known == stage).map(|(_, code)| code)
    }

    pub(crate) fn shader(&self, stage: ShaderStage) -> Option<&Upgraded> {
        self.stage(stage)?.shader.as_ref()
    }
}

impl StageCode {
    fn from_shader(source: &Glsl, stage: ShaderStage, priority: i32, written: &[String]) -> Result<Self> {
        let mut shader = dialect::upgrade(source, stage, written);
        if shader.code.find_word("main").is_none() {
            let last_line = source.lines().filter_map(|(_, origin)| origin).last();
            return Err(Diagnostic::new(Code::InvalidPart, "the shader has no `void main()`").or_at(last_line));
        }
        // A baked shader has a function of the usual name already.
        let mut name = MATERIAL_MAIN.to_owned();
        while shader.code.find_word(&name).is_some() {
            name.push('x');
        }
        let renamed = replace_words(shader.code.text(), |word| (word == "main").then(|| name.clone().into()));
        shader.code = shader.code.with_text(renamed);
        let call = Glsl::generated(&format!("{name}();"));
        Ok(Self { shader: Some(shader), snippets: vec![(priority, call)], ..Self::default() })
    }
}

/// A part that is written as sections of GLSL 1.20 or later.
#[derive(Clone, Debug, Default)]
pub struct PartBuilder {
    has_own_coordinates: bool,
    requires: Vec<Ustr>,
    defaults: Vec<(String, UniformValue)>,
    variables: Glsl,
    vertex: StageCode,
    fragment: StageCode,
}

impl PartBuilder {
    /// `name` is `variables`, `vertex_functions`, `fragment_functions`, or a stage and a priority: `fragment_300`.
    pub fn section(&mut self, name: &str, source: &Glsl) -> Result<()> {
        let unknown = || {
            let known = "variables, vertex_functions, fragment_functions, or a stage and a priority like fragment_300";
            Diagnostic::new(Code::InvalidPart, format!("a part has no section `{name}`; it could be {known}"))
                .or_at(source.first_origin())
        };
        let source = source.with_text(without_line_directives(&without_comments(source.text())));
        let (code, rest) = match name.split_once('_') {
            Some(("vertex", rest)) => (&mut self.vertex, rest),
            Some(("fragment", rest)) => (&mut self.fragment, rest),
            None if name == "variables" => {
                self.variables.append(&source);
                return Ok(());
            }
            _ => return Err(unknown()),
        };
        match rest {
            "functions" => code.functions.append(&source),
            priority => code.snippets.push((priority.parse().map_err(|_| unknown())?, source)),
        }
        Ok(())
    }

    pub fn build(self, name: Ustr) -> Result<Part> {
        let mut spellings = Spellings::default();
        let mut expand = |source: &Glsl| names::expand(source, name, &mut spellings);
        let stages =
            [(ShaderStage::Vertex, self.vertex), (ShaderStage::Fragment, self.fragment)].map(|(stage, code)| {
                let snippets = code.snippets.iter().map(|(priority, source)| (*priority, expand(source))).collect();
                (stage, StageCode { shader: None, functions: expand(&code.functions), snippets })
            });
        let declared = variables::parse(&expand(&self.variables));
        let in_part = |error: Diagnostic| Diagnostic {
            message: format!("in part \"{name}\": {}", spellings.restore(&error.message)),
            ..error
        };
        let mut variables = declared.map_err(in_part)?;
        for (written, value) in self.defaults {
            let full = expand_name(&written, name).unwrap_or(written);
            if let Some(variable) =
                variables.iter_mut().find(|variable| variable.name == full && !variable.is_sampler())
            {
                variable.default = Some(value);
            }
        }
        let Self { requires, has_own_coordinates, .. } = self;
        let mut part = Part { requires, has_own_coordinates, spellings, stages: stages.into(), ..Part::empty(name) };
        for source in part.sources() {
            variables::declare_suffixed(&mut variables, source);
        }
        part.variables = variables;
        Ok(part)
    }
}

/// `#line` would throw off the lines in the driver's messages, and joining writes the `#version`.
fn without_line_directives(text: &str) -> String {
    let is_dropped = |line: &str| {
        matches!(line.trim_start().strip_prefix('#').and_then(|rest| words(rest).next()), Some("line" | "version"))
    };
    text.lines().flat_map(|line| [if is_dropped(line) { "" } else { line }, "\n"]).collect()
}

/// The parts that a list of names leaves: each once, in order of name, without those that a `-name` removes.
pub(crate) fn resolve_names(names: impl Iterator<Item = Ustr> + Clone) -> smallvec::SmallVec<[Ustr; 8]> {
    let is_removed = |name: &Ustr| names.clone().any(|other| other.strip_prefix('-') == Some(name));
    let mut kept: smallvec::SmallVec<_> =
        names.clone().filter(|name| !name.starts_with('-') && !is_removed(name)).collect();
    kept.sort_unstable();
    kept.dedup();
    kept
}
