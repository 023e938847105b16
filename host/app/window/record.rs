//! Writes what is played in a window as a test that plays it again.

use std::path::{Component, Path, PathBuf};

use crate::error::Result;
use crate::output;
use crate::picture::Picture;
use crate::project::Project;

/// Something that a player does between two frames.
pub(super) enum Move {
    Key(String, bool),
    Mouse(f32, f32),
    Text(String),
    Resize([u32; 2]),
}

pub(super) struct Recording {
    pub file: PathBuf,
    /// The project was opened at this size.
    size: [u32; 2],
    /// Each move comes with the number of frames that had run by then.
    moves: Vec<(u64, Move)>,
}

impl Recording {
    pub fn new(file: &Path, size: [u32; 2]) -> Self {
        Self { file: file.to_owned(), size, moves: Vec::new() }
    }

    pub fn add(&mut self, frame: u64, new: Move) {
        // A frame sees only where the mouse ended up.
        if matches!((self.moves.last(), &new), (Some((last, Move::Mouse(..))), Move::Mouse(..)) if *last == frame) {
            self.moves.pop();
        }
        self.moves.push((frame, new));
    }

    /// Writes the test, and as its golden the last frame, which the player has seen.
    pub fn save(&self, project: &Project, frames: u64, last_frame: &Picture) -> Result<()> {
        let stem = self.file.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.trim_end_matches("_test").replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let mut lines = vec![format!("local host = footlight.open({{ {} }})", self.options(project).join(", "))];
        let mut stepped = 0;
        let mut step_to = |frame: u64| {
            (frame > stepped).then(|| format!("host:step({})", frame - std::mem::replace(&mut stepped, frame)))
        };
        for (frame, made) in self.moves.iter().filter(|(frame, _)| *frame < frames) {
            lines.extend(step_to(*frame));
            lines.push(match made {
                Move::Key(key, is_down) => format!("host:key({}, {is_down})", quoted(key)),
                Move::Mouse(x, y) => format!("host:mouse({x}, {y})"),
                Move::Text(text) => format!("host:type({})", quoted(text)),
                Move::Resize([width, height]) => format!("host:resize({width}, {height})"),
            });
        }
        lines.extend(step_to(frames));
        lines.push(format!("host:frame():opaque():assert_matches(\"{name}\")"));
        last_frame.save(self.file.with_file_name("goldens").join(format!("{name}.png")), false)?;
        output::write(&self.file, format!("test(\"{name}\", function()\n  {}\nend)\n", lines.join("\n  ")).as_bytes())
    }

    fn options(&self, project: &Project) -> Vec<String> {
        let path = |to: &PathBuf| quoted(&relative_path(&self.file, to));
        let mut options: Vec<_> = project.folder.iter().map(|folder| format!("project = {}", path(folder))).collect();
        options.push(format!("size = {{ {}, {} }}", self.size[0], self.size[1]));
        options.extend(project.script.iter().map(|script| format!("script = {}", path(script))));
        let libraries = project.libraries.iter().map(path).collect::<Vec<_>>();
        let settings =
            project.config.iter().map(|(key, value)| format!("[{}] = {}", quoted(key), quoted(value))).collect();
        for (key, items) in [("libs", libraries), ("config", settings)] {
            if !items.is_empty() {
                options.push(format!("{key} = {{ {} }}", items.join(", ")));
            }
        }
        options
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// Returns the way from a file's folder to `to`, so that the test works in any checkout.
fn relative_path(file: &Path, to: &Path) -> String {
    let real = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_default();
    let (from, to) = (real(&file.with_file_name(".")), real(to));
    let shared = from.components().zip(to.components()).take_while(|(one, other)| one == other).count();
    let steps = from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared));
    let way = steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/");
    if way.is_empty() { ".".to_owned() } else { way }
}
