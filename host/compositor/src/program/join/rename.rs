//! Gives each name in a part's code the spelling that it has in the joined shader.

use footlight_gpu::ShaderStage;
use hashbrown::{HashMap, HashSet};
use ustr::Ustr;

use super::Joiner;
use super::aliases::{READERS, text_expression};
use crate::builtin;
use crate::glsl::Glsl;
use crate::glsl::dialect::{FRAG_COLOR, modern_word};
use crate::glsl::scope::{Meaning, Name, Parser, Symbol, rewrite};
use crate::glsl::tokens::words;
use crate::part::Spellings;

/// Standard names turn into calls of these functions, which a part's variable must not hide.
const GENERATED_CALLS: [&str; 6] = ["abs", "texture", "textureGrad", "textureLod", "textureProj", "textureSize"];

/// A part's functions, or one of its snippets.
pub(super) struct Piece<'a> {
    pub part: usize,
    /// Functions have no priority, and so come first.
    pub priority: Option<i32>,
    pub source: &'a Glsl,
}

/// What a name comes to.
enum Target<'a> {
    /// The part of this index declares it.
    Symbol(usize, Symbol<'a>),
    /// It is a variable, or it belongs to GLSL or to the material.
    Outside,
}

impl Joiner<'_> {
    /// Returns the code of each piece. The pieces are in the order in which the shader has them.
    pub(super) fn rename(&self, stage: ShaderStage, pieces: &[Piece], spellings: &mut Spellings) -> Vec<Glsl> {
        let mut parsers: Vec<_> = self.parts.iter().map(|_| Parser::default()).collect();
        let names: Vec<_> = pieces.iter().map(|piece| parsers[piece.part].read(piece.source.text())).collect();
        let declared = declarations(pieces, &names);
        let private = self.private_names(stage, pieces, &declared, spellings);

        let mut visible: Vec<(usize, Symbol)> = Vec::new();
        let mut renamed = Vec::new();
        for (piece, names) in pieces.iter().zip(&names) {
            let targets: Vec<_> =
                names.iter().map(|name| self.target_of(name, piece.part, &declared, &visible)).collect();
            let sampler_mode =
                |index: usize| self.sampler_mode(piece.part, names.get(index)?, &targets[index], &private);
            let text = rewrite(piece.source.text(), names, |index| {
                let name = &names[index];
                let spelling = match targets[index] {
                    Target::Symbol(part, symbol) => private.get(&(part, symbol.name)).cloned(),
                    Target::Outside
                        if name.is_call
                            && READERS.contains(&modern_word(name.text, stage).unwrap_or(name.text))
                            && sampler_mode(index + 1).is_some() =>
                    {
                        Some(format!("footlight_{}", modern_word(name.text, stage).unwrap_or(name.text)))
                    }
                    Target::Outside => self.outside_name(stage, piece.part, name.text),
                };
                // Each sampler is followed by the way in which it is read, through a part's own functions too.
                let Some(mode) = sampler_mode(index) else { return spelling };
                let kind = if matches!(name.meaning, Meaning::Declares(_)) { "int " } else { "" };
                Some(format!("{}, {kind}{mode}", spelling.as_deref().unwrap_or(name.text)))
            });
            renamed.push(piece.source.with_text(text));
            visible.extend(
                declarations(std::slice::from_ref(piece), std::slice::from_ref(names))
                    .into_iter()
                    .filter(|(_, symbol)| symbol.is_outer),
            );
        }
        renamed
    }

    fn target_of<'a>(
        &self,
        name: &Name<'a>,
        part: usize,
        declared: &[(usize, Symbol<'a>)],
        visible: &[(usize, Symbol<'a>)],
    ) -> Target<'a> {
        let answers = |(_, symbol): &&(usize, Symbol)| symbol.answers(name.text, name.is_call);
        let in_own_part = match name.meaning {
            Meaning::Declares(symbol) | Meaning::Uses(symbol) => return Target::Symbol(part, symbol),
            Meaning::InDirective => declared.iter().filter(|(owner, _)| *owner == part).find(answers),
            Meaning::Free => None,
        };
        let is_variable = self.pool.of_parts[part].contains_key(&Ustr::from(name.text));
        let found = in_own_part.or_else(|| visible.iter().rev().filter(|_| !is_variable).find(answers));
        found.map_or(Target::Outside, |&(owner, symbol)| Target::Symbol(owner, symbol))
    }

    /// Chooses another name for each of a part's own that something else in the stage has too.
    fn private_names<'a>(
        &self,
        stage: ShaderStage,
        pieces: &[Piece],
        declared: &[(usize, Symbol<'a>)],
        spellings: &mut Spellings,
    ) -> HashMap<(usize, &'a str), String> {
        if declared.is_empty() {
            return HashMap::new();
        }
        let of_material = self.shader(stage).into_iter().flat_map(|shader| words(shader.code.text()));
        let variables = self.pool.variables.iter().map(|(_, variable)| variable.name.as_str());
        let shared: HashSet<&str> = of_material.chain(variables).chain(GENERATED_CALLS).collect();
        let used: HashSet<(usize, &str)> =
            pieces.iter().flat_map(|piece| words(piece.source.text()).map(|word| (piece.part, word))).collect();
        let is_used_by_other =
            |word: &str, own: usize| (0..self.parts.len()).any(|part| part != own && used.contains(&(part, word)));
        let mut private = HashMap::new();
        for &(part, symbol) in declared {
            if shared.contains(symbol.name) || (symbol.is_outer && is_used_by_other(symbol.name, part)) {
                let mut name = format!("p{part}_{}", symbol.name).replace("__", "_U");
                while shared.contains(name.as_str()) || is_used_by_other(&name, usize::MAX) {
                    name.push('x');
                }
                spellings.add(&name, symbol.name);
                private.insert((part, symbol.name), name);
            }
        }
        private
    }

    fn outside_name(&self, stage: ShaderStage, part: usize, word: &str) -> Option<String> {
        if matches!(word, "gl_FragColor" | "fragment_color") && stage == ShaderStage::Fragment {
            return Some(
                self.shader(stage)
                    .and_then(|shader| shader.outputs.first())
                    .map_or(FRAG_COLOR, String::as_str)
                    .to_owned(),
            );
        }
        // A part may use a variable that only another declares.
        let mut declarers = [part].into_iter().chain(0..self.parts.len());
        let variable = declarers.find_map(|part| self.pool.of_parts[part].get(&Ustr::from(word)));
        let name = variable.map_or(word, |variable| variable.name.as_str());
        (text_expression(word).filter(|_| variable.is_some()).map(str::to_owned))
            .or_else(|| self.aliases.expression(word, name, stage, &self.parts[part]))
            .or_else(|| modern_word(word, stage).or(variable.map(|_| name)).map(str::to_owned))
    }

    /// Returns the GLSL that says how a sampler is read, in a part that has coordinates of its own.
    fn sampler_mode(
        &self,
        part: usize,
        name: &Name,
        target: &Target,
        private: &HashMap<(usize, &str), String>,
    ) -> Option<String> {
        if !self.aliases.gives_own_space(&self.parts[part]) {
            return None;
        }
        match target {
            Target::Symbol(owner, symbol) => (symbol.type_name == "sampler2D").then(|| {
                format!("footlight_mode_of_{}", private.get(&(*owner, symbol.name)).map_or(symbol.name, String::as_str))
            }),
            Target::Outside => {
                let variable = self.pool.of_parts[part].get(&Ustr::from(name.text))?;
                let mode = match name.text {
                    builtin::BACKDROP => "FOOTLIGHT_AS_IS",
                    sampler if self.aliases.is_in_atlas(sampler) => "FOOTLIGHT_OWN_IMAGE",
                    _ => "FOOTLIGHT_WHOLE",
                };
                (variable.is_sampler() && variable.length.is_none()).then(|| mode.to_owned())
            }
        }
    }
}

/// Lists what the pieces declare, each with its part.
fn declarations<'a>(pieces: &[Piece], names: &[Vec<Name<'a>>]) -> Vec<(usize, Symbol<'a>)> {
    let all = pieces.iter().zip(names).flat_map(|(piece, names)| names.iter().map(|name| (piece.part, name.meaning)));
    all.filter_map(|(part, meaning)| if let Meaning::Declares(symbol) = meaning { Some((part, symbol)) } else { None })
        .collect()
}
