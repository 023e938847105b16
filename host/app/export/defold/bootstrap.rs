//! The changes to what a game starts from: its `.render` file, its main collection and `game.project`.

use footlight_base::{Device, Location, Result, Settings, paths};
use footlight_formats::proto::quoted;

use super::Draft;
use super::materials::Index;
use super::survey::{Survey, is_lua};
use crate::builtins::screen_quad;
use crate::host::Host;
use crate::project::Project;

const QUAD: &str = "/footlight/quad.go";
const QUAD_OBJECT: &str = r#"embedded_components {
  id: "model"
  type: "model"
  data: "mesh: \"/footlight/quad.gltf\"\n"
  "material: \"/footlight/materials/quad.material\"\n"
}
"#;
const QUAD_FILES: [&str; 3] =
    ["/footlight/materials/quad.material", "/footlight/materials/quad.vp", "/footlight/materials/depth_only.fp"];

pub fn connect(
    host: &Host,
    project: &Project,
    survey: &Survey,
    index: &Index,
    device: Device,
    draft: &mut Draft,
) -> Result<()> {
    let settings = &host.runtime.world().scene.assets.settings;
    let given = project.config.iter().filter(|(key, _)| !key.starts_with("footlight.") && !draft.is_in_place);
    let mut needed: Vec<(&str, String)> = given.map(|(key, value)| (key.as_str(), value.clone())).collect();
    needed.push(("shader.exclude_gles_sm100", u8::from(!device.is_es2()).to_string()));
    let source_of = |key| settings.file(key).map(|file| host.files.source_of(file).path);

    let mut resources: Vec<_> = index.quads.iter().map(|(name, path)| (name.clone(), path.clone())).collect();
    resources.extend(named_only_by_scripts(survey, draft)?.into_iter().map(|path| (path.clone(), path)));
    if let Some(render) = source_of("bootstrap.render").filter(|_| !resources.is_empty()) {
        let mut text = draft.files.text(render.as_str().into())?.trim_end().to_owned() + "\n";
        for (name, path) in resources {
            text += &format!("render_resources {{\n  name: {}\n  path: {}\n}}\n", quoted(&name), quoted(&path));
        }
        let place = draft.place_for(&render);
        needed.push(("bootstrap.render", paths::compiled(&place)));
        draft.add(place, text);
    }

    let draws_quads = |contents: &Vec<u8>| String::from_utf8_lossy(contents).contains("baked.draw_quad(");
    let has_quad = !index.quads.is_empty() || !survey.quad_materials.is_empty();
    let has_quad = has_quad
        || draft.contents.iter().any(|(path, contents)| !path.ends_with("/baked.lua") && draws_quads(contents));
    let collection = source_of("bootstrap.main_collection");
    if has_quad {
        draft.add(QUAD, QUAD_OBJECT);
        draft.add("/footlight/quad.gltf", screen_quad());
        for path in QUAD_FILES {
            draft.add(path, draft.files.bytes(path.into())?);
        }
    }
    let mut text =
        collection.map_or(Ok("name: \"main\"".to_owned()), |path| draft.text(&path))?.trim_end().to_owned() + "\n";
    let lacks_quad = has_quad && !text.contains(QUAD);
    let path = collection.map_or("/baked/main.collection", |path| path.as_str());
    if collection.is_some() && !draft.may_change(path) {
        if lacks_quad {
            draft.ask(format!("add {QUAD} to this collection"), Location::new(path, 0));
        }
    } else if lacks_quad || collection.is_none() {
        if lacks_quad {
            text += &format!("instances {{\n  id: \"footlight_quad\"\n  prototype: \"{QUAD}\"\n}}\n");
        }
        draft.add(path, text);
        needed.push(("bootstrap.main_collection", paths::compiled(path)));
    }

    // Defold's build stops without its input binding.
    if !draft.is_in_place && source_of("input.game_binding").is_some_and(|path| !draft.files.exists(&path)) {
        draft.add("/input/game.input_binding", "");
    }
    set_all(&needed, draft)
}

/// Defold loads only what a resource names, so a script that sets a material by its path needs it held elsewhere.
fn named_only_by_scripts(survey: &Survey, draft: &Draft) -> Result<Vec<String>> {
    let mut named: Vec<String> =
        survey.reached.iter().filter(|path| paths::extension(path) == "material").cloned().collect();
    for path in &survey.reached {
        let Ok(text) = draft.files.text(path.as_str().into()) else { continue };
        named.retain(|material| {
            !text.contains(&if is_lua(path) { format!("resource.material(\"{material}") } else { material.clone() })
        });
    }
    Ok(named)
}

fn set_all(needed: &[(&str, String)], draft: &mut Draft) -> Result<()> {
    let mut text = draft.text(Settings::PATH)?;
    for (key, value) in needed {
        let settings = Settings::parse(&text);
        if settings.get(key) == Some(value) {
            continue;
        } else if draft.is_in_place {
            draft.ask(
                format!("set `{key}` to {value}"),
                settings.location(key).unwrap_or(Location::new(Settings::PATH, 0)),
            );
        } else {
            text = with_setting(&text, key, value, settings.location(key));
        }
    }
    if !draft.is_in_place {
        draft.add(Settings::PATH, text);
    }
    Ok(())
}

fn with_setting(text: &str, key: &str, value: &str, old: Option<Location>) -> String {
    let (section, name) = key.split_once('.').unwrap_or_default();
    let (header, setting) = (format!("[{section}]"), format!("{name} = {value}"));
    let mut lines: Vec<&str> = text.lines().collect();
    match (old, lines.iter().position(|line| line.trim() == header)) {
        (Some(old), _) => lines[old.line as usize - 1] = &setting,
        (None, Some(at)) => lines.insert(at + 1, &setting),
        (None, None) => lines.extend(["", &header, &setting]),
    }
    lines.join("\n") + "\n"
}
