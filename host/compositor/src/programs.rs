//! The programs of every combination of material and parts that has been asked for.

use std::rc::Rc;

use footlight_gpu::{Gpu, Program, ProgramSource, Stage, UniformType};
use hashbrown::HashMap;
use ustr::Ustr;

use crate::glsl::log;
use crate::{Error, Material, Origin, Part, Result, Source, part};

/// A program, with what it was made of.
#[derive(Debug)]
pub struct Linked {
    pub program: Rc<Program>,
    pub material: Option<Rc<Material>>,
    pub parts: Vec<Ustr>,
    /// The samplers that texture units stand for: those of the material that the program reads.
    pub(crate) slots: Vec<Ustr>,
}

#[derive(Default)]
pub struct Programs {
    parts: HashMap<Ustr, Part>,
    linked: HashMap<(*const Material, Vec<Ustr>), Entry>,
    /// Many materials differ only in their constants.
    by_source: HashMap<ProgramSource, Rc<Program>>,
}

struct Entry {
    /// Failures are kept too, so that a broken shader is not compiled every frame.
    result: Result<Rc<Linked>>,
    /// Keeps the address in the key from being reused.
    _material: Option<Rc<Material>>,
}

impl Programs {
    /// Adds a part that styles can name, or replaces the one of that name.
    pub fn register(&mut self, part: Part) {
        self.linked.retain(|(_, parts), _| !parts.contains(&part.name));
        self.parts.insert(part.name, part);
    }

    pub fn get(&mut self, gpu: &mut Gpu, material: Option<&Rc<Material>>, parts: &[Ustr]) -> Result<Rc<Linked>> {
        let key = (material.map_or(std::ptr::null(), Rc::as_ptr), part::settle(parts));
        if let Some(entry) = self.linked.get(&key) {
            return entry.result.clone();
        }
        let result = self.link(gpu, material, &key.1);
        self.linked.insert(key, Entry { result: result.clone(), _material: material.cloned() });
        result
    }

    fn link(&mut self, gpu: &mut Gpu, material: Option<&Rc<Material>>, names: &[Ustr]) -> Result<Rc<Linked>> {
        let named = names.iter().map(|name| self.parts.get(name).ok_or_else(|| self.unknown_part(*name)));
        let parts = material.map(|material| Ok(&material.part)).into_iter().chain(named).collect::<Result<Vec<_>>>()?;
        let stages = part::join(&parts);
        let source: ProgramSource = stages.iter().map(|(stage, source)| (*stage, source.text().to_owned())).collect();

        let file = material.map(|material| Origin { file: material.name(), line: 0 });
        let program = match self.by_source.get(&source) {
            Some(program) => program.clone(),
            None => {
                let compiled = gpu.compile(source.clone()).map_err(|error| Error::new(error.to_string(), file))?;
                let program = compiled.map_err(|error| log::explain(&error, &stages, file))?;
                self.by_source.entry(source).or_insert(program).clone()
            }
        };
        let slots = texture_slots(&program, material.map(Rc::as_ref), &stages);
        Ok(Rc::new(Linked { program, material: material.cloned(), parts: names.to_vec(), slots }))
    }

    fn unknown_part(&self, name: Ustr) -> Error {
        let mut known: Vec<&str> = self.parts.keys().map(Ustr::as_str).collect();
        known.sort_unstable();
        Error::new(format!("there is no shader part \"{name}\"; the parts are {}", known.join(", ")), None)
    }
}

/// A compute program has no component to bring it textures, so its unlisted ones follow, as they were declared.
fn texture_slots(program: &Program, material: Option<&Material>, stages: &[(Stage, Source)]) -> Vec<Ustr> {
    let takes_texture = |kind| matches!(kind, UniformType::Sampler(_) | UniformType::Image(_));
    let mut read: Vec<Ustr> =
        program.uniforms.iter().filter(|uniform| takes_texture(uniform.kind)).map(|uniform| uniform.name).collect();
    let listed = material.iter().flat_map(|material| &material.samplers).map(|sampler| sampler.name);
    let mut slots: Vec<Ustr> = listed.filter(|name| read.contains(name)).collect();
    if let [(Stage::Compute, source)] = stages {
        read.retain(|name| !slots.contains(name));
        read.sort_by_key(|name| source.find_word(name).map(|(line, _)| line));
        slots.append(&mut read);
    }
    slots
}
