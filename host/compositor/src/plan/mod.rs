//! What one draw sends to the GPU, kept so that an unchanged frame does no work on it.

mod backdrop;
mod batch;
mod clip;
mod emit;
mod inputs;
mod merge;
mod offscreen;
mod setup;
mod shortcuts;
mod textures;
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
use glam::Mat4;
pub use offscreen::{Offscreen, OffscreenDesc, TargetPool};
use setup::Setups;
pub use textures::{Binding, TextureBindings};
use ustr::Ustr;
use walk::{Clears, Place, Walk};

use crate::model::Style;
use crate::model::{Material, Mesh, Model, Node};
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
    overrides: Overrides,
    batches: Vec<Batch>,
    setups: Setups,
    /// Each tree has a plan of its own, so that it can change without the rest being planned again.
    trees: Vec<Tree>,
    /// The first this many of `trees` are in use, and the rest are kept for their memory.
    tree_count: usize,
    nodes_pushed: usize,
    /// The meshes that were placed on the CPU.
    vertices: Rc<Buffer<f32>>,
    indices: Rc<Buffer<u32>>,
    /// The matrices of instances. They are written as commands are emitted, since a normal matrix follows the view.
    instance_floats: Rc<Buffer<f32>>,
    offscreens: Vec<Rc<Offscreen>>,
    backdrop: Backdrop,
    /// The errors say why some models are missing.
    errors: Vec<Diagnostic>,
}

#[derive(Debug, Default)]
struct Tree {
    /// This many batches come before the tree.
    position: usize,
    node: usize,
    plan: Plan,
}

/// Where a node went in a plan, for [`Plan::update`].
#[derive(Clone, Copy, Debug)]
pub enum Placement {
    /// In an instanced batch, `first_float` is the index of the instance.
    Model {
        batch: u32,
        first_float: u32,
    },
    Tree(u32),
}

