//! A project's files, turned into things that can be drawn. Each is loaded once.

mod materials;
mod meshes;
mod parts;
mod pictures;
mod targets;
mod texture_set;
mod textures;

use std::rc::Rc;

use footlight_compositor::{Material, Node, Parts, TargetPool};
use footlight_formats::collection::{ComponentDesc, ObjectDesc, Source};
use footlight_formats::{FileRef, Files, Log, Result, Settings};
use footlight_gpu::{Capabilities, Sampler, Target, Texture};
use hashbrown::HashMap;
pub use meshes::{ModelPart, interleave};
pub use pictures::Picture;
pub use targets::{Handle, Handles};
pub use texture_set::{Frame, TextureSet};
use ustr::Ustr;

use crate::{Prototype, components};

pub struct Assets {
    pub files: Rc<Files>,
    pub settings: Settings,
    pub log: Rc<Log>,
    pub capabilities: Capabilities,
    pub handles: Handles,
    pub parts: Rc<Parts>,
    pub(crate) target_pool: Rc<TargetPool>,
    /// How textures are read where a material leaves it to the project.
    pub default_sampler: Sampler,
    materials: Cache<Material>,
    /// Loaded, and not yet compiled.
    unchecked: Vec<Rc<Material>>,
    /// By the path of the file, or by the name that a script gave it.
    textures: Cache<Texture>,
    texture_sets: Cache<TextureSet>,
    targets: Cache<Target>,
    models: Cache<[ModelPart]>,
    pictures: Cache<Picture>,
    whole_pictures: Cache<Texture>,
    typefaces: Cache<ab_glyph::FontArc>,
    /// Without tangents, and with.
    tree_models: [Cache<[Node]>; 2],
    components: Cache<dyn Prototype>,
    objects: Cache<ObjectPrototype>,
}

type Cache<T> = HashMap<Ustr, Rc<T>>;

impl Assets {
    pub fn new(files: Rc<Files>, settings: Settings, log: Rc<Log>, capabilities: Capabilities) -> Self {
        Self {
            default_sampler: materials::default_sampler(&settings),
            parts: Parts::new(parts::PartIndex::new(files.clone())),
            target_pool: Rc::default(),
            files,
            settings,
            log,
            capabilities,
            handles: Handles::default(),
            materials: Cache::new(),
            unchecked: Vec::new(),
            textures: Cache::new(),
            texture_sets: Cache::new(),
            targets: Cache::new(),
            models: Cache::new(),
            pictures: Cache::new(),
            whole_pictures: Cache::new(),
            typefaces: Cache::new(),
            tree_models: Default::default(),
            components: Cache::new(),
            objects: Cache::new(),
        }
    }

    fn cached<T: ?Sized>(
        &mut self,
        cache: fn(&mut Self) -> &mut Cache<T>,
        file: FileRef,
        load: impl FnOnce(&mut Self) -> Result<Rc<T>>,
    ) -> Result<Rc<T>> {
        if let Some(known) = cache(self).get(&file.path) {
            return Ok(known.clone());
        }
        let loaded = load(self).map_err(|error| error.or_at(file.named_at))?;
        cache(self).insert(file.path, loaded.clone());
        Ok(loaded)
    }

    pub(crate) fn object(&mut self, file: FileRef) -> Result<Rc<ObjectPrototype>> {
        self.cached(
            |assets| &mut assets.objects,
            file,
            |assets| ObjectPrototype::load(assets, &ObjectDesc::read(&assets.files.message(file)?)?),
        )
    }
}

/// A `.go` file with its components loaded.
pub(crate) struct ObjectPrototype {
    pub components: Vec<(ComponentDesc, Rc<dyn Prototype>)>,
}

impl ObjectPrototype {
    pub fn load(assets: &mut Assets, desc: &ObjectDesc) -> Result<Rc<Self>> {
        let load = |component: &ComponentDesc| {
            let load = |assets: &mut Assets| components::load(assets, component);
            let prototype = match component.source {
                Source::File(file) => assets.cached(|assets| &mut assets.components, file, load),
                Source::Embedded(_) => load(assets),
            };
            Ok((component.clone(), prototype.map_err(|error| error.or_at(Some(component.location)))?))
        };
        Ok(Rc::new(Self { components: desc.components.iter().map(load).collect::<Result<_>>()? }))
    }
}
