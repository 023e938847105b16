//! Defold's Lua API over footlight's core, and the [`Runtime`] that calls a project's scripts.
//!
//! Each Lua namespace is a module under `modules`. They check arguments and convert values, and leave the work to
//! `footlight-scene` and `footlight-pipeline`.

pub mod bind;
mod engine;
mod modules;
mod runtime;
mod sandbox;
pub mod values;

pub use engine::{ContextEvent, Timebase, World};
pub use runtime::Runtime;
pub use sandbox::{Failure, Guard, Outcome, Upvalues, Watch, calling_line, load_chunk, run_prelude};
pub use values::new_state;

/// A LuaLS file for each namespace.
pub static ANNOTATIONS: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/annotations");
