//! Which files a build would hold. Defold starts from `game.project`, and follows each path and `require`.

use footlight_base::paths;
use hashbrown::HashSet;

use crate::files::Files;

const BINARY_TYPES: [&str; 11] = ["bin", "glb", "jpeg", "jpg", "ogg", "opus", "otf", "png", "ttf", "wav", "webp"];

/// Lists the files that these lead to, and themselves.
pub fn reached_from(files: &Files, roots: impl IntoIterator<Item = String>) -> HashSet<String> {
    let mut reached = HashSet::new();
    let mut unsearched: Vec<_> = roots.into_iter().collect();
    while let Some(name) = unsearched.pop() {
        let Some(path) = std::iter::once(name.clone()).chain(paths::sources(&name)).find(|path| files.exists(path))
        else {
            continue;
        };
        if !reached.insert(path.clone()) || BINARY_TYPES.contains(&paths::extension(&path)) {
            continue;
        }
        let text = files.text(path.as_str().into()).unwrap_or_default();
        unsearched.extend(required_paths(&text));
        // Embedded files have their quotes escaped, to any depth.
        let strings = text.split(['"', '\'', '\\', '\n']).filter(|piece| piece.starts_with('/') && piece.contains('.'));
        unsearched.extend(strings.map(str::to_owned));
    }
    reached
}

/// Returns the file that `require` loads for a name.
pub fn module_path(name: &str) -> String {
    format!("/{}.lua", name.replace('.', "/"))
}

/// Lists the modules whose names are written out after `require`.
pub fn required_paths(code: &str) -> Vec<String> {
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
