//! Game objects, their components, and the messages between them. Components put Models on the [`Stage`].

pub mod animation;
pub mod assets;
pub mod buffer;
mod carried;
mod color;
mod component;
pub mod components;
mod debug;
mod glyphs;
pub mod input;
mod item;
mod look;
mod message;
mod objects;
mod particles;
mod properties;
mod reload;
mod scene;
mod slices;
mod spawn;
mod stage;
pub mod text;
mod timers;
pub mod tree;
mod url;
mod value;
mod worlds;

pub use color::parse_color;
pub use component::{Component, ComponentKey, Context, Event, Prototype};
pub use debug::DEBUG_LINE_TAG;
pub use item::{Drawable, Item, Layer, Volume};
pub use message::Message;
pub use objects::{ObjectKey, Objects, euler_to_quat, quat_to_euler};
pub use particles::EmitterState;
pub use properties::{Address, Key, Property};
pub use reload::Reloaded;
pub use scene::{Display, Scene};
pub use stage::{Group, ItemKey, Stage};
pub use timers::{Tick, Timers};
pub use url::Url;
pub use value::Value;

use footlight_formats::{Diagnostic, Location};

/// A compositor's error in the form that all others have.
pub fn diagnose(error: footlight_compositor::Error) -> Diagnostic {
    Diagnostic::error(error.message).or_at(error.origin.map(|origin| Location::new(origin.file, origin.line)))
}
