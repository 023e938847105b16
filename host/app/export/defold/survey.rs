//! What a project uses that Defold lacks: seen in its frames, or else found in the text of its scripts.

use std::collections::{BTreeMap, BTreeSet};

use footlight_base::{Code, Diagnostic, Location, Severity, paths};
use footlight_gpu::Sampler;
use footlight_pipeline::QUAD_TAG;
use footlight_pipeline::trace::{Action, DrawTrace};
use regex_lite::Regex;
use ustr::Ustr;

use crate::check::reached_files;
use crate::error::{Problem, Result};
use crate::host::Host;
use crate::project::Project;

/// An export carries over the features whose warnings start with one of these.
const CARRIED: [&str; 8] = [
    "/footlight/",
    "`parts`",
    "`render.draw_quad`",
    "`render.set_screen`",
    "`sample_count`",
    "a constant that is no",
    "a draw of several",
    "the option `parts`",
];
/// These are found in the text too, because no frame of the survey may reach them.
const NOT_CARRIED: &str =
    r"\bcompositor\.\w+|\brender\.(read_pixels|set_scissor)\b|\b(sample_count|sort_axis)\b|\bCUBEMAP_FACE_\w+";
const POST: &str = "/footlight/post.lua";

/// The names of some parts, in order of name.
pub type PartList = Vec<Ustr>;

#[derive(Default)]
pub struct Survey {
    pub reached: BTreeSet<String>,
    /// The quad is drawn with each of these lists, and no material.
    pub quads: BTreeMap<PartList, QuadUse>,
    /// The quad is drawn with each of these materials.
    pub quad_materials: BTreeSet<String>,
    pub added_parts: BTreeMap<PartList, AddedParts>,
    /// Each set of predicates is drawn in one call.
    pub unions: BTreeSet<Vec<Vec<String>>>,
}

#[derive(Default)]
pub struct QuadUse {
    pub line: Option<Location>,
    pub sampling: BTreeMap<String, Sampler>,
}

/// The draws that add one list of parts. With none, the list was only found in the text, and may meet any material.
#[derive(Default)]
pub struct AddedParts {
    pub line: Option<Location>,
    pub draws: Vec<DrawTrace>,
}

pub fn is_lua(path: &str) -> bool {
    ["lua", "script", "gui_script", "render_script"].contains(&paths::extension(path))
}

/// Returns a line without its comment.
pub fn code_of(line: &str) -> &str {
    line.split("--").next().unwrap_or_default()
}

pub fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns are constants")
}

fn sorted<'a>(names: impl IntoIterator<Item = &'a str>) -> PartList {
    names.into_iter().collect::<BTreeSet<_>>().into_iter().map(Ustr::from).collect()
}

impl Survey {
    /// Also returns the project's own problems. What cannot be exported goes to `refusals`.
    pub fn of(
        host: &mut Host,
        project: &Project,
        frames: u32,
        refusals: &mut Vec<Diagnostic>,
    ) -> Result<(Self, Vec<Problem>)> {
        let reached = reached_files(&host.runtime.world().scene.assets, project);
        let mut survey = Self { reached: reached.into_iter().collect(), ..Self::default() };
        host.set_tracing(true);
        for _ in 0..frames {
            host.step()?;
            for step in host.trace().into_iter().flat_map(|trace| trace.steps) {
                if let Action::Draw(draw) = step.action {
                    survey.note_draw(draw, step.line);
                }
            }
        }
        let mut problems = Vec::new();
        for mut problem in host.take_warnings() {
            if problem.code != Code::FootlightOnly {
                problems.push(problem);
            } else if !CARRIED.iter().any(|start| problem.message.starts_with(start)) {
                (problem.code, problem.severity) = (Code::NotExported, Severity::Error);
                problems.push(problem);
            }
        }
        let mut found = Vec::new();
        survey.search_scripts(host, &mut found)?;
        let is_known = |refusal: &Diagnostic| {
            let Problem { file, line, .. } = Problem::new(refusal.clone(), Some(&host.files));
            problems.iter().any(|known| known.code == Code::NotExported && (&known.file, known.line) == (&file, line))
        };
        refusals.extend(found.into_iter().filter(|refusal| !is_known(refusal)));
        Ok((survey, problems))
    }

