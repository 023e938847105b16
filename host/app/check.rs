//! `footlight check`: every problem that can be found in a project, at once.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, FileRef, Location, one_of, paths};
use footlight_compositor::{Constant, Material, base_name};
use footlight_formats::Files;
use footlight_formats::proto::ProtoMessage;
use footlight_formats::reach::reached_from;
use footlight_formats::render::RenderDesc;
use footlight_gpu::Gpu;
use footlight_lua::{load_chunk, new_state};
use footlight_pipeline::trace::{Action, DrawTrace, Step};
use footlight_pipeline::{QUAD_TAG, RenderResources};
use footlight_scene::{DEBUG_LINE_TAG, Prototypes};
use footlight_stage::DrawSource;
use glam::Vec3;
use hashbrown::HashSet;

use crate::error::{Error, Problem, Result};
use crate::host::Host;
use crate::project::Project;

/// Loads every file, compiles every program, and runs `frames` frames. The errors come first.
pub fn check(project: &Project, frames: u32) -> Result<Vec<Problem>> {
    let project = project.clone().config("footlight.warn_of_extensions", "1");
    let (mut problems, tags) = check_files(&project)?;
    match Host::new(&project) {
        Ok(mut host) => check_frames(&mut host, frames, &tags, &mut problems)?,
        Err(error) => problems.extend(problems_of(error)?),
    }
    problems.sort_by(|a, b| (b.severity, &a.file, a.line, &a.message).cmp(&(a.severity, &b.file, b.line, &b.message)));
    problems.dedup_by(|a, b| (&a.file, a.line, &a.message) == (&b.file, b.line, &b.message));
    Ok(problems)
}

fn problems_of(error: Error) -> Result<Vec<Problem>> {
    if let Error::Project(problems) = error { Ok(problems) } else { Err(error) }
}

/// Returns the problems, and the tags of every material.
fn check_files(project: &Project) -> Result<(Vec<Problem>, Vec<Vec<String>>)> {
    let contents = project.read()?;
    let mut gpu = Gpu::headless()?;
    let log = contents.files.log.clone();
    let files = Rc::new(contents.files);
    let mut assets = Assets::new(files.clone(), contents.settings, contents.options, gpu.capabilities().clone());
    let mut prototypes = Prototypes::default();
    let mut programs = assets.new_programs();
    let (lua, _) = new_state(files.limits, |_, _| Err(Diagnostic::new(Code::ScriptError, "no script runs here")))
        .map_err(Diagnostic::from)?;
    if let Some(advice) = files.unfetched_advice() {
        log.warn(Code::UnfetchedDependency, advice, assets.settings.location("project.dependencies#0"));
    }
    // With no collection to start from, every file counts.
    let reached = assets.settings.file("bootstrap.main_collection").map(|_| reached_files(&assets, project));
    let weigh = |path: &str, error: Diagnostic| match reached.as_ref().is_none_or(|reached| reached.contains(path)) {
        true => error,
        false => {
            let message = format!("no build reaches {path}, which is broken: {}", error.message);
            Diagnostic { notes: error.notes, ..Diagnostic::new(Code::BrokenUnusedFile, message).or_at(error.location) }
        }
    };
    for file in files.own().iter().map(|path| FileRef::from(path.as_str())) {
        let checked = match paths::extension(&file.path) {
            "lua" | "script" | "gui_script" | "render_script" => {
                files.text(file).and_then(|code| load_chunk(&lua, &file.path, code.as_bytes()).map(drop))
            }
            "render" => files.message(file).and_then(|message| RenderDesc::read(&message)).and_then(|render| {
                files.require(render.script)?;
                RenderResources::load(&mut assets, &render.resources).map(drop)
            }),
            "part" => {
                let names = ["renpy.texture", paths::stem(&file.path)].map(Into::into);
                programs.get(&mut gpu, None, names.into_iter()).map(drop)
            }
            "gltf" | "glb" => assets.model(file).map(|model| suggest_recentering(&assets, file, model.center)),
            _ => prototypes.preload(&mut assets, file),
        };
        log.check(checked.map_err(|error| weigh(&file.path, error.or_at(Some(Location::new(file.path, 0))))));
    }
    let materials = assets.take_unchecked_materials();
    for material in &materials {
        let linked = programs.get(&mut gpu, Some(material), std::iter::empty());
        let linked = linked.map_err(|error| error.or_at(line_of(&files, material, field_line("vertex_program"))));
        let Some(linked) = log.check(linked.map_err(|error| weigh(&material.name(), error))) else { continue };
        let is_read = |name| linked.program.uniforms.iter().any(|uniform| uniform.name == name);
        let is_own = files.disk_path(&material.name()).is_some();
        if is_own {
            warn_of_unsettable_uniforms(&files, material);
        }
        // A part that a draw adds may read a name of this form.
        for (name, constant) in
            material.constants.iter().filter(|(name, _)| is_own && !is_read(*name) && !name.starts_with("u_"))
        {
            if let Constant::Value(_) = constant {
                log.warn(
                    Code::UnreadConstant,
                    format!("no shader of this material reads the constant `{name}`"),
                    line_of(&files, material, constant_line(name)),
                );
            }
        }
    }
    let problems = log.take().into_iter().map(|diagnostic| Problem::new(diagnostic, Some(&files))).collect();
    Ok((problems, materials.iter().map(|material| material.tags.iter().map(ToString::to_string).collect()).collect()))
}

