//! Joins a material's shaders and any number of parts into the shaders of one program.
//!
//! Parts are written apart and know neither each other nor the material. Each stage is the material's own code, whose
//! `main` has been renamed, then the parts' variables and functions, then a new `main` that runs every snippet by priority.
//! The invariants are:
//!
//! - The result depends on the set of parts and not on their order, because equal priorities go by name.
//! - A variable is declared once. Two parts that declare it differently are an error that names both (`pool.rs`).
//! - What a part declares is its own, and what it only uses is the latest that a part before it declared (`rename.rs`).
//! - A part's standard names, such as `a_position` and `tex0`, mean the material's own inputs and samplers (`aliases.rs`).
//! - Every line keeps the user's line that it came from, so that a driver's error can be traced back.

mod aliases;
mod pool;
mod rename;

use std::borrow::Cow;
use std::rc::Rc;

use aliases::Aliases;
use footlight_base::Result;
use footlight_gpu::ShaderStage;
use footlight_shaders::Language;
use pool::Pool;
use rename::Piece;
use ustr::Ustr;

use crate::glsl::dialect::{FRAG_COLOR, Upgraded};
use crate::glsl::scope::{Meaning, Parser, rewrite};
use crate::glsl::tokens::{replace_words, words};
use crate::glsl::{Glsl, PART_MARK, dialect};
use crate::model::Material;
use crate::part::{Part, Spellings, Storage, Variable};

/// The material's vertex shader reads this in place of its position, once a part has moved the vertex.
const MOVED: &str = "footlight_moved";

pub(crate) struct Joined {
    pub stages: Vec<(ShaderStage, Glsl)>,
    /// The parts declare these and the material's shaders do not. Each comes with the first part that declares it.
    pub variables: Vec<(Ustr, Variable)>,
    pub spellings: Spellings,
}

struct Joiner<'a> {
    material: Option<&'a Part>,
    parts: &'a [Rc<Part>],
    aliases: Aliases,
    pool: Pool,
    language: Language,
    branches: &'a [Branch],
}

/// What a program is joined for.
#[derive(Clone, Copy)]
pub(crate) struct Purpose<'a> {
    /// Without it, as in Defold, `u_model_size` is a uniform like any other.
    pub knows_sizes: bool,
    pub language: Language,
    /// With any, `main` runs the parts of the first branch whose number is in [`SELECTOR`], or else of the last.
    pub branches: &'a [Branch],
}

pub(crate) struct Branch {
    pub number: u32,
    pub parts: Vec<Ustr>,
}

/// This uniform chooses a branch.
pub const SELECTOR: &str = "u_parts";

impl Purpose<'_> {
    pub fn drawing(language: Language) -> Self {
        Self { knows_sizes: true, language, branches: &[] }
    }
}

pub(crate) fn join(material: Option<&Material>, parts: &[Rc<Part>], purpose: Purpose) -> Result<Joined> {
    let Purpose { knows_sizes, language, branches } = purpose;
    let mut aliases = material.filter(|material| material.part.has_shaders()).map(Aliases::of).unwrap_or_default();
    aliases.knows_sizes = knows_sizes;
    aliases.lacks_texture_size = language == Language::Es100 && !parts.iter().any(|part| aliases.gives_own_space(part));
    let material = material.map(|material| &material.part);
    let mut spellings = Spellings::default();
    for part in parts {
        spellings.extend(&part.spellings);
    }
    let pool = Pool::new(material, parts, &aliases, &mut spellings)?;
    let joiner = Joiner { material, parts, aliases, pool, language, branches };
    let is_compute = material.is_some_and(|part| part.stage(ShaderStage::Compute).is_some());
    let stages = if is_compute { &[ShaderStage::Compute][..] } else { &[ShaderStage::Vertex, ShaderStage::Fragment] };

    let bodies: Vec<_> = stages.iter().map(|&stage| joiner.body(stage, &mut spellings)).collect();
    let helpers = aliases::helpers_for(&bodies);
    let stages: Vec<_> =
        stages.iter().zip(&bodies).map(|(&stage, body)| (stage, joiner.join_stage(stage, body, &helpers))).collect();
    let shaders = || stages.iter().filter_map(|(stage, _)| material?.shader(*stage));
    let is_the_materials = |name: &str| shaders().any(|shader| shader.declares(name));
    let variables =
        joiner.pool.variables.into_iter().filter(|(_, variable)| !is_the_materials(&variable.name)).collect();
    Ok(Joined { stages, variables, spellings })
}

