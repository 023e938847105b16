//! A project's files, turned into things that can be drawn. Each is loaded once.

mod materials;
mod meshes;
mod packing;
mod parts;
mod pictures;
mod reload;
mod targets;
mod texture_set;
mod textures;

use std::rc::Rc;

use footlight_compositor::{Material, Node, Parts, TargetPool};
use footlight_formats::collection::{ComponentDesc, ObjectDesc, Source};
use footlight_formats::texture_profiles::TextureProfiles;
use footlight_formats::{Diagnostic, FileRef, Files, Log, Result, Settings};
use footlight_gpu::{Capabilities, Sampler, Target, Texture};
use hashbrown::HashMap;
pub use meshes::{MeshAsset, ModelPart, interleave};
pub use pictures::Picture;
pub use targets::{Handle, Handles};
pub use texture_set::{Frame, Polygon, TextureSet};
use ustr::Ustr;

use crate::buffer::DataBuffer;
use crate::component::Mount;
use crate::text::Font;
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
    /// Counts the reloads that trees have to be laid out again for.
    pub(crate) tree_revision: u64,
    /// The files that each asset was made from.
    sources: HashMap<Ustr, Vec<Ustr>>,
    materials: Cache<Material>,
    /// Loaded, and not yet compiled.
    unchecked: Vec<Rc<Material>>,
    /// By the path of the file, or by the name that a script gave it.
    textures: Cache<Texture>,
    texture_sets: Cache<TextureSet>,
    targets: Cache<Target>,
    texture_profiles: TextureProfiles,
    /// What the project uses and footlight does not run, and how many of those have been warned of.
    left_out: (Vec<String>, usize),
    models: Cache<MeshAsset>,
    /// By the names that scripts know them by.
    buffers: Cache<DataBuffer>,
    fonts: Cache<Font>,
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
    pub fn new(files: Rc<Files>, settings: Settings, capabilities: Capabilities) -> Self {
        let log = files.log.clone();
        log.warns_of_extensions.set(settings.flag("footlight.warn_of_extensions"));
        let profiles = settings.file("graphics.texture_profiles");
        let profiles = profiles
            .and_then(|file| log.check(files.message(file).and_then(|message| TextureProfiles::read(&message))));
        Self {
            texture_profiles: profiles.unwrap_or_default(),
            tree_revision: 0,
            sources: HashMap::new(),
            left_out: Default::default(),
            buffers: Cache::new(),
            fonts: Cache::new(),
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

    /// The file behind a name that scripts use, such as `/hero.materialc`. One that a script made is its own.
    pub fn resource(&self, name: Ustr) -> FileRef {
        let is_made = self.texture_sets.contains_key(&name) || self.textures.contains_key(&name);
        if is_made { name.as_str().into() } else { self.files.source_of(name.as_str().into()) }
    }

    pub fn font(&mut self, file: FileRef) -> Result<Rc<Font>> {
        self.cached(|assets| &mut assets.fonts, file, |assets| Font::load(assets, file).map(Rc::new))
    }

    /// Notes something that does nothing here, such as `physics`.
    pub fn leave_out(&mut self, what: &str) {
        if self.left_out.0.iter().all(|known| known != what) {
            self.left_out.0.push(what.to_owned());
        }
    }

    /// One warning names all that was noted since the last.
    pub(crate) fn report_left_out(&mut self) {
        let (all, reported) = &mut self.left_out;
        if let new @ [_, ..] = &all[std::mem::replace(reported, all.len())..] {
            self.log
                .warn(format!("footlight hosts only what draws, so these do nothing here: {}", new.join(", ")), None);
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
        let loaded = self.noting_sources(file, |assets, _| load(assets)).map_err(|error| error.or_at(file.named_at))?;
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

/// Fails unless `name` is one that a script can give a resource of its own.
pub fn check_name(name: Ustr, extension: &str) -> Result<()> {
    let is_valid = name.starts_with('/') && name.ends_with(extension);
    let invalid =
        || Diagnostic::error(format!("the path must start with / and end with {extension}, and is \"{name}\""));
    is_valid.then_some(()).ok_or_else(invalid)
}

/// A `.go` file with its components loaded.
pub(crate) struct ObjectPrototype {
    pub components: Vec<ComponentPrototype>,
}

pub(crate) struct ComponentPrototype {
    pub desc: ComponentDesc,
    pub mount: Rc<Mount>,
    pub prototype: Rc<dyn Prototype>,
}

impl ObjectPrototype {
    pub fn load(assets: &mut Assets, desc: &ObjectDesc) -> Result<Rc<Self>> {
        let load = |component: &ComponentDesc| {
            let load = |assets: &mut Assets| components::load(assets, component);
            let prototype = match component.source {
                Source::File(file) => assets.cached(|assets| &mut assets.components, file, load),
                Source::Embedded(_) => load(assets),
            };
            Ok(ComponentPrototype {
                desc: component.clone(),
                mount: Rc::new(Mount { id: component.id, kind: component.kind, pose: component.pose }),
                prototype: prototype.map_err(|error| error.or_at(Some(component.location)))?,
            })
        };
        Ok(Rc::new(Self { components: desc.components.iter().map(load).collect::<Result<_>>()? }))
    }
}
