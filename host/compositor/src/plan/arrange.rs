//! Gathers models into batches, in drawing order.

use std::iter::Peekable;
use std::rc::Rc;

use glam::Mat4;

use super::batch::{Batch, Merged, Split, Spot};
use super::residents::{Placement, Resident, Residents, Slotted};
use super::setup::Setup;
use super::walk::{Clears, Place, Walk};
use super::{Linker, Offscreen, Plan, TreeSpot, merge, shortcuts};
use crate::model::{Model, Node, ZRange};

impl Plan {
    /// Makes the batches that draw these residents, in this order. A slotted model costs only its indices.
    pub fn arrange(&mut self, order: impl Iterator<Item = Placement>, linker: &mut Linker) {
        self.forget_batches();
        let mut residents = std::mem::take(&mut self.residents);
        let mut order = order.peekable();
        while let Some(placement) = order.next() {
            self.nodes_pushed += 1;
            match residents.get_mut(placement) {
                Resident::Single(single) => {
                    let (place, clears) = (Place { lens: None, world: single.world }, std::mem::take(&mut self.clears));
                    single.spot = self.push_model(&single.model, place, clears, single.setup.as_ref(), linker);
                }
                Resident::Slotted(_) => self.push_slotted(placement, &mut order, &residents, linker),
                Resident::Tree(_) => {
                    self.trees.push(TreeSpot { position: self.batches.len(), node: self.nodes_pushed - 1, placement });
                }
                Resident::Failed(error) => self.errors.push((**error).clone()),
                Resident::Vacant => {}
            }
        }
        self.residents = residents;
        self.slots.is_drawn = true;
        self.setups.forget_unused();
    }

    /// Adds a tree's Models to this plan itself.
    pub(crate) fn fill(&mut self, root: &Node, world: Mat4, linker: &mut Linker) {
        self.is_in_tree = true;
        let visit = |model: &Model, place: Place, clears| {
            // A material knows nothing of lenses, so it gets all that lies between the model and the script's world.
            let flattened = place.lens.filter(|_| self.overrides.material.is_some() || model.style.material.is_some());
            let place =
                flattened.map_or(place, |lens| Place { lens: None, world: lens.projection * lens.view * place.world });
            self.push_model(model, place, clears, None, linker);
        };
        Walk { visit, clears: Clears::default() }.run(root, world);
    }

    /// Adds a slotted model, and all that follow it with the same setup.
    fn push_slotted(
        &mut self,
        first: Placement,
        order: &mut Peekable<impl Iterator<Item = Placement>>,
        residents: &Residents,
        linker: &mut Linker,
    ) {
        let Resident::Slotted(Slotted { model, setup, .. }) = residents.get(first) else { return };
        let (place, clears) = (Place { lens: None, world: Mat4::IDENTITY }, std::mem::take(&mut self.clears));
        let is_after_slots = self.batches.last().is_some_and(Batch::is_slotted);
        if let Some(split) = self.split_before(model, place, clears).or((!is_after_slots).then_some(Split::Vertices)) {
            self.start_batch(Batch::new(setup.clone(), model, place, clears, split), None, linker);
        }
        let Some(batch) = self.batches.last_mut() else { return };
        let mut count = 0;
        self.indices.rewrite(|indices| {
            let can_join = |placement: &Placement| match residents.get(*placement) {
                Resident::Slotted(other) => {
                    Rc::ptr_eq(&other.setup, setup) && other.model.mesh.primitive == model.mesh.primitive
                }
                _ => false,
            };
            let mut next = Some(first);
            while let Some(leader) = next
                && let Resident::Slotted(slotted) = residents.get(leader)
            {
                let own = setup.mesh(&slotted.model.mesh).indices.items();
                let followers = std::iter::from_fn(|| order.next_if(|other| other.has_resident_of(leader)));
                count += push_indices(&own, std::iter::once(leader).chain(followers), indices);
                next = order.next_if(can_join);
            }
        });
        self.nodes_pushed += count - 1;
        batch.models += count;
        batch.nodes.end = self.nodes_pushed;
        if let Some(merged) = &mut batch.merged {
            merged.indices.end = self.indices.items().len() as u32;
        }
    }

