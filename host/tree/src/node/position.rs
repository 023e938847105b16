//! Where a node lies in the room that its parent offers.

use glam::{Mat4, Vec2};

/// For x and for y. What a transform or a flatten leaves unset comes from its child.
#[derive(Default)]
pub(crate) struct Position {
    pub position: [Option<f32>; 2],
    pub anchor: [Option<f32>; 2],
    pub align: [Option<f32>; 2],
    /// The node's own offset adds to its child's.
    pub own_offset: Vec2,
    pub child_offset: Vec2,
    pub subpixel: bool,
    /// The anchor is a point of the child before this transform, whose size and matrix these are.
    pub anchor_space: Option<(Vec2, Mat4)>,
}

impl Position {
    #[inline]
    pub fn exact_offset(&self, area: Vec2, size: Vec2) -> Vec2 {
        let position =
            |axis: usize| self.position[axis].or(self.align[axis].map(|fraction| fraction * area[axis])).unwrap_or(0.0);
        let anchor_of =
            |size: Vec2| {
                Vec2::from([0, 1].map(|axis| {
                    self.anchor[axis].or(self.align[axis]).map_or(0.0, |anchor| anchor_in(anchor, size[axis]))
                }))
            };
        let anchor = match self.anchor_space {
            Some((size, matrix)) => matrix.transform_point3(anchor_of(size).extend(0.0)).truncate(),
            None => anchor_of(size),
        };
        Vec2::new(position(0), position(1)) - anchor + (self.child_offset + self.own_offset)
    }

    #[inline]
    pub fn offset(&self, area: Vec2, size: Vec2) -> Vec2 {
        let exact = self.exact_offset(area, size);
        if self.subpixel { exact } else { exact.trunc() }
    }
}

/// Lua has one kind of number, so an anchor from -1 to 1 is a fraction of the length, and any other is pixels.
pub(crate) fn anchor_in(anchor: f32, length: f32) -> f32 {
    if anchor.abs() <= 1.0 { anchor * length } else { anchor }
}
