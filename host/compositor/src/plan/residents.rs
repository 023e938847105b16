//! The nodes that a plan holds from frame to frame. Each is admitted, moved and released on its own, and
//! [`Plan::arrange`] puts them in an order.

use std::cell::Cell;
use std::num::NonZeroU32;
use std::ops::Range;
use std::rc::Rc;

use footlight_base::{Diagnostic, prefetch_ahead};
use footlight_gpu::{Patcher, Primitive};
use glam::{Affine3A, Mat4};
use hashbrown::HashMap;

use super::batch::Spot;
use super::setup::Setup;
use super::slots::SlotSize;
use super::tree::Tree;
use super::walk::Place;
use super::{Linker, Plan, merge};
use crate::model::{FlatQuad, Mesh, Model, Node, Style};

/// Where a plan keeps a node.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// This is an index into the residents, plus one, and [`Self::QUAD_BIT`].
    resident: NonZeroU32,
    /// A slotted model's vertices start here.
    pub(super) first_vertex: u32,
}

impl Placement {
    /// Marks a slot of just a [`FlatQuad`]'s size, which can be written with no look at its resident.
    const QUAD_BIT: u32 = 1 << 31;

    #[inline(always)]
    fn index(self) -> usize {
        (self.resident.get() & !Self::QUAD_BIT) as usize - 1
    }

    /// Returns the quad that a node is, and the floats of its slot.
    #[inline(always)]
    fn quad(self, node: &Node) -> Option<(&FlatQuad, Range<usize>)> {
        let Node::Model(model) = node else { return None };
        let quad = model.mesh.quad.as_deref().filter(|_| self.resident.get() & Self::QUAD_BIT != 0)?;
        let first = self.first_vertex as usize * FlatQuad::STRIDE;
        Some((quad, first..first + FlatQuad::FLOATS))
    }

    #[inline]
    pub(super) fn has_resident_of(&self, other: Self) -> bool {
        self.resident == other.resident
    }
}

#[derive(Debug)]
pub(super) enum Resident {
    /// Models that are nothing but their placed vertices. Those of one style and mesh share this.
    Slotted(Slotted),
    Single(Box<Single>),
    Tree(Box<Tree>),
    /// The diagnostic says why a model cannot be drawn.
    Failed(Box<Diagnostic>),
    Vacant,
}

#[derive(Debug)]
pub(super) struct Slotted {
    /// The models may since have taken other meshes of this shape.
    pub model: Model,
    pub setup: Rc<Setup>,
    size: SlotSize,
    users: u32,
}

/// A model whose shader can tell it from its neighbours.
#[derive(Debug)]
pub(super) struct Single {
    pub model: Model,
    pub world: Mat4,
    /// A model with no material gets its setup with its batch.
    pub setup: Option<Rc<Setup>>,
    /// The last arrangement put it here.
    pub spot: Option<Spot>,
}

#[derive(Debug, Default)]
pub(super) struct Residents {
    all: Vec<Resident>,
    vacant: Vec<usize>,
    /// Each resident keeps the addresses in its key alive.
    slotted: HashMap<(*const Style, *const Mesh), NonZeroU32>,
}

impl Residents {
    #[inline]
    pub fn get(&self, placement: Placement) -> &Resident {
        &self.all[placement.index()]
    }

    #[inline]
    pub fn get_mut(&mut self, placement: Placement) -> &mut Resident {
        &mut self.all[placement.index()]
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.vacant.clear();
        self.slotted.clear();
    }

    fn insert(&mut self, new: Resident) -> Placement {
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.all.push(Resident::Vacant);
            self.all.len() - 1
        });
        let resident = NonZeroU32::MIN.saturating_add(index as u32);
        let is_quad = matches!(&new, Resident::Slotted(slotted) if slotted.size == SlotSize::QUAD);
        let placement =
            Placement { resident: resident | if is_quad { Placement::QUAD_BIT } else { 0 }, first_vertex: 0 };
        *self.get_mut(placement) = new;
        placement
    }
}

fn addresses(model: &Model) -> (*const Style, *const Mesh) {
    (Rc::as_ptr(&model.style), Rc::as_ptr(&model.mesh))
}

impl Plan {
    /// Takes a node in. It is drawn once it has been arranged.
    pub fn admit(&mut self, node: &Node, world: &Mat4, linker: &mut Linker) -> Placement {
        match node {
            Node::Model(model) => self.admit_model(model, world, linker),
            Node::Render(render) => {
                let mut tree = Box::<Tree>::default();
                tree.show(render, world, &self.overrides, linker);
                self.residents.insert(Resident::Tree(tree))
            }
        }
    }

    pub(super) fn admit_model(&mut self, model: &Model, world: &Mat4, linker: &mut Linker) -> Placement {
        let known = self.residents.slotted.get(&addresses(model));
        let mut placement = match known {
            Some(&resident) => Placement { resident, first_vertex: 0 },
            None => {
                let resident = self.new_resident(model, world, linker);
                let is_slotted = matches!(resident, Resident::Slotted(_));
                let placement = self.residents.insert(resident);
                self.residents.slotted.extend(is_slotted.then_some((addresses(model), placement.resident)));
                placement
            }
        };
        if let Resident::Slotted(slotted) = self.residents.get_mut(placement) {
            slotted.users += 1;
            placement.first_vertex = self.slots.take(slotted.size);
            slotted.place(&model.mesh, world, self.slots.floats.patcher().range(slotted.slot(placement)));
        }
        placement
    }

