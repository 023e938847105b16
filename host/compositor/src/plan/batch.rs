//! Merging: which neighbouring models can share one draw call.
//!
//! A draw call costs far more than a sprite's four vertices, so a [`Batch`] takes in the models that follow it, and
//! `merge.rs` moves their vertices into the world on the CPU. The invariant is that merging never shows: every shader gets
//! the same inputs, and every pixel is drawn in the same order. Only neighbours merge, and only when they have equal
//! styles, one vertex layout and one lens, and no shader reads a model's own space. [`Split`] names the condition that
//! failed. `footlight.merge = 0` turns merging off, and a property test compares the pixels both ways.

use std::ops::Range;
use std::rc::Rc;

use footlight_gpu::{Buffer, Primitive};
use glam::Mat4;

use super::merge;
use super::setup::{Setup, is_worth_placing};
use super::walk::{Clears, Lens, Place};
use crate::model::{Mesh, Model, Style, ZRange};

#[derive(Debug)]
pub(super) struct Batch {
    pub setup: Rc<Setup>,
    /// The first model's. The others' have the same layout.
    pub mesh: Rc<Mesh>,
    pub lens: Option<Box<Lens>>,
    pub is_in_tree: bool,
    /// The world matrix matters only in a batch of one model.
    pub world: Mat4,
    pub clears: Clears,
    pub merged: Option<Merged>,
    /// An instanced batch has the world matrix of each model.
    pub instances: Vec<Mat4>,
    pub models: usize,
    /// The least among its models.
    pub texel_size: f32,
    /// In a tree, its models lie within this range of their world's z.
    pub z_range: ZRange,
    pub nodes: Range<usize>,
    pub split: Split,
}

/// A batch's part of the plan's own buffers.
#[derive(Debug)]
pub(super) struct Merged {
    /// The batch's vertices start at this float of the plan's. With none, they are in its slots.
    pub first_float: Option<usize>,
    pub indices: Range<u32>,
}

/// Where a model with no slot went.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub batch: u32,
    /// This is the model's first float, or its index among the instances.
    pub offset: u32,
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
    Backdrop,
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
            Self::Backdrop => "it reads what is behind it",
            Self::LocalSpace => "the shader takes each model in its own space",
        })
    }
}

impl Batch {
    /// Makes a batch that has yet to count its first model.
    #[inline]
    pub fn new(setup: Rc<Setup>, model: &Model, place: Place, clears: Clears, split: Split) -> Self {
        Self {
            mesh: setup.mesh(&model.mesh).clone(),
            setup,
            lens: place.lens.copied().map(Box::new),
            is_in_tree: false,
            world: place.world,
            clears,
            merged: None,
            instances: Vec::new(),
            models: 0,
            texel_size: f32::MAX,
            z_range: ZRange::EMPTY,
            nodes: 0..0,
            split,
        }
    }

    #[inline]
    pub fn is_slotted(&self) -> bool {
        matches!(self.merged, Some(Merged { first_float: None, .. }))
    }

    /// Moves one of its models. Returns false for an instance that has taken a mesh of its own.
    pub fn follow(&mut self, spot: Spot, mesh: &Rc<Mesh>, world: &Mat4, vertices: &Buffer<f32>) -> bool {
        let (mesh, offset) = (self.setup.mesh(mesh), spot.offset as usize);
        if self.models == 1 {
            self.mesh = mesh.clone();
            self.world = *world;
        }
        if let Some(instance) = self.instances.get_mut(offset) {
            *instance = *world;
            return Rc::ptr_eq(&self.mesh, mesh);
        }
        if self.merged.is_some() {
            let span = offset..offset + self.setup.inputs.float_count(mesh);
            merge::place(mesh, world, &self.setup.inputs, vertices.patcher().range(span));
        }
        true
    }

    #[inline]
    pub fn is_instanced(&self) -> bool {
        self.setup.linked.is_instanced && !self.setup.inputs.placed_on_cpu && !self.is_in_tree
    }

    /// Whether its shader could tell if its instances were drawn one by one.
    pub fn counts_instances(&self) -> bool {
        self.is_instanced() && self.setup.linked.program.source.iter().any(|(_, text)| text.contains("gl_InstanceID"))
    }

    /// Whether it can be drawn after `before` with only the uniforms that say where it is.
    #[inline]
    pub fn differs_only_in_place(&self, before: &Self) -> bool {
        Rc::ptr_eq(&self.setup, &before.setup)
            && self.clears == Clears::default()
            && self.merged.is_none()
            && !self.is_instanced()
            && !self.setup.linked.reads_backdrop
            && self.setup.style.properties.pixel_perfect.is_none()
    }

    /// Returns why `model` cannot join the batch, or `None` if no shader could tell that it had.
    #[inline]
    pub fn refuses(&self, model: &Model, place: Place, clears: Clears) -> Option<Split> {
        let ours = &self.mesh;
        let theirs = self.setup.mesh(&model.mesh);
        let is_same_layout = || Rc::ptr_eq(&ours.layout, &theirs.layout) || ours.layout == theirs.layout;
        if clears != Clears::default() {
            Some(Split::Clear)
        } else if !Rc::ptr_eq(&self.setup.style, &model.style) && self.setup.style != model.style {
            Some(difference(&self.setup.style, &model.style))
        } else if self.setup.linked.reads_backdrop {
            Some(Split::Backdrop)
        } else if self.is_instanced() {
            (!Rc::ptr_eq(ours, theirs)).then_some(Split::Vertices)
        } else if !self.setup.inputs.can_merge
            || (self.setup.linked.material.is_none() && !is_worth_placing(model, place))
        {
            Some(Split::LocalSpace)
        } else if !is_same_layout() || ours.primitive != theirs.primitive || ours.primitive == Primitive::TriangleStrip
        {
            Some(Split::Vertices)
        } else {
            (self.lens.as_deref() != place.lens).then_some(Split::Perspective)
        }
    }
}

fn difference(ours: &Style, theirs: &Style) -> Split {
    let material = |style: &Style| style.material.as_ref().map(Rc::as_ptr);
    if material(ours) != material(theirs) {
        Split::Material
    } else if ours.parts != theirs.parts {
        Split::Parts
    } else if ours.textures != theirs.textures || ours.data_textures != theirs.data_textures {
        Split::Textures
    } else if ours.properties != theirs.properties {
        Split::State
    } else {
        Split::Constants
    }
}
