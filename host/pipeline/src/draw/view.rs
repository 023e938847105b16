use footlight_stage::Item;
use glam::{Affine3A, Mat4};

use crate::cull::Frustum;
use crate::order::{Depth, SortOrder};

/// What decides which items are drawn, and in what order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewParams {
    /// Items are sorted by the depth that this matrix gives their origins.
    pub view_projection: Mat4,
    pub frustum: Option<Frustum>,
    pub order: SortOrder,
}

impl ViewParams {
    /// Returns `None` for an item that is hidden or culled.
    #[inline(always)]
    pub(super) fn depth_of(&self, item: &Item, world: &Affine3A) -> Option<Depth> {
        match &self.frustum {
            _ if !item.is_visible() => None,
            Some(frustum) if frustum.culls(item, world) => None,
            _ => Some(Depth::of(item.layer, world.translation, &self.view_projection, self.order)),
        }
    }
}
