//! Hot reload: changed files come into the running project, and the scripts' `self` stays.

use footlight_base::{Diagnostic, FileRef, Location, Result, paths};
use footlight_formats::reach::module_path;
use footlight_gpu::Gpu;
use footlight_scene::Reloaded;
use mlua::{Table, Value};
use ustr::Ustr;

use super::Runtime;
use crate::engine::{Caller, World};
use crate::sandbox::{Outcome, load_file};

impl Runtime {
    /// Code that does not compile changes nothing.
    pub fn reload(&mut self, changed: &[Ustr], gpu: &mut Gpu) -> Result<Reloaded> {
        let is_code = |path: &Ustr| matches!(paths::extension(path), "lua" | "script" | "gui_script" | "render_script");
        let (code, assets): (Vec<Ustr>, Vec<Ustr>) = changed.iter().partition(|path| is_code(path));
        let files = self.engine.scene().assets.files.clone();
        for path in code.iter() {
            load_file(&self.lua, &files, path.as_str().into()).map(drop)?;
        }
        let reloaded = {
            let World { scene, pipeline, .. } = &mut *self.world();
            scene.reload(&assets, |material| {
                let linked = pipeline.programs.get(gpu, Some(material), std::iter::empty());
                linked.map(drop).map_err(|error| error.or_at(Some(Location::new(material.name(), 0))))
            })?
        };
        self.reload_code(&code).map_err(Diagnostic::from)?;
        Ok(reloaded)
    }

    /// Deletes every object and makes the collections again. The render script and the modules go on.
    pub fn restart_objects(&mut self, collections: &[FileRef]) -> Result<()> {
        let objects: Vec<_> = self.engine.scene().objects.keys().collect();
        for object in objects {
            self.engine.scene().mark_deleted(object);
        }
        self.delete_marked();
        {
            let World { scene, game_trees, .. } = &mut *self.world();
            for root in game_trees.drain() {
                scene.trees.hide(&root, &mut scene.stage);
            }
            scene.assets.forget_made_resources();
            scene.start_over();
        }
        self.load_collections(collections)
    }

    fn reload_code(&mut self, changed: &[Ustr]) -> Outcome {
        if changed.is_empty() {
            return Ok(());
        }
        let mut is_module_changed = false;
        for globals in self.engine.contexts.get().cloned().unwrap_or(vec![self.lua.globals()]) {
            is_module_changed |= self.reload_modules(&globals, changed)?;
        }
        let scripts = self.world().scripts.paths();
        let due = scripts.into_iter().filter(|path| is_module_changed || changed.contains(path));
        for path in due {
            self.engine.reload_script(&self.lua, path)?;
        }
        Ok(())
    }

    /// Returns whether any of the modules that these globals have loaded is among the changed files.
    fn reload_modules(&self, globals: &Table, changed: &[Ustr]) -> Outcome<bool> {
        let loaded: Table = globals.get::<Table>("package")?.get("loaded")?;
        let names: Vec<String> = loaded.pairs::<_, Value>().flatten().map(|(name, _)| name).collect();
        let mut is_module_changed = false;
        for name in names {
            let path = module_path(&name);
            if name.starts_with("footlight.") {
                // These keep no state, and one of them defines a script's callbacks when it is required.
                loaded.raw_remove(name)?;
            } else if changed.contains(&path.as_str().into()) {
                let chunk = load_file(&self.lua, &self.engine.scene().assets.files, path.as_str().into())?;
                chunk.set_environment(globals.clone())?;
                let old: Value = loaded.raw_get(name.as_str())?;
                match (old, self.engine.call(Caller::Nobody, Location::new(path.as_str(), 0), &chunk, name.as_str())?) {
                    // Whoever holds the module's table sees its new functions.
                    (Value::Table(old), Value::Table(new)) => {
                        new.for_each(|key: Value, value: Value| old.raw_set(key, value))?
                    }
                    (_, Value::Nil) => {}
                    (_, new) => loaded.raw_set(name, new)?,
                }
                is_module_changed = true;
            }
        }
        Ok(is_module_changed)
    }
}
