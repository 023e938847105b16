//! The uniforms, attributes and varyings of a program's parts, each declared once.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result};
use footlight_gpu::ShaderStage;
use hashbrown::HashMap;
use ustr::Ustr;

use super::aliases::{Aliases, text_expression};
use crate::glsl::scope::{Meaning, Parser};
use crate::part::{Part, Spellings, Storage, Variable};

/// In Ren'Py every picture is drawn with `renpy.geometry` and `renpy.texture`, so parts use these without declaring them.
const OF_DEFAULT_PARTS: [(Storage, &str, &str); 6] = [
    (Storage::Attribute, "vec4", "a_position"),
    (Storage::Attribute, "vec2", "a_tex_coord"),
    (Storage::Uniform, "sampler2D", "tex0"),
    (Storage::Uniform, "float", "u_lod_bias"),
    (Storage::Uniform, "mat4", "u_transform"),
    (Storage::Varying, "vec2", TEX_COORD),
];
const TEX_COORD: &str = "v_tex_coord";
const SLOW_DURATION: &str = "u_text_slow_duration";

#[derive(Default)]
pub(super) struct Pool {
    pub variables: Vec<(Ustr, Variable)>,
    /// Each part's variables are here by the names that it knows, with those that they have in the program.
    pub of_parts: Vec<HashMap<Ustr, Variable>>,
    /// This varying is the `v_tex_coord` of the parts that have coordinates of their own.
    pub own_tex_coord: Option<Ustr>,
}

impl Pool {
    pub fn new(
        material: Option<&Part>,
        parts: &[Rc<Part>],
        aliases: &Aliases,
        spellings: &mut Spellings,
    ) -> Result<Self> {
        let mut pool = Self::default();
        let globals = material.filter(|_| !parts.is_empty()).map(globals_of).unwrap_or_default();
        for part in parts {
            let has_own_space = aliases.gives_own_space(part);
            let mut own = HashMap::new();
            for variable in variables_of(part, has_own_space) {
                let is_own_coordinate = has_own_space && variable.name == TEX_COORD;
                let clashes = |&(name, storage, kind): &(&str, Option<Storage>, &str)| {
                    variable.name == name
                        && variable.storage != Storage::Attribute
                        && (storage, kind) != (Some(variable.storage), variable.kind)
                };
                let joined = match aliases.variable(&variable.name) {
                    Some(alias) if aliases.pages.as_deref() == Some(alias) => variable.renamed(alias).paged(),
                    Some(alias) => variable.renamed(alias),
                    None if is_own_coordinate || globals.iter().any(clashes) => {
                        let joined = variable.renamed(&format!("footlight_part_{}", variable.name));
                        spellings.add(&joined.name, &variable.name);
                        joined
                    }
                    None => variable.clone(),
                };
                pool.own_tex_coord = pool.own_tex_coord.or(is_own_coordinate.then_some(joined.name));
                if aliases.measured(&variable.name).is_none() && text_expression(&variable.name).is_none() {
                    pool.add(part.name, joined.clone())?;
                }
                own.insert(variable.name, joined);
            }
            pool.of_parts.push(own);
        }
        Ok(pool)
    }

    fn add(&mut self, part: Ustr, variable: Variable) -> Result<()> {
        match self.variables.iter_mut().find(|(_, known)| known.name == variable.name) {
            Some((_, known)) if known.agrees_with(&variable) => {
                known.default = known.default.take().or(variable.default)
            }
            Some((other, known)) => {
                let [known, new] = [&*known, &variable].map(|declared| declared.renamed(&declared.given_as));
                let clash = format!("the parts \"{other}\" and \"{part}\" clash over `{}`", new.name);
                let error =
                    Diagnostic::new(Code::InvalidPart, format!("{clash}: one declares `{known}`, the other `{new}`"));
                return Err(error.or_at(variable.origin));
            }
            None => self.variables.push((part, variable)),
        }
        Ok(())
    }
}

/// Lists what a part declares, and what it can take for granted.
fn variables_of(part: &Part, has_own_space: bool) -> Vec<Variable> {
    let mut variables = part.variables.clone();
    let mut imply = |storage, kind, name: &str| {
        if variables.iter().all(|known| known.name != name) {
            variables.push(Variable::implied(storage, kind, name, None));
        }
    };
    for (storage, kind, name) in OF_DEFAULT_PARTS.into_iter().filter(|_| has_own_space) {
        if storage == Storage::Attribute || part.sources().any(|source| source.find_word(name).is_some()) {
            imply(storage, kind, name);
        }
    }
    if part
        .variables
        .iter()
        .any(|variable| text_expression(&variable.name).is_some_and(|code| code.contains(SLOW_DURATION)))
    {
        imply(Storage::Uniform, "float", SLOW_DURATION);
    }
    variables
}

/// Lists the names that a material's shaders declare, each with its storage if it has one, and its type.
fn globals_of(material: &Part) -> Vec<(&str, Option<Storage>, &str)> {
    let mut globals = Vec::new();
    for stage in [ShaderStage::Vertex, ShaderStage::Fragment, ShaderStage::Compute] {
        let Some(shader) = material.shader(stage) else { continue };
        let varyings = if stage == ShaderStage::Vertex { &shader.outputs } else { &shader.inputs };
        for name in Parser::default().read(shader.code.text()) {
            if let Meaning::Declares(symbol) = name.meaning
                && symbol.is_outer
            {
                let lists = [(Storage::Uniform, &shader.uniforms), (Storage::Varying, varyings)];
                let storage = lists.into_iter().find(|(_, list)| list.iter().any(|known| known == name.text));
                globals.push((name.text, storage.map(|found| found.0), symbol.type_name));
            }
        }
    }
    globals
}