fn warn_of_unsettable_uniforms(files: &Files, material: &Material) {
    for uniform in material.part.uniforms() {
        if material.constant(uniform.name).is_some() && !["vec4", "mat4"].contains(&uniform.type_name.as_str()) {
            let message =
                format!("`{}` is a {}, and Defold sets only a vec4 or a mat4", uniform.name, uniform.type_name);
            files.log.warn(Code::UnsettableUniform, message, line_of(files, material, constant_line(&uniform.name)));
        }
    }
}

/// Returns the files that a build would hold.
pub(crate) fn reached_files(assets: &Assets, project: &Project) -> HashSet<String> {
    let Assets { files, settings, options, .. } = assets;
    let of_settings = [
        "bootstrap.main_collection",
        "bootstrap.render",
        "input.game_binding",
        "display.display_profiles",
        "graphics.texture_profiles",
    ];
    let named = of_settings.iter().filter_map(|key| settings.file(key)).chain(options.stand_ins.iter().copied());
    // A draw can name any part.
    let given = files.list("part").into_iter().chain(project.collection.clone());
    reached_from(files, named.map(|file| file.path.to_string()).chain(given))
}

/// An older project may count on the move, and nothing in its files says which Defold it was made with.
fn suggest_recentering(assets: &Assets, file: FileRef, center: Vec3) {
    if assets.options.recenter_gltf.is_none() && center.length() > 1e-3 {
        let problem = format!("this scene's centre is at {center:.2}, and Defold before 1.13 would re-centre it");
        let advice = "set `footlight.recenter_gltf` to 1 for a project of that age, or to 0 to keep the scene as it is";
        assets.log.report(Diagnostic::at(Location::new(file.path, 0), Code::GltfOffCenter, problem).with_note(advice));
    }
}

/// Returns the line that `find` picks in a material's file, or else the file as a whole.
fn line_of(
    files: &Files,
    material: &Material,
    find: impl FnOnce(&ProtoMessage) -> Option<Location>,
) -> Option<Location> {
    let message = files.message(material.name().as_str().into()).ok()?;
    find(&message).or(Some(Location::new(material.name(), 0)))
}

fn field_line(name: &str) -> impl FnOnce(&ProtoMessage) -> Option<Location> {
    move |message| Some(message.field(name)?.location)
}

fn constant_line(name: &str) -> impl FnOnce(&ProtoMessage) -> Option<Location> {
    move |message| {
        let name_line = |block: &ProtoMessage| {
            Ok(block
                .field("name")
                .filter(|_| block.name("name").is_ok_and(|known| known == name))
                .map(|field| field.location))
        };
        let lists = ["vertex_constants", "fragment_constants", "constants"];
        lists.into_iter().find_map(|list| message.blocks(list, name_line).ok()?.into_iter().flatten().next())
    }
}

fn check_frames(
    host: &mut Host,
    frames: u32,
    material_tags: &[Vec<String>],
    problems: &mut Vec<Problem>,
) -> Result<()> {
    let mut steps = Vec::new();
    host.set_tracing(true);
    for _ in 0..frames {
        problems.extend(host.step().err().map(problems_of).transpose()?.into_iter().flatten());
        steps.extend(host.trace().into_iter().flat_map(|trace| trace.steps));
    }
    let draws: Vec<_> = steps
        .iter()
        .filter_map(|step| if let Action::Draw(draw) = &step.action { Some((step, draw)) } else { None })
        .collect();
    warn_of_tags(host, &draws, material_tags);
    warn_of_inputs(host, &steps);
    warn_of_unset_uniforms(host, &steps);
    let is_footlights = |path: &str| path.starts_with("/footlight/") && host.files.disk_path(path).is_none();
    for (path, named_at) in host.files.asked_for().into_iter().filter(|(path, _)| is_footlights(path)) {
        host.log.extension(&path, || named_at);
    }
    problems.extend(host.with_logged_errors(Ok(())).err().map(problems_of).transpose()?.into_iter().flatten());
    problems.extend(host.take_warnings());
    Ok(())
}

