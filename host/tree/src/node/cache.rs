//! The last layout of a node.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use footlight_compositor::{Node, Offscreen};
use glam::{Mat4, Vec2};

use super::position::Position;

/// A displayable, laid out.
#[derive(Clone, Debug)]
pub(crate) struct LayoutResult {
    pub node: Node,
    pub size: Vec2,
    /// The layout has this many leaves, with those in its textures.
    pub models: usize,
}

/// What a layout was made for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LayoutKey {
    pub area: Vec2,
    pub scale: Vec2,
    pub files_revision: u64,
    /// The nearest perspective draws things at this distance at their own size.
    pub eye_distance: Option<f32>,
}

#[derive(Default)]
pub(crate) struct LayoutCache {
    pub layout: RefCell<Option<(LayoutKey, LayoutResult)>>,
    /// The position holds until the node is laid out again, or is moved by more than its offset.
    pub position: RefCell<Option<Position>>,
    /// With `transform_anchor`, this is the size of the child, and the matrix that takes its points into the box.
    pub anchor_space: Cell<Option<(Vec2, Mat4)>>,
    /// A text was first laid out at this time.
    pub shown_at: OnceCell<f32>,
    /// The next layout takes over each of these textures whose input is the same.
    pub textures: RefCell<Vec<Rc<Offscreen>>>,
    /// The layout of a Live2D model keeps its pose here between frames.
    #[cfg(feature = "live2d")]
    pub puppet: RefCell<Option<Box<dyn std::any::Any>>>,
}

impl LayoutCache {
    /// Returns whether it held a layout.
    #[inline]
    pub fn clear(&self) -> bool {
        let is_held = self.layout.borrow().is_some();
        is_held && self.layout.take().is_some()
    }
}
