//! A Defold project's source files as plain data, with the line that each value came from. No GPU, no Lua.

pub mod atlas;
pub mod collection;
pub mod collision;
pub mod components;
pub mod extension;
mod files;
pub mod font;
pub mod geometry;
pub mod gui;
pub mod input;
pub mod light;
pub mod material;
pub mod particles;
pub mod picture;
pub mod proto;
pub mod reach;
pub mod render;
pub mod rpy;
pub mod shader;
pub mod sound;
pub mod texture_profiles;
pub mod tile_shapes;
pub mod tilemap;

pub use files::{Builtins, Files};

pub use files::decode_text;
