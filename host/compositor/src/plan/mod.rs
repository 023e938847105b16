//! What one draw sends to the GPU, kept so that an unchanged frame does no work on it.

mod arrange;
mod backdrop;
mod batch;
mod clip;
mod emit;
mod inputs;
mod merge;
mod offscreen;
mod residents;
mod setup;
mod shortcuts;
mod slots;
mod textures;
mod tree;
mod uniforms;
mod walk;

use std::ops::Range;
use std::rc::Rc;

use backdrop::Backdrop;
use batch::Batch;
pub use batch::Split;
pub use emit::{FrameInfo, Pass, emit_dispatch};
use footlight_base::Diagnostic;
use footlight_gpu::{Buffer, Gpu};
pub use offscreen::{Offscreen, OffscreenDesc, TargetPool};
pub use residents::{Mover, Placement, QuadMover};
use residents::{Resident, Residents};
use setup::Setups;
use slots::Slots;
pub use textures::{Binding, TextureBindings};
use ustr::Ustr;
use walk::Clears;

use crate::model::{Material, Style, ZRange};
use crate::program::{Linked, Programs};

/// What it takes to find a model's program.
pub struct Linker<'a> {
    pub programs: &'a mut Programs,
    pub gpu: &'a mut Gpu,
}

/// What a draw changes about every model.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// Takes the place of each one's own.
    pub material: Option<Rc<Material>>,
    /// These parts are added to each model's own.
    pub parts: smallvec::SmallVec<[Ustr; 4]>,
    /// Gives each a draw call of its own and takes no shortcut, which changes no pixel.
    pub is_unmerged: bool,
}

/// Models in drawing order, gathered into batches of one draw call each.
#[derive(Debug, Default)]
pub struct Plan {
    /// The plan's owner may promise that no resident's vertices lie outside this range of the world's z.
    pub z_range: ZRange,
    overrides: Overrides,
    /// Whether this is the plan of a tree.
    is_in_tree: bool,
    residents: Residents,
    setups: Setups,
    /// The vertices of the residents that merge.
    slots: Slots,
    batches: Vec<Batch>,
    trees: Vec<TreeSpot>,
    nodes_pushed: usize,
    /// The next model that is arranged has these buffers cleared before it.
    clears: Clears,
    /// The other meshes that were placed on the CPU, in drawing order.
    vertices: Rc<Buffer<f32>>,
    indices: Rc<Buffer<u32>>,
    /// The matrices of instances. They are written as commands are emitted, since a normal matrix follows the view.
    instance_floats: Rc<Buffer<f32>>,
    offscreens: Vec<Rc<Offscreen>>,
    backdrop: Backdrop,
    /// The errors say why some models are missing.
    errors: Vec<Diagnostic>,
}

/// Where a tree is drawn.
#[derive(Debug)]
struct TreeSpot {
    /// This many batches come before the tree.
    position: usize,
    node: usize,
    placement: Placement,
}

/// What one draw call is made of.
#[derive(Clone, Debug)]
pub struct BatchInfo<'a> {
    pub linked: &'a Linked,
    pub style: &'a Style,
    pub models: usize,
    /// The nodes that its models are in, counted as they were arranged.
    pub nodes: Range<usize>,
    /// The split says why the batch could not continue the one before it.
    pub split: Split,
}

impl BatchInfo<'_> {
    /// Lists the uniforms that the material's shaders read and nothing gives a value, so that they are 0.
    pub fn unset_uniforms(&self, pass: &Pass) -> Vec<Ustr> {
        let Some(material) = &self.linked.material else { return Vec::new() };
        let sources = [&self.style.uniforms, pass.constants, pass.globals, &material.script_values.borrow()];
        let is_set =
            |name| material.constant(name).is_some() || sources.iter().any(|source| source.get(name).is_some());
        let own = self.linked.numeric.iter().filter(|&&index| self.linked.part_uniforms[index].is_none());
        own.map(|&index| self.linked.program.uniforms[index].name).filter(|&name| !is_set(name)).collect()
    }
}

impl Plan {
    /// Empties the plan.
    pub fn restart(&mut self, overrides: &Overrides) {
        self.overrides.clone_from(overrides);
        self.residents.clear();
        self.setups.clear();
        self.slots.clear();
        self.clears = Clears::default();
        self.forget_batches();
    }

    fn forget_batches(&mut self) {
        self.batches.clear();
        self.trees.clear();
        self.nodes_pushed = 0;
        self.vertices.rewrite(Vec::clear);
        self.indices.rewrite(Vec::clear);
        self.offscreens.clear();
        self.errors.clear();
    }

    /// Calls `visit` for each draw call, in order.
    pub fn for_each_batch<'a>(&'a self, mut visit: impl FnMut(BatchInfo<'a>)) {
        self.in_order(|_, batch, tree| {
            let nodes = tree.map_or(batch.nodes.clone(), |node| node..node + 1);
            visit(BatchInfo {
                linked: &batch.setup.linked,
                style: &batch.setup.style,
                models: batch.models,
                nodes,
                split: batch.split,
            });
        });
    }

    /// Visits each batch, with the plan that has its vertices, and the node of its tree if it is in one.
    fn in_order<'a>(&'a self, mut visit: impl FnMut(&'a Self, &'a Batch, Option<usize>)) {
        let mut next = 0;
        for (tree, plan) in self.tree_plans() {
            for batch in self.batches[next..tree.position].iter() {
                visit(self, batch, None);
            }
            for batch in &plan.batches {
                visit(plan, batch, Some(tree.node));
            }
            next = tree.position;
        }
        for batch in self.batches[next..].iter() {
            visit(self, batch, None);
        }
    }

    /// This plan, and those of its trees.
    fn with_trees(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.tree_plans().map(|(_, plan)| plan))
    }

    fn tree_plans(&self) -> impl Iterator<Item = (&TreeSpot, &Self)> {
        self.trees.iter().filter_map(|spot| match self.residents.get(spot.placement) {
            Resident::Tree(tree) => Some((spot, &tree.plan)),
            _ => None,
        })
    }

    pub(crate) fn is_animated(&self) -> bool {
        self.batches.iter().any(|batch| batch.setup.linked.is_animated())
    }
}
