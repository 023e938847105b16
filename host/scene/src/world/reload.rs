//! Brings changed files into a scene that is running.

use std::rc::Rc;

use footlight_base::{Result, paths};
use footlight_compositor::Material;
use ustr::Ustr;

use super::{Prototypes, Scene};

/// What changed files came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reloaded {
    InPlace,
    /// The files are part of what objects are made from, so those have to be made again.
    NeedsNewObjects,
}

impl Scene {
    /// A file that is at fault leaves what was made from it as it was. `compile` says whether a material works.
    pub fn reload(
        &mut self,
        changed: &[Ustr],
        mut compile: impl FnMut(&Rc<Material>) -> Result<()>,
    ) -> Result<Reloaded> {
        let mut reloaded = Reloaded::InPlace;
        let is_in_place = |path: &Ustr| {
            matches!(paths::extension(path), "part" | "glsl") || self.assets.made_from(&[*path]).next().is_some()
        };
        if !changed.iter().all(is_in_place) {
            reloaded = Reloaded::NeedsNewObjects;
        }
        self.assets.parts.forget_files();
        for path in self.assets.made_from(changed).collect::<Vec<_>>() {
            let is_done = match paths::extension(&path) {
                "material" | "compute" => self.assets.reload_material(path, &mut compile)?,
                "atlas" | "tilesource" | "tileset" => {
                    self.assets.reload_atlas(path).map(|atlas| self.replace_atlas(atlas)).map(|()| true)?
                }
                _ => self.assets.reload_picture(path)?,
            };
            if !is_done {
                reloaded = Reloaded::NeedsNewObjects;
            }
        }
        self.prototypes = Prototypes::default();
        if reloaded == Reloaded::NeedsNewObjects {
            self.assets.forget_geometry();
        }
        self.assets.parts.forget_files();
        Ok(reloaded)
    }
}