/// What one draw call is made of.
#[derive(Clone, Debug)]
pub struct BatchInfo<'a> {
    pub linked: &'a Linked,
    pub style: &'a Style,
    pub models: usize,
    /// The nodes that its models are in, counted as they were pushed.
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
        self.setups.forget_unused();
        self.batches.clear();
        self.trees.truncate(self.tree_count);
        self.tree_count = 0;
        self.nodes_pushed = 0;
        self.vertices.rewrite(Vec::clear);
        self.indices.rewrite(Vec::clear);
        self.offscreens.clear();
        self.errors.clear();
    }

    /// Adds every Model in `node`. `None` for a Model that cannot be drawn.
    pub fn push(&mut self, node: &Node, world: Mat4, linker: &mut Linker) -> Option<Placement> {
        self.nodes_pushed += 1;
        if let Node::Model(model) = node {
            return self.push_model(model, Place { lens: None, world }, Clears::default(), linker);
        }
        if self.tree_count == self.trees.len() {
            self.trees.push(Tree::default());
        }
        let tree = &mut self.trees[self.tree_count];
        let placement = Placement::Tree(self.tree_count as u32);
        tree.position = self.batches.len();
        tree.node = self.nodes_pushed - 1;
        self.tree_count += 1;
        self.update(placement, node, &world, linker);
        Some(placement)
    }

    /// Moves a node that was pushed before. A tree may be any other, and a Model may have another mesh that
    /// [`Mesh::is_shaped_like`] the first.
    #[inline(always)]
    pub fn update(&mut self, placement: Placement, node: &Node, world: &Mat4, linker: &mut Linker) {
        match (placement, node) {
            (Placement::Model { batch, first_float }, Node::Model(model)) => {
                self.move_model(batch as usize, first_float as usize, &model.mesh, world);
            }
            (Placement::Tree(index), _) => {
                let plan = &mut self.trees[index as usize].plan;
                plan.restart(&self.overrides);
                plan.fill(node, *world, linker);
            }
            (Placement::Model { .. }, Node::Render(_)) => {}
        }
    }

    /// Whether [`Self::update`] can follow a node. An instance cannot take a mesh of its own.
    #[inline(always)]
    pub fn can_update(&self, placement: Placement, node: &Node) -> bool {
        let (Placement::Model { batch, .. }, Node::Model(model)) = (placement, node) else { return true };
        let batch = &self.batches[batch as usize];
        batch.instances.len() < 2 || Rc::ptr_eq(&batch.mesh, batch.setup.mesh(&model.mesh))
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
        for tree in &self.trees[..self.tree_count] {
            for batch in self.batches[next..tree.position].iter() {
                visit(self, batch, None);
            }
            for batch in &tree.plan.batches {
                visit(&tree.plan, batch, Some(tree.node));
            }
            next = tree.position;
        }
        for batch in self.batches[next..].iter() {
            visit(self, batch, None);
        }
    }

    /// This plan, and those of its trees.
    fn with_trees(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.trees[..self.tree_count].iter().map(|tree| &tree.plan))
    }

    pub(crate) fn is_animated(&self) -> bool {
        self.batches.iter().any(|batch| batch.setup.linked.is_animated())
    }

    /// Adds a tree's Models to this plan itself.
    pub(crate) fn fill(&mut self, root: &Node, world: Mat4, linker: &mut Linker) {
        let visit = |model: &Model, place: Place, clears| _ = self.push_model(model, place, clears, linker);
        Walk { visit, clears: Clears::default() }.run(root, world);
    }

    #[inline(always)]
    fn move_model(&mut self, batch: usize, first_float: usize, mesh: &Rc<Mesh>, world: &Mat4) {
        let batch = &mut self.batches[batch];
        let mesh = batch.setup.mesh(mesh);
        if batch.models == 1 {
            batch.mesh = mesh.clone();
            batch.world = *world;
        }
        if let Some(instance) = batch.instances.get_mut(first_float) {
            *instance = *world;
        } else if batch.merged.is_some() {
            self.vertices.patch(|floats| {
                let span = first_float..first_float + batch.setup.inputs.float_count(mesh);
                merge::place(mesh, world, &batch.setup.inputs, &mut floats[span.clone()]);
                span
            });
        }
    }

    fn push_model(&mut self, model: &Model, place: Place, clears: Clears, linker: &mut Linker) -> Option<Placement> {
        let is_in_tree = place.lens.is_some();
        // A material knows nothing of lenses, so it gets all that lies between the model and the script's world.
        let flattened = place.lens.filter(|_| self.overrides.material.is_some() || model.style.material.is_some());
        let place =
            flattened.map_or(place, |lens| Place { lens: None, world: lens.projection * lens.view * place.world });
        let first_float = self.vertices.items().len();
        let follows_tree = self.trees[..self.tree_count].last().is_some_and(|tree| tree.position == self.batches.len());
        let split = match self.batches.last() {
            _ if follows_tree => Some(Split::Tree),
            Some(batch) if self.overrides.is_unmerged && !batch.counts_instances() => Some(Split::First),
            Some(batch) => batch.refuses(model, place, clears),
            None => Some(Split::First),
        };
        if let Some(split) = split {
            let setup = self.setups.get(model, place, is_in_tree, &self.overrides, linker);
            let setup = setup.map_err(|error| self.errors.push(error.or_at(model.style.origin))).ok()?;
            let mesh = setup.mesh(&model.mesh).clone();
            let lens = place.lens.copied().map(Box::new);
            let world = place.world;
            self.start_batch(
                Batch {
                    setup,
                    mesh,
                    lens,
                    is_in_tree,
                    world,
                    clears,
                    merged: None,
                    instances: Vec::new(),
                    models: 0,
                    texel_size: f32::MAX,
                    nodes: 0..0,
                    split,
                },
                linker,
            );
        }
        let index = self.batches.len() - 1;
        let batch = &mut self.batches[index];
        let mesh = batch.setup.mesh(&model.mesh);
        batch.models += 1;
        let texel_size = if is_in_tree { shortcuts::texel_size(&batch.setup, &model.mesh, &place.world) } else { 0.0 };
        batch.texel_size = batch.texel_size.min(texel_size);
        batch.nodes.end = self.nodes_pushed;
        if batch.is_instanced() {
            batch.instances.push(place.world);
            return Some(Placement::Model { batch: index as u32, first_float: batch.instances.len() as u32 - 1 });
        }
        if let Some(merged) = &mut batch.merged {
            let first_vertex = ((first_float - merged.first_float) / batch.setup.inputs.stride.max(1)) as u32;
            self.vertices.rewrite(|floats| {
                floats.resize(first_float + batch.setup.inputs.float_count(mesh), 0.0);
                merge::place(mesh, &place.world, &batch.setup.inputs, &mut floats[first_float..]);
            });
            self.indices.rewrite(|indices| {
                indices.extend(mesh.indices.items().iter().map(|index| first_vertex + index));
                merged.indices.end = indices.len() as u32;
            });
        }
        Some(Placement::Model { batch: index as u32, first_float: first_float as u32 })
    }

    fn start_batch(&mut self, mut batch: Batch, linker: &mut Linker) {
        for offscreen in batch.setup.style.textures.iter().filter_map(Offscreen::behind) {
            offscreen.prepare(linker);
            self.offscreens.push(offscreen);
        }
        let first_float = self.vertices.items().len();
        let first_index = self.indices.items().len() as u32;
        batch.merged = batch
            .setup
            .inputs
            .placed_on_cpu
            .then_some(batch::Merged { first_float, indices: first_index..first_index });
        batch.nodes = self.nodes_pushed.saturating_sub(1)..self.nodes_pushed;
        self.batches.push(batch);
    }
}
