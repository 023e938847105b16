//! Which texture each sampler reads, by Defold's rules.

use std::rc::Rc;

use footlight_gpu::{Command, CommandList, Texture, UniformType};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::{Linked, Style};

/// Textures by unit. A unit counts through the material's samplers that the program reads.
pub type Slots = SmallVec<[Option<Rc<Texture>>; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Unit(u8),
    Sampler(Ustr),
}

/// The textures that a render script has enabled. They win over each model's own.
#[derive(Clone, Debug, Default)]
pub struct TextureBindings(Vec<(Binding, Rc<Texture>)>);

impl TextureBindings {
    pub const UNITS: u8 = 16;

    pub fn set(&mut self, binding: Binding, texture: Option<Rc<Texture>>) {
        self.0.retain(|(known, _)| *known != binding);
        self.0.extend(texture.map(|texture| (binding, texture)));
    }

    pub fn get(&self, binding: Binding) -> Option<&Rc<Texture>> {
        self.0.iter().find(|(known, _)| *known == binding).map(|(_, texture)| texture)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Binding, &Rc<Texture>)> {
        self.0.iter().map(|(binding, texture)| (*binding, texture))
    }
}

/// A style's textures, in the units that its own material gives them. An override keeps those units.
pub fn of_style(style: &Style, own: &Linked) -> Slots {
    let listed =
        |name| own.material.iter().flat_map(|material| &material.samplers).find(|sampler| sampler.name == name);
    let mut slots: Slots =
        own.slots.iter().map(|&name| listed(name).and_then(|sampler| sampler.texture.clone())).collect();
    for (index, entry) in style.textures.iter().enumerate() {
        let unit = match entry.sampler.and_then(listed) {
            Some(sampler) => own.slots.iter().position(|&name| name == sampler.name),
            None => Some(index),
        };
        if let (Some(unit), Some(texture)) = (unit, &entry.texture) {
            slots.resize(slots.len().max(unit + 1), None);
            slots[unit] = Some(texture.clone());
        }
    }
    slots
}

pub fn emit(linked: &Linked, own: &[Option<Rc<Texture>>], script: &TextureBindings, commands: &mut CommandList) {
    let by_name = |unit: usize| script.get(Binding::Sampler(*linked.slots.get(unit)?));
    let at = |unit: u8| {
        by_name(unit.into()).or(script.get(Binding::Unit(unit))).or(own.get(usize::from(unit)).and_then(Option::as_ref))
    };
    // Defold squeezes the empty units out, and a sampler that is left with none reads the first.
    let bound: SmallVec<[_; TextureBindings::UNITS as usize]> = (0..TextureBindings::UNITS).filter_map(at).collect();

    for uniform in &linked.program.uniforms {
        let (UniformType::Sampler(kind) | UniformType::Image(kind)) = uniform.kind else { continue };
        let slot = linked.slots.iter().position(|&name| name == uniform.name).unwrap_or(0);
        let texture = by_name(slot).or(bound.get(slot).or(bound.first()).copied()).cloned();
        let unit = uniform.unit;
        if let UniformType::Image(_) = uniform.kind {
            commands.push(Command::BindImage {
                unit,
                texture: texture.filter(|texture| texture.desc().format.can_be_image()),
            });
            continue;
        }
        let mut samplers = linked.material.iter().flat_map(|material| &material.samplers);
        let listed =
            samplers.find(|sampler| Some(&sampler.name) == linked.slots.get(slot)).map(|listed| listed.sampler);
        let sampler = listed.or(texture.as_ref().map(|texture| texture.desc().sampler)).unwrap_or_default();
        commands.push(Command::BindTexture { unit, kind, texture, sampler });
    }
}
