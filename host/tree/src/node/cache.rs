//! The last layout of a node.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_compositor::{Node, Offscreen};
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
}

#[derive(Default)]
pub(crate) struct LayoutCache {
    pub layout: RefCell<Option<(LayoutKey, LayoutResult)>>,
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
