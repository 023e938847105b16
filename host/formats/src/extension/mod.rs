//! The Lua namespaces that native extensions would add, as their `.script_api` files and their sources tell.

mod native;
mod script_api;

use std::collections::BTreeMap;

use footlight_base::paths;

use crate::files::Files;

const SOURCE_TYPES: [&str; 8] = ["c", "cc", "cpp", "cxx", "h", "hpp", "m", "mm"];

/// A namespace's functions by name, each with the types of its results where they are declared.
pub type Functions = BTreeMap<String, Vec<String>>;

/// Finds the namespaces that a desktop build would have. One that only phones or the web get is left out, since
/// libraries take its absence as their cue to do without it.
pub fn namespaces(files: &Files) -> BTreeMap<String, Functions> {
    let all: Vec<_> = files.all().collect();
    let mut found = BTreeMap::<String, Functions>::new();
    for folder in all.iter().filter_map(|path| path.strip_suffix("ext.manifest")).filter(|folder| folder.ends_with('/'))
    {
        let texts = |kinds: &[&str]| -> Vec<String> {
            let own = all.iter().filter(|path| path.starts_with(folder) && kinds.contains(&paths::extension(path)));
            own.filter_map(|path| files.text(path.as_str().into()).ok()).collect()
        };
        let registered = native::registrations(&texts(&SOURCE_TYPES));
        let is_elsewhere = |name: &String| {
            let mut own = registered.iter().filter(|known| known.name == *name).peekable();
            own.peek().is_some() && own.all(|known| !known.is_on_desktop)
        };
        for registration in registered.iter().filter(|registration| registration.is_on_desktop) {
            found.entry(registration.name.clone()).or_default().extend(registration.functions.clone());
        }
        for (name, functions) in texts(&["script_api"]).iter().flat_map(|text| script_api::read(text)) {
            if !is_elsewhere(&name) {
                let known = found.entry(name).or_default();
                for (name, results) in functions {
                    let own = known.entry(name).or_default();
                    if !results.is_empty() {
                        *own = results;
                    }
                }
            }
        }
    }
    found
}
