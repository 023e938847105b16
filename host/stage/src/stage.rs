//! Everything that can be drawn, grouped by tags, with a record of what changed.
//!
//! Retained draws rely on that record. A change that a draw can patch in place puts the item in its group's `moved` list
//! for this frame, and any other change raises the group's `revision`.

use std::rc::Rc;

use footlight_compositor::{Bounds, Mesh, Node, Render, Style};
use glam::{Affine3A, Mat3, Vec3};
use hashbrown::HashMap;
use slotmap::SlotMap;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::attachments::Attachments;
use crate::item::{Drawable, Item, Volume};
use crate::keys::{ComponentKey, ItemKey, ObjectKey};

/// The items that have one set of tags.
#[derive(Debug)]
pub struct Group {
    pub tags: Vec<Ustr>,
    /// The members are in no order.
    pub members: Vec<ItemKey>,
    /// Counts every change to a member that is more than a move.
    pub revision: u64,
    /// The members that moved this frame, or took a mesh of the same shape.
    pub moved: Vec<ItemKey>,
}

#[derive(Debug, Default)]
pub struct Stage {
    items: SlotMap<ItemKey, Item>,
    attachments: Attachments,
    /// Groups are never removed, so their indices hold.
    groups: Vec<Group>,
    by_tags: HashMap<Vec<Ustr>, usize>,
    items_made: u64,
    /// The frame counter wraps. Items store it plus one, so that a `moved_in` of 0 means "not in this frame".
    frame: u16,
}

