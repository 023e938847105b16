//! A material with its parts, as the plain `#version 140` shaders that Defold takes.
//!
//! Defold sets only vec4s and mat4s, and only in uniform blocks, so the other types are read out of a vec4.

use std::borrow::Cow;

use footlight_base::{Code, Diagnostic, Result};
use footlight_gpu::ShaderStage;
use footlight_shaders::Language;
use ustr::Ustr;

use super::all_parts;
use super::join::{Branch, Joined, Purpose, SELECTOR, join};
use crate::builtin;
use crate::builtin::BuiltinUniform;
use crate::glsl::Glsl;
use crate::glsl::dialect::LENIENCE;
use crate::glsl::tokens::{Tokens, replace_words, words};
use crate::model::{Constant, Material};
use crate::part::Part;
use crate::part::{Parts, Storage, Suffix, Variable, split_suffix};
use crate::value::UniformValue;

pub struct Baked {
    pub vertex: String,
    pub fragment: String,
    /// The material needs these beside its own constants and samplers.
    pub constants: Vec<(Ustr, Constant)>,
    pub samplers: Vec<Ustr>,
    /// The standard uniforms that Defold has nothing like, and that a render script must set.
    pub unset: Vec<Ustr>,
    /// Each of these constants stands for a uniform of this many numbers, which is under four.
    pub widths: Vec<(Ustr, usize)>,
}

/// What to bake into a material, beside its own parts.
#[derive(Default)]
pub struct Recipe<'a> {
    pub parts: &'a [Ustr],
    /// Each list of parts runs only while the constant [`SELECTOR`] has its number.
    pub optional: &'a [(u32, Vec<Ustr>)],
    /// GLSL ES 1.00 cannot measure a texture, so there `res0` stays a constant.
    pub keeps_sizes: bool,
}

pub fn bake(material: &Material, recipe: &Recipe, parts: &Parts) -> Result<Baked> {
    let with =
        |more: &[Ustr]| parts.with_required(&all_parts(Some(material), recipe.parts.iter().chain(more).copied()));
    let mut named = with(&[])?;
    let mut branches = Vec::new();
    if !recipe.optional.is_empty() {
        for (number, more) in recipe.optional.iter().chain([&(0, Vec::new())]) {
            let chosen = with(more)?;
            branches.push(Branch { number: *number, parts: chosen.iter().map(|part| part.name).collect() });
            named.extend(chosen);
        }
        let selector = Glsl::generated(&format!("#pragma variables\nuniform float {SELECTOR} = 0.0;"));
        named.push(Part::from_file("selector".into(), &selector)?.into());
        named.sort_by_key(|part| part.name);
        named.dedup_by_key(|part| part.name);
    }
    let purpose = Purpose { knows_sizes: false, language: Language::Desktop, branches: &branches };
    let Joined { stages, variables, .. } = join(Some(material), &named, purpose)?;
    if let Some(problem) = cannot_bake(&stages, &variables) {
        return Err(Diagnostic::new(Code::InvalidPart, format!("{problem}, which a Defold material cannot have")));
    }
    let [vertex, fragment] = [ShaderStage::Vertex, ShaderStage::Fragment].map(|wanted| {
        stages.iter().filter(|(stage, _)| *stage == wanted).map(|(_, source)| source.text()).collect::<String>()
    });
    let mut baked =
        Baked { vertex, fragment, constants: Vec::new(), samplers: Vec::new(), unset: Vec::new(), widths: Vec::new() };
    for (_, variable) in &variables {
        let base = split_suffix(&variable.name).0;
        let default =
            variables.iter().find(|(_, known)| known.name == base).and_then(|(_, known)| known.default.as_ref());
        baked.adapt(variable, default, material, recipe.keeps_sizes)?;
    }
    let [vertex, fragment] = [&baked.vertex, &baked.fragment].map(|text| Shader::split(text));
    let shared: Vec<&BakedUniform> =
        vertex.uniforms.iter().filter(|ours| fragment.uniforms.iter().any(|theirs| theirs.name == ours.name)).collect();
    baked.vertex = vertex.write("vertex", &shared);
    baked.fragment = fragment.write("fragment", &shared);
    Ok(baked)
}

