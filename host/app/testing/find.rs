//! Finds test files, and the goldens that they have left behind.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use footlight_base::{Code, Diagnostic};

use super::{Case, Outcome, golden};
use crate::error::Result;

const SUFFIX: &str = "_test.lua";

/// The `*_test.lua` files under each folder, and each file that is named outright, in order.
pub fn find_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = BTreeSet::new();
    for path in paths {
        if path.is_file() {
            files.insert(tidied(path));
        } else {
            search(path, &mut files).map_err(|error| {
                Diagnostic::new(Code::SystemError, format!("cannot read {}: {error}", path.display()))
            })?;
        }
    }
    Ok(files.into_iter().collect())
}

/// Links to folders are not followed, so it ends. Hidden folders and build output hold no tests of the user's.
fn search(folder: &Path, files: &mut BTreeSet<PathBuf>) -> std::io::Result<()> {
    for entry in folder.read_dir()? {
        let (entry, path) = entry.map(|entry| (entry.file_type(), entry.path()))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if entry?.is_dir() && !name.starts_with('.') && !path.join("CACHEDIR.TAG").exists() {
            search(&path, files)?;
        } else if name.ends_with(SUFFIX) && path.is_file() {
            files.insert(tidied(&path));
        }
    }
    Ok(())
}

fn tidied(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).components().collect()
}

/// Lists the goldens that no test used. A folder counts only if all its tests passed, because a failed test might have
/// been about to use them.
pub fn unused_goldens(results: &[(Case, Outcome)]) -> Vec<PathBuf> {
    let entries = |folder: &Path| folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
    let folders: BTreeSet<PathBuf> = results.iter().map(|(case, _)| golden::folder_of(&case.file)).collect();
    let mut unused = Vec::new();
    for folder in folders {
        let here = || results.iter().filter(|(case, _)| golden::folder_of(&case.file) == folder);
        let mut test_files = entries(&folder.join("..")).filter(|name| name.to_string_lossy().ends_with(SUFFIX));
        let all_ran = test_files.all(|name| here().any(|(case, _)| case.file.ends_with(&name)));
        if all_ran && here().all(|(_, outcome)| outcome.verdict == super::Verdict::Passed) {
            let goldens = entries(&folder).map(|name| folder.join(name)).filter(|path| golden::is_golden(path));
            unused.extend(goldens.filter(|path| here().all(|(_, outcome)| !outcome.goldens_used.contains(path))));
        }
    }
    unused.sort();
    unused
}
