//! Which texture each sampler reads, by Defold's rules.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result};
use footlight_gpu::{Command, CommandList, Format, Sampler, Texture, TextureDesc, UniformType};
use glam::{Vec2, Vec4};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::builtin;
use crate::model::{ModelTexture, Style};
use crate::program::Linked;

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
        if let Some(texture) = texture {
            self.0.push((binding, texture));
        }
    }

    pub fn get(&self, binding: Binding) -> Option<&Rc<Texture>> {
        self.0.iter().find(|(known, _)| *known == binding).map(|(_, texture)| texture)
    }

    /// Does as `clone_from`, and keeps its memory.
    pub fn copy(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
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
            None => (own.material.is_some() || entry.sampler.is_none()).then_some(index),
        };
        if let (Some(unit), Some(texture)) = (unit, &entry.texture) {
            slots.resize(slots.len().max(unit + 1), None);
            slots[unit] = Some(texture.clone());
        }
    }
    slots
}

/// A solid's colour becomes a texture, since that is what a material reads.
pub fn for_override(style: &Style, own: &Linked) -> Slots {
    let mut slots = of_style(style, own);
    if let (true, Some(color)) = (slots.is_empty(), style.uniforms.get("u_renpy_solid_color".into())) {
        slots.push(Some(texel_of([0, 1, 2, 3].map(|index| *color.numbers().get(index).unwrap_or(&1.0)).into())));
    }
    slots
}

/// Makes a texture for each of the parts' samplers that was given a colour.
pub fn solids(style: &Style, linked: &Linked) -> Vec<ModelTexture> {
    let solid = |name: Ustr| {
        let color = Vec4::from_array(style.uniforms.get(name)?.numbers().try_into().ok()?);
        Some(ModelTexture::named(&name, texel_of(color.with_w(1.0) * color.w)))
    };
    linked
        .part_uniforms
        .iter()
        .flatten()
        .filter(|uniform| uniform.variable.is_sampler())
        .filter_map(|uniform| solid(uniform.base))
        .collect()
}

fn texel_of(color: Vec4) -> Rc<Texture> {
    Texture::with_texels(
        TextureDesc::flat(Format::Rgba, 1, 1),
        (color * 255.0).round().to_array().map(|channel| channel as u8).into(),
    )
}

/// The textures that one draw call can read.
pub(super) struct Textures<'a> {
    linked: &'a Linked,
    style: &'a Style,
    script: &'a TextureBindings,
    /// Defold squeezes the empty units out.
    bound: SmallVec<[&'a Rc<Texture>; TextureBindings::UNITS as usize]>,
    pub solids: &'a [ModelTexture],
    pub backdrop: Option<Rc<Texture>>,
    /// Whether none is drawn smaller than it is.
    pub is_magnified: bool,
}

impl<'a> Textures<'a> {
    pub fn new(
        linked: &'a Linked,
        style: &'a Style,
        own: &'a [Option<Rc<Texture>>],
        script: &'a TextureBindings,
    ) -> Self {
        let by_name = |unit: u8| {
            let name = *linked.slots.get(usize::from(unit))?;
            script.get(Binding::Sampler(name)).or_else(|| data_texture(style, name))
        };
        let own_at = |unit: u8| own.get(usize::from(unit)).and_then(Option::as_ref);
        let units = if script.0.is_empty() && style.data_textures.is_empty() {
            own.len().min(TextureBindings::UNITS.into()) as u8
        } else {
            TextureBindings::UNITS
        };
        let bound =
            (0..units).filter_map(|unit| by_name(unit).or(script.get(Binding::Unit(unit))).or(own_at(unit))).collect();
        Self { linked, style, script, bound, solids: &[], backdrop: None, is_magnified: false }
    }

    pub fn size_at(&self, index: usize) -> Option<Vec2> {
        self.bound.get(index).map(|texture| size(texture))
    }

    pub fn size_of(&self, sampler: Ustr) -> Option<Vec2> {
        self.for_part(sampler).map(|texture| size(texture))
    }

    /// A sampler that is left with no texture reads the first.
    fn for_material(&self, slot: usize) -> Option<&'a Rc<Texture>> {
        let by_name = self.linked.slots.get(slot).and_then(|&name| self.script.get(Binding::Sampler(name)));
        by_name.or(self.bound.get(slot).or(self.bound.first()).copied())
    }

    fn for_part(&self, name: Ustr) -> Option<&Rc<Texture>> {
        if name == builtin::BACKDROP {
            return self.backdrop.as_ref();
        }
        let named = || {
            self.style
                .textures
                .iter()
                .chain(self.solids)
                .find(|texture| texture.sampler == Some(name))?
                .texture
                .as_ref()
        };
        let unit = || self.linked.slots.iter().position(|&slot| slot == name).or(builtin::sampler_index(&name));
        self.script.get(Binding::Sampler(name)).or_else(named).or_else(|| self.bound.get(unit()?).copied())
    }

    pub fn emit(&self, commands: &mut CommandList) -> Result<()> {
        let linked = self.linked;
        for (uniform, declared) in linked.program.uniforms.iter().zip(&linked.part_uniforms) {
            let (UniformType::Sampler(kind) | UniformType::Image(kind)) = uniform.kind else { continue };
            let unit = uniform.unit;
            let slot = linked.slots.iter().position(|&name| name == uniform.name);
            let data = data_texture(self.style, uniform.name);
            let (texture, slot) = match declared {
                None if data.is_some() => (data, slot),
                None => (self.for_material(slot.unwrap_or(0)), slot.or(Some(0))),
                Some(declared) => {
                    let problem =
                        || format!("the sampler `{}` of part \"{}\" has no texture", declared.base, declared.part);
                    (
                        Some(
                            self.for_part(declared.base)
                                .ok_or_else(|| Diagnostic::new(Code::MissingInput, problem()))?,
                        ),
                        slot,
                    )
                }
            };
            if let UniformType::Image(_) = uniform.kind {
                let texture = texture
                    .filter(|texture| !texture.desc().format.is_depth())
                    .inspect(|texture| texture.add_alpha())
                    .cloned();
                commands.push(Command::BindImage { unit, texture });
                continue;
            }
            let mut samplers = linked.material.iter().flat_map(|material| &material.samplers);
            let listed = slot.and_then(|slot| samplers.find(|sampler| Some(&sampler.name) == linked.slots.get(slot)));
            let sampler = listed.map(|listed| listed.sampler).or(texture.map(|texture| texture.desc().sampler));
            let sampler = self.style.properties.sampler(uniform.name, sampler.unwrap_or_default());
            let min = if self.is_magnified && sampler.min.without_mipmaps() == sampler.mag {
                sampler.mag
            } else {
                sampler.min
            };
            let sampler = Sampler { min, ..sampler };
            commands.push(Command::BindTexture { unit, kind, texture: texture.cloned(), sampler });
        }
        Ok(())
    }
}

fn data_texture(style: &Style, sampler: Ustr) -> Option<&Rc<Texture>> {
    style.data_textures.iter().find(|data| data.sampler == Some(sampler))?.texture.as_ref()
}

fn size(texture: &Texture) -> Vec2 {
    Vec2::new(texture.desc().size[0] as f32, texture.desc().size[1] as f32)
}