    fn note_draw(&mut self, draw: DrawTrace, line: Option<Location>) {
        let parts = sorted(draw.parts.iter().map(String::as_str));
        if !draw.other_tags.is_empty() {
            self.unions.insert(draw.predicates().map(<[_]>::to_vec).collect());
        }
        if draw.tags == [QUAD_TAG] {
            let Some(material) = &draw.material else {
                let used = self.quads.entry(parts).or_insert(QuadUse { line, ..QuadUse::default() });
                for texture in draw.calls.iter().flat_map(|call| &call.textures) {
                    used.sampling.extend(texture.sampling.map(|sampling| (texture.sampler.clone(), sampling)));
                }
                return;
            };
            self.quad_materials.insert(material.clone());
        }
        if !parts.is_empty() {
            let added = self.added_parts.entry(parts).or_insert(AddedParts { line, draws: Vec::new() });
            if !added
                .draws
                .iter()
                .any(|known| known.predicates().eq(draw.predicates()) && known.material == draw.material)
            {
                added.draws.push(draw);
            }
        }
    }

    fn search_scripts(&mut self, host: &Host, refusals: &mut Vec<Diagnostic>) -> Result<()> {
        let (not_carried, list, name) =
            (pattern(NOT_CARRIED), pattern(r"\bparts\s*=\s*\{([^}]*)\}"), pattern(r#"["']([^"']+)["']"#));
        let effect = pattern(r#"(post\.part|post\.effect|:pass)\(\s*["']([^"']+)["']"#);
        let names_in = |text: &str| sorted(name.captures_iter(text).filter_map(|found| Some(found.get(1)?.as_str())));
        let mut scripts = Vec::new();
        for path in self.reached.iter().filter(|path| is_lua(path) && *path != POST) {
            scripts.push((Ustr::from(path), host.files.text(path.as_str().into())?));
        }
        if self.reached.contains(POST) {
            // Of the ready effects, only those that a script names are baked.
            let library = host.files.text(POST.into())?;
            let is_named = |definition: &&str| {
                let effect = format!("post.{}", definition.split(' ').next().unwrap_or_default());
                scripts.iter().any(|(_, text)| text.contains(&effect))
            };
            let used: String = library.split("\npost.").skip(1).filter(is_named).collect();
            scripts.push((POST.into(), used + r#":pass("post.copy""#));
        }
        let parts = host.runtime.world().scene.assets.parts.clone();
        let exist = |names: &PartList| !names.is_empty() && names.iter().all(|&name| parts.get(name).is_ok());
        for (path, text) in &scripts {
            for (number, code) in (1..).zip(text.lines().map(code_of)) {
                let line = Some(Location::new(*path, if path == POST { 0 } else { number }));
                if let Some(found) = not_carried.find(code).filter(|_| path != "/footlight/steps.lua") {
                    let message = format!("`{}` is footlight's own, and Defold lacks it", found.as_str());
                    refusals.push(Diagnostic::new(Code::NotExported, message).or_at(line));
                }
                for found in effect.captures_iter(code) {
                    let source = (&found[1] == "post.effect").then_some("post.source");
                    if let Some(names) = Some(sorted(source.into_iter().chain([&found[2]]))).filter(exist) {
                        self.quads.entry(names).or_insert(QuadUse { line, ..QuadUse::default() });
                    }
                }
                for names in list.captures_iter(code).map(|found| names_in(&found[1])).filter(exist) {
                    let is_seen = self.quads.contains_key(&names) || self.added_parts.contains_key(&names);
                    if !is_seen && code.contains("draw_quad") {
                        self.quads.insert(names, QuadUse { line, ..QuadUse::default() });
                    } else if !is_seen {
                        self.added_parts.insert(names, AddedParts { line, draws: Vec::new() });
                    }
                }
            }
        }
        Ok(())
    }
}
