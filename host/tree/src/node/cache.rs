//! The last layout of a node.

use std::cell::RefCell;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use footlight_compositor::{Node, Offscreen};
use glam::Mat4;
use glam::Vec2;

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
    pub fn clear(&self) -> bool {
        self.layout.take().is_some()
    }
}
