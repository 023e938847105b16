//! Defold's build finds modules by reading each `require "name"` in the source, and leaves out every other.

use footlight_formats::Files;
use footlight_formats::reach::required_paths;
use hashbrown::HashSet;

/// The modules that a build would hold, as far as the loaded scripts have been searched.
#[derive(Default)]
pub(crate) struct Requires {
    found: HashSet<String>,
    /// These files have been loaded or named, and are searched only once a module is asked for.
    unsearched: Vec<String>,
}

impl Requires {
    pub fn add_script(&mut self, path: &str) {
        self.unsearched.push(path.to_owned());
    }

    pub fn holds(&mut self, files: &Files, module: &str) -> bool {
        while !self.found.contains(module)
            && let Some(path) = self.unsearched.pop()
        {
            let text = files.exists(&path).then(|| files.text(path.as_str().into()).ok()).flatten();
            for required in required_paths(&text.unwrap_or_default()) {
                if self.found.insert(required.clone()) {
                    self.unsearched.push(required);
                }
            }
        }
        self.found.contains(module)
    }
}
