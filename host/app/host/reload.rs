//! Files that change while a project runs.

use std::path::{Path, PathBuf};

use footlight_base::{Diagnostic, FileRef, Settings, paths};
use footlight_scene::Reloaded;
use ustr::Ustr;

use super::Host;
use crate::error::Result;

impl Host {
    /// Takes up the changes to these files on disk. Those that the project has not read are passed over.
    ///
    /// Scripts keep their `self` and get `on_reload`. Materials, shaders, parts, pictures and atlases change in
    /// place. A change to what objects are made from makes every object again, and one to `game.project`, a
    /// `.render` or a `.render_target` file opens the project again. After an error the host goes on with what it
    /// had, and the next call tries those files again.
    pub fn reload(&mut self, files: &[impl AsRef<Path>]) -> Result<()> {
        self.files.forget_listings();
        let changed: Vec<Ustr> = files.iter().flat_map(|file| self.files.paths_of(file.as_ref())).collect();
        self.apply_changes(changed)
    }

    /// Gives the file at a project path new contents, in memory, and takes up the change as [`Self::reload`] does.
    ///
    /// ```
    /// use footlight::{Host, Project, Value};
    ///
    /// let script = "function init(self) self.reloads = 0 end";
    /// let mut host = Host::new(&Project::empty().file("/a.render_script", script).script("/a.render_script"))?;
    /// host.replace_file("/a.render_script", "function on_reload(self) self.reloads = self.reloads + 1 end")?;
    /// assert_eq!(host.run_lua("return (...).reloads")?, [Value::Number(1.0)]);
    /// # Ok::<(), footlight::Error>(())
    /// ```
    pub fn replace_file(&mut self, path: &str, contents: impl Into<Vec<u8>>) -> Result<()> {
        let contents = contents.into();
        self.project = std::mem::take(&mut self.project).file(path, contents.clone());
        self.files.insert(path, contents);
        self.apply_changes(vec![FileRef::from(path).path])
    }

    /// The folders and files on disk that the project is read from.
    pub fn sources(&self) -> Vec<PathBuf> {
        self.files.sources()
    }

    /// Whether a change to this file on disk would matter.
    pub(crate) fn depends_on(&self, file: &Path) -> bool {
        self.files.paths_of(file).iter().any(|&path| self.matters(path))
    }

    /// A part is found by its name, so a new one matters before it is read.
    fn matters(&self, path: Ustr) -> bool {
        self.files.was_asked_for(path) || paths::extension(&path) == "part"
    }

    fn apply_changes(&mut self, mut changed: Vec<Ustr>) -> Result<()> {
        changed.retain(|&path| self.matters(path));
        changed.append(&mut self.unloaded_changes);
        changed.sort_unstable();
        changed.dedup();
        let is_fundamental = |path: &Ustr| {
            *path == Settings::PATH || matches!(paths::extension(path), "render" | "render_target" | "texture_profiles")
        };
        let result = if changed.iter().any(is_fundamental) { self.reopen() } else { self.reload_in_place(&changed) };
        result.inspect_err(|_| self.unloaded_changes = changed)
    }

    fn reload_in_place(&mut self, changed: &[Ustr]) -> Result<()> {
        let reloaded = self.runtime.reload(changed, &mut self.gpu).and_then(|reloaded| self.preload(reloaded));
        if self.with_logged_errors(reloaded)? == Reloaded::InPlace {
            return Ok(());
        }
        let restarted = self.runtime.restart_objects(&self.collections);
        // Scripts that cannot start twice in one Lua state get a new one.
        self.with_logged_errors(restarted).or_else(|_| self.reopen())
    }

    /// Finds the faults in the collections while the old objects still stand.
    fn preload(&mut self, reloaded: Reloaded) -> Result<Reloaded, Diagnostic> {
        let scene = &mut self.runtime.world().scene;
        if reloaded == Reloaded::NeedsNewObjects {
            for &file in &self.collections {
                scene.prototypes.preload_collection(&mut scene.assets, file)?;
            }
        }
        Ok(reloaded)
    }
}
