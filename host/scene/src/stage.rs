//! Everything that can be drawn, grouped by tags, with a record of what changed.

use std::rc::Rc;

use footlight_compositor::{Bounds, Mesh, Model, Node, Render, Style};
use glam::Affine3A;
use slotmap::{SecondaryMap, SlotMap};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::component::Header;
use crate::{ComponentKey, ObjectKey};

/// The order in which Defold hands each kind of component to its renderer.
const KIND_ORDER: [&str; 6] = ["model", "mesh", "particlefx", "sprite", "tilemap", "label"];

slotmap::new_key_type! {
    pub struct ItemKey;
}

/// Only the world is sorted by depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    BeforeWorld,
    World,
    AfterWorld,
}

/// What a frustum is tested against.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Volume {
    /// The sphere round its mesh's box.
    Sphere,
    /// Its mesh's box.
    Box,
    /// It is never culled.
    Everywhere,
}

/// What a component asks to have drawn.
#[derive(Clone, Debug)]
pub struct Drawable {
    pub node: Node,
    /// Where it is within its component.
    pub local: Affine3A,
    pub layer: Layer,
    pub volume: Volume,
    /// Cuts x and y down to whole pixels.
    pub snap: bool,
    /// Keeps the object's scale from moving it along z.
    pub unscaled_z: bool,
    /// Whether it moves with its object. Otherwise `local` is its place in the world.
    pub is_carried: bool,
    /// Orders items before anything but their layer and depth does.
    pub rank: u64,
}

impl Drawable {
    pub fn new(node: impl Into<Node>, layer: Layer, volume: Volume) -> Self {
        Self {
            node: node.into(),
            local: Affine3A::IDENTITY,
            layer,
            volume,
            snap: false,
            unscaled_z: false,
            is_carried: true,
            rank: 0,
        }
    }

    pub fn in_world(model: Model, volume: Volume) -> Self {
        Self::new(model, Layer::World, volume)
    }
}

#[derive(Debug)]
pub struct Item {
    /// Its `local` is within the object here.
    pub drawable: Drawable,
    pub world: Affine3A,
    pub bounds: Option<Bounds>,
    /// Equal for items that could share a draw call.
    pub look: u64,
    /// Counts up as items are made.
    pub sequence: u64,
    pub visible: bool,
    pub owner: Option<ComponentKey>,
    /// Orders the kinds of component at equal depth.
    pub kind_rank: u8,
    /// Its place among its group's members.
    pub index_in_group: usize,
    /// What keeps it from being visible: its component being disabled, and a wish of its own.
    hidden_by: [bool; 2],
    group: usize,
    has_local: bool,
    moved: bool,
}

impl Item {
    pub fn model(&self) -> Option<&Model> {
        if let Node::Model(model) = &self.drawable.node { Some(model) } else { None }
    }

    fn place(&mut self, object: &Affine3A) {
        if !self.drawable.is_carried {
            return;
        }
        self.world = if self.has_local { *object * self.drawable.local } else { *object };
        if self.has_local && self.drawable.unscaled_z {
            self.world.translation +=
                (object.z_axis.normalize_or_zero() - object.z_axis) * self.drawable.local.translation.z;
        }
        if self.drawable.snap {
            self.world.translation.x = self.world.translation.x.trunc();
            self.world.translation.y = self.world.translation.y.trunc();
        }
    }
}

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
    by_object: SecondaryMap<ObjectKey, SmallVec<[ItemKey; 2]>>,
    /// Groups are never removed, so their indices hold.
    groups: Vec<Group>,
    items_made: u64,
}