    fn new_resident(&mut self, model: &Model, world: &Mat4, linker: &mut Linker) -> Resident {
        let single = |setup| Resident::Single(Single { model: model.clone(), world: *world, setup, spot: None }.into());
        if model.style.material.is_none() {
            return single(None);
        }
        let setup = match self.setups.get(model, Place { lens: None, world: *world }, &self.overrides, linker) {
            Ok(setup) => setup,
            Err(error) => return Resident::Failed(error.or_at(model.style.origin).into()),
        };
        let is_only_vertices = setup.inputs.can_merge
            && setup.inputs.stride > 0
            && !setup.linked.reads_backdrop
            && !setup.linked.counts_vertices
            && model.mesh.primitive != Primitive::TriangleStrip
            && model.style.properties.pixel_perfect.is_none();
        if !is_only_vertices || self.overrides.is_unmerged {
            return single(Some(setup));
        }
        let floats = setup.inputs.float_count(setup.mesh(&model.mesh)) as u32;
        let size = SlotSize { stride: setup.inputs.stride as u32, floats };
        Resident::Slotted(Slotted { model: model.clone(), setup, size, users: 0 })
    }

    /// Lets a node go. The plan has to be arranged again before it is drawn.
    pub fn release(&mut self, placement: Placement) {
        if let Resident::Slotted(slotted) = self.residents.get_mut(placement) {
            self.slots.give_back(slotted.size, placement.first_vertex);
            slotted.users -= 1;
            if slotted.users > 0 {
                return;
            }
            let key = addresses(&slotted.model);
            self.residents.slotted.remove(&key);
        }
        *self.residents.get_mut(placement) = Resident::Vacant;
        self.residents.vacant.push(placement.index());
    }

    /// Whether so much of the plan's memory is lost between its models that it should start again.
    pub fn is_fragmented(&self) -> bool {
        self.slots.is_fragmented()
    }

    /// Lends `work` the means to move nodes.
    #[inline(always)]
    pub fn move_nodes(&mut self, linker: &mut Linker, work: impl FnOnce(&mut Mover)) {
        let buffer = self.slots.floats.clone();
        work(&mut Mover { plan: self, floats: buffer.patcher(), linker });
    }

    /// Lends `work` the means to move many quads. All the vertices are sent again, which spares the trouble of noting which.
    #[inline(always)]
    pub fn move_quads(&mut self, work: impl FnOnce(QuadMover)) {
        self.slots.floats.rewrite(|floats| work(QuadMover(Cell::from_mut(&mut floats[..]).as_slice_of_cells())));
    }
}

impl Slotted {
    fn slot(&self, placement: Placement) -> Range<usize> {
        let first = placement.first_vertex as usize * self.size.stride as usize;
        first..first + self.size.floats as usize
    }

    fn place(&self, mesh: &Rc<Mesh>, world: &Mat4, slot: &mut [f32]) {
        merge::place(self.setup.mesh(mesh), world, &self.setup.inputs, slot);
    }
}

/// Moves what is a plain quad, as most sprites are. A call writes only its own placement's vertices.
#[derive(Clone, Copy)]
pub struct QuadMover<'a>(&'a [Cell<f32>]);

impl QuadMover<'_> {
    /// Returns false for any other node, and leaves that as it is.
    #[inline(always)]
    pub fn follow(self, placement: Placement, node: &Node, world: &Affine3A) -> bool {
        let Some((quad, slot)) = placement.quad(node) else { return false };
        let slot = self.0[slot].as_ptr().cast::<[f32; FlatQuad::FLOATS]>();
        prefetch_ahead(slot);
        // SAFETY: the slot has that many cells, and nothing else reaches them before the call returns.
        quad.place([world.x_axis, world.y_axis, world.translation], unsafe { &mut *slot.cast_mut() });
        true
    }
}

pub struct Mover<'a, 'l> {
    plan: &'a mut Plan,
    floats: Patcher<'a, f32>,
    linker: &'a mut Linker<'l>,
}

impl Mover<'_, '_> {
    /// Moves a node. A tree may be any other, and a Model may have another mesh that [`Mesh::is_shaped_like`] the first.
    ///
    /// Returns false if it cannot, having released the node, which then has to be admitted anew.
    #[inline]
    pub fn follow(&mut self, placement: Placement, node: &Node, world: &Affine3A) -> bool {
        let Some((quad, slot)) = placement.quad(node) else {
            return self.follow_any(placement, node, &(*world).into());
        };
        if let Some(slot) = self.floats.range(slot).first_chunk_mut() {
            quad.place([world.x_axis, world.y_axis, world.translation], slot);
        }
        true
    }

    #[inline(never)]
    fn follow_any(&mut self, placement: Placement, node: &Node, &world: &Mat4) -> bool {
        let Plan { residents, overrides, batches, vertices, .. } = &mut *self.plan;
        let is_followed = match (residents.get_mut(placement), node) {
            (Resident::Slotted(slotted), Node::Model(model)) => {
                slotted.place(&model.mesh, &world, self.floats.range(slotted.slot(placement)));
                true
            }
            (Resident::Single(single), Node::Model(model)) => {
                single.world = world;
                single.model.mesh.clone_from(&model.mesh);
                single.spot.is_none_or(|spot| batches[spot.batch as usize].follow(spot, &model.mesh, &world, vertices))
            }
            (Resident::Tree(tree), Node::Render(render)) => {
                tree.show(render, &world, overrides, self.linker);
                true
            }
            (resident, _) => matches!(resident, Resident::Failed(_)),
        };
        if !is_followed {
            self.plan.release(placement);
        }
        is_followed
    }
}
