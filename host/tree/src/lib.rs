//! Retained trees of pictures, after Ren'Py's displayables. Each lays itself out as the compositor's Renders.
//!
//! A tree's space is in pixels, from the top left, with y down and z toward the viewer.

mod layout;
mod node;
mod trees;

pub use node::{Displayable, Kind, Layer, LayerBlend, Matrix, Prop, gl, parse_color};
pub use trees::{Placing, Trees};
