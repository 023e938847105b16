//! One thing on the stage.

use footlight_compositor::{Bounds, Model, Node, ZRange};
use glam::{Affine3A, Mat4, Vec3};

use crate::keys::ComponentKey;
use crate::world_transform::WorldTransform;

/// Only the world is sorted by depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DrawLayer {
    BeforeWorld,
    World,
    AfterWorld,
}

/// What a frustum is tested against.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Volume {
    /// The sphere around its mesh's box.
    Sphere,
    /// The volume is the mesh's box.
    Box,
    /// The item is never culled.
    Everywhere,
}

/// What a component asks to have drawn.
#[derive(Clone, Debug)]
pub struct Drawable {
    pub node: Node,
    /// The transform is relative to the component.
    pub local: Affine3A,
    pub layer: DrawLayer,
    pub volume: Volume,
    /// Cuts x and y down to whole pixels.
    pub snap: bool,
    /// Keeps the object's scale from moving it along z.
    pub unscaled_z: bool,
    /// Whether it moves with its object. Otherwise `local` is its place in the world.
    pub follows_object: bool,
    /// Orders items before anything but their layer and depth does.
    pub rank: u64,
}

impl Drawable {
    pub fn new(node: impl Into<Node>, layer: DrawLayer, volume: Volume) -> Self {
        Self {
            node: node.into(),
            local: Affine3A::IDENTITY,
            layer,
            volume,
            snap: false,
            unscaled_z: false,
            follows_object: true,
            rank: 0,
        }
    }

    pub fn in_world(model: Model, volume: Volume) -> Self {
        Self::new(model, DrawLayer::World, volume)
    }
}

/// A frame may read a million of these, so what most of them lack lies apart.
#[derive(Debug)]
pub struct Item {
    pub node: Node,
    pub(crate) world: WorldTransform,
    /// This is an index into its group's looks.
    pub(crate) look: u32,
    /// Counts up as items are made.
    pub sequence: u64,
    pub owner: Option<ComponentKey>,
    pub layer: DrawLayer,
    pub volume: Volume,
    /// Orders the kinds of component at equal depth.
    pub kind_rank: u8,
    /// This is an index into its group's slots.
    pub slot: u32,
    /// This is an index into the stage's groups.
    pub group: u32,
    /// Whether its component is disabled.
    pub(crate) is_disabled: bool,
    /// Whether its component has hidden this one item.
    pub(crate) is_hidden: bool,
    /// The stage's frame in which it last moved.
    pub(crate) moved_in: u16,
    follow_mode: FollowMode,
    /// Whether other items follow its object too.
    pub(crate) has_siblings: bool,
    /// Whether its bounds hold its origin, so that it shows wherever that does.
    pub surrounds_origin: bool,
    pub(crate) extras: Option<Box<ItemExtras>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FollowMode {
    None,
    Exact,
    Snapped,
}

#[derive(Debug, Default)]
pub(crate) struct ItemExtras {
    /// The transform is relative to the object.
    pub local: Option<Affine3A>,
    /// These bounds stand in for the mesh's.
    pub bounds: Option<Bounds>,
    unscaled_z: bool,
    rank: u64,
}

impl Item {
    pub(crate) fn new(drawable: Drawable, sequence: u64) -> Self {
        let Drawable { node, local: world, layer, volume, snap, unscaled_z, follows_object, rank } = drawable;
        let local = Some(world).filter(|local| follows_object && *local != Affine3A::IDENTITY);
        let mut item = Self {
            look: 0,
            extras: (local.is_some() || unscaled_z || rank != 0)
                .then(|| ItemExtras { local, bounds: None, unscaled_z, rank }.into()),
            node,
            world: world.into(),
            sequence,
            owner: None,
            layer,
            volume,
            kind_rank: u8::MAX,
            slot: 0,
            group: 0,
            is_disabled: false,
            is_hidden: false,
            moved_in: 0,
            follow_mode: match (follows_object, snap) {
                (false, _) => FollowMode::None,
                (true, false) => FollowMode::Exact,
                (true, true) => FollowMode::Snapped,
            },
            has_siblings: false,
            surrounds_origin: false,
        };
        item.note_bounds();
        item
    }

    pub(crate) fn note_bounds(&mut self) {
        let holds_origin = |bounds: &Bounds| bounds.min.cmple(Vec3::ZERO).all() && bounds.max.cmpge(Vec3::ZERO).all();
        self.surrounds_origin = self.bounds().is_some_and(holds_origin);
    }

    /// Returns a number that two items of a group share only if they have the same look, layer and kind. Only trees have
    /// a rank, and each has a look of its own.
    #[inline]
    pub fn tie(&self) -> u32 {
        self.look << 7 | u32::from(self.kind_rank.min(31)) << 2 | self.layer as u32
    }

    #[inline]
    pub fn model(&self) -> Option<&Model> {
        if let Node::Model(model) = &self.node { Some(model) } else { None }
    }

    pub fn world(&self) -> Mat4 {
        self.affine().into()
    }

    #[inline(always)]
    pub fn affine(&self) -> Affine3A {
        (&self.world).into()
    }

    #[inline]
    pub fn is_visible(&self) -> bool {
        !self.is_disabled && !self.is_hidden
    }

    /// Returns the item's bounds in its own space.
    #[inline]
    pub fn bounds(&self) -> Option<&Bounds> {
        self.extras.as_ref().and_then(|extras| extras.bounds.as_ref()).or_else(|| self.model()?.mesh.bounds.as_ref())
    }

    pub fn rank(&self) -> u64 {
        self.extras.as_ref().map_or(0, |extras| extras.rank)
    }

    #[inline]
    pub(crate) fn z_range(&self) -> ZRange {
        self.model().map_or(ZRange::ENDLESS, |model| ZRange::of(&model.mesh, self.world().row(2)))
    }

    /// Whether it is just where its object is, and alone there.
    #[inline(always)]
    pub(crate) fn is_its_object(&self) -> bool {
        self.follow_mode == FollowMode::Exact && !self.has_siblings && self.extras.is_none()
    }

    /// Puts it where an object carries it.
    #[inline]
    pub(crate) fn follow(&mut self, object: &Affine3A) {
        let mut world = *object;
        if let Some(&ItemExtras { local: Some(local), unscaled_z, .. }) = self.extras.as_deref() {
            world *= local;
            if unscaled_z {
                world.translation += (object.z_axis.normalize_or_zero() - object.z_axis) * local.translation.z;
            }
        }
        match self.follow_mode {
            FollowMode::None => return,
            FollowMode::Exact => {}
            FollowMode::Snapped => world.translation = world.translation.trunc().with_z(world.translation.z),
        }
        self.world = world.into();
    }
}
