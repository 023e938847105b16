//! One draw call, and which models can share it.

use std::ops::Range;
use std::rc::Rc;

use footlight_gpu::Primitive;
use glam::{Mat4, Vec4};

use super::inputs::Inputs;
use super::textures::{self, Slots};
use super::{Linker, Overrides};
use crate::walk::{Clears, Lens, Place};
use crate::{Linked, Mesh, Model, Result, Space, Style};

/// A tree's mesh with more floats than this costs more to place on the CPU than a draw call does.
const MOST_FLOATS_TO_MERGE: usize = 1024;

#[derive(Debug)]
pub(super) struct Batch {
    pub style: Rc<Style>,
    pub linked: Rc<Linked>,
    pub textures: Slots,
    pub inputs: Inputs,
    /// The first model's. The others' have the same layout.
    pub mesh: Rc<Mesh>,
    pub lens: Option<Lens>,
    pub is_in_tree: bool,
    /// Only a batch of one model has any use for it.
    pub world: Mat4,
    pub clears: Clears,
    pub merged: Option<Merged>,
    pub models: usize,
    pub nodes: Range<usize>,
    pub split: Split,
}

/// A batch's share of the plan's own buffers.
#[derive(Debug)]
pub(super) struct Merged {
    pub first_float: usize,
    pub indices: Range<u32>,
}

/// Why a model starts a draw call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    First,
    Tree,
    Clear,
    Material,
    Parts,
    Textures,
    Constants,
    State,
    Vertices,
    Perspective,
    LocalSpace,
}

impl std::fmt::Display for Split {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Self::First => "it is the first of its draw or its tree",
            Self::Tree => "a tree was drawn before it",
            Self::Clear => "a buffer is cleared before it",
            Self::Material => "it has another material",
            Self::Parts => "it has other parts",
            Self::Textures => "it has other textures",
            Self::Constants => "it has other constants",
            Self::State => "it has another blend mode or other state",
            Self::Vertices => "its vertices are of another kind",
            Self::Perspective => "it is under another perspective",
            Self::LocalSpace => "the shader takes each model in its own space",
        })
    }
}

impl Batch {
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
        let inputs = Inputs::new(&linked, style, &model.mesh.layout, space)?;
        Ok(Self {
            style: style.clone(),
            linked,
            textures,
            inputs,
            mesh: model.mesh.clone(),
            lens: place.lens.copied(),
            is_in_tree: false,
            world: place.world,
            clears: Clears::default(),
            merged: None,
            models: 0,
            nodes: 0..0,
            split: Split::First,
        })
    }

    /// `None` if `model` can join without any shader being able to tell.
    #[inline]
    pub fn refuses(&self, model: &Model, place: Place, clears: Clears) -> Option<Split> {
        let (ours, theirs) = (&self.mesh, &model.mesh);
        let is_same_layout = Rc::ptr_eq(&ours.layout, &theirs.layout) || ours.layout == theirs.layout;
        if clears != Clears::default() {
            Some(Split::Clear)
        } else if self.style != model.style {
            Some(difference(&self.style, &model.style))
        } else if !self.inputs.can_merge || (self.linked.material.is_none() && !is_worth_placing(model, place)) {
            Some(Split::LocalSpace)
        } else if !is_same_layout || ours.primitive != theirs.primitive || ours.primitive == Primitive::TriangleStrip {
            Some(Split::Vertices)
        } else {
            (self.lens.as_ref() != place.lens).then_some(Split::Perspective)
        }
    }
}

fn is_worth_placing(model: &Model, place: Place) -> bool {
    place.world.row(3) == Vec4::W && model.mesh.vertices.items().len() <= MOST_FLOATS_TO_MERGE
}

fn difference(ours: &Style, theirs: &Style) -> Split {
    let material = |style: &Style| style.material.as_ref().map(Rc::as_ptr);
    match () {
        () if material(ours) != material(theirs) => Split::Material,
        () if ours.parts != theirs.parts => Split::Parts,
        () if (&ours.textures, &ours.data_textures) != (&theirs.textures, &theirs.data_textures) => Split::Textures,
        () if ours.properties != theirs.properties => Split::State,
        () => Split::Constants,
    }
}
