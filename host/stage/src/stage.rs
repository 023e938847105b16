//! Everything that can be drawn, grouped by tags, with a record of what changed.
//!
//! Retained draws rely on that record. A change that a draw can patch in place puts the item in its group's `moved` list
//! and any other change puts its slot in the `changed` list.

use std::rc::Rc;

use footlight_base::{Footprint, prefetch_ahead};
use footlight_compositor::{Bounds, Mesh, Node, Render, Style, ZRange};
use glam::{Affine3A, Vec3A};
use hashbrown::HashMap;
use slotmap::SlotMap;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::attachments::Attachments;
use crate::group::Group;
use crate::item::{Drawable, Item, Volume};
use crate::keys::{ComponentKey, ItemKey, ObjectKey};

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
        item.follow(world);
        self.groups[item.group as usize].z_range.include(item.z_range());
        if let Some(&first) = self.attachments.first(object) {
            item.has_siblings = true;
            self.items[first].has_siblings = true;
        }
        self.attachments.add(object, key);
    }

    pub fn items_of(&self, object: ObjectKey, owner: ComponentKey) -> SmallVec<[ItemKey; 2]> {
        self.attachments.by(object).filter(|&key| self.items[key].owner == Some(owner)).collect()
    }

    pub fn detach(&mut self, key: ItemKey, object: ObjectKey) {
        self.attachments.remove(object, key);
        self.remove(key);
    }

    /// Notes the memory that an object's first item takes.
    #[inline]
    pub fn note_footprint(&self, object: ObjectKey, footprint: &mut Footprint) {
        let Some(key) = self.attachments.first(object) else { return };
        footprint.add(key);
        if let Some(item) = self.item(*key) {
            footprint.add(item);
            footprint.add(&self.groups[item.group as usize].slots()[item.slot as usize]);
        }
    }

    pub fn remove_object(&mut self, object: ObjectKey) {
        for key in self.attachments.take_all(object) {
            self.remove(key);
        }
    }

    /// Moves the items of an object that is now at `world`.
    #[inline]
    pub fn follow(&mut self, object: ObjectKey, world: &Affine3A) {
        for key in self.attachments.by(object) {
            let item = &mut self.items[key];
            item.follow(world);
            self.groups[item.group as usize].note_move(key, item, self.frame + 1);
        }
    }

    /// Does as [`Self::follow`] for an object that has kept its axes, if its new origin is all that its items need.
    /// Returns whether it is.
    #[inline(always)]
    pub fn follow_origin(&mut self, object: ObjectKey, origin: Vec3A) -> bool {
        let Some(&key) = self.attachments.first(object) else { return true };
        let Some(item) = self.items.get_mut(key).filter(|item| item.is_its_object()) else { return false };
        prefetch_ahead(item);
        item.world.set_origin(origin);
        let group = &mut self.groups[item.group as usize];
        // The range is already endless for an item that does not lie flat.
        group.z_range.include(ZRange::at(origin.z));
        group.list_move(key, item, self.frame + 1);
        true
    }

    /// The caller has the object placed again.
    pub fn set_local(&mut self, key: ItemKey, local: Affine3A) {
        self.items[key].extras.get_or_insert_default().local = Some(local);
    }

    /// Moves an item that follows no object.
    pub fn place(&mut self, key: ItemKey, world: Affine3A) {
        let item = &mut self.items[key];
        item.world = world.into();
        self.groups[item.group as usize].note_move(key, item, self.frame + 1);
    }

    /// Makes culling use this box in place of the mesh's.
    pub fn set_bounds(&mut self, key: ItemKey, bounds: Bounds) {
        let item = &mut self.items[key];
        item.extras.get_or_insert_default().bounds = Some(bounds);
        item.volume = Volume::Box;
        item.note_bounds();
        self.groups[item.group as usize].note_move(key, item, self.frame + 1);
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
        let sequence = self.items[item].sequence;
        let heir = &mut self.items[heir];
        self.groups[heir.group as usize].set_sequence(heir, sequence);
    }

    fn edit_visibility(&mut self, key: ItemKey, edit: impl FnOnce(&mut Item)) {
        let item = &mut self.items[key];
        let was_visible = item.is_visible();
        edit(item);
        if item.is_visible() != was_visible {
            self.groups[item.group as usize].changed.push(item.slot);
        }
    }

    pub fn set_mesh(&mut self, key: ItemKey, mesh: Rc<Mesh>) {
        let item = &mut self.items[key];
        let Node::Model(model) = &mut item.node else { return };
        if Rc::ptr_eq(&model.mesh, &mesh) {
            return;
        }
        if !model.mesh.is_shaped_like(&mesh) {
            self.groups[item.group as usize].changed.push(item.slot);
        }
        model.mesh = mesh;
        if let Some(extras) = &mut item.extras {
            extras.bounds = None;
        }
        item.note_bounds();
        self.groups[item.group as usize].note_move(key, item, self.frame + 1);
    }

    /// Replaces an item's tree. Draws treat that as a move, because each tree has a plan of its own.
    pub fn set_tree(&mut self, key: ItemKey, tree: Render) {
        let item = &mut self.items[key];
        item.node = tree.into();
        item.note_bounds();
        self.groups[item.group as usize].note_move(key, item, self.frame + 1);
    }

    pub fn restyle(&mut self, key: ItemKey, edit: impl FnOnce(&mut Style)) {
        let Node::Model(model) = &mut self.items[key].node else { return };
        let mut style = Style::clone(&model.style);
        edit(&mut style);
        if style == *model.style {
            return;
        }
        let style = Rc::new(style);
        model.style = style.clone();
        self.leave_group(key);
        self.join_group(key, style.tags());
    }

    /// Brings each item's batch rank up to date. A draw needs that first.
    pub fn settle(&mut self) {
        for group in &mut self.groups {
            group.settle(&self.items);
        }
    }

    /// Starts a new record of changes, once the frame's draws have read this one.
    pub fn forget_changes(&mut self) {
        for group in &mut self.groups {
            group.forget_changes();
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
            self.groups.push(Group::new(tags));
            self.groups.len() - 1
        });
        let item = &mut self.items[key];
        item.group = index as u32;
        item.moved_in = 0;
        self.groups[index].join(key, item);
    }

    fn leave_group(&mut self, key: ItemKey) {
        let item = &self.items[key];
        self.groups[item.group as usize].leave(item);
    }
}

