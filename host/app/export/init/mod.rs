//! What `footlight init` adds to a game: a first test, editor support and a CI job.

use std::path::{Path, PathBuf};

use footlight_base::{Code, Diagnostic};

use super::template::editor_files;
use crate::error::Result;

const IGNORED: &str = "*.actual.*\n*.diff.png\n";

/// Returns each file by its path on disk. `wheel` says where the job gets footlight from.
pub fn additions(folder: &Path, wheel: Option<&str>) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    if !folder.join("game.project").is_file() {
        let message = format!("{} has no game.project; `footlight new` starts a project", folder.display());
        return Err(Diagnostic::new(Code::MissingFile, message).into());
    }
    let tests = [("tests/first_test.lua", include_str!("first_test.lua")), ("tests/.gitignore", IGNORED)];
    let own = tests.into_iter().map(|(path, text)| (PathBuf::from(path), text.into())).chain(editor_files());

    let (repository, game) = repository_around(folder);
    // A string of JSON is one of YAML too.
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let workflow = include_str!("workflow.yml")
        .replace("GAME_FOLDER", &quoted(&game))
        .replace("WHEEL_SOURCE", &wheel.map_or("${{ vars.FOOTLIGHT_WHEEL }}".to_owned(), quoted));
    let job = (repository.join(".github/workflows/footlight.yml"), workflow.into());
    Ok(own.map(|(path, contents)| (folder.join(path), contents)).chain([job]).collect())
}

/// Returns the root of the git repository that a game lies in, where GitHub looks for jobs, and the game's path in it.
fn repository_around(folder: &Path) -> (PathBuf, String) {
    let absolute = folder.canonicalize().unwrap_or_default();
    let root = absolute.ancestors().find(|above| above.join(".git").exists()).unwrap_or(&absolute);
    let names: Vec<_> = absolute.iter().skip(root.iter().count()).map(|name| name.to_string_lossy()).collect();
    if names.is_empty() { (folder.to_owned(), ".".to_owned()) } else { (root.to_owned(), names.join("/")) }
}
