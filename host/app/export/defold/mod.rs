//! `footlight export`: a project as plain Defold.
//!
//! The project runs for some frames, and its scripts are searched, to learn which draws add which parts (`survey.rs`).
//! Then three things change, and all else is copied:
//!
//! - Parts go into materials (`materials.rs`). Those that a draw adds go into each material that it can reach, behind a
//!   constant that selects them. So one draw stays one draw, in the same order, and `go.set` finds each uniform.
//! - Calls that Defold lacks go to `baked.lua`, which is plain Defold (`scripts.rs`).
//! - The `.render` file, the main collection and `game.project` gain what those need (`bootstrap.rs`).
//!
//! A manifest lists what was written, so that no other file is ever replaced (`manifest.rs`).

mod bootstrap;
mod manifest;
mod materials;
mod scripts;
mod survey;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use footlight_base::{Code, Device, Diagnostic, Location, Settings, Severity, paths};
use footlight_formats::Files;
use manifest::Manifest;
use survey::Survey;

use crate::builtins::BUILTINS;
use crate::error::{Error, Problem, Result};
use crate::host::Host;
use crate::project::Project;

/// Where an export goes.
#[derive(Clone, Debug)]
pub enum Placement {
    Folder(PathBuf),
    /// Only generated files are written, into the project itself.
    InPlace,
}

pub struct Export {
    pub project: Project,
    pub placement: Placement,
    /// The project runs for this many frames, to show its draws.
    pub frames: u32,
    /// Whether to write nothing, and only list what would change.
    pub is_dry_run: bool,
}

pub struct Exported {
    pub changed: Vec<PathBuf>,
    pub warnings: Vec<Problem>,
}

/// The files of an export while they are being made, by project path.
struct Draft {
    files: Rc<Files>,
    is_in_place: bool,
    contents: BTreeMap<String, Vec<u8>>,
    /// Each of these generated files takes the place of another, which it was made from.
    sources: BTreeMap<String, String>,
    problems: Vec<Diagnostic>,
}

impl Export {
    pub fn run(&self) -> Result<Exported> {
        let original = self.project.read()?;
        let root = original.files.root().filter(|_| original.files.exists(Settings::PATH));
        let root = root
            .ok_or_else(|| Diagnostic::new(Code::MissingFile, "only a folder with a game.project can be exported"))?;
        let folder = match &self.placement {
            Placement::Folder(folder) if folder.canonicalize().is_ok_and(|folder| folder == root) => {
                return Err(
                    Diagnostic::new(Code::NotExported, "that folder is the project itself; use `--in-place`").into()
                );
            }
            Placement::Folder(folder) => folder,
            Placement::InPlace => root,
        };
        let device = original.settings.get("footlight.device").map_or(Device::Webgl2, |_| original.options.device);
        let earlier = Manifest::read(root);
        let project = as_written(self.project.clone(), &earlier, &original.files).device(device);
        let mut host =
            Host::new(&project.config("footlight.warn_of_extensions", "1").config("footlight.remember_shaders", "0"))?;
        let mut draft = Draft {
            files: host.files.clone(),
            is_in_place: matches!(self.placement, Placement::InPlace),
            contents: BTreeMap::new(),
            sources: earlier.sources().map(|(path, source)| (path.to_owned(), source.to_owned())).collect(),
            problems: Vec::new(),
        };
        let (survey, mut problems) = Survey::of(&mut host, &self.project, self.frames, &mut draft.problems)?;
        let index = materials::bake_all(&mut host, &survey, device, &mut draft)?;
        draft.copy_files(&survey, &host.runtime.world().scene.assets.settings, folder)?;
        scripts::rewrite_all(&survey, &index, &mut draft)?;
        bootstrap::connect(&host, &self.project, &survey, &index, device, &mut draft)?;
        draft.redirect_paths();

        problems.extend(draft.problems.drain(..).map(|problem| Problem::new(problem, Some(&host.files))));
        if problems.iter().any(|problem| problem.severity == Severity::Error) {
            problems.retain(|problem| problem.severity == Severity::Error);
            return Err(Error::Project(problems));
        }
        let changed = Manifest::read(folder).update(folder, &draft.contents, &draft.sources, self.is_dry_run)?;
        Ok(Exported { changed, warnings: problems })
    }
}

/// Puts what each file of an earlier export was made from in that file's place.
fn as_written(mut project: Project, earlier: &Manifest, files: &Files) -> Project {
    for path in earlier.paths() {
        if let Some(contents) = (BUILTINS.read)(path) {
            project = project.file(path, contents);
        }
    }
    for (path, source) in earlier.sources() {
        if let Some(contents) = (BUILTINS.read)(source).or_else(|| files.bytes(source.into()).ok()) {
            project = project.file(path, contents);
        }
    }
    project
}