fn cannot_bake(stages: &[(ShaderStage, Glsl)], variables: &[(Ustr, Variable)]) -> Option<String> {
    let mut all_words = stages.iter().flat_map(|(_, source)| words(source.text()));
    let backdrop = variables.iter().find(|(_, variable)| variable.name == builtin::BACKDROP);
    backdrop.map(|(part, _)| format!("the part \"{part}\" reads `u_backdrop`")).or_else(|| {
        all_words
            .any(|word| word.starts_with("footlight_a_"))
            .then(|| "a part needs the own space of each sprite or glyph".to_owned())
    })
}

impl Baked {
    /// Puts something that Defold can supply in the place of a part's variable.
    fn adapt(
        &mut self,
        variable: &Variable,
        default: Option<&UniformValue>,
        material: &Material,
        keeps_sizes: bool,
    ) -> Result<()> {
        let name = variable.name;
        let (base, suffix) = split_suffix(&variable.name);
        if variable.storage == Storage::Attribute {
            let standard = [
                ("a_position", "position"),
                ("a_tex_coord", "texcoord0"),
                ("a_normal", "normal"),
                ("a_tangent", "tangent"),
            ];
            for (_, defold) in standard.into_iter().filter(|(known, _)| name == *known) {
                self.replace(variable, Some(format!("in {} {defold};", variable.kind)), defold)
            }
        } else if variable.is_sampler() {
            if material.samplers.iter().all(|listed| listed.name != name) {
                self.samplers.push(name);
            }
        } else if let Some(BuiltinUniform::Resolution(index)) = BuiltinUniform::named(&name).filter(|_| !keeps_sizes) {
            self.replace(variable, None, &format!("vec2(textureSize(tex{index}, 0))"));
        } else if suffix == Some(Suffix::Resolution) {
            self.replace(variable, None, &format!("vec2(textureSize({base}, 0))"));
        } else if variable.storage == Storage::Uniform {
            let is_matrix = variable.kind.starts_with("mat");
            let stored = if is_matrix { "mat4" } else { "vec4" };
            let length = variable.length.map(|length| format!("[{length}]"));
            let read = reading(variable.kind, base).filter(|read| length.is_none() || read == base);
            let read = read.ok_or_else(|| {
                Diagnostic::new(
                    Code::InvalidPart,
                    format!("Defold's arrays hold only vec4s and mat4s, and `{variable}` is neither"),
                )
                .or_at(variable.origin)
            })?;
            self.replace(
                variable,
                Some(format!("uniform {stored} {base}{};", length.unwrap_or_default())),
                &with_suffix(&read, suffix),
            );
            let width = variable.kind.chars().last().and_then(|last| last.to_digit(10)).unwrap_or(1) as usize;
            if !is_matrix && width < 4 {
                self.widths.push((base.into(), width));
            }
            if material.constant(base.into()).is_none() && self.constants.iter().all(|(known, _)| known != base) {
                let constant = self.constant_for(base, default, is_matrix);
                self.constants.push((base.into(), constant));
            }
        }
        Ok(())
    }

    fn constant_for(&mut self, name: &str, default: Option<&UniformValue>, is_matrix: bool) -> Constant {
        let transform = |projection, view, world| Constant::Transform { projection, view, world, inverse: false };
        match BuiltinUniform::named(name) {
            Some(BuiltinUniform::Projection) => transform(true, false, false),
            Some(BuiltinUniform::View) => transform(false, true, false),
            Some(BuiltinUniform::Model) => transform(false, false, true),
            Some(BuiltinUniform::ProjectionView) => transform(true, true, false),
            Some(BuiltinUniform::Transform) => transform(true, true, true),
            Some(BuiltinUniform::Time) => Constant::Time,
            Some(BuiltinUniform::LodBias) => Constant::Value(UniformValue::new(4, &[BuiltinUniform::LOD_BIAS])),
            standard => {
                self.unset.extend(
                    standard.filter(|&standard| standard != BuiltinUniform::ModelSize).map(|_| Ustr::from(name)),
                );
                let given = default.cloned().unwrap_or(0.0.into());
                let width = if is_matrix { UniformValue::MATRIX_WIDTH } else { 4 };
                let widened = given.elements().flat_map(|element| widen(element, is_matrix));
                Constant::Value(UniformValue::new(width, &widened.collect::<Vec<_>>()))
            }
        }
    }