impl Joiner<'_> {
    fn shader(&self, stage: ShaderStage) -> Option<&Upgraded> {
        self.material?.shader(stage)
    }

    fn join_stage(&self, stage: ShaderStage, body: &Body, helpers: &[&aliases::Helper]) -> Glsl {
        let shader = self.shader(stage);
        let oldest = if stage == ShaderStage::Compute { 430 } else { 330 };
        let mut joined =
            Glsl::generated(&format!("#version {} core", shader.map_or(0, |shader| shader.version).max(oldest)));
        match shader {
            Some(shader) => {
                // `enable` only warns, so the extensions of OpenGL ES, which are core here, do no harm.
                for name in shader.extensions.iter().map(String::as_str).chain([dialect::LENIENCE]) {
                    joined.push_line(&format!("#extension {name} : enable"), None);
                }
                let code = self.material_code(stage, shader);
                if shader.version == 0 && self.language != Language::Desktop {
                    joined.append(&self.as_on_a_phone(stage, &code));
                } else {
                    joined.append(&code);
                }
            }
            None if stage == ShaderStage::Fragment => joined.push_line(&format!("out vec4 {FRAG_COLOR};"), None),
            None => {}
        }
        let mut declarations = Glsl::default();
        for (_, variable) in &self.pool.variables {
            let belongs = stage == ShaderStage::Vertex || variable.storage != Storage::Attribute;
            if belongs && !shader.is_some_and(|shader| shader.declares(&variable.name)) {
                declarations.push_line(&format!("{variable};"), variable.origin);
            }
        }
        let modern = |word| dialect::modern_word(word, stage).map(Cow::from);
        joined.append(&declarations.with_text(replace_words(declarations.text(), modern)));
        for helper in helpers {
            joined.append(&Glsl::generated(&helper.code(stage, &self.aliases)));
        }
        joined.append(&body.functions);
        joined.push_line("void main() {", None);
        for helper in helpers.iter().filter(|_| stage == ShaderStage::Vertex) {
            joined.append(&Glsl::generated(helper.start));
        }
        joined.append(&body.main);
        joined.push_line("}", None);
        joined
    }

    /// A shader with no `#version` sees `GL_ES`, and has Defold's default precision. Parts keep full precision.
    fn as_on_a_phone(&self, stage: ShaderStage, code: &Glsl) -> Glsl {
        let mut wrapped = Glsl::generated("#define FOOTLIGHT_ES 1");
        if stage == ShaderStage::Fragment || self.language == Language::Es100 {
            wrapped.push_line("precision mediump float;", None);
        }
        let is_es_macro = |word| ["GL_ES", "GL_FRAGMENT_PRECISION_HIGH"].contains(&word);
        wrapped.append(
            &code.with_text(replace_words(code.text(), |word| is_es_macro(word).then_some("FOOTLIGHT_ES".into()))),
        );
        wrapped.push_line("precision highp float;", None);
        wrapped
    }

    /// Whether a part moves the vertex before the material places it, as it can where there is no material.
    fn moves_vertices(&self) -> bool {
        let snippets =
            self.parts.iter().filter_map(|part| part.stage(ShaderStage::Vertex)).flat_map(|code| &code.snippets);
        let mut early = snippets.filter(|(priority, _)| *priority < Part::PLACEMENT);
        self.aliases.position.is_some()
            && early.any(|(_, source)| words(source.text()).any(|word| word == "gl_Position"))
    }

    fn material_code<'s>(&self, stage: ShaderStage, shader: &'s Upgraded) -> Cow<'s, Glsl> {
        let Some(position) =
            self.aliases.position.as_ref().filter(|_| stage == ShaderStage::Vertex && self.moves_vertices())
        else {
            return Cow::Borrowed(&shader.code);
        };
        let names = Parser::default().read(shader.code.text());
        let mut kind = "vec4";
        let moved = rewrite(shader.code.text(), &names, |index| match names[index].meaning {
            _ if names[index].text != position => None,
            Meaning::Declares(symbol) if symbol.is_outer => {
                kind = symbol.type_name;
                None
            }
            Meaning::Uses(symbol) if !symbol.is_outer => None,
            Meaning::Declares(_) => None,
            _ => Some(MOVED.to_owned()),
        });
        let mut code = Glsl::generated(&format!("{kind} {MOVED};"));
        code.append(&shader.code.with_text(moved));
        Cow::Owned(code)
    }

    /// At one priority the material goes first, and then the parts by name.
    fn body(&self, stage: ShaderStage, spellings: &mut Spellings) -> Body {
        let codes = || self.parts.iter().enumerate().filter_map(|(index, part)| Some((index, part.stage(stage)?)));
        let mut pieces: Vec<_> =
            codes().map(|(part, code)| Piece { part, priority: None, source: &code.functions }).collect();
        for (part, code) in codes() {
            pieces.extend(code.snippets.iter().map(|(priority, source)| Piece {
                part,
                priority: Some(*priority),
                source,
            }));
        }
        pieces.retain(|piece| !piece.source.text().is_empty());
        pieces.sort_by_key(|piece| (piece.priority, self.parts[piece.part].name));
        let sources = self.rename(stage, &pieces, spellings);

        let mut body = Body::default();
        let (functions, snippets): (Vec<_>, Vec<_>) =
            pieces.iter().zip(&sources).partition(|(piece, _)| piece.priority.is_none());
        for (piece, source) in functions {
            body.functions.push_line(&format!("{PART_MARK}\"{}\"", self.parts[piece.part].name), None);
            body.functions.append(source);
        }
        if self.branches.is_empty() {
            self.run_snippets(stage, &snippets, &mut body.main);
        }
        for (index, branch) in self.branches.iter().enumerate() {
            let condition = format!("if ({SELECTOR} == {}.0) ", branch.number);
            let condition = if index + 1 < self.branches.len() { &condition } else { "" };
            body.main.push_line(&format!("{}{condition}{{", if index > 0 { "} else " } else { "" }), None);
            let chosen = snippets.iter().filter(|(piece, _)| branch.parts.contains(&self.parts[piece.part].name));
            self.run_snippets(stage, &chosen.copied().collect::<Vec<_>>(), &mut body.main);
        }
        if !self.branches.is_empty() {
            body.main.push_line("}", None);
        }
        body
    }

    fn run_snippets(&self, stage: ShaderStage, snippets: &[(&Piece, &Glsl)], main: &mut Glsl) {
        let mut material = self.material.and_then(|part| part.stage(stage)?.snippets.first());
        if stage == ShaderStage::Fragment && material.is_none() {
            main.push_line(&format!("{FRAG_COLOR} = vec4(0.0);"), None);
        }
        if stage == ShaderStage::Vertex && self.moves_vertices() {
            main.push_line("gl_Position = footlight_position();", None);
        }
        for (piece, source) in snippets {
            let priority = piece.priority.unwrap_or_default();
            if let Some((_, call)) = material.take_if(|(own, _)| *own <= priority) {
                self.call_material(stage, call, main);
            }
            main.push_line(&format!("{PART_MARK}\"{}\" at {priority}", self.parts[piece.part].name), None);
            main.append(source);
        }
        if let Some((_, call)) = material {
            self.call_material(stage, call, main);
        }
    }

    fn call_material(&self, stage: ShaderStage, call: &Glsl, main: &mut Glsl) {
        let Some(position) = self.aliases.position.as_ref().filter(|_| stage == ShaderStage::Vertex) else {
            return main.append(call);
        };
        if self.moves_vertices() {
            main.push_line(&format!("{MOVED} = {position};"), None);
            main.push_line(
                &format!("{MOVED}.xyz += mat3(footlight_basis()) * (gl_Position - footlight_position()).xyz;"),
                None,
            );
        }
        main.append(call);
        if let Some(coordinate) = self.pool.own_tex_coord {
            main.push_line(&format!("{coordinate} = {};", self.aliases.own_tex_coord()), None);
        }
    }
}

/// What the parts add to one stage.
#[derive(Default)]
struct Body {
    functions: Glsl,
    main: Glsl,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn part(name: &str, text: &str) -> Rc<Part> {
        Rc::new(Part::from_file(name.into(), &Glsl::new(text, [])).unwrap())
    }

    fn fragment(parts: &[Rc<Part>]) -> String {
        join(None, parts, Purpose::drawing(Language::Desktop)).unwrap().stages[1].1.text().to_owned()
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
        let error = join(None, &[declaring("a", "float"), declaring("b", "vec2")], Purpose::drawing(Language::Desktop))
            .err()
            .unwrap();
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
