//! All that a draw call needs beside its mesh and its place. Working it out is slow, so models share it.

use std::rc::Rc;

use footlight_base::Result;
use glam::Vec4;
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::inputs::Inputs;
use super::textures::Slots;
use super::walk::Place;
use super::{Linker, Overrides, textures};
use crate::model::{Layout, Mesh, Model, ModelTexture, Space, Style, own_space};
use crate::program::Linked;

/// A tree's mesh with more floats than this costs more to place on the CPU than a draw call does.
const MAX_FLOATS_TO_MERGE: usize = 1024;

#[derive(Debug)]
pub(super) struct Setup {
    pub style: Rc<Style>,
    /// Keeps its address from being reused.
    _layout: Rc<Layout>,
    pub linked: Rc<Linked>,
    pub textures: Slots,
    /// Each of these samplers was given a colour, and reads one texel of it.
    pub solids: Vec<ModelTexture>,
    pub inputs: Inputs,
    needs_own_space: bool,
}

/// The setups of the residents that have a material. Equal styles share one.
#[derive(Debug, Default)]
pub(super) struct Setups {
    /// Each setup keeps the layout's address alive.
    known: HashMap<(Rc<Style>, *const Layout), Rc<Setup>>,
}

impl Setups {
    pub fn get(
        &mut self,
        model: &Model,
        place: Place,
        overrides: &Overrides,
        linker: &mut Linker,
    ) -> Result<Rc<Setup>> {
        Ok(match self.known.entry((model.style.clone(), Rc::as_ptr(&model.mesh.layout))) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place_for_it) => {
                place_for_it.insert(Setup::new(model, place, overrides, linker)?.into()).clone()
            }
        })
    }

    /// Keeps those that a resident has, so that no texture outlives its last model.
    pub fn forget_unused(&mut self) {
        self.known.retain(|_, setup| Rc::strong_count(setup) > 1);
    }

    pub fn clear(&mut self) {
        self.known.clear();
    }
}

impl Setup {
    pub fn new(
        model: &Model,
        place: Place,
        overrides: &Overrides,
        Linker { programs, gpu }: &mut Linker,
    ) -> Result<Self> {
        let style = &model.style;
        let own_parts = style.parts.iter().copied();
        let (linked, textures) = match &overrides.material {
            None => {
                let linked =
                    programs.get(gpu, style.material.as_ref(), own_parts.chain(overrides.parts.iter().copied()))?;
                let textures = textures::of_style(style, &linked);
                (linked, textures)
            }
            Some(material) => {
                let own = programs.get(gpu, style.material.as_ref(), own_parts.clone())?;
                let effects = own_parts.filter(|&name| !programs.is_base(name)).chain(overrides.parts.iter().copied());
                let effects: smallvec::SmallVec<[_; 8]> = effects.collect();
                (programs.get(gpu, Some(material), effects.iter().copied())?, textures::for_override(style, &own))
            }
        };
        let is_hidden = || {
            !linked.sees_model_space && style.properties.pixel_perfect != Some(true) && is_worth_placing(model, place)
        };
        let space = match &linked.material {
            Some(material) => style.space.unwrap_or(material.space),
            None if is_hidden() => Space::World,
            None => Space::Local,
        };
        let needs_own_space =
            linked.program.attributes.iter().any(|attribute| attribute.name.starts_with(own_space::PREFIX));
        let mesh = if needs_own_space { model.mesh.in_own_space() } else { &model.mesh };
        let inputs = Inputs::new(&linked, style, &mesh.layout, space)?;
        let solids = textures::solids(style, &linked);
        Ok(Self {
            style: style.clone(),
            _layout: model.mesh.layout.clone(),
            linked,
            textures,
            solids,
            inputs,
            needs_own_space,
        })
    }

    /// Returns the mesh with every attribute that the program reads.
    #[inline(always)]
    pub fn mesh<'m>(&self, mesh: &'m Rc<Mesh>) -> &'m Rc<Mesh> {
        if self.needs_own_space { mesh.in_own_space() } else { mesh }
    }
}

#[inline]
pub(super) fn is_worth_placing(model: &Model, place: Place) -> bool {
    place.world.row(3) == Vec4::W && model.mesh.vertices.items().len() <= MAX_FLOATS_TO_MERGE
}
