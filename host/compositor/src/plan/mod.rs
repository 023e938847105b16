//! What one draw sends to the GPU, kept so that an unchanged frame does no work on it.

mod emit;
mod inputs;
mod merge;
mod textures;

use std::ops::Range;
use std::rc::Rc;

pub use emit::{Clock, Pass, emit_dispatch};
use footlight_gpu::{Buffer, Gpu, Primitive};
use glam::Mat4;
use inputs::Inputs;
use textures::Slots;
pub use textures::{Binding, TextureBindings};

use crate::{Linked, Material, Mesh, Model, Node, Programs, Result, Space, Style};

/// Models in drawing order, gathered into batches of one draw call each.
#[derive(Debug, Default)]
pub struct Plan {
    /// Takes the place of every model's own material.
    material: Option<Rc<Material>>,
    batches: Vec<Batch>,
    nodes_pushed: usize,
    /// The meshes that were placed on the CPU.
    vertices: Rc<Buffer<f32>>,
    indices: Rc<Buffer<u32>>,
}

#[derive(Debug)]
struct Batch {
    style: Rc<Style>,
    linked: Rc<Linked>,
    textures: Slots,
    inputs: Inputs,
    /// The first model's. The others' have the same layout.
    mesh: Rc<Mesh>,
    /// Only a batch of one model has any use for it.
    world: Mat4,
    merged: Option<Merged>,
    models: usize,
    nodes: Range<usize>,
}

/// A batch's share of the plan's own buffers.
#[derive(Debug)]
struct Merged {
    first_float: usize,
    indices: Range<u32>,
}

/// Where a model went in a plan, for [`Plan::update`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    batch: u32,
    first_float: u32,
}

/// What one draw call is made of.
#[derive(Clone, Debug)]
pub struct BatchInfo<'a> {
    pub linked: &'a Linked,
    pub models: usize,
    /// The nodes that its models are in, counted as they were pushed.
    pub nodes: Range<usize>,
}

impl Plan {
    /// Empties the plan. `material` will take the place of each model's own.
    pub fn restart(&mut self, material: Option<Rc<Material>>) {
        self.material = material;
        self.batches.clear();
        self.nodes_pushed = 0;
        self.vertices.rewrite(Vec::clear);
        self.indices.rewrite(Vec::clear);
    }

    /// Adds every Model in `node`. A node that is itself a Model has a placement.
    pub fn push(
        &mut self,
        node: &Node,
        world: Mat4,
        programs: &mut Programs,
        gpu: &mut Gpu,
    ) -> Result<Option<Placement>> {
        self.nodes_pushed += 1;
        match node {
            Node::Model(model) => self.push_model(model, world, programs, gpu).map(Some),
            Node::Render(_) => {
                node.walk(world, &mut |model, world| self.push_model(model, world, programs, gpu).map(drop))?;
                Ok(None)
            }
        }
    }

    /// Moves a model that was pushed before. Its mesh may be another that [`Mesh::is_shaped_like`] the first.
    pub fn update(&mut self, placement: Placement, mesh: &Rc<Mesh>, world: Mat4) {
        let batch = &mut self.batches[placement.batch as usize];
        if batch.models == 1 {
            (batch.mesh, batch.world) = (mesh.clone(), world);
        }
        if batch.merged.is_some() {
            self.vertices.patch(|floats| {
                let span =
                    placement.first_float as usize..placement.first_float as usize + batch.inputs.float_count(mesh);
                merge::place(mesh, &world, &batch.inputs, &mut floats[span.clone()]);
                span
            });
        }
    }

    pub fn batches(&self) -> impl Iterator<Item = BatchInfo<'_>> {
        self.batches.iter().map(|batch| BatchInfo {
            linked: &batch.linked,
            models: batch.models,
            nodes: batch.nodes.clone(),
        })
    }

    fn push_model(&mut self, model: &Model, world: Mat4, programs: &mut Programs, gpu: &mut Gpu) -> Result<Placement> {
        let first_float = self.vertices.items().len();
        if !self.batches.last().is_some_and(|batch| batch.can_take(model)) {
            let batch = self.start_batch(model, world, programs, gpu)?;
            self.batches.push(batch);
        }
        let index = self.batches.len() - 1;
        let batch = &mut self.batches[index];
        batch.models += 1;
        batch.nodes.end = self.nodes_pushed;
        if let Some(merged) = &mut batch.merged {
            let first_vertex = ((first_float - merged.first_float) / batch.inputs.stride.max(1)) as u32;
            self.vertices.rewrite(|floats| {
                floats.resize(first_float + batch.inputs.float_count(&model.mesh), 0.0);
                merge::place(&model.mesh, &world, &batch.inputs, &mut floats[first_float..]);
            });
            self.indices.rewrite(|indices| {
                indices.extend(model.mesh.indices.items().iter().map(|index| first_vertex + index));
                merged.indices.end = indices.len() as u32;
            });
        }
        Ok(Placement { batch: index as u32, first_float: first_float as u32 })
    }

    fn start_batch(&self, model: &Model, world: Mat4, programs: &mut Programs, gpu: &mut Gpu) -> Result<Batch> {
        let style = &model.style;
        let own = programs.get(gpu, style.material.as_ref(), &style.parts)?;
        let textures = textures::of_style(style, &own);
        let linked = match &self.material {
            Some(material) => programs.get(gpu, Some(material), &style.parts)?,
            None => own,
        };
        let space = style.space.or(linked.material.as_ref().map(|material| material.space)).unwrap_or(Space::Local);
        let inputs = Inputs::new(&linked, style, &model.mesh.layout, space);
        let first_index = self.indices.items().len() as u32;
        let merged = inputs
            .placed_on_cpu
            .then(|| Merged { first_float: self.vertices.items().len(), indices: first_index..first_index });
        let (style, mesh, nodes) = (style.clone(), model.mesh.clone(), self.nodes_pushed - 1..self.nodes_pushed);
        Ok(Batch { style, linked, textures, inputs, mesh, world, merged, models: 0, nodes })
    }
}

impl Batch {
    /// Whether `model` can join without any shader being able to tell.
    fn can_take(&self, model: &Model) -> bool {
        self.inputs.can_merge
            && self.style == model.style
            && self.mesh.layout == model.mesh.layout
            && self.mesh.primitive == model.mesh.primitive
            && self.mesh.primitive != Primitive::TriangleStrip
    }
}
