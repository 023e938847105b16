//! `footlight init`.

use std::path::PathBuf;

use footlight::Result;
use footlight::tools::{additions, write_all};

use crate::terminal::print;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder that has the game's game.project
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// Where the CI job gets footlight [default: the repository variable FOOTLIGHT_WHEEL]
    #[arg(long, value_name = "URL_OR_PATH")]
    wheel: Option<String>,
}

pub fn run(Arguments { folder, wheel }: &Arguments) -> Result<()> {
    let files = additions(folder, wheel.as_deref())?;
    let (kept, added): (Vec<_>, Vec<_>) = files.into_iter().partition(|(path, _)| path.symlink_metadata().is_ok());
    write_all(&added, false)?;

    let annotations = folder.join(".footlight");
    if added.iter().any(|(path, _)| path.starts_with(&annotations)) {
        print(&format!("added {}", annotations.display()));
    }
    for (path, _) in added.iter().filter(|(path, _)| !path.starts_with(&annotations)) {
        print(&format!("added {}", path.display()));
    }
    for (path, ours) in kept.iter().filter(|(path, _)| !path.starts_with(&annotations)) {
        print(&format!("kept your {}", path.display()));
        let is_settings = path.extension().is_some_and(|kind| kind == "json");
        if is_settings && std::fs::read(path).is_ok_and(|theirs| theirs != *ours) {
            print(&format!("for the editor, add these settings to it:\n{}", String::from_utf8_lossy(ours).trim_end()));
        }
    }
    print(&format!("Next:\n  footlight test {}", folder.display()));
    if wheel.is_none() {
        print("For CI, set the repository variable FOOTLIGHT_WHEEL to the address or path of a Linux wheel.");
    }
    Ok(())
}
