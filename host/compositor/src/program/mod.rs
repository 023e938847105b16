//! The programs of every combination of material and parts that has been asked for.

mod bake;
mod build;
mod join;
mod portability;

use std::rc::Rc;

pub use bake::{Baked, Recipe, bake};
use build::Builder;
pub use build::ShaderSettings;
use footlight_base::Log;
use footlight_base::{Diagnostic, Location, Result};
use footlight_gpu::{Gpu, Program, ShaderStage, UniformType};
use footlight_shaders::Language;
use hashbrown::HashMap;
use join::Joined;
pub use join::SELECTOR;
use portability::Review;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::builtin;
use crate::builtin::BuiltinUniform;
use crate::glsl::Glsl;
use crate::model::{Constant, Material};
use crate::part;
use crate::part::{Part, Parts, Spellings, Suffix, Variable, split_suffix};

/// A program, with what it was made of.
#[derive(Debug)]
pub struct Linked {
    pub program: Rc<Program>,
    pub material: Option<Rc<Material>>,
    pub parts: Vec<Ustr>,
    /// The samplers that texture units stand for: those of the material that the program reads.
    pub(crate) slots: Vec<Ustr>,
    /// There is one entry for each of the program's uniforms, which is `None` for a uniform of the material's own
    /// shaders.
    pub(crate) part_uniforms: Vec<Option<PartUniform>>,
    /// The indices of the uniforms that are numbers, and of those among them that change with a model's place.
    pub(crate) numeric: Vec<usize>,
    pub(crate) placing: Vec<usize>,
    /// Whether a part could tell if meshes were placed on the CPU.
    pub(crate) sees_model_space: bool,
    pub(crate) reads_backdrop: bool,
    /// Whether only `renpy.geometry` places its vertices, and it discards no fragment.
    pub keeps_coverage: bool,
    /// Whether its neighbours with the same mesh can be instances in one draw call.
    pub(crate) is_instanced: bool,
    /// Whether it reads a vertex's number, which has to count from the start of its draw call.
    pub(crate) counts_vertices: bool,
    spellings: Spellings,
}

/// A uniform that a part declared.
#[derive(Debug)]
pub(crate) struct PartUniform {
    pub part: Ustr,
    pub variable: Variable,
    /// The name without its suffix.
    pub base: Ustr,
    pub suffix: Option<Suffix>,
    pub standard: Option<BuiltinUniform>,
}

impl Linked {
    /// Returns each stage's GLSL with the names that the parts' authors wrote, which two parts may share.
    pub fn readable_glsl(&self) -> Vec<String> {
        self.program.source.iter().map(|(_, text)| self.spellings.restore(text)).collect()
    }

    /// The material's name, if its own shaders read a sampler of this name and it does not list one.
    pub fn material_that_misses(&self, sampler: Ustr) -> Option<Ustr> {
        let mut uniforms = self.program.uniforms.iter().zip(&self.part_uniforms);
        let is_read = uniforms.any(|(uniform, of_part)| uniform.name == sampler && of_part.is_none());
        self.material.as_ref().filter(|_| is_read && !self.slots.contains(&sampler)).map(|material| material.name())
    }

    /// Returns a sampler that the material lists and the program does not read, if that shifts what `unit` reaches.
    pub fn unread_sampler_before(&self, unit: u8) -> Option<Ustr> {
        let listed = &self.material.as_ref()?.samplers;
        let unread =
            listed.get(..=usize::from(unit))?.iter().position(|sampler| !self.slots.contains(&sampler.name))?;
        listed[unread..].iter().any(|later| self.slots.contains(&later.name)).then_some(listed[unread].name)
    }

    /// Whether it draws something else in each frame, from the same model.
    pub(crate) fn is_animated(&self) -> bool {
        self.part_uniforms.iter().flatten().any(|uniform| {
            matches!(uniform.standard, Some(BuiltinUniform::Time | BuiltinUniform::TextTime | BuiltinUniform::Random))
        })
    }
}

type ProgramKey = (*const Material, SmallVec<[Ustr; 8]>);

pub struct Programs {
    parts: Rc<Parts>,
    /// `parts` had this revision when `linked` was filled.
    revision: u64,
    linked: HashMap<ProgramKey, CachedProgram>,
    builder: Builder,
    newly_linked: Vec<Rc<Linked>>,
}

struct CachedProgram {
    /// Failures are kept too, so that a broken shader is not compiled every frame.
    result: Result<Rc<Linked>>,
    /// Keeps the address in the key from being reused.
    _material: Option<Rc<Material>>,
}

impl Programs {
    pub fn new(parts: Rc<Parts>, settings: ShaderSettings, log: Rc<Log>) -> Self {
        Self {
            parts,
            revision: 0,
            linked: HashMap::new(),
            builder: Builder::new(settings, log),
            newly_linked: Vec::new(),
        }
    }

    /// While this stays the same, so does every program.
    pub fn revision(&self) -> u64 {
        self.parts.revision()
    }

    /// The programs that were made since the last call.
    pub fn take_newly_linked(&mut self) -> Vec<Rc<Linked>> {
        std::mem::take(&mut self.newly_linked)
    }

    /// The program of a material and its own parts, with further ones. `-name` takes a part away.
    pub fn get(
        &mut self,
        gpu: &mut Gpu,
        material: Option<&Rc<Material>>,
        parts: impl Iterator<Item = Ustr> + Clone,
    ) -> Result<Rc<Linked>> {
        if std::mem::replace(&mut self.revision, self.parts.revision()) != self.revision {
            // Those that were in use are kept, since most will be again.
            self.builder.forget_unused();
            self.linked.clear();
        }
        let latest = material.map(Material::latest);
        let material = latest.as_ref();
        let key = (material.map_or(std::ptr::null(), Rc::as_ptr), all_parts(material.map(Rc::as_ref), parts));
        if let Some(entry) = self.linked.get(&key) {
            return entry.result.clone();
        }
        let result = self.link(gpu, material, &key.1);
        if let Ok(linked) = &result {
            self.newly_linked.push(linked.clone());
        }
        self.linked.insert(key, CachedProgram { result: result.clone(), _material: material.cloned() });
        result
    }

