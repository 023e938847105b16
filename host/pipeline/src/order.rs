//! The order in which one draw's items are drawn.

use footlight_scene::{Item, Layer};
use glam::Mat4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SortOrder {
    BackToFront,
    FrontToBack,
    /// Depth plays no part, and neither does batching.
    None,
}

/// Items are drawn in rising order of this key. The first field that differs decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortKey {
    pub layer: Layer,
    pub depth: Depth,
    /// The order that a GUI gives its items. It is 0 for all others.
    pub rank: u64,
    pub kind_rank: u8,
    /// Brings together what can share a draw call: the `sequence` of the oldest item that looks the same.
    pub look_rank: u64,
    pub sequence: u64,
}

/// Where an item's origin is along the line of sight. The lesser is drawn first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(i32);

impl Depth {
    #[inline]
    pub fn of(item: &Item, view_projection: &Mat4, order: SortOrder) -> Self {
        let clip = *view_projection * item.world.translation.extend(1.0);
        let distance = match order {
            _ if item.drawable.layer != Layer::World => return Self::default(),
            SortOrder::None => return Self::default(),
            SortOrder::BackToFront => -clip.z / clip.w,
            SortOrder::FrontToBack => clip.z / clip.w,
        };
        // A float's bits sort like the float once the negative ones are turned round. Adding 0 makes -0 into 0.
        let bits = (distance + 0.0).to_bits() as i32;
        Self(if bits < 0 { bits ^ i32::MAX } else { bits })
    }
}
