//! A project's files, turned into things that can be drawn. Each is loaded once.

mod fonts;
mod images;
mod materials;
mod meshes;
mod packing;
mod parts;
mod portability;
mod reload;
mod targets;
mod texture_set;
mod textures;

use std::rc::Rc;

use footlight_base::Device;
use footlight_base::{Code, Diagnostic, FileRef, Log, Options, Result, Settings, paths};
use footlight_compositor::{Material, Node, Parts};
use footlight_formats::Files;
use footlight_formats::texture_profiles::TextureProfiles;
use footlight_gpu::{Capabilities, Sampler, Target, Texture};
use hashbrown::{HashMap, HashSet};
pub use images::TrimmedImage;
pub use meshes::{MeshAsset, ModelPart, interleave};
pub use targets::{Handle, Handles};
pub use texture_set::{AtlasFrame, Polygon, TextureSet};
pub use textures::TextureOptions;
use ustr::Ustr;

use crate::buffer::DataBuffer;
use crate::text::Font;

pub struct Assets {
    pub files: Rc<Files>,
    pub settings: Settings,
    pub options: Options,
    pub log: Rc<Log>,
    pub capabilities: Capabilities,
    pub handles: Handles,
    pub parts: Rc<Parts>,

    /// This sampler is used where a material leaves the choice to the project.
    pub default_sampler: Sampler,
    /// Counts the reloads that trees have to be laid out again for.
    pub tree_revision: u64,
    /// The files that each asset was made from.
    sources: HashMap<Ustr, Vec<Ustr>>,
    /// Defold would have loaded these files, whether or not they have been read here.
    held: HashSet<Ustr>,
    materials: Cache<Material>,
    /// These materials are loaded, and not yet compiled.
    unchecked: Vec<Rc<Material>>,
    /// Textures are keyed by the path of the file, or by the name that a script gave it.
    textures: Cache<Texture>,
    /// Scripts made the textures of these names with these options.
    pub texture_options: HashMap<Ustr, TextureOptions>,
    texture_sets: Cache<TextureSet>,
    targets: Cache<Target>,
    texture_profiles: TextureProfiles,
    /// This lists what the project uses and footlight does not run.
    not_hosted: Vec<String>,
    /// The first this many of `not_hosted` have been warned of.
    not_hosted_reported: usize,
    models: Cache<MeshAsset>,
    /// Buffers are keyed by the names that scripts know them by.
    buffers: Cache<DataBuffer>,
    fonts: Cache<Font>,
    pictures: Cache<TrimmedImage>,
    whole_pictures: Cache<Texture>,
    typefaces: Cache<ab_glyph::FontArc>,
    tree_models: Cache<[Node]>,
    tree_models_with_tangents: Cache<[Node]>,
}

type Cache<T> = HashMap<Ustr, Rc<T>>;

impl Assets {
    pub fn new(files: Rc<Files>, settings: Settings, options: Options, mut capabilities: Capabilities) -> Self {
        if options.device != Device::Desktop {
            capabilities.max_work_groups = None;
        }
        let log = files.log.clone();

        let profiles = settings.file("graphics.texture_profiles");
        let profiles = profiles
            .and_then(|file| log.check(files.message(file).and_then(|message| TextureProfiles::read(&message))));
        Self {
            texture_profiles: profiles.unwrap_or_default(),
            tree_revision: 0,
            sources: HashMap::new(),
            held: HashSet::new(),
            texture_options: HashMap::new(),
            not_hosted: Vec::new(),
            not_hosted_reported: 0,
            options,
            buffers: Cache::new(),
            fonts: Cache::new(),
            default_sampler: materials::default_sampler(&settings),
            parts: Parts::new(parts::PartIndex::new(files.clone())),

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
            tree_models: Cache::new(),
            tree_models_with_tangents: Cache::new(),
        }
    }

    /// Returns the file behind a name that scripts use, such as `/hero.materialc`. One that a script made is its own.
    pub fn resource(&self, name: Ustr) -> Result<FileRef> {
        let is_made = self.texture_sets.contains_key(&name) || self.textures.contains_key(&name);
        let file = if is_made { name.as_str().into() } else { self.files.source_of(name.as_str().into()) };
        if self.log.running_line().is_none()
            || name.starts_with("/footlight/")
            || !(is_made || self.files.exists(&file.path))
        {
            return Ok(file);
        }
        if !name.ends_with('c') {
            self.log.refuse(Code::NotInBuild, format_args!("a build knows {name} as {}", paths::compiled(&name)))?;
        } else if !(is_made || self.files.was_asked_for(file.path) || self.held.contains(&file.path)) {
            self.log.refuse(Code::NotInBuild, format_args!("no loaded component or resource property holds {name}"))?;
        }
        Ok(file)
    }

    /// Notes that Defold would have loaded a file by now. It is read only once it is needed.
    pub fn hold(&mut self, name: Ustr) {
        let path = if name.ends_with('c') { self.files.source_of(name.as_str().into()).path } else { name };
        self.held.insert(path);
    }

    /// Whether `project.custom_resources` puts a file into the build as it is.
    pub fn is_custom_resource(&self, path: &str) -> bool {
        let listed = self.settings.get("project.custom_resources").unwrap_or_default().split(',');
        let mut listed =
            listed.filter(|entry| !entry.trim().is_empty()).filter_map(|entry| paths::resolve("/", entry.trim()));
        listed.any(|entry| {
            path.strip_prefix(&entry).is_some_and(|rest| rest.is_empty() || rest.starts_with('/') || entry == "/")
        })
    }

    /// Notes something that does nothing here, such as `physics`.
    pub fn note_not_hosted(&mut self, what: &str) {
        if self.not_hosted.iter().all(|known| known != what) {
            self.not_hosted.push(what.to_owned());
        }
    }

    /// Gives one warning for all that was noted since the last.
    pub fn report_not_hosted(&mut self) {
        if self.not_hosted.len() > self.not_hosted_reported {
            let new = self.not_hosted[self.not_hosted_reported..].join(", ");
            self.log.warn(
                Code::NotHosted,
                format!("footlight hosts only what draws, so these do nothing here: {new}"),
                None,
            );
            self.not_hosted_reported = self.not_hosted.len();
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
}

/// Fails unless `name` is one that a script can give a resource of its own.
pub fn check_name(name: Ustr, extension: &str) -> Result<()> {
    let is_valid = name.starts_with('/') && name.ends_with(extension);
    let invalid = || {
        Diagnostic::new(
            Code::InvalidArgument,
            format!("the path must start with / and end with {extension}, and is \"{name}\""),
        )
    };
    is_valid.then_some(()).ok_or_else(invalid)
}
