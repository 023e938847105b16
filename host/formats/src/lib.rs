//! A Defold project's source files as plain data, with the line that each value came from. No GPU, no Lua.

pub mod atlas;
pub mod collection;
pub mod components;
mod diagnostic;
mod files;
pub mod font;
pub mod geometry;
pub mod gui;
pub mod input;
pub mod light;
mod limits;
pub mod material;
pub mod particles;
pub mod paths;
pub mod picture;
pub mod proto;
pub mod render;
mod settings;
pub mod shader;
pub mod texture_profiles;
pub mod tilemap;

pub use diagnostic::{Diagnostic, Location, Log, Result, Severity, one_of};
pub use files::{Builtins, FileRef, Files, decode_text};
pub use limits::{Limit, Limits};
pub use settings::Settings;
