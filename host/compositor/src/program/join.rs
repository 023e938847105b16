//! Joins a material's shaders and any number of parts into the shaders of one program.
//!
//! Parts are written apart and know neither each other nor the material. Each stage is the material's own code, whose
//! `main` has been renamed, then the parts' variables and functions, then a new `main` that runs every snippet by priority.
//! The invariants are:
//!
//! - The result depends on the set of parts and not on their order, because equal priorities go by name.
//! - A variable is declared once. Two parts that declare it differently are an error that names both.
//! - A part's standard names, such as `a_position` and `tex0`, mean the material's own inputs and samplers ([`Aliases`]).
//! - Every line keeps the user's line that it came from, so that a driver's error can be traced back.

use std::borrow::Cow;
use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result};
use footlight_gpu::ShaderStage;
use ustr::Ustr;

use crate::builtin;
use crate::builtin::BuiltinUniform;
use crate::glsl::dialect::FRAG_COLOR;
use crate::glsl::tokens::replace_words;
use crate::glsl::{Glsl, PART_MARK, dialect};
use crate::model::Material;
use crate::part::{Part, Storage, Variable, split_suffix};

pub(crate) struct Joined {
    pub stages: Vec<(ShaderStage, Glsl)>,
    /// The parts declare these and the material's shaders do not. Each comes with the first part that declares it.
    pub variables: Vec<(Ustr, Variable)>,
}

pub(crate) fn join(material: Option<&Material>, parts: &[Rc<Part>]) -> Result<Joined> {
    let aliases = material.filter(|material| material.part.has_shaders()).map(Aliases::of).unwrap_or_default();
    let mut joiner =
        Joiner { material: material.map(|material| &material.part), parts, aliases, variables: Vec::new() };
    joiner.pool_variables()?;
    let is_compute = joiner.material.is_some_and(|part| part.stage(ShaderStage::Compute).is_some());
    let stages = if is_compute { &[ShaderStage::Compute][..] } else { &[ShaderStage::Vertex, ShaderStage::Fragment] };
    let stages: Vec<_> = stages.iter().map(|&stage| (stage, joiner.join_stage(stage))).collect();
    let shaders = || stages.iter().filter_map(|(stage, _)| joiner.material?.shader(*stage));
    let is_the_materials = |name: &str| shaders().any(|shader| shader.declares(name));
    let variables =
        joiner.variables.iter().filter(|(_, variable)| !is_the_materials(&variable.name)).cloned().collect();
    Ok(Joined { stages, variables })
}

/// What a material's shaders call the things that parts know by standard names.
#[derive(Default)]
struct Aliases {
    position: Option<String>,
    texcoord: Option<String>,
    normal: Option<String>,
    samplers: Vec<String>,
}

impl Aliases {
    fn of(material: &Material) -> Self {
        let input = |meaning: &str| {
            let declared =
                material.inputs.iter().filter(|input| input.semantic.is_some_and(|semantic| semantic == meaning));
            let found = declared.map(|input| input.name.as_str()).find(|name| material.part.has_vertex_input(name));
            Some(found.unwrap_or(meaning).to_owned())
        };
        let declared = material.part.shader(ShaderStage::Fragment).map_or(&[][..], |shader| &shader.samplers);
        let mut samplers = declared.to_vec();
        samplers
            .sort_by_key(|name| material.samplers.iter().position(|listed| listed.name == *name).unwrap_or(usize::MAX));
        Self { position: input("position"), texcoord: input("texcoord0"), normal: input("normal"), samplers }
    }

    /// The variable that is declared in place of `name`.
    fn variable(&self, name: &str) -> Option<&str> {
        match name {
            "a_position" => self.position.as_deref(),
            "a_tex_coord" => self.texcoord.as_deref(),
            "a_normal" => self.normal.as_deref(),
            _ => self.samplers.get(builtin::sampler_index(name)?).map(String::as_str),
        }
    }

    /// The sampler whose size `name` is.
    fn measured(&self, name: &str) -> Option<&str> {
        match (BuiltinUniform::named(name), split_suffix(name)) {
            (Some(BuiltinUniform::Resolution(index)), _) => self.samplers.get(index).map(String::as_str),
            (_, (base, Some(super::Suffix::Resolution))) => self.variable(base),
            _ => None,
        }
    }

    /// The material's own inputs may have more or fewer components than parts expect.
    fn expression(&self, name: &str) -> Option<String> {
        let Some(own) = self.variable(name) else {
            return self.measured(name).map(|sampler| format!("vec2(textureSize({sampler}, 0))"));
        };
        Some(match name {
            "a_position" => format!("vec4({own}.xyz, 1.0)"),
            "a_tex_coord" => format!("{own}.xy"),
            "a_normal" => format!("{own}.xyz"),
            _ => own.to_owned(),
        })
    }
}

struct Joiner<'a> {
    material: Option<&'a Part>,
    parts: &'a [Rc<Part>],
    aliases: Aliases,
    variables: Vec<(Ustr, Variable)>,
}

