//! Everything that can be drawn, grouped by tags, with a record of what changed.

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
    /// In no order.
    pub members: Vec<ItemKey>,
    /// Counts every change to a member that is more than a move.
    pub revision: u64,
    /// The members that moved this frame, or took a mesh of the same shape.
    pub moved: Vec<ItemKey>,
}

#[derive(Debug, Default)]
pub struct Stage {
    items: SlotMap<ItemKey, Item>,
    carried: Attachments,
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

    /// Adds an item that no object carries.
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
        self.carried.add(object, key);
    }

    pub fn items_of(&self, object: ObjectKey, owner: ComponentKey) -> SmallVec<[ItemKey; 2]> {
        self.carried.by(object).filter(|&key| self.items[key].owner == Some(owner)).collect()
    }

    pub fn detach(&mut self, key: ItemKey, object: ObjectKey) {
        self.carried.remove(object, key);
        self.remove(key);
    }

    pub fn remove_object(&mut self, object: ObjectKey) {
        self.carried.take_all(object).for_each(|key| self.remove(key));
    }

    #[inline(always)]
    pub fn follow(&mut self, object: ObjectKey, axes: &Mat3, origin: Vec3) {
        for key in self.carried.by(object) {
            let item = &mut self.items[key];
            item.follow(axes, origin);
            note_move(&mut self.groups, self.frame + 1, key, item);
        }
    }

    /// The caller has the object placed again.
    pub fn set_local(&mut self, key: ItemKey, local: Affine3A) {
        self.items[key].rare.get_or_insert_default().local = Some(local);
    }

    /// Moves an item that no object carries.
    pub fn place(&mut self, key: ItemKey, world: Affine3A) {
        let item = &mut self.items[key];
        item.world = world.into();
        note_move(&mut self.groups, self.frame + 1, key, item);
    }

    /// Has it culled by this box, in place of its mesh's.
    pub fn set_bounds(&mut self, key: ItemKey, bounds: Bounds) {
        let item = &mut self.items[key];
        (item.rare.get_or_insert_default().bounds, item.volume) = (Some(bounds), Volume::Box);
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
        item.rare.iter_mut().for_each(|rare| rare.bounds = None);
        note_move(&mut self.groups, self.frame + 1, key, item);
    }

    /// Gives an item that is a tree another. To the draws, that is no more than a move.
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
        (item.look, model.style) = (style.fingerprint(), style.clone());
        if self.groups[item.group as usize].tags == style.tags() {
            self.groups[item.group as usize].revision += 1;
        } else {
            self.leave_group(key);
            self.join_group(key, style.tags());
        }
    }

    pub fn end_frame(&mut self) {
        self.groups.iter_mut().for_each(|group| group.moved.clear());
        self.frame = (self.frame + 1) % u16::MAX;
        if self.frame == 0 {
            self.items.values_mut().for_each(|item| item.moved_in = 0);
        }
    }

    fn join_group(&mut self, key: ItemKey, tags: &[Ustr]) {
        let index = *self.by_tags.entry_ref(tags).or_insert_with(|| {
            self.groups.push(Group { tags: tags.to_vec(), members: Vec::new(), revision: 0, moved: Vec::new() });
            self.groups.len() - 1
        });
        let (item, group) = (&mut self.items[key], &mut self.groups[index]);
        (item.group, item.index_in_group, item.moved_in) = (index as u32, group.members.len() as u32, 0);
        group.members.push(key);
        group.revision += 1;
    }

    fn leave_group(&mut self, key: ItemKey) {
        let (group, index) = (&mut self.groups[self.items[key].group as usize], self.items[key].index_in_group);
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
