//! Brings changed files into a scene that is running.

use std::rc::Rc;

use footlight_compositor::Material;
use footlight_formats::collection::{CollectionDesc, Source};
use footlight_formats::{FileRef, Result, paths};
use ustr::Ustr;

use crate::Scene;
use crate::assets::{Assets, ObjectPrototype};

/// What changed files came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reloaded {
    InPlace,
    /// They are part of what objects are made from, so those have to be made again.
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
            reloaded = if is_done { reloaded } else { Reloaded::NeedsNewObjects };
        }
        self.assets.forget_prototypes(reloaded == Reloaded::NeedsNewObjects);
        self.assets.parts.forget_files();
        Ok(reloaded)
    }
}

impl Assets {
    /// Loads all that a collection needs, and makes no object.
    pub fn preload_collection(&mut self, file: FileRef) -> Result<()> {
        let (mut pending, mut seen) = (vec![file], hashbrown::HashSet::new());
        while let Some(file) = pending.pop() {
            let desc = CollectionDesc::read(&self.files.message(file)?)?;
            for instance in &desc.instances {
                match &instance.prototype {
                    Source::File(file) => self.object(*file)?,
                    Source::Embedded(object) => ObjectPrototype::load(self, object)?,
                };
            }
            pending
                .extend(desc.collections.iter().map(|nested| nested.collection).filter(|file| seen.insert(file.path)));
        }
        Ok(())
    }

    /// Loads a file by its extension, to find its faults. One of a kind that is no asset is passed over.
    pub fn preload(&mut self, file: FileRef) -> Result<()> {
        match paths::extension(&file.path) {
            "collection" => self.preload_collection(file),
            "go" => self.object(file).map(drop),
            "material" => self.material(file).map(drop),
            "compute" => self.compute(file).map(drop),
            "font" => self.font(file).map(drop),
            "buffer" => self.buffer(file).map(drop),
            "gltf" | "glb" | "dae" => self.model(file).map(drop),
            "render_target" => self.render_target(file).map(drop),
            "atlas" | "tilesource" | "tileset" | "cubemap" => self.texture(file).map(drop),
            "png" | "jpg" | "jpeg" | "webp" => footlight_formats::picture::load(&self.files, file).map(drop),
            kind => {
                crate::components::loader(kind).map_or(Ok(()), |load| load(self, &self.files.message(file)?).map(drop))
            }
        }
    }
}
