//! Retained trees of pictures, after Ren'Py's displayables. Each lays itself out as the compositor's Renders.
//!
//! A tree's space is in pixels, from the top left, with y down and z toward the viewer.

mod displayable;
pub mod gl;
mod layout;
mod matrix;
mod prop;
mod schema;
mod shown;

pub use displayable::{Displayable, Kind};
pub use layout::layers::{Layer, LayerBlend};
pub use matrix::Matrix;
pub use prop::Prop;
pub use shown::{Placing, Trees};
