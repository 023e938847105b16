//! What every footlight crate shares: diagnostics, limits, settings, project paths and the timing of animations.

mod cache;
mod choices;
mod codes;
mod color;
mod device;
mod diagnostic;
mod easing;
mod file_ref;
mod limits;
mod log;
mod options;
pub mod paths;
mod policy;
mod processor;
mod settings;
mod timing;

pub use cache::{CacheEntry, cache_folder, write_whole};
pub use choices::one_of;
pub use codes::{Code, Severity};
pub use color::parse_color;
pub use device::{Device, Guarantees};
pub use diagnostic::{CallStack, Diagnostic, Location, PlainDiagnostic, Result};
pub use easing::Easing;
pub use file_ref::FileRef;
pub use limits::{Limit, Limits};
pub use log::Log;
pub use options::Options;
pub use policy::{Level, Policy};
pub use processor::{Footprint, in_halves, prefetch, prefetch_ahead, with_vector_instructions};
pub use settings::Settings;
pub use timing::{Playback, Playhead, Timing};
