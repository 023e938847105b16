//! Loads assets again, into the objects that others already hold.

use std::rc::Rc;

use footlight_base::{FileRef, Result};
use footlight_compositor::Material;
use footlight_formats::picture::load;
use ustr::Ustr;

use super::Assets;
use super::texture_set::TextureSet;

impl Assets {
    /// The loaded assets that any of these files went into.
    pub fn made_from(&self, files: &[Ustr]) -> impl Iterator<Item = Ustr> {
        let is_affected = |sources: &Vec<Ustr>| sources.iter().any(|source| files.contains(source));
        self.sources.iter().filter(move |(_, sources)| is_affected(sources)).map(|(path, _)| *path)
    }

    /// Returns false if it changed in a way that objects have to be made again for.
    pub fn reload_material(
        &mut self,
        path: Ustr,
        compile: &mut impl FnMut(&Rc<Material>) -> Result<()>,
    ) -> Result<bool> {
        let Some(old) = self.materials.get(&path).cloned() else { return Ok(true) };
        let new = self.noting_sources(path.as_str().into(), |assets, file| assets.load_program(file))?;
        compile(&new)?;
        let outline = |material: &Material| {
            let constants: Vec<_> = material.constants.iter().map(|(name, _)| *name).collect();
            let inputs: Vec<_> = material.inputs.iter().map(|input| (input.name, input.default.clone())).collect();
            (material.tags.clone(), constants, inputs, material.is_instanced())
        };
        old.reloaded.replace(Some(new.clone()));
        let is_like_old = outline(&old) == outline(&new);
        if !is_like_old {
            self.materials.insert(path, new);
        }
        Ok(is_like_old)
    }

    pub fn reload_atlas(&mut self, path: Ustr) -> Result<Rc<TextureSet>> {
        let old = self.texture_set(path.as_str().into())?;
        let mut new = self.noting_sources(path.as_str().into(), Self::load_texture_set)?;
        old.texture.take_over(&new.texture);
        self.textures.insert(new.texture_name, old.texture.clone());
        if let Some(new) = Rc::get_mut(&mut new) {
            new.texture = old.texture.clone();
        }
        Ok(new)
    }

    /// Returns false for an asset that is no picture.
    pub fn reload_picture(&mut self, path: Ustr) -> Result<bool> {
        let file = FileRef::from(path.as_str());
        if let Some(old) = self.textures.get(&path).cloned() {
            old.take_over(&*self.noting_sources(file, |assets, file| assets.load_texture(file))?);
        }
        let is_in_trees = self.pictures.contains_key(&path) || self.whole_pictures.contains_key(&path);
        if is_in_trees {
            load(&self.files, file)?;
            self.pictures.remove(&path);
            self.whole_pictures.remove(&path);
            self.tree_revision += 1;
        }
        Ok(is_in_trees || self.textures.contains_key(&path))
    }

    /// Makes fonts, meshes and buffers load from their files again when they are next needed.
    pub fn forget_geometry(&mut self) {
        self.fonts.clear();
        self.typefaces.clear();
        self.models.clear();
        self.buffers.clear();
        self.tree_models.clear();
        self.tree_models_with_tangents.clear();
        self.tree_revision += 1;
    }

    /// Frees the names of the textures and atlases that scripts have made, so that they can make them again.
    pub fn forget_made_resources(&mut self) {
        let of_files: Vec<Ustr> = self
            .texture_sets
            .values()
            .filter(|set| self.sources.contains_key(&set.path))
            .map(|set| set.texture_name)
            .collect();
        let names = self.textures.keys().chain(self.texture_sets.keys());
        let made: Vec<Ustr> =
            names.filter(|name| !self.sources.contains_key(*name) && !of_files.contains(name)).copied().collect();
        for name in made {
            // The render script may still hold a handle, which stays good.
            self.textures.remove(&name);
            self.texture_sets.remove(&name);
        }
    }

    pub fn noting_sources<T>(
        &mut self,
        file: FileRef,
        load: impl FnOnce(&mut Self, FileRef) -> Result<T>,
    ) -> Result<T> {
        let (loaded, read) = self.files.clone().recording(|| load(self, file));
        // Those of a failed attempt count too, since mending any of them may mend it.
        let sources = self.sources.entry(file.path).or_default();
        sources.extend(read);
        sources.sort_unstable();
        sources.dedup();
        loaded
    }
}
