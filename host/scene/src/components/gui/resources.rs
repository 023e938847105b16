//! The textures, fonts, materials and effects that a GUI's nodes name.

use std::rc::Rc;

use footlight_assets::{Assets, AtlasFrame, Font, TextureSet};
use footlight_base::{Code, Diagnostic, FileRef, Result, one_of, paths};
use footlight_compositor::Material;
use footlight_formats::atlas::Flipbook;
use footlight_formats::gui::{GuiDesc, NodeDesc, NodeKind};
use footlight_gpu::{Format, Texture, TextureDesc};
use hashlink::LinkedHashMap;
use ustr::Ustr;

use super::flipbooks::frame_at;
use crate::components::shared::Effect;
use crate::core::Value;

type ByName<T> = LinkedHashMap<Ustr, Rc<T>>;

#[derive(Clone)]
pub(super) struct GuiResources {
    textures: ByName<TextureSet>,
    fonts: ByName<Font>,
    /// The first has no name, and is the GUI's own.
    materials: ByName<Material>,
    effects: ByName<Effect>,
    /// Nodes with no texture use this one.
    white: Rc<TextureSet>,
}

/// What a box or a pie shows.
pub(super) struct NodeImage<'a> {
    pub set: &'a TextureSet,
    pub frame: AtlasFrame,
    pub flip: [bool; 2],
}

impl GuiResources {
    pub fn load(assets: &mut Assets, desc: &GuiDesc) -> Result<Self> {
        fn all<T>(files: &[(Ustr, FileRef)], mut load: impl FnMut(FileRef) -> Result<Rc<T>>) -> Result<ByName<T>> {
            let mut named = ByName::new();
            for &(name, file) in files {
                let loaded = load(file)?;
                if !named.contains_key(&name) {
                    named.insert(name, loaded);
                }
            }
            Ok(named)
        }
        let listed = &desc.resources;
        let mut fonts = all(&listed.fonts, |file| assets.font(file))?;
        if fonts.is_empty() {
            fonts.insert(Ustr::default(), assets.font("/builtins/fonts/default.font".into())?);
        }
        let white = Texture::with_texels(TextureDesc::flat(Format::Rgba, 1, 1), vec![u8::MAX; 4]);
        Ok(Self {
            textures: all(&listed.textures, |file| picture_set(assets, file))?,
            fonts,
            materials: all(&[&[(Ustr::default(), desc.material)], &listed.materials[..]].concat(), |file| {
                assets.material(file)
            })?,
            effects: all(&listed.effects, |file| Effect::load(assets, &assets.files.message(file)?).map(Rc::new))?,
            white: TextureSet::of_texture(Ustr::default(), white),
        })
    }

    /// Fails on a name that leads nowhere.
    pub fn check(&self, node: &NodeDesc) -> Result<()> {
        if !node.texture.is_empty() {
            let set = self.texture(node.texture)?;
            if !node.animation.is_empty() {
                set.find(node.animation)?;
            }
        }
        if node.kind == NodeKind::Text || !node.font.is_empty() {
            self.font(node.font)?;
        }
        self.material(node.material).map(drop)
    }

    pub fn has_texture(&self, name: Ustr) -> bool {
        self.textures.contains_key(&name)
    }

    pub fn texture(&self, name: Ustr) -> Result<&Rc<TextureSet>> {
        find(&self.textures, name, "texture")
    }

    /// Finds a font. The empty name gives the first.
    pub fn font(&self, name: Ustr) -> Result<&Rc<Font>> {
        let first = self.fonts.keys().next().filter(|_| name.is_empty());
        find(&self.fonts, *first.unwrap_or(&name), "font")
    }

    pub fn material(&self, name: Ustr) -> Result<&Rc<Material>> {
        find(&self.materials, name, "material")
    }

    pub fn effect(&self, name: Ustr) -> Result<&Rc<Effect>> {
        find(&self.effects, name, "particle effect")
    }

    pub fn flipbook(&self, node: &NodeDesc) -> Option<&Flipbook> {
        self.textures.get(&node.texture)?.flipbooks.with_id(node.animation)
    }

    /// With no animation, a node shows the whole of its texture.
    pub fn picture(&self, node: &NodeDesc, cursor: f32) -> NodeImage<'_> {
        let set = self.textures.get(&node.texture).unwrap_or(&self.white);
        let flipbook = self.flipbook(node);
        let frame = flipbook.and_then(|flipbook| set.frames.get(*flipbook.frames.get(frame_at(flipbook, cursor))?));
        NodeImage {
            set,
            frame: frame.cloned().unwrap_or(set.whole()),
            flip: flipbook.map_or([false; 2], |flipbook| flipbook.flip),
        }
    }

    /// `None` takes the name away.
    pub fn set_texture(&mut self, name: Ustr, set: Option<Rc<TextureSet>>) {
        self.textures.remove(&name);
        if let Some(set) = set {
            self.textures.insert(name, set);
        }
    }

    pub fn replace_atlas(&mut self, atlas: &Rc<TextureSet>) {
        for set in self.textures.values_mut().filter(|set| set.path == atlas.path) {
            *set = atlas.clone();
        }
    }

    pub fn material_name(&self) -> Value {
        Value::Hash(paths::compiled(&self.materials[&Ustr::default()].name()).into())
    }

    /// `list` is `textures`, `fonts` or `materials`.
    pub fn get(&self, list: &str, key: Ustr) -> Result<Option<Value>> {
        Ok(Some(Value::Hash(match list {
            "textures" => self.texture(key)?.name(),
            "fonts" => paths::compiled(&self.font(key)?.path).into(),
            "materials" => paths::compiled(&self.material(key)?.name()).into(),
            _ => return Ok(None),
        })))
    }

    pub fn set(&mut self, assets: &mut Assets, list: &str, key: Ustr, resource: Ustr) -> Result<bool> {
        let file = assets.resource(resource)?;
        match list {
            "textures" => drop(self.textures.replace(key, picture_set(assets, file)?)),
            "fonts" => drop(self.fonts.replace(key, assets.font(file)?)),
            "materials" => drop(self.materials.replace(key, assets.material(file)?)),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// An atlas, a tile source, or a plain texture.
fn picture_set(assets: &mut Assets, file: FileRef) -> Result<Rc<TextureSet>> {
    match paths::extension(&file.path) {
        "atlas" | "tilesource" | "tileset" | "texturesetc" => assets.texture_set(file),
        _ => Ok(TextureSet::of_texture(file.path, assets.texture(file)?)),
    }
}

fn find<'a, T>(named: &'a ByName<T>, name: Ustr, kind: &str) -> Result<&'a Rc<T>> {
    named.get(&name).ok_or_else(|| {
        let known = one_of(named.keys().filter(|name| !name.is_empty()));
        Diagnostic::new(Code::UnknownName, format!("the GUI has no {kind} \"{name}\"; it could be {known}"))
    })
}