#[cfg(test)]
mod tests {
    use footlight_compositor::Model;

    use super::*;
    use crate::item::DrawLayer;

    fn stage_with_one_item() -> (Stage, ItemKey) {
        let mut stage = Stage::default();
        let key =
            stage.insert(Drawable::new(Render::default(), DrawLayer::World, Volume::Everywhere), &["tile".into()]);
        stage.forget_changes();
        (stage, key)
    }

    #[test]
    fn a_move_is_listed_once_and_is_no_other_change() {
        let (mut stage, key) = stage_with_one_item();
        for _ in 0..2 {
            stage.place(key, Affine3A::IDENTITY);
            stage.set_tree(key, Render::default());
            assert_eq!(stage.groups()[0].moved, [key]);
            assert!(stage.groups()[0].changed.is_empty());
            stage.forget_changes();
            assert!(stage.groups()[0].moved.is_empty());
        }
    }

    #[test]
    fn an_item_shows_only_while_it_is_enabled_and_not_hidden() {
        let (mut stage, key) = stage_with_one_item();
        stage.set_hidden(key, true);
        stage.set_enabled(key, false);
        stage.set_hidden(key, false);
        assert!(!stage.item(key).unwrap().is_visible());
        stage.set_enabled(key, true);
        assert!(stage.item(key).unwrap().is_visible());
        assert_eq!(stage.groups()[0].changed, [0, 0]);
    }

    #[test]
    fn the_batch_rank_is_the_oldest_sequence_of_a_look_after_any_history() {
        let mesh = Mesh::grid(glam::Vec2::ZERO, glam::Vec2::ONE, [2, 2]);
        let parts = |look: usize| vec![Ustr::from(["a", "b", "c"][look % 3])];
        let mut numbers = std::iter::successors(Some(1_usize), |number| Some(number * 48_271 % 0x7fff_ffff));
        let mut random = || numbers.next().unwrap() >> 8;
        let (mut stage, mut keys) = (Stage::default(), Vec::new());
        let mut ranks_before = HashMap::new();
        for _ in 0..3000 {
            for _ in 0..random() % 3 + 1 {
                let [first, second] = [random(), random()].map(|number| number % keys.len().max(1));
                match random() % 4 {
                    _ if keys.len() < 8 => {
                        let style = Style { parts: parts(random()), ..Style::default() }.into();
                        let drawable = Drawable::in_world(Model { mesh: mesh.clone(), style }, Volume::Box);
                        keys.push(stage.insert(drawable, &[]));
                    }
                    0 => stage.inherit_sequence(keys[first], keys[second]),
                    1 => stage.restyle(keys[first], |style| style.parts = parts(second)),
                    _ => stage.remove(keys.swap_remove(first)),
                }
            }
            stage.settle();
            let (group, items) = (&stage.groups[0], &stage.items);
            for (key, item) in items {
                let alike = items.values().filter(|other| other.model().unwrap().style == item.model().unwrap().style);
                let rank = group.batch_rank(item);
                assert_eq!(Some(rank), alike.map(|other| other.sequence).min());
                let is_as_before = ranks_before.insert(key, rank) == Some(rank);
                let is_listed = [&group.changed, &group.resequenced].iter().any(|list| list.contains(&item.slot));
                assert!(is_as_before || group.is_reranked || is_listed);
            }
            stage.forget_changes();
        }
    }
}
