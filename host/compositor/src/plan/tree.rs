//! A tree on the stage. It has a plan of its own, so that it can change without the rest being planned again.

use std::rc::Rc;

use glam::{Affine3A, Mat4, Vec2, Vec4};

use super::residents::Placement;
use super::walk::Clears;
use super::{Linker, Overrides, Plan};
use crate::model::{Model, Node, Render};

#[derive(Debug, Default)]
pub(super) struct Tree {
    pub plan: Plan,
    /// A tree that is only a list of placed models, as a GUI is, keeps them as residents. A change then costs only the
    /// children that changed.
    list: Option<List>,
}

#[derive(Debug)]
struct List {
    root: Rc<Render>,
    world: Mat4,
    /// There is one for each of the root's children.
    placements: Vec<Placement>,
}

impl Tree {
    pub fn show(&mut self, root: &Rc<Render>, world: &Mat4, overrides: &Overrides, linker: &mut Linker) {
        let before = self.list.take().filter(|list| list.world == *world && !self.plan.is_fragmented());
        let (old, mut placements) = before.map_or((None, Vec::new()), |list| (Some(list.root), list.placements));
        let (old_children, children) = (old.as_ref().map_or(&[][..], |old| &old.children), &root.children[..]);

        let is_same = |(old, new): &(&(Vec2, Node), &(Vec2, Node))| is_same_child(old, new);
        let first = old_children.iter().zip(children).take_while(is_same).count();
        let tail = old_children[first..].iter().rev().zip(children[first..].iter().rev()).take_while(is_same).count();
        let (gone, come) = (&old_children[first..old_children.len() - tail], &children[first..children.len() - tail]);
        let is_kept = |index: usize| gone.get(index).is_some_and(|old| is_same_child(old, &come[index]));
        let has_only_models = (0..come.len()).all(|index| is_kept(index) || placed_model(&come[index]).is_some());
        let is_list = is_plain(root) && root.matrix.is_none() && has_only_models;
        if old.is_none() || !is_list {
            self.plan.restart(overrides);
            self.plan.is_in_tree = true;
        }
        if !is_list {
            return self.plan.fill(&Node::Render(root.clone()), *world, linker);
        }

        let mut is_arranged = old.as_ref().is_some_and(|old| old.clears_stencil == root.clears_stencil);
        if gone.len() == come.len() {
            let pairs = placements[first..].iter_mut().zip(gone.iter().zip(come));
            for (placement, (old, new)) in pairs.filter(|(_, (old, new))| !is_same_child(old, new)) {
                is_arranged &= self.replace(placement, old, new, world, linker);
            }
        } else {
            is_arranged = false;
            for &placement in &placements[first..first + gone.len()] {
                self.plan.release(placement);
            }
            let models = come.iter().filter_map(placed_model);
            let admitted = models.map(|(model, _, matrix)| self.plan.admit_model(model, &(*world * matrix), linker));
            placements.splice(first..first + gone.len(), admitted);
        }
        if !is_arranged {
            self.plan.clears = Clears { depth: false, stencil: root.clears_stencil };
            self.plan.arrange(placements.iter().copied(), linker);
        }
        self.list = Some(List { root: root.clone(), world: *world, placements });
    }

    /// Puts one child in another's place. Returns whether the arrangement still holds.
    fn replace(
        &mut self,
        placement: &mut Placement,
        old: &(Vec2, Node),
        new: &(Vec2, Node),
        world: &Mat4,
        linker: &mut Linker,
    ) -> bool {
        let (Some((old, ..)), Some((model, node, matrix))) = (placed_model(old), placed_model(new)) else {
            return true;
        };
        let world = *world * matrix;
        let mut is_followed = false;
        if world.row(3) == Vec4::W && old.style == model.style && old.mesh.is_shaped_like(&model.mesh) {
            self.plan
                .move_nodes(linker, |mover| is_followed = mover.follow(*placement, node, &Affine3A::from_mat4(world)));
        } else {
            self.plan.release(*placement);
        }
        if !is_followed {
            *placement = self.plan.admit_model(model, &world, linker);
        }
        is_followed
    }
}

#[inline]
fn is_same_child((our_offset, ours): &(Vec2, Node), (their_offset, theirs): &(Vec2, Node)) -> bool {
    matches!((ours, theirs), (Node::Render(ours), Node::Render(theirs)) if Rc::ptr_eq(ours, theirs))
        && our_offset == their_offset
}

/// Whether a render does nothing to its children but place them.
fn is_plain(render: &Render) -> bool {
    render.style.is_none() && render.perspective.is_none() && render.clip == [None; 2]
}

/// Returns the model of a child that is one model with a material under a matrix, with its node and that matrix.
fn placed_model((offset, child): &(Vec2, Node)) -> Option<(&Model, &Node, Mat4)> {
    let Node::Render(render) = child else { return None };
    let [(inner_offset, node @ Node::Model(model))] = &render.children[..] else { return None };
    let is_placed = is_plain(render) && !render.clears_stencil && [*offset, *inner_offset] == [Vec2::ZERO; 2];
    let is_ordinary = model.style.material.is_some() && model.style.properties.depth.is_none();
    Some((model, node, render.matrix.filter(|_| is_placed && is_ordinary)?))
}