    /// Whether a part does the job of a material's shaders.
    pub(crate) fn is_base(&self, name: Ustr) -> bool {
        self.parts.get(name).is_ok_and(|part| part.is_base())
    }

    fn link(&mut self, gpu: &mut Gpu, material: Option<&Rc<Material>>, names: &[Ustr]) -> Result<Rc<Linked>> {
        let file = material.map(|material| Location { file: material.name(), line: 0 });
        let parts = self.parts.with_required(names)?;
        let language = Language::of(self.builder.settings.device);
        let Joined { stages, variables, spellings } =
            join::join(material.map(Rc::as_ref), &parts, join::Purpose::drawing(language))?;
        let restored = |error: Diagnostic| Diagnostic { message: spellings.restore(&error.message), ..error };
        let program = self.builder.build(gpu, &stages, file).map_err(restored)?;
        let Builder { settings, log, .. } = &self.builder;
        Review { settings, log, material: material.map(Rc::as_ref), stages: &stages }.run().map_err(restored)?;
        let part_uniform = |name: Ustr| {
            let (part, mut variable) = variables.iter().find(|(_, variable)| variable.name == name)?.clone();
            // Ren'Py's text shaders ask for a sampler's size by `_res`.
            let is_sampler =
                |name: &&str| variables.iter().any(|(_, known)| known.given_as == *name && known.is_sampler());
            let measured = variable
                .given_as
                .as_str()
                .strip_suffix("_res")
                .filter(|name| part.starts_with(Part::TEXT_SHADER) && is_sampler(name));
            let (base, suffix) =
                measured.map_or(split_suffix(variable.given_as.as_str()), |base| (base, Some(Suffix::Resolution)));
            let of_base = variables.iter().find(|(_, variable)| variable.given_as == base);
            variable.default = of_base.and_then(|(_, variable)| variable.default.clone());
            Some(PartUniform { part, variable, base: base.into(), suffix, standard: BuiltinUniform::behind(base) })
        };
        let part_uniforms: Vec<_> = program.uniforms.iter().map(|uniform| part_uniform(uniform.name)).collect();
        let numeric: Vec<_> =
            (0..part_uniforms.len()).filter(|&index| program.uniforms[index].kind.components() > 0).collect();
        let follows_place = |&index: &usize| {
            let (name, standard) = part_uniforms[index]
                .as_ref()
                .map_or((program.uniforms[index].name, None), |of_part| (of_part.base, of_part.standard));
            let constant = material.and_then(|material| material.constant(name));
            matches!(standard, Some(BuiltinUniform::Model | BuiltinUniform::Transform))
                || matches!(constant, Some(Constant::Normal | Constant::Transform { world: true, .. }))
        };
        let placing: Vec<_> = numeric.iter().copied().filter(follows_place).collect();
        let changes_coverage = |part: &Rc<Part>| match part.name == Part::GEOMETRY {
            true => false,
            false => {
                part.sources().any(|source| source.find_word("gl_Position").or(source.find_word("discard")).is_some())
            }
        };
        Ok(Rc::new(Linked {
            keeps_coverage: material.is_none()
                && names.contains(&Part::GEOMETRY.into())
                && !parts.iter().any(changes_coverage),
            is_instanced: placing.is_empty() && material.is_some_and(|material| material.is_instanced()),
            counts_vertices: program.source.iter().any(|(_, text)| text.contains("gl_VertexID")),
            placing,
            numeric,
            material: material.cloned(),
            parts: names.to_vec(),
            slots: texture_slots(&program, material.map(Rc::as_ref), &stages),
            reads_backdrop: part_uniforms.iter().flatten().any(|uniform| uniform.base == builtin::BACKDROP),
            spellings,
            part_uniforms,
            sees_model_space: parts.iter().any(|part| part.sees_model_space())
                || !names.iter().any(|name| name == Part::GEOMETRY),
            program,
        }))
    }
}

/// The parts of a material's program once `more` are added.
pub(crate) fn all_parts(material: Option<&Material>, more: impl Iterator<Item = Ustr> + Clone) -> SmallVec<[Ustr; 8]> {
    let geometry = (!material.is_some_and(|material| material.part.has_shaders())).then(|| Part::GEOMETRY.into());
    part::resolve_names(material.into_iter().flat_map(|material| &material.parts).copied().chain(more).chain(geometry))
}

/// A compute program has no component to bring it textures, so its unlisted ones follow, as they were declared.
fn texture_slots(program: &Program, material: Option<&Material>, stages: &[(ShaderStage, Glsl)]) -> Vec<Ustr> {
    let takes_texture = |kind| matches!(kind, UniformType::Sampler(_) | UniformType::Image(_));
    let mut read: Vec<Ustr> =
        program.uniforms.iter().filter(|uniform| takes_texture(uniform.kind)).map(|uniform| uniform.name).collect();
    let listed = material.iter().flat_map(|material| &material.samplers).map(|sampler| sampler.name);
    let mut slots: Vec<Ustr> = listed.filter(|name| read.contains(name)).collect();
    if let [(ShaderStage::Compute, source)] = stages {
        read.retain(|name| !slots.contains(name));
        read.sort_by_key(|name| source.find_word(name).map(|(line, _)| line));
        slots.append(&mut read);
    }
    slots
}