impl Draft {
    fn add(&mut self, path: impl Into<String>, contents: impl Into<Vec<u8>>) {
        self.contents.insert(path.into(), contents.into());
    }

    fn text(&self, path: &str) -> Result<String, Diagnostic> {
        self.contents
            .get(path)
            .map_or_else(|| self.files.text(path.into()), |bytes| Ok(String::from_utf8_lossy(bytes).into()))
    }

    /// Whether the export may hold another version of a file at its own path.
    fn may_change(&self, path: &str) -> bool {
        let is_generated = path.starts_with("/footlight/") || self.sources.contains_key(path);
        is_generated || !(self.is_in_place || path.starts_with("/builtins/"))
    }

    /// Returns a path under `/baked/` that nothing has, with no extension.
    fn free_stem(&self, name: &str, extension: &str) -> String {
        let numbered = (2..).map(|number| format!("/baked/{name}_{number}"));
        let mut stems = std::iter::once(format!("/baked/{name}")).chain(numbered);
        stems.find(|stem| !self.contents.contains_key(&format!("{stem}.{extension}"))).unwrap_or_default()
    }

    /// Returns the path for another version of a file.
    fn place_for(&mut self, path: &str) -> String {
        if self.may_change(path) {
            return path.to_owned();
        }
        let earlier = self.sources.iter().find(|(_, source)| *source == path).map(|(place, _)| place.clone());
        let extension = paths::extension(path);
        let place = earlier.unwrap_or_else(|| format!("{}.{extension}", self.free_stem(paths::stem(path), extension)));
        self.sources.insert(place.clone(), path.to_owned());
        place
    }

    /// Asks the user for a change to a file that an export in place may not write.
    fn ask(&mut self, change: String, at: Location) {
        self.problems.push(Diagnostic::at(at, Code::ExportStep, format!("for Defold, {change}")));
    }

    fn copy_files(&mut self, survey: &Survey, settings: &Settings, folder: &std::path::Path) -> Result<()> {
        let files = self.files.clone();
        let output = folder.canonicalize().ok().filter(|_| !self.is_in_place);
        let is_only_for_footlight = |path: &str| {
            let is_output =
                files.disk_path(path).zip(output.as_ref()).is_some_and(|(file, output)| file.starts_with(output));
            ["part", "rpy"].contains(&paths::extension(path))
                || path.ends_with("_test.lua")
                || path.contains("/goldens/")
                || is_output
        };
        // Defold fetches the libraries that game.project lists. Any other was given on the command line.
        let copies_libraries = settings.list("project.dependencies").is_empty();
        let used =
            survey.reached.iter().cloned().chain(files.asked_for().into_iter().map(|(path, _)| path.to_string()));
        let mut wanted: Vec<_> = used
            .filter(|path| files.exists(path) && !path.starts_with("/footlight/parts/") && path != materials::BLANK)
            .collect();
        wanted.retain(|path| {
            path.starts_with("/footlight/")
                || (copies_libraries && !self.is_in_place && !path.starts_with("/builtins/"))
        });
        wanted.extend(files.own().into_iter().filter(|_| !self.is_in_place));
        for path in wanted {
            if !is_only_for_footlight(&path) && !self.contents.contains_key(&path) && path != manifest::PATH {
                self.add(&path, files.bytes(path.as_str().into())?);
            }
        }
        // Our built-in meshes have Defold's sizes, but triangles of their own.
        for path in survey.reached.iter().filter(|path| path.starts_with("/builtins/assets/gltf/")) {
            if !self.is_in_place {
                let place = self.place_for(path);
                self.add(place, files.bytes(path.as_str().into())?);
            }
        }
        Ok(())
    }

    /// Makes every file name the generated file that takes another's place.
    fn redirect_paths(&mut self) {
        self.sources.retain(|place, _| self.contents.contains_key(place));
        for contents in self.contents.values_mut() {
            let Ok(mut text) = String::from_utf8(contents.clone()) else { continue };
            for (place, source) in &self.sources {
                // A `.render` is the start of its `.render_script`, so the path must end there, as it is or compiled.
                for end in ["\"", "\\", "'", "c\"", "c'"] {
                    text = text.replace(&format!("\"{source}{end}"), &format!("\"{place}{end}"));
                    text = text.replace(&format!("'{source}{end}"), &format!("'{place}{end}"));
                }
            }
            *contents = text.into_bytes();
        }
    }
}
