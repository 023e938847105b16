//! One textured mesh of a `layers` node.

use std::rc::Rc;

use footlight_compositor::Mesh;
use glam::Vec3;
use ustr::Ustr;

#[derive(Clone, Debug)]
pub struct Layer {
    /// The mesh has `position` in pixels, and `texcoord0`.
    pub mesh: Rc<Mesh>,
    /// The project path of its picture.
    pub texture: Ustr,
    pub opacity: f32,
    pub blend: LayerBlend,
    /// The layers, by index, inside which it shows. They mask whatever their own opacity is.
    pub masks: Vec<usize>,
    /// Whether it shows outside them instead.
    pub inverted: bool,
    pub multiply: Vec3,
    pub screen: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayerBlend {
    Normal,
    Add,
    Multiply,
}