impl Stage {
    #[inline]
    pub fn item(&self, key: ItemKey) -> Option<&Item> {
        self.items.get(key)
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub fn tags_of(&self, key: ItemKey) -> &[Ustr] {
        self.items.get(key).map_or(&[], |item| &self.groups[item.group as usize].tags)
    }

    pub fn items_made(&self) -> u64 {
        self.items_made
    }

    /// Adds an item that follows no object.
    pub fn insert(&mut self, drawable: Drawable, tags: &[Ustr]) -> ItemKey {
        self.items_made += 1;
        let key = self.items.insert(Item::new(drawable, self.items_made));
        self.join_group(key, tags);
        key
    }

    pub fn remove(&mut self, key: ItemKey) {
        if self.items.contains_key(key) {
            self.leave_group(key);
            self.items.remove(key);
        }
    }

    /// Makes an item follow `object`, which is at `world`. `kind_rank` orders its kind of component at equal depth.
    pub fn attach(&mut self, key: ItemKey, object: ObjectKey, owner: ComponentKey, kind_rank: u8, world: &Affine3A) {
        let item = &mut self.items[key];
        item.owner = Some(owner);
        item.kind_rank = kind_rank;
        item.follow(&world.matrix3.into(), world.translation.into());
        self.attachments.add(object, key);
    }

    pub fn items_of(&self, object: ObjectKey, owner: ComponentKey) -> SmallVec<[ItemKey; 2]> {
        self.attachments.by(object).filter(|&key| self.items[key].owner == Some(owner)).collect()
    }

    pub fn detach(&mut self, key: ItemKey, object: ObjectKey) {
        self.attachments.remove(object, key);
        self.remove(key);
    }

    pub fn remove_object(&mut self, object: ObjectKey) {
        for key in self.attachments.take_all(object) {
            self.remove(key);
        }
    }

    #[inline(always)]
    pub fn follow(&mut self, object: ObjectKey, axes: &Mat3, origin: Vec3) {
        for key in self.attachments.by(object) {
            let item = &mut self.items[key];
            item.follow(axes, origin);
            note_move(&mut self.groups, self.frame + 1, key, item);
        }
    }

    /// The caller has the object placed again.
    pub fn set_local(&mut self, key: ItemKey, local: Affine3A) {
        self.items[key].extras.get_or_insert_default().local = Some(local);
    }

    /// Moves an item that follows no object.
    pub fn place(&mut self, key: ItemKey, world: Affine3A) {
        let item = &mut self.items[key];
        item.world = world.into();
        note_move(&mut self.groups, self.frame + 1, key, item);
    }

    /// Makes culling use this box in place of the mesh's.
    pub fn set_bounds(&mut self, key: ItemKey, bounds: Bounds) {
        let item = &mut self.items[key];
        item.extras.get_or_insert_default().bounds = Some(bounds);
        item.volume = Volume::Box;
        self.groups[item.group as usize].revision += 1;
    }

    /// Shows or hides an item with its component.
    pub fn set_enabled(&mut self, key: ItemKey, enabled: bool) {
        self.edit_visibility(key, |item| item.is_disabled = !enabled);
    }

    /// Hides one item of a component, whether or not the component is enabled.
    pub fn set_hidden(&mut self, key: ItemKey, hidden: bool) {
        self.edit_visibility(key, |item| item.is_hidden = hidden);
    }

    pub fn is_hidden(&self, key: ItemKey) -> bool {
        self.items[key].is_hidden
    }

    /// Gives `heir` the place of `item` among the items of equal depth.
    pub fn inherit_sequence(&mut self, heir: ItemKey, item: ItemKey) {
        self.items[heir].sequence = self.items[item].sequence;
        self.groups[self.items[heir].group as usize].revision += 1;
    }

    fn edit_visibility(&mut self, key: ItemKey, edit: impl FnOnce(&mut Item)) {
        let item = &mut self.items[key];
        let was_visible = item.is_visible();
        edit(item);
        if item.is_visible() != was_visible {
            self.groups[item.group as usize].revision += 1;
        }
    }

    pub fn set_mesh(&mut self, key: ItemKey, mesh: Rc<Mesh>) {
        let item = &mut self.items[key];
        let Node::Model(model) = &mut item.node else { return };
        if Rc::ptr_eq(&model.mesh, &mesh) {
            return;
        }
        if !model.mesh.is_shaped_like(&mesh) {
            self.groups[item.group as usize].revision += 1;
        }
        model.mesh = mesh;
        if let Some(extras) = &mut item.extras {
            extras.bounds = None;
        }
        note_move(&mut self.groups, self.frame + 1, key, item);
    }

    /// Replaces an item's tree. Draws treat that as a move, because each tree has a plan of its own.
    pub fn set_tree(&mut self, key: ItemKey, tree: Render) {
        let item = &mut self.items[key];
        item.node = tree.into();
        note_move(&mut self.groups, self.frame + 1, key, item);
    }

    pub fn restyle(&mut self, key: ItemKey, edit: impl FnOnce(&mut Style)) {
        let item = &mut self.items[key];
        let Node::Model(model) = &mut item.node else { return };
        let mut style = Style::clone(&model.style);
        edit(&mut style);
        if style == *model.style {
            return;
        }
        let style = Rc::new(style);
        item.batch_key = style.fingerprint();
        model.style = style.clone();
        if self.groups[item.group as usize].tags == style.tags() {
            self.groups[item.group as usize].revision += 1;
        } else {
            self.leave_group(key);
            self.join_group(key, style.tags());
        }
    }

    pub fn end_frame(&mut self) {
        for group in &mut self.groups {
            group.moved.clear();
        }
        self.frame = (self.frame + 1) % u16::MAX;
        if self.frame == 0 {
            for item in self.items.values_mut() {
                item.moved_in = 0;
            }
        }
    }

    fn join_group(&mut self, key: ItemKey, tags: &[Ustr]) {
        let index = *self.by_tags.entry_ref(tags).or_insert_with(|| {
            self.groups.push(Group { tags: tags.to_vec(), members: Vec::new(), revision: 0, moved: Vec::new() });
            self.groups.len() - 1
        });
        let item = &mut self.items[key];
        let group = &mut self.groups[index];
        item.group = index as u32;
        item.index_in_group = group.members.len() as u32;
        item.moved_in = 0;
        group.members.push(key);
        group.revision += 1;
    }

    fn leave_group(&mut self, key: ItemKey) {
        let group = &mut self.groups[self.items[key].group as usize];
        let index = self.items[key].index_in_group;
        group.members.swap_remove(index as usize);
        group.revision += 1;
        if let Some(&took_its_place) = group.members.get(index as usize) {
            self.items[took_its_place].index_in_group = index;
        }
    }
}

#[inline]
fn note_move(groups: &mut [Group], frame: u16, key: ItemKey, item: &mut Item) {
    if std::mem::replace(&mut item.moved_in, frame) != frame {
        groups[item.group as usize].moved.push(key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::item::DrawLayer;

    fn stage_with_one_item() -> (Stage, ItemKey) {
        let mut stage = Stage::default();
        let key =
            stage.insert(Drawable::new(Render::default(), DrawLayer::World, Volume::Everywhere), &["tile".into()]);
        (stage, key)
    }

    #[test]
    fn a_move_is_listed_once_and_leaves_the_revision_alone() {
        let (mut stage, key) = stage_with_one_item();
        let revision = stage.groups()[0].revision;
        for _ in 0..2 {
            stage.place(key, Affine3A::IDENTITY);
            stage.set_tree(key, Render::default());
            assert_eq!(stage.groups()[0].moved, [key]);
            stage.end_frame();
            assert!(stage.groups()[0].moved.is_empty());
        }
        assert_eq!(stage.groups()[0].revision, revision);
    }

    #[test]
    fn an_item_shows_only_while_it_is_enabled_and_not_hidden() {
        let (mut stage, key) = stage_with_one_item();
        let revision = stage.groups()[0].revision;
        stage.set_hidden(key, true);
        stage.set_enabled(key, false);
        stage.set_hidden(key, false);
        assert!(!stage.item(key).unwrap().is_visible());
        stage.set_enabled(key, true);
        assert!(stage.item(key).unwrap().is_visible());
        assert_eq!(stage.groups()[0].revision, revision + 2);
    }
}
