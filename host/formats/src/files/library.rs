//! Another project, in a folder or a zip, which shares the folders that its `library.include_dirs` names.

use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use footlight_base::{Limits, Result, Settings};
use zip::ZipArchive;

use super::{cannot_read, encoding, file_within, files_under, read_limited};

pub struct Library {
    store: Store,
    /// The name is that of the zip or the folder, and of the folder within the zip.
    name: String,
    /// These folders are shared. A plain folder of files has no list, and shares everything.
    shared: Option<Vec<String>>,
}

enum Store {
    Folder(PathBuf),
    /// `prefix` is the folder that holds game.project, with its slash. Archives of a repository have one.
    Zip {
        archive: RefCell<ZipArchive<BufReader<File>>>,
        prefix: String,
    },
}

impl Library {
    pub fn open(path: &Path) -> Result<Self> {
        let store = Store::open(path).map_err(|error| cannot_read(path, error))?;
        let prefix = if let Store::Zip { prefix, .. } = &store { prefix.as_str() } else { "" };
        let name = format!("{}/{prefix}", path.file_name().unwrap_or_default().display()).to_lowercase();
        let mut library = Self { store, name, shared: None };
        if let Some(read) = library.read("/game.project", &Limits::default()) {
            let settings = Settings::parse(&encoding::decode(&read.map_err(|error| cannot_read(path, error))?));
            let folders = settings.get("library.include_dirs").unwrap_or_default().split([',', ' ']);
            let folders = folders.map(|folder| folder.trim_matches('/')).filter(|folder| !folder.is_empty());
            library.shared = Some(folders.map(|folder| format!("/{folder}/")).collect());
        }
        Ok(library)
    }

    /// Whether the library is named as the repository or the file in a dependency's address is.
    pub fn may_be_from(&self, address: &str) -> bool {
        let project =
            address.split("/archive/").next().and_then(|start| start.split("/releases/").next()).unwrap_or(address);
        project.rsplit('/').next().is_some_and(|name| self.name.contains(&name.trim_end_matches(".zip").to_lowercase()))
    }

    pub fn folder(&self) -> Option<&Path> {
        if let Store::Folder(root) = &self.store { Some(root) } else { None }
    }

    pub fn has(&self, path: &str) -> bool {
        self.shares(path)
            && match &self.store {
                Store::Folder(root) => file_within(root, path).is_some(),
                Store::Zip { archive, prefix } => archive.borrow().index_for_name(&entry_name(prefix, path)).is_some(),
            }
    }

    pub fn read(&self, path: &str, limits: &Limits) -> Option<io::Result<Vec<u8>>> {
        self.has(path).then(|| match &self.store {
            Store::Folder(root) => {
                read_limited(File::open(file_within(root, path).ok_or(io::ErrorKind::NotFound)?)?, limits)
            }
            Store::Zip { archive, prefix } => {
                read_limited(archive.borrow_mut().by_name(&entry_name(prefix, path))?, limits)
            }
        })
    }

    pub fn list(&self) -> Vec<String> {
        let mut paths = match &self.store {
            Store::Folder(root) => files_under(root),
            Store::Zip { archive, prefix } => archive
                .borrow()
                .file_names()
                .flatten()
                .filter_map(|name| Some(format!("/{}", name.strip_prefix(prefix.as_str())?)))
                .collect(),
        };
        paths.retain(|path| self.shares(path));
        paths
    }

    fn shares(&self, path: &str) -> bool {
        self.shared.as_ref().is_none_or(|folders| folders.iter().any(|folder| path.starts_with(folder)))
    }
}

impl Store {
    fn open(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            return path.canonicalize().map(Self::Folder);
        }
        let archive = ZipArchive::new(BufReader::new(File::open(path)?))?;
        let prefixes =
            archive.file_names().flatten().filter_map(|name| name.strip_suffix("game.project").map(str::to_owned));
        let prefix = prefixes.filter(|prefix| prefix.is_empty() || prefix.ends_with('/')).min_by_key(String::len);
        Ok(Self::Zip { prefix: prefix.unwrap_or_default(), archive: RefCell::new(archive) })
    }
}

fn entry_name(prefix: &str, path: &str) -> String {
    format!("{prefix}{}", path.trim_start_matches('/'))
}
