//! What the command line needs beside the library. It is not a stable API.

use std::path::{Component, Path, PathBuf};

use footlight_formats::Diagnostic;
use include_dir::Dir;

use crate::builtins::SAMPLES;
pub use crate::inspect::inspect;
pub use crate::movie::Movie;
use crate::{Result, output};

/// The samples that have a test.
pub fn template_names() -> Vec<&'static str> {
    let has_test = |sample: &&Dir| sample.files().any(|file| file.path().to_string_lossy().ends_with("_test.lua"));
    SAMPLES.dirs().filter(has_test).filter_map(|sample| sample.path().to_str()).collect()
}

/// Each file of a new project, by its path within it.
pub fn template(name: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let files = SAMPLES.get_dir(name).into_iter().flat_map(Dir::files);
    let mut files: Vec<_> =
        files.filter_map(|file| Some((file.path().file_name()?.into(), file.contents().to_vec()))).collect();
    files.push((".gitignore".into(), b"/.internal\n/build\n*.actual.*\n*.diff.png\n".to_vec()));
    files
}

/// Writes no file unless it may write them all.
pub fn write_all(files: &[(PathBuf, Vec<u8>)], replace: bool) -> Result<()> {
    if let Some((taken, _)) = files.iter().find(|(path, _)| !replace && path.symlink_metadata().is_ok()) {
        return Err(Diagnostic::error(format!("{} is there already; `--force` replaces it", taken.display())).into());
    }
    files.iter().try_for_each(|(path, contents)| output::write(path, contents))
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
