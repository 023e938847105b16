//! The stage: everything that can be drawn. Components and trees put items on it, and the pipeline draws them.

mod attachments;
mod group;
mod item;
mod keys;
mod source;
mod stage;
mod view;
mod world_transform;

pub use group::Group;
pub use item::{DrawLayer, Drawable, Item, Volume};
pub use keys::{ComponentKey, ItemKey, ObjectKey};
pub use source::DrawSource;
pub use stage::Stage;
pub use view::{CameraView, Display};