    /// Gives a variable another declaration, or none, and turns each use of it into `expression`.
    fn replace(&mut self, variable: &Variable, declaration: Option<String>, expression: &str) {
        let old = format!("{variable};").replace("attribute ", "in ");
        for text in [&mut self.vertex, &mut self.fragment] {
            let rewritten = text.lines().map(|line| match line == old {
                true => declaration.clone().unwrap_or_default(),
                false if line.starts_with("uniform ") => line.to_owned(),
                false => replace_words(line, |word| (variable.name == word).then_some(Cow::from(expression))),
            });
            *text = rewritten.map(|line| line + "\n").collect();
        }
    }
}

/// Returns the GLSL that reads a value of this type from the vec4 or mat4 `name`.
fn reading(kind: &str, name: &str) -> Option<String> {
    let swizzle = &"xyzw"[..kind.chars().last()?.to_digit(10).unwrap_or(1) as usize];
    Some(match kind {
        "vec4" | "mat4" => name.to_owned(),
        "mat2" | "mat3" => format!("{kind}({name})"),
        "float" | "vec2" | "vec3" => format!("{name}.{swizzle}"),
        _ => format!("{kind}({name}.{swizzle})"),
    })
}

fn with_suffix(value: &str, suffix: Option<Suffix>) -> String {
    match suffix {
        Some(Suffix::Inverse) => format!("inverse({value})"),
        Some(Suffix::Transpose) => format!("transpose({value})"),
        Some(Suffix::InverseTranspose) => format!("transpose(inverse({value}))"),
        Some(Suffix::Premultiplied) => format!("(vec4({value}.rgb, 1.0) * {value}.a)"),
        Some(Suffix::Resolution) | None => value.to_owned(),
    }
}

/// To four numbers, or to four columns of four.
fn widen(element: &[f32], is_matrix: bool) -> Vec<f32> {
    let (rows, columns) = if is_matrix { (element.len().isqrt(), 4) } else { (element.len(), 1) };
    let at =
        |column: usize, row: usize| element.get(column * rows + row).filter(|_| row < rows).copied().unwrap_or(0.0);
    (0..columns * 4).map(|index| at(index / 4, index % 4)).collect()
}

struct BakedUniform {
    name: String,
    declaration: String,
}

/// A shader without its `#version`, and without the uniforms that can stand in a block at its top.
struct Shader {
    extensions: String,
    uniforms: Vec<BakedUniform>,
    code: String,
}

impl Shader {
    fn split(text: &str) -> Self {
        let mut tokens = Tokens::new(text);
        let mut uniforms = Vec::<BakedUniform>::new();
        for statement in tokens.statements(tokens.all()) {
            let pieces: Vec<&str> = statement.clone().map(|index| tokens.get(index)).collect();
            match pieces[..] {
                // Defold numbers the outputs as they are declared.
                ["layout", "(", "location", "=", _, ")", "in" | "out", ..] => {
                    tokens.erase(statement.start..statement.start + 6)
                }
                ["uniform", ref rest @ .., ";"]
                    if !rest.iter().any(|word| word.contains("sampler") || word.contains("image")) =>
                {
                    let rest: Vec<&str> =
                        rest.iter().copied().filter(|word| !["lowp", "mediump", "highp"].contains(word)).collect();
                    match self_contained(&rest) {
                        Some(found) => {
                            let is_read =
                                |uniform: &BakedUniform| words(text).filter(|word| *word == uniform.name).count() > 1;
                            let found: Vec<_> = found
                                .into_iter()
                                .filter(|new| is_read(new) && uniforms.iter().all(|known| known.name != new.name))
                                .collect();
                            uniforms.extend(found);
                            tokens.erase(statement);
                        }
                        // Its type or its length is defined above it, so it gets a block where it stands.
                        None => {
                            tokens.set(statement.start, format!("uniform {}_block {{", rest.get(1).unwrap_or(&"own")));
                            tokens.set(statement.end - 1, "; };");
                        }
                    }
                }
                _ => {}
            }
        }
        let text = tokens.into_text();
        let lines = text
            .lines()
            .skip(1)
            .filter(|line| !line.contains(LENIENCE))
            .map(str::trim_end)
            .map(|line| if line.starts_with("  ") && line.trim().starts_with("out ") { line.trim() } else { line });
        let (extensions, mut code): (Vec<&str>, Vec<&str>) = lines.partition(|line| line.starts_with("#extension"));
        code.dedup_by(|line, before| line.is_empty() && before.is_empty());
        Self { extensions: extensions.iter().flat_map(|line| [line, "\n"]).collect(), uniforms, code: code.join("\n") }
    }

