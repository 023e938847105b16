//! The files of objects and components, each loaded once for all its instances.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{FileRef, Result, paths};
use footlight_formats::collection::{CollectionDesc, ComponentDesc, Definition, ObjectDesc};
use footlight_formats::picture;
use hashbrown::{HashMap, HashSet};
use ustr::Ustr;

use crate::components::{inert, kind_named};
use crate::core::{Kind, Mount, Prototype, Role};

/// A `.go` file with its components loaded.
pub(super) struct ObjectPrototype {
    pub components: Vec<ComponentPrototype>,
}

pub(super) struct ComponentPrototype {
    pub desc: ComponentDesc,
    pub mount: Rc<Mount>,
    pub prototype: Rc<dyn Prototype>,
}

#[derive(Default)]
pub struct Prototypes {
    objects: HashMap<Ustr, Rc<ObjectPrototype>>,
    components: HashMap<Ustr, Rc<dyn Prototype>>,
    /// Factories name these files, which have yet to be surveyed.
    expected: Vec<FileRef>,
    surveyed: HashSet<Ustr>,
}

impl Prototypes {
    pub(super) fn object(
        &mut self,
        assets: &mut Assets,
        definition: &Definition<ObjectDesc>,
    ) -> Result<Rc<ObjectPrototype>> {
        let file = match definition {
            Definition::File(file) => *file,
            Definition::Embedded(desc) => return self.load_object(assets, desc),
        };
        if let Some(known) = self.objects.get(&file.path) {
            return Ok(known.clone());
        }
        let load =
            |assets: &mut Assets, file| self.load_object(assets, &ObjectDesc::read(&assets.files.message(file)?)?);
        let loaded = assets.noting_sources(file, load).map_err(|error| error.or_at(file.named_at))?;
        self.objects.insert(file.path, loaded.clone());
        Ok(loaded)
    }

    fn load_object(&mut self, assets: &mut Assets, desc: &ObjectDesc) -> Result<Rc<ObjectPrototype>> {
        let mut components = Vec::new();
        for desc in &desc.components {
            let prototype = self.component(assets, desc).map_err(|error| error.or_at(Some(desc.location)))?;
            let kind = kind_named(&desc.kind).unwrap_or(&inert::UNKNOWN);
            let mount = Rc::new(Mount { id: desc.id, kind, type_name: desc.kind, pose: desc.pose });
            components.push(ComponentPrototype { desc: desc.clone(), mount, prototype });
        }
        Ok(Rc::new(ObjectPrototype { components }))
    }

    fn component(&mut self, assets: &mut Assets, desc: &ComponentDesc) -> Result<Rc<dyn Prototype>> {
        let Some(kind) = kind_named(&desc.kind) else { return Ok(inert::load_unknown(assets, &desc.kind)) };
        let Definition::File(file) = desc.source else { return (kind.load)(assets, &desc.source) };
        if let Some(known) = self.components.get(&file.path) {
            return Ok(known.clone());
        }
        let loaded = assets
            .noting_sources(file, |assets, _| (kind.load)(assets, &desc.source))
            .map_err(|error| error.or_at(file.named_at))?;
        self.components.insert(file.path, loaded.clone());
        Ok(loaded)
    }

    pub(super) fn expect(&mut self, file: Option<FileRef>) {
        self.expected.extend(file.filter(|file| self.surveyed.insert(file.path)));
    }

    /// Defold loads a factory's prototype with its collection. This notes the files that such prototypes hold, and
    /// returns their scripts, each with the role of its component. No asset is loaded until an object needs it.
    pub fn survey(&mut self, assets: &mut Assets) -> Vec<(FileRef, Role)> {
        let mut scripts = Vec::new();
        while let Some(file) = self.expected.pop() {
            // A fault in the file is reported when an object is made from it.
            self.survey_file(assets, file, &mut scripts).ok();
        }
        scripts
    }

    fn survey_file(&mut self, assets: &mut Assets, file: FileRef, scripts: &mut Vec<(FileRef, Role)>) -> Result<()> {
        let message = assets.files.message(file)?;
        if paths::extension(&file.path) != "collection" {
            return self.survey_object(assets, &ObjectDesc::read(&message)?, scripts);
        }
        let desc = CollectionDesc::read(&message)?;
        for nested in &desc.collections {
            self.expect(Some(nested.collection));
        }
        for instance in &desc.instances {
            match &instance.prototype {
                Definition::File(file) => self.expect(Some(*file)),
                Definition::Embedded(object) => self.survey_object(assets, object, scripts)?,
            }
        }
        Ok(())
    }

    fn survey_object(
        &mut self,
        assets: &mut Assets,
        desc: &ObjectDesc,
        scripts: &mut Vec<(FileRef, Role)>,
    ) -> Result<()> {
        for component in &desc.components {
            let Some(Kind { role, .. }) = kind_named(&component.kind) else { continue };
            if let (Role::Script, Definition::File(file)) = (role, &component.source) {
                scripts.push((*file, Role::Script));
                continue;
            }
            let message = component.source.message(&assets.files)?;
            match role {
                Role::Gui => scripts.extend(message.file("script")?.map(|file| (file, Role::Gui))),
                Role::Factory if !message.flag("load_dynamically", false)? => self.expect(message.file("prototype")?),
                _ => {}
            }
            for path in message.paths() {
                assets.hold(path);
            }
        }
        Ok(())
    }

    /// Loads all that a collection needs, and makes no object.
    pub fn preload_collection(&mut self, assets: &mut Assets, file: FileRef) -> Result<()> {
        let mut pending = vec![file];
        let mut seen = HashSet::new();
        while let Some(file) = pending.pop() {
            let desc = CollectionDesc::read(&assets.files.message(file)?)?;
            for instance in &desc.instances {
                self.object(assets, &instance.prototype)?;
            }
            pending
                .extend(desc.collections.iter().map(|nested| nested.collection).filter(|file| seen.insert(file.path)));
        }
        Ok(())
    }

    /// Loads a file by its extension, to find its errors. A file that is no asset is passed over.
    pub fn preload(&mut self, assets: &mut Assets, file: FileRef) -> Result<()> {
        match paths::extension(&file.path) {
            "collection" => self.preload_collection(assets, file),
            "go" => self.object(assets, &Definition::File(file)).map(drop),
            "material" => assets.material(file).map(drop),
            "compute" => assets.compute(file).map(drop),
            "font" => assets.font(file).map(drop),
            "buffer" => assets.buffer(file).map(drop),
            "gltf" | "glb" | "dae" => assets.model(file).map(drop),
            "render_target" => assets.render_target(file).map(drop),
            "atlas" | "tilesource" | "tileset" | "cubemap" => assets.texture(file).map(drop),
            "png" | "jpg" | "jpeg" | "webp" => picture::load(&assets.files, file).map(drop),
            extension => {
                kind_named(extension).map_or(Ok(()), |kind| (kind.load)(assets, &Definition::File(file)).map(drop))
            }
        }
    }
}