impl Stage {
    pub fn item(&self, key: ItemKey) -> Option<&Item> {
        self.items.get(key)
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub fn tags_of(&self, key: ItemKey) -> &[Ustr] {
        self.items.get(key).map_or(&[], |item| &self.groups[item.group].tags)
    }

    pub(crate) fn items_made(&self) -> u64 {
        self.items_made
    }

    /// Adds an item that no object carries.
    pub fn insert(&mut self, drawable: Drawable, tags: &[Ustr]) -> ItemKey {
        self.items_made += 1;
        let model = if let Node::Model(model) = &drawable.node { Some(model) } else { None };
        let key = self.items.insert(Item {
            world: drawable.local,
            bounds: model.and_then(|model| model.mesh.bounds()),
            look: model.map_or(self.items_made, |model| model.style.fingerprint()),
            sequence: self.items_made,
            visible: true,
            owner: None,
            kind_rank: u8::MAX,
            hidden_by: [false; 2],
            group: 0,
            index_in_group: 0,
            has_local: drawable.local != Affine3A::IDENTITY,
            moved: false,
            drawable,
        });
        self.join_group(key, tags);
        key
    }

    pub fn remove(&mut self, key: ItemKey) {
        if self.items.contains_key(key) {
            self.leave_group(key);
            self.items.remove(key);
        }
    }

    /// Makes an item follow its owner's object, which is at `world`.
    pub(crate) fn attach(&mut self, key: ItemKey, owner: ComponentKey, header: &Header, world: &Affine3A) {
        let item = &mut self.items[key];
        item.owner = Some(owner);
        item.kind_rank = KIND_ORDER.iter().position(|kind| header.kind == *kind).map_or(u8::MAX, |rank| rank as u8);
        item.place(world);
        if let Some(entry) = self.by_object.entry(header.object) {
            entry.or_default().push(key);
        }
    }

    pub(crate) fn items_of(&self, object: ObjectKey, owner: ComponentKey) -> SmallVec<[ItemKey; 2]> {
        let carried = self.by_object.get(object).into_iter().flatten().copied();
        carried.filter(|&key| self.items[key].owner == Some(owner)).collect()
    }

    pub(crate) fn detach(&mut self, key: ItemKey, object: ObjectKey) {
        self.by_object.get_mut(object).into_iter().for_each(|carried| carried.retain(|known| *known != key));
        self.remove(key);
    }

    pub(crate) fn remove_object(&mut self, object: ObjectKey) {
        self.by_object.remove(object).into_iter().flatten().for_each(|key| self.remove(key));
    }

    #[inline]
    pub(crate) fn follow(&mut self, object: ObjectKey, world: &Affine3A) {
        for &key in self.by_object.get(object).into_iter().flatten() {
            let item = &mut self.items[key];
            item.place(world);
            if !std::mem::replace(&mut item.moved, true) {
                self.groups[item.group].moved.push(key);
            }
        }
    }

    /// The caller has the object placed again.
    pub(crate) fn set_local(&mut self, key: ItemKey, local: Affine3A) {
        let item = &mut self.items[key];
        (item.drawable.local, item.has_local) = (local, true);
    }

    /// Moves an item that no object carries.
    pub(crate) fn place(&mut self, key: ItemKey, world: Affine3A) {
        let item = &mut self.items[key];
        item.world = world;
        if !std::mem::replace(&mut item.moved, true) {
            self.groups[item.group].moved.push(key);
        }
    }

    /// Has it culled by this box, in place of its mesh's.
    pub(crate) fn set_bounds(&mut self, key: ItemKey, bounds: Bounds) {
        let item = &mut self.items[key];
        (item.bounds, item.drawable.volume) = (Some(bounds), Volume::Box);
        self.groups[item.group].revision += 1;
    }

    pub(crate) fn set_enabled(&mut self, key: ItemKey, enabled: bool) {
        self.hide(key, 0, !enabled);
    }

    /// Hides one item of a component, whether or not the component is enabled.
    pub fn set_hidden(&mut self, key: ItemKey, hidden: bool) {
        self.hide(key, 1, hidden);
    }

    pub fn is_hidden(&self, key: ItemKey) -> bool {
        self.items[key].hidden_by[1]
    }

    fn hide(&mut self, key: ItemKey, reason: usize, hidden: bool) {
        let item = &mut self.items[key];
        item.hidden_by[reason] = hidden;
        let visible = item.hidden_by == [false; 2];
        self.groups[item.group].revision += u64::from(std::mem::replace(&mut item.visible, visible) != visible);
    }

    pub fn set_mesh(&mut self, key: ItemKey, mesh: Rc<Mesh>) {
        let item = &mut self.items[key];
        let Node::Model(model) = &mut item.drawable.node else { return };
        if Rc::ptr_eq(&model.mesh, &mesh) {
            return;
        }
        if !model.mesh.is_shaped_like(&mesh) {
            self.groups[item.group].revision += 1;
        } else if !std::mem::replace(&mut item.moved, true) {
            self.groups[item.group].moved.push(key);
        }
        (item.bounds, model.mesh) = (mesh.bounds(), mesh);
    }

    /// Gives an item that is a tree another. To the draws, that is no more than a move.
    pub fn set_tree(&mut self, key: ItemKey, tree: Render) {
        let item = &mut self.items[key];
        item.drawable.node = tree.into();
        if !std::mem::replace(&mut item.moved, true) {
            self.groups[item.group].moved.push(key);
        }
    }

    pub fn restyle(&mut self, key: ItemKey, edit: impl FnOnce(&mut Style)) {
        let item = &mut self.items[key];
        let Node::Model(model) = &mut item.drawable.node else { return };
        let mut style = Style::clone(&model.style);
        edit(&mut style);
        if style == *model.style {
            return;
        }
        let style = Rc::new(style);
        (item.look, model.style) = (style.fingerprint(), style.clone());
        if self.groups[item.group].tags == style.tags() {
            self.groups[item.group].revision += 1;
        } else {
            self.leave_group(key);
            self.join_group(key, style.tags());
        }
    }

    pub(crate) fn end_frame(&mut self) {
        for key in self.groups.iter_mut().flat_map(|group| group.moved.drain(..)) {
            if let Some(item) = self.items.get_mut(key) {
                item.moved = false;
            }
        }
    }

    fn join_group(&mut self, key: ItemKey, tags: &[Ustr]) {
        let index = self.groups.iter().position(|group| group.tags == tags).unwrap_or_else(|| {
            self.groups.push(Group { tags: tags.to_vec(), members: Vec::new(), revision: 0, moved: Vec::new() });
            self.groups.len() - 1
        });
        let (item, group) = (&mut self.items[key], &mut self.groups[index]);
        (item.group, item.index_in_group, item.moved) = (index, group.members.len(), false);
        group.members.push(key);
        group.revision += 1;
    }

    fn leave_group(&mut self, key: ItemKey) {
        let (group, index) = (&mut self.groups[self.items[key].group], self.items[key].index_in_group);
        group.members.swap_remove(index);
        group.revision += 1;
        if let Some(&took_its_place) = group.members.get(index) {
            self.items[took_its_place].index_in_group = index;
        }
    }
}