    /// Writes the declarations. What both stages read must be in a block that is the same in both.
    fn write(&self, stage: &str, shared: &[&BakedUniform]) -> String {
        let block = |name: &str, members: Vec<&BakedUniform>| {
            let lines: String = members.iter().map(|uniform| format!("    {};\n", uniform.declaration)).collect();
            if lines.is_empty() { lines } else { format!("\nuniform {name}_constants {{\n{lines}}};\n") }
        };
        let own =
            self.uniforms.iter().filter(|uniform| shared.iter().all(|other| other.name != uniform.name)).collect();
        format!(
            "#version 140\n{}{}{}\n{}\n",
            self.extensions,
            block("shared", shared.to_vec()),
            block(stage, own),
            indented(&with_own_inverse(self.code.trim()))
        )
    }
}

/// Gives code that calls the built-in `inverse` a function in its place.
fn with_own_inverse(code: &str) -> String {
    let defines_it = code
        .lines()
        .any(|line| line.starts_with("mat") && line.get(4..).is_some_and(|rest| rest.starts_with(" inverse(")));
    if defines_it || words(code).all(|word| word != "inverse") {
        return code.to_owned();
    }
    let renamed = replace_words(code, |word| (word == "inverse").then(|| "invert_matrix".into()));
    format!("{}\n{renamed}", include_str!("inverse.glsl"))
}

/// Indents each line by its braces, since a part's snippet was written with none round it.
fn indented(code: &str) -> String {
    let mut depth = 0_usize;
    let mut is_continued = false;
    let mut lines = Vec::new();
    for line in code.lines().map(str::trim) {
        let level = depth.saturating_sub(usize::from(line.starts_with('}'))) + usize::from(is_continued && line != "{");
        let is_flush = line.is_empty() || line.starts_with('#');
        lines.push(if is_flush { line.to_owned() } else { "    ".repeat(level) + line });
        let statement = line.split("//").next().unwrap_or_default().trim_end();
        depth = (depth + statement.matches('{').count()).saturating_sub(statement.matches('}').count());
        is_continued = !is_flush && !statement.is_empty() && !statement.ends_with([';', '{', '}']);
    }
    lines.join("\n")
}

/// The uniforms of a declaration, if its type is built in and any lengths are numbers.
fn self_contained(declaration: &[&str]) -> Option<Vec<BakedUniform>> {
    let (kind, names) = declaration.split_first()?;
    let is_built_in = ["float", "int", "uint", "bool", "vec", "ivec", "uvec", "bvec", "mat"]
        .contains(&kind.trim_end_matches(char::is_numeric));
    let uniform = |declarator: &[&str]| match *declarator {
        [name] => Some(BakedUniform { name: name.to_owned(), declaration: format!("{kind} {name}") }),
        [name, "[", length, "]"] => Some(BakedUniform {
            name: name.to_owned(),
            declaration: format!("{kind} {name}[{}]", length.parse::<u32>().ok()?),
        }),
        _ => None,
    };
    names.split(|word| *word == ",").map(uniform).collect::<Option<_>>().filter(|_| is_built_in)
}