impl Joiner<'_> {
    fn pool_variables(&mut self) -> Result<()> {
        for (part, variable) in
            self.parts.iter().flat_map(|part| part.variables.iter().map(move |variable| (part, variable)))
        {
            if self.aliases.measured(&variable.name).is_some() {
                continue;
            }
            let variable = variable.renamed(self.aliases.variable(&variable.name).unwrap_or(&variable.name));
            match self.variables.iter_mut().find(|(_, known)| known.name == variable.name) {
                Some((_, known)) if known.agrees_with(&variable) => {
                    known.default = known.default.take().or(variable.default)
                }
                Some((other, known)) => {
                    let clash = format!("the parts \"{other}\" and \"{}\" clash over `{}`", part.name, variable.name);
                    return Err(Diagnostic::new(
                        Code::InvalidPart,
                        format!("{clash}: one declares `{known}`, the other `{variable}`"),
                    )
                    .or_at(variable.origin));
                }
                None => self.variables.push((part.name, variable)),
            }
        }
        Ok(())
    }

    fn join_stage(&self, stage: ShaderStage) -> Glsl {
        let shader = self.material.and_then(|part| part.shader(stage));
        let oldest = if stage == ShaderStage::Compute { 430 } else { 330 };
        let mut joined =
            Glsl::generated(&format!("#version {} core", shader.map_or(0, |shader| shader.version).max(oldest)));
        match shader {
            Some(shader) => {
                // `enable` only warns, so the extensions of OpenGL ES, which are core here, do no harm.
                for name in shader.extensions.iter().map(String::as_str).chain([dialect::LENIENCE]) {
                    joined.push_line(&format!("#extension {name} : enable"), None);
                }
                joined.append(&shader.code);
            }
            None if stage == ShaderStage::Fragment => joined.push_line(&format!("out vec4 {FRAG_COLOR};"), None),
            None => {}
        }
        let mut declarations = Glsl::default();
        for (_, variable) in &self.variables {
            let belongs = stage == ShaderStage::Vertex || variable.storage != Storage::Attribute;
            if belongs && !shader.is_some_and(|shader| shader.declares(&variable.name)) {
                declarations.push_line(&format!("{variable};"), variable.origin);
            }
        }
        let modern = |word| dialect::modern_word(word, stage).map(Cow::from);
        joined.append(&declarations.with_text(replace_words(declarations.text(), modern)));

        let color = shader.and_then(|shader| shader.outputs.first()).map_or(FRAG_COLOR, String::as_str);
        let body = self.body(stage);
        joined.append(&body.with_text(replace_words(body.text(), |word| match word {
            "gl_FragColor" => Some(color.into()),
            _ => self.aliases.expression(word).map(Cow::from).or(dialect::modern_word(word, stage).map(Cow::from)),
        })));
        joined
    }

    /// The functions, and then `main`. At one priority the material goes first, and then the parts by name.
    fn body(&self, stage: ShaderStage) -> Glsl {
        let named = self.parts.iter().map(|part| (Some(part.name), &**part));
        let all = self.material.map(|part| (None, part)).into_iter().chain(named);
        let codes: Vec<_> = all.filter_map(|(name, part)| Some((name, part.stage(stage)?))).collect();
        let mut snippets: Vec<_> = codes
            .iter()
            .flat_map(|(name, code)| code.snippets.iter().map(move |(priority, source)| (*priority, *name, source)))
            .collect();
        snippets.sort_by_key(|&(priority, name, _)| (priority, name));

        let mut body = Glsl::default();
        for (name, code) in codes.iter().filter(|(_, code)| !code.functions.text().is_empty()) {
            if let Some(name) = name {
                body.push_line(&format!("{PART_MARK}\"{name}\""), None);
            }
            body.append(&code.functions);
        }
        body.push_line("void main() {", None);
        if stage == ShaderStage::Fragment && !self.material.is_some_and(Part::has_shaders) {
            body.push_line("gl_FragColor = vec4(0.0);", None);
        }
        for (priority, name, source) in snippets {
            if let Some(name) = name {
                body.push_line(&format!("{PART_MARK}\"{name}\" at {priority}"), None);
            }
            body.append(source);
        }
        body.push_line("}", None);
        body
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn part(name: &str, text: &str) -> Rc<Part> {
        Rc::new(Part::from_file(name.into(), &Glsl::new(text, [])).unwrap())
    }

    fn fragment(parts: &[Rc<Part>]) -> String {
        join(None, parts).unwrap().stages[1].1.text().to_owned()
    }

    #[test]
    fn snippets_run_by_priority_and_then_by_name() {
        let parts = [
            part("b", "#pragma fragment 300\nsecond();"),
            part("c", "#pragma fragment 200\nzeroth();"),
            part("a", "#pragma fragment 300\nfirst();"),
        ];
        let text = fragment(&parts);
        assert!(["zeroth", "first", "second"].map(|call| text.find(call).unwrap()).is_sorted());
    }

    #[test]
    fn a_variable_is_declared_once_and_a_clash_names_both_parts() {
        let declaring = |name, kind| part(name, &format!("#pragma variables\nuniform {kind} u_x;"));
        assert_eq!(fragment(&[declaring("a", "float"), declaring("b", "float")]).matches("u_x;").count(), 1);
        let error = join(None, &[declaring("a", "float"), declaring("b", "vec2")]).err().unwrap();
        assert!(error.message.contains("\"a\" and \"b\" clash"), "{error}");
    }

    #[test]
    fn a_double_underscore_makes_a_name_the_parts_own() {
        let text = fragment(&[part(
            "my.glow",
            "#pragma variables\nuniform float u__size;\n#pragma fragment 300\nuse(u__size);",
        )]);
        assert!(text.contains("uniform float u_my_glow_size;") && text.contains("use(u_my_glow_size);"), "{text}");
    }
}