/// The tags that Defold's own script draws, whether or not a project has anything under them.
const USUAL_TAGS: [&str; 8] = ["model", "tile", "particle", "gui", "text", "debug_text", DEBUG_LINE_TAG, QUAD_TAG];

fn warn_of_tags(host: &Host, draws: &[(&Step, &DrawTrace)], material_tags: &[Vec<String>]) {
    let scene = &host.runtime.world().scene;
    let matches =
        |predicate: &[String], tags: &[String]| !predicate.is_empty() && predicate.iter().all(|tag| tags.contains(tag));
    let mut known_tags = material_tags.to_vec();
    for group in scene.stage.groups() {
        let tags: Vec<String> = group.tags.iter().map(ToString::to_string).collect();
        let first =
            group.members().next().filter(|_| !draws.is_empty() && !draws.iter().any(|(_, draw)| draw.selects(&tags)));
        if let Some(item) = first {
            let material = scene.stage.item(item).and_then(|item| item.model()?.style.material.clone());
            let message = format!(
                "no predicate draws the tags [{}], so {} is never seen",
                tags.join(", "),
                scene.name_of_item(item)
            );
            host.log.warn(
                Code::UndrawnTag,
                message,
                material.and_then(|material| line_of(&host.files, &material, field_line("tags"))),
            );
        }
        known_tags.push(tags);
    }
    for (step, predicate) in draws.iter().flat_map(|(step, draw)| draw.predicates().map(move |tags| (step, tags))) {
        let is_usual = matches!(predicate, [tag] if USUAL_TAGS.contains(&tag.as_str()));
        if !is_usual && !known_tags.iter().any(|tags| matches(predicate, tags)) {
            let known = one_of(known_tags.iter().flatten().collect::<BTreeSet<_>>());
            let warning = Diagnostic::new(
                Code::UnmatchedPredicate,
                format!("the predicate [{}] matches no material", predicate.join(", ")),
            );
            host.log.report(warning.with_note(format!("a tag could be {known}")).or_at(step.line));
        }
    }
}

fn warn_of_inputs(host: &Host, steps: &[Step]) {
    // One buffer often serves several draws, each of which reads a few of its constants.
    let mut given = BTreeMap::new();
    let mut read = BTreeSet::new();
    for step in steps {
        for call in step.action.calls() {
            given.extend(step.given_constants.iter().map(|name| (name, step.line)));
            read.extend(call.constants.iter().map(|(name, _)| base_name(name)));
            for texture in call.textures.iter().filter(|texture| texture.is_drawn_to) {
                let message = format!(
                    "`{}` samples the target \"{}\" while that is drawn to, which OpenGL leaves undefined",
                    texture.sampler, step.target
                );
                host.log.warn(Code::FeedbackLoop, message, step.line);
            }
        }
    }
    for (name, line) in given.into_iter().filter(|(name, _)| !read.contains(name.as_str())) {
        host.log.warn(
            Code::UnreadConstant,
            format!("no shader reads the constant `{name}` of this call's buffer"),
            line,
        );
    }
}

fn warn_of_unset_uniforms(host: &Host, steps: &[Step]) {
    let mut never_set = BTreeMap::<&String, (BTreeSet<&String>, Option<Location>)>::new();
    for (step, call) in steps.iter().flat_map(|step| step.action.calls().iter().map(move |call| (step, call))) {
        let Some(material) = call.material.as_ref().filter(|path| host.files.disk_path(path).is_some()) else {
            continue;
        };
        let samplers =
            call.textures.iter().filter(|texture| texture.description == "none").map(|texture| &texture.sampler);
        let unset: BTreeSet<_> = call.unset.iter().chain(samplers).collect();
        never_set.entry(material).or_insert((unset.clone(), step.line)).0.retain(|name| unset.contains(name));
    }
    never_set.retain(|_, (names, _)| !names.is_empty());
    // A script that names a uniform may set it in a later frame.
    let scripts = host
        .files
        .own()
        .into_iter()
        .filter(|path| !never_set.is_empty() && (path.ends_with("script") || path.ends_with(".lua")));
    let scripts: Vec<_> = scripts.filter_map(|path| host.files.text(path.as_str().into()).ok()).collect();
    for (material, (names, line)) in never_set {
        for name in names {
            let forms = [format!("\"{name}"), format!("'{name}"), format!(".{name} ="), format!(".{name}[")];
            if !scripts.iter().any(|script| forms.iter().any(|form| script.contains(form))) {
                let warning = Diagnostic::at(
                    Location::new(material, 0),
                    Code::UnsetUniform,
                    format!("the shaders read `{name}`, and nothing sets it"),
                );
                host.log.report(
                    line.iter().fold(warning, |warning, line| warning.with_note(format!("it is drawn at {line}"))),
                );
            }
        }
    }
}