    /// Returns why a model cannot join the last batch.
    #[inline]
    fn split_before(&self, model: &Model, place: Place, clears: Clears) -> Option<Split> {
        match self.batches.last() {
            _ if self.trees.last().is_some_and(|tree| tree.position == self.batches.len()) => Some(Split::Tree),
            Some(batch) if self.overrides.is_unmerged && !batch.counts_instances() => Some(Split::First),
            Some(batch) => batch.refuses(model, place, clears),
            None => Some(Split::First),
        }
    }

    /// Adds a model that has no slot. Returns `None` for one that cannot be drawn.
    fn push_model(
        &mut self,
        model: &Model,
        place: Place,
        clears: Clears,
        setup: Option<&Rc<Setup>>,
        linker: &mut Linker,
    ) -> Option<Spot> {
        let first_float = self.vertices.items().len();
        let is_after_slots = self.batches.last().is_some_and(Batch::is_slotted);
        if let Some(split) = self.split_before(model, place, clears).or(is_after_slots.then_some(Split::Vertices)) {
            let made = || Setup::new(model, place, &self.overrides, linker).map(Rc::new);
            let setup = setup.cloned().map_or_else(made, Ok);
            let setup = setup.map_err(|error| self.errors.push(error.or_at(model.style.origin))).ok()?;
            self.start_batch(Batch::new(setup, model, place, clears, split), Some(first_float), linker);
        }
        let index = self.batches.len() - 1;
        let batch = &mut self.batches[index];
        let mesh = batch.setup.mesh(&model.mesh);
        batch.models += 1;
        if self.is_in_tree {
            let is_like_first = batch.models > 1
                && Rc::ptr_eq(&batch.mesh, &model.mesh)
                && [batch.world.x_axis, batch.world.y_axis] == [place.world.x_axis, place.world.y_axis];
            if !is_like_first {
                batch.texel_size = batch.texel_size.min(shortcuts::texel_size(&batch.setup, &model.mesh, &place.world));
            }
            batch.z_range.include(ZRange::of(&model.mesh, place.world.row(2)));
        }
        batch.nodes.end = self.nodes_pushed;
        if batch.is_instanced() {
            batch.instances.push(place.world);
            return Some(Spot { batch: index as u32, offset: batch.instances.len() as u32 - 1 });
        }
        if let Some(Merged { first_float: Some(batch_start), indices: range }) = &mut batch.merged {
            let first_vertex = ((first_float - *batch_start) / batch.setup.inputs.stride.max(1)) as u32;
            self.vertices.rewrite(|floats| {
                floats.resize(first_float + batch.setup.inputs.float_count(mesh), 0.0);
                merge::place(mesh, &place.world, &batch.setup.inputs, &mut floats[first_float..]);
            });
            self.indices.rewrite(|indices| {
                indices.extend(mesh.indices.items().iter().map(|index| first_vertex + index));
                range.end = indices.len() as u32;
            });
        }
        Some(Spot { batch: index as u32, offset: first_float as u32 })
    }

    /// A batch of slotted models has no `first_float`.
    #[inline]
    fn start_batch(&mut self, mut batch: Batch, first_float: Option<usize>, linker: &mut Linker) {
        for offscreen in batch.setup.style.textures.iter().filter_map(Offscreen::behind) {
            offscreen.prepare(linker);
            self.offscreens.push(offscreen);
        }
        let first_index = self.indices.items().len() as u32;
        batch.is_in_tree = self.is_in_tree;
        batch.merged =
            batch.setup.inputs.placed_on_cpu.then_some(Merged { first_float, indices: first_index..first_index });
        batch.nodes = self.nodes_pushed.saturating_sub(1)..self.nodes_pushed;
        self.batches.push(batch);
    }
}

/// Adds one mesh's indices for each of the models that share it, and returns how many those are.
#[inline(always)]
fn push_indices(own: &[u32], models: impl Iterator<Item = Placement>, indices: &mut Vec<u32>) -> usize {
    let mut count = 0;
    for Placement { first_vertex: base, .. } in models {
        match *own {
            [a, b, c, d, e, f] => {
                indices.extend_from_slice(&[base + a, base + b, base + c, base + d, base + e, base + f])
            }
            _ => indices.extend(own.iter().map(|index| base + index)),
        }
        count += 1;
    }
    count
}
