//! Defold's Lua API over footlight's core, and the [`Runtime`] that calls a project's scripts.
//!
//! Each Lua namespace is a module under `modules`. They check arguments and convert values, and leave the work to
//! `footlight-scene` and `footlight-pipeline`.

pub mod bind;
mod failure;
mod modules;
mod runtime;
mod state;
pub mod values;
mod watch;

pub use failure::{Failure, Guard, Outcome, calling_line};
pub use runtime::{ContextEvent, Runtime, Timebase, World};
pub use state::{Upvalues, load_chunk, new_state, run_prelude};
pub use watch::Watch;

/// A LuaLS file for each namespace.
pub static ANNOTATIONS: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/annotations");
