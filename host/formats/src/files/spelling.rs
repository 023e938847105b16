//! The case of paths. Defold's build holds to it, and the disks of Windows and macOS do not.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;

/// This has the ways that each name is spelt, by the name in lower case.
type Index = HashMap<String, BTreeSet<String>>;

/// Listings of files, which are kept so that a project of many wrong paths is listed once.
#[derive(Default)]
pub(super) struct Spellings {
    of_paths: RefCell<Option<Index>>,
    in_folders: RefCell<HashMap<PathBuf, Index>>,
}

impl Spellings {
    pub fn forget(&self) {
        self.of_paths.take();
        self.in_folders.take();
    }

    /// Lists the paths among `all` that differ from `path` only in case.
    pub fn others<I: Iterator<Item = String>>(&self, path: &str, all: impl FnOnce() -> I) -> Vec<String> {
        let mut paths = self.of_paths.borrow_mut();
        let spellings = paths.get_or_insert_with(|| index(all())).get(&path.to_lowercase());
        spellings.into_iter().flatten().filter(|other| *other != path).cloned().collect()
    }

    /// Whether the disk has a part of `path` only in another case, whatever it lets a program open.
    pub fn is_misspelt(&self, root: &Path, path: &str) -> bool {
        let (mut folder, mut listings) = (root.to_owned(), self.in_folders.borrow_mut());
        for name in path.split('/').filter(|name| !name.is_empty()) {
            let listing = listings.entry(folder.clone()).or_insert_with(|| {
                let entries = folder.read_dir().into_iter().flatten().flatten();
                index(entries.map(|entry| entry.file_name().to_string_lossy().into_owned()))
            });
            if listing.get(&name.to_lowercase()).is_some_and(|spellings| !spellings.contains(name)) {
                return true;
            }
            folder.push(name);
        }
        false
    }
}

fn index(names: impl Iterator<Item = String>) -> Index {
    let mut index = Index::new();
    for name in names {
        index.entry(name.to_lowercase()).or_default().insert(name);
    }
    index
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_misspelt_if_any_of_its_parts_is_on_disk_only_in_another_case() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let spellings = Spellings::default();
        let paths = ["/src/lib.rs", "/src/Lib.rs", "/Src/lib.rs", "/cargo.toml", "/src/absent.rs"];
        assert_eq!(paths.map(|path| spellings.is_misspelt(root, path)), [false, true, true, true, false]);
    }
}
