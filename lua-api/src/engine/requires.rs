//! Defold's build finds modules by reading each `require "name"` in the source, and leaves out every other.

use footlight_formats::Files;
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

/// Returns the file that `require` loads for a name.
pub(crate) fn module_path(name: &str) -> String {
    format!("/{}.lua", name.replace('.', "/"))
}

fn required_paths(code: &str) -> Vec<String> {
    let literal = |(at, word): (usize, &str)| {
        let line_start = code[..at].rfind('\n').map_or(0, |end| end + 1);
        let rest = code[at + word.len()..].trim_start().trim_start_matches('(').trim_start();
        let (name, after) = rest.strip_prefix(['"', '\''])?.split_once(['"', '\''])?;
        (!code[line_start..at].contains("--") && !after.trim_start().starts_with("..")).then(|| module_path(name))
    };
    code.match_indices("require").filter_map(literal).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_whole_name_that_is_written_out_counts() {
        let code = "require 'a.b' require (\"c\") require(name) require('d.' .. name)\n-- require 'e'";
        assert_eq!(super::required_paths(code), ["/a/b.lua", "/c.lua"]);
    }
}
