//! Project paths: absolute, with forward slashes, and never above the root.

/// Defold's build gives these source extensions new ones. All others just gain a `c`.
const RENAMED: [(&str, &str); 9] = [
    (".atlas", ".a.texturesetc"),
    (".tilesource", ".t.texturesetc"),
    (".tileset", ".t.texturesetc"),
    (".png", ".texturec"),
    (".jpg", ".texturec"),
    (".jpeg", ".texturec"),
    (".webp", ".texturec"),
    (".cubemap", ".texturec"),
    (".tilegrid", ".tilemapc"),
];

/// `path` as seen from the file `from`. `None` if it climbs out of the project.
pub fn resolve(from: &str, path: &str) -> Option<String> {
    let folder =
        if path.starts_with(['/', '\\']) { "" } else { from.rsplit_once('/').map_or("", |(folder, _)| folder) };
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            name => parts.push(name),
        }
    }
    Some(format!("/{}", parts.join("/")))
}

pub fn extension(path: &str) -> &str {
    file_name(path).rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// The file's name without its folder and extension.
pub fn stem(path: &str) -> &str {
    let name = file_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The name by which scripts know a source file's resource, such as `/hero.a.texturesetc`.
pub fn compiled(source: &str) -> String {
    let renamed = RENAMED.iter().find_map(|(from, to)| Some(format!("{}{to}", source.strip_suffix(from)?)));
    renamed.unwrap_or_else(|| format!("{source}c"))
}

/// The files that a resource's name may stand for, the likeliest first.
pub fn sources(compiled: &str) -> impl Iterator<Item = String> {
    let renamed = RENAMED.iter().filter_map(|(from, to)| Some(format!("{}{from}", compiled.strip_suffix(to)?)));
    // An atlas's texture has the atlas's stem, or its whole name where a picture has that stem.
    let stem = compiled.strip_suffix(".texturec");
    let atlases =
        stem.into_iter().flat_map(|stem| [".atlas", ".tilesource", ".tileset", ""].map(|end| format!("{stem}{end}")));
    renamed.chain(atlases).chain(compiled.strip_suffix('c').map(str::to_owned)).chain([compiled.to_owned()])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_resolve_from_a_file_and_stay_in_the_project() {
        assert_eq!(resolve("/a/b/c.fp", "../d.glsl").as_deref(), Some("/a/d.glsl"));
        assert_eq!(resolve("/a/b/c.fp", "/x/./y.glsl").as_deref(), Some("/x/y.glsl"));
        assert_eq!(resolve("/", "a\\b.png").as_deref(), Some("/a/b.png"));
        assert_eq!(resolve("/a/c.fp", "../../secret"), None);
    }

    #[test]
    fn compiled_names_lead_back_to_their_sources() {
        for source in ["/a.atlas", "/a.tilesource", "/a.jpg", "/a.material", "/a.collection"] {
            assert!(sources(&compiled(source)).any(|path| path == source), "{source}");
        }
    }
}
