//! Imports run one way: between the crates, and between the top-level modules of each.

use std::path::{Path, PathBuf};

/// Each crate's source folder, its name, and its modules from the lowest up. A crate imports only from earlier rows.
const LAYERS: &[(&str, &str, &str)] = &[
    (
        "host/base/src",
        "base",
        "cache processor choices device color paths codes diagnostic file_ref settings limits policy options log easing timing",
    ),
    (
        "host/gpu/src",
        "gpu",
        "error rect capabilities slot format state shortcuts buffer texture target program download command liveness gl gpu",
    ),
    (
        "host/formats/src",
        "formats",
        "proto files picture shader material collection components font atlas collision geometry gui input light particles render texture_profiles tilemap tile_shapes extension sound reach rpy",
    ),
    ("host/shaders/src", "shaders", "cache refusal front cross interface legacy"),
    ("host/physics/src", "physics", "joint world rapier"),
    ("host/compositor/src", "compositor", "value builtin glsl part model program plan"),
    ("host/stage/src", "stage", "keys view world_transform item group attachments stage source"),
    ("host/assets/src", "assets", "buffer text store"),
    ("host/tree/src", "tree", "node layout trees"),
    ("host/pipeline/src", "pipeline", "cull order op quad resources draw trace pipeline"),
    ("host/scene/src", "scene", "core components world"),
    ("lua-api/src", "lua", "sandbox bind values engine modules runtime"),
    (
        "host/app",
        "app",
        "allocator markup error output watch picture builtins project host compositor check export inspect testing window tools",
    ),
];

/// These are other programs that lie in `host/app`, and the root of each crate.
const NOT_MODULES: [&str; 4] = ["build", "cli", "examples", "lib"];
/// Rust puts exported macros at a crate's root.
const MACROS: [&str; 2] = ["args", "constants"];

/// Lists the Rust files below `folder`, each with its code and without its comments.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            found.push((path, text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()));
        }
    }
    found
}

/// Lists the first name after each `prefix`, or each name in the braces that follow it.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> Vec<&'a str> {
    let name = |text: &'a str| text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(list.split('}').next().unwrap().split(',').map(name)),
            None => names.push(name(rest)),
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

#[test]
fn a_module_imports_only_the_modules_below_it() {
    let mut wrong = Vec::new();
    for (folder, _, order) in LAYERS {
        let order: Vec<_> = order.split(' ').collect();
        for (path, code) in sources(folder.as_ref()) {
            let within = path.strip_prefix(folder).unwrap().with_extension("");
            let module = within.iter().next().unwrap().to_str().unwrap();
            if NOT_MODULES.contains(&module) {
                continue;
            }
            let own =
                order.iter().position(|known| *known == module).unwrap_or_else(|| panic!("list {path:?} in LAYERS"));
            // A path through `super` that leaves the module is one from the crate's root too.
            let depth = within.iter().filter(|name| *name != "mod").count();
            let code = code.split("#[cfg(test)]").next().unwrap().replace(&"super::".repeat(depth), "crate::");
            for imported in names_after(&code, "crate::") {
                if !order[..=own].contains(&imported) && !MACROS.contains(&imported) {
                    wrong.push(format!("{} imports {imported}", path.display()));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "import from a lower module, by its name and not through lib.rs:\n{}", wrong.join("\n"));
}

#[test]
fn a_crate_imports_only_the_crates_below_it() {
    for (index, (folder, own, _)) in LAYERS.iter().enumerate() {
        let manifest = Path::new(folder).with_file_name("Cargo.toml");
        let Ok(manifest) = std::fs::read_to_string(manifest) else { continue };
        for imported in names_after(&manifest, "\nfootlight-") {
            assert!(LAYERS[..index].iter().any(|(_, name, _)| *name == imported), "{own} imports {imported}");
            assert!((*own, imported) != ("scene", "pipeline"), "the scene must know nothing of the pipeline");
            assert!((*own, imported) != ("pipeline", "tree"), "the pipeline must know nothing of trees");
        }
    }
}

#[test]
fn gl_types_stay_in_one_folder_and_lua_stays_out_of_the_core() {
    for (folder, name, _) in LAYERS {
        for (path, code) in sources(folder.as_ref()) {
            assert!(path.starts_with("host/gpu/src/gl") || !code.contains("glow::"), "{path:?} uses glow");
            assert!(["lua", "app"].contains(name) || !code.contains("mlua::"), "{path:?} uses mlua");
        }
    }
}
