//! The combinations of parts that a project has used, remembered so that the next run compiles them at its start.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use footlight_base::cache_folder;
use footlight_base::{Code, Diagnostic};
use footlight_compositor::Linked;

use super::Host;
use crate::output;

const HEADER: &str = "footlight programs 1";
const MAX_REMEMBERED: usize = 256;

/// Each line is a material's path, or nothing, and then the names of parts, with tabs between.
pub(super) struct ProgramList {
    path: PathBuf,
    lines: BTreeSet<String>,
}

impl ProgramList {
    /// The list of the project in `root`, in the user's cache folder. One that cannot be read is empty.
    pub fn of_project(root: &Path) -> Option<Self> {
        let mut hasher = DefaultHasher::new();
        root.hash(&mut hasher);
        let path = cache_folder()?.join(format!("{:016x}.programs", hasher.finish()));
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        let listed = text.strip_prefix(HEADER).into_iter().flat_map(str::lines).skip(1);
        Some(Self { lines: listed.take(MAX_REMEMBERED).map(str::to_owned).collect(), path })
    }

    fn remember(&mut self, programs: &[std::rc::Rc<Linked>]) {
        let line = |linked: &Linked| {
            let material = linked.material.as_ref().map(|material| material.name()).unwrap_or_default();
            [material].iter().chain(&linked.parts).map(|name| name.as_str()).collect::<Vec<_>>().join("\t")
        };
        let before = self.lines.len();
        let room = MAX_REMEMBERED - self.lines.len();
        self.lines
            .extend(programs.iter().filter(|linked| !linked.parts.is_empty()).map(|linked| line(linked)).take(room));
        if self.lines.len() > before {
            let text: String = [HEADER]
                .into_iter()
                .chain(self.lines.iter().map(String::as_str))
                .flat_map(|line| [line, "\n"])
                .collect();
            // Without it, the next run only compiles later.
            let _ = output::write(&self.path, text.as_bytes());
        }
    }
}

impl Host {
    /// Compiles what the list has. What no longer compiles is forgotten in silence.
    pub(super) fn warm_programs(&mut self, mut list: ProgramList) {
        let world = &mut *self.runtime.world();
        list.lines.retain(|line| {
            let (path, parts) = line.split_once('\t').unwrap_or_default();
            let material = world.scene.assets.loaded_material(path.into());
            let mut compile =
                || world.pipeline.programs.get(&mut self.gpu, material.as_ref(), parts.split('\t').map(Into::into));
            material.is_some() != path.is_empty() && compile().is_ok()
        });
        self.program_list = Some(list);
    }

    /// Remembers the programs of the last frame that are new, and logs their GLSL if a setting asks for it.
    pub(super) fn note_programs(&mut self) {
        let world = &mut *self.runtime.world();
        let programs = world.pipeline.programs.take_newly_linked();
        if programs.is_empty() {
            return;
        }
        if let Some(list) = &mut self.program_list {
            list.remember(&programs);
        }
        for linked in programs.iter().filter(|_| world.scene.assets.options.log_shaders) {
            let names = linked.material.iter().map(|material| material.name()).chain(linked.parts.iter().copied());
            let stages: String =
                linked.program.source.iter().map(|(stage, text)| format!("\n// {stage:?}\n{text}")).collect();
            let message =
                format!("the program of {}{stages}", names.map(|name| name.as_str()).collect::<Vec<_>>().join(" + "));
            self.log.report(Diagnostic::new(Code::ShaderLog, message));
        }
    }
}
