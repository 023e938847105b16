//! What footlight writes for the user: Defold projects, baked materials, movies, new projects and first tests.

mod bake;
mod defold;
mod init;
mod movie;
mod template;

use std::path::{Component, Path, PathBuf};

pub use defold::{Export, Exported, Placement};
use footlight_base::{Code, Diagnostic};
pub use init::additions;
pub use movie::Movie;
pub use template::{template, template_names};

use crate::error::Result;
use crate::output;

/// Writes no file unless it may write them all.
pub fn write_all(files: &[(PathBuf, Vec<u8>)], replace: bool) -> Result<()> {
    if let Some((taken, _)) = files.iter().find(|(path, _)| !replace && path.symlink_metadata().is_ok()) {
        return Err(Diagnostic::new(
            Code::SystemError,
            format!("{} is there already; `--force` replaces it", taken.display()),
        )
        .into());
    }
    for (path, contents) in files.iter() {
        output::write(path, contents)?;
    }
    Ok(())
}

/// The folder of the project that `path` lies in, or would, and its project path there.
pub fn project_around(path: &Path) -> Option<(PathBuf, String)> {
    let mut absolute = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        if component == Component::ParentDir {
            absolute.pop();
        } else {
            absolute.push(component);
        }
    }
    let root = absolute.ancestors().find(|folder| folder.join("game.project").is_file())?;
    let within = absolute.strip_prefix(root).ok()?.iter().map(|name| format!("/{}", name.to_string_lossy())).collect();
    Some((root.to_owned(), within))
}
