//! The list of what an export wrote. A file that is not in it, or has been edited since, is never replaced.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use footlight_base::{Code, Diagnostic};

use crate::error::Result;
use crate::output;

pub const PATH: &str = "/footlight/exported.txt";
const HEADER: &str = "footlight export 1\n";

/// Each line has a path, the MD5 of its contents, and the file that it takes the place of, with tabs between.
pub struct Manifest(BTreeMap<String, Entry>);

struct Entry {
    digest: String,
    source: String,
}

fn digest(contents: &[u8]) -> String {
    // Git may have changed the line endings.
    let contents: Vec<u8> = contents.iter().copied().filter(|&byte| byte != b'\r').collect();
    format!("{:x}", md5::compute(contents))
}

impl Manifest {
    pub fn read(folder: &Path) -> Self {
        let text = std::fs::read_to_string(folder.join(&PATH[1..])).unwrap_or_default();
        let entry = |line: &str| {
            let mut fields = line.split('\t').map(str::to_owned);
            let path = fields.next()?;
            let stays_inside =
                Path::new(path.strip_prefix('/')?).components().all(|part| matches!(part, Component::Normal(_)));
            let entry = Entry { digest: fields.next()?, source: fields.next().unwrap_or_default() };
            stays_inside.then_some((path, entry))
        };
        Self(text.lines().skip(1).filter_map(entry).collect())
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn sources(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .filter(|(_, entry)| !entry.source.is_empty())
            .map(|(path, entry)| (path.as_str(), entry.source.as_str()))
    }

    /// Makes the folder hold these files, and none from an earlier export. Returns those that change.
    pub fn update(
        &self,
        folder: &Path,
        files: &BTreeMap<String, Vec<u8>>,
        sources: &BTreeMap<String, String>,
        is_dry_run: bool,
    ) -> Result<Vec<PathBuf>> {
        let on_disk = |path: &str| std::fs::read(folder.join(&path[1..])).ok().map(|contents| digest(&contents));
        let is_ours = |path: &str| self.0.get(path).is_some_and(|entry| Some(&entry.digest) == on_disk(path).as_ref());
        let mut text = HEADER.to_owned();
        let mut changes = Vec::new();
        for (path, contents) in files {
            let (file, new) = (folder.join(&path[1..]), digest(contents));
            if on_disk(path).as_ref() != Some(&new) {
                if file.symlink_metadata().is_ok() && !is_ours(path) {
                    let problem =
                        format!("{} is in the way: no export wrote it, or it has been edited since", file.display());
                    return Err(Diagnostic::new(Code::NotExported, problem)
                        .with_note("move it, and export again")
                        .into());
                }
                changes.push((file, Some(contents.as_slice())));
            } else if !self.0.contains_key(path) {
                // The user has a file just like ours, and it stays theirs.
                continue;
            }
            text += &format!(
                "{path}\t{new}{}\n",
                sources.get(path).map(|source| format!("\t{source}")).unwrap_or_default()
            );
        }
        let stale = self.paths().filter(|&path| !files.contains_key(path) && is_ours(path));
        changes.extend(stale.map(|path| (folder.join(&path[1..]), None)));
        if !is_dry_run && !changes.is_empty() {
            for (file, contents) in &changes {
                match contents {
                    Some(contents) => output::write(file, contents)?,
                    None => std::fs::remove_file(file)
                        .map_err(|source| crate::error::Error::Write { path: file.clone(), source })?,
                }
            }
            output::write(&folder.join(&PATH[1..]), text.as_bytes())?;
        }
        Ok(changes.into_iter().map(|(file, _)| file).collect())
    }
}
