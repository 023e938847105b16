//! What the command line needs beside the library. It is not a stable API.

pub use crate::export::{
    Export, Exported, Movie, Placement, additions, project_around, template, template_names, write_all,
};
pub use crate::host::exit_at_once;
pub use crate::inspect::{EarlierFrame, Inspection, inspect};
