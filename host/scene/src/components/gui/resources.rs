//! The textures, fonts, materials and effects that a GUI's nodes name.

use std::rc::Rc;

use footlight_assets::{Assets, AtlasFrame, Font, TextureSet};
use footlight_base::{Code, Diagnostic, FileRef, Result, one_of, paths};
use footlight_compositor::Material;
use footlight_formats::atlas::Flipbook;
use footlight_formats::gui::{GuiDesc, NodeDesc, NodeKind};
use footlight_gpu::{Format, Texture, TextureDesc};
use ustr::Ustr;

use super::flipbooks::frame_at;
use crate::components::shared::Effect;
use crate::core::Value;

type ByName<T> = Vec<(Ustr, Rc<T>)>;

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
            files.iter().map(|&(name, file)| Ok((name, load(file)?))).collect()
        }
        let listed = &desc.resources;
        let mut fonts = all(&listed.fonts, |file| assets.font(file))?;
        if fonts.is_empty() {
            fonts.push((Ustr::default(), assets.font("/builtins/fonts/default.font".into())?));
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

    pub fn texture(&self, name: Ustr) -> Result<&Rc<TextureSet>> {
        find(&self.textures, name, "texture")
    }

    /// Finds a font. The empty name gives the first.
    pub fn font(&self, name: Ustr) -> Result<&Rc<Font>> {
        find(&self.fonts, if name.is_empty() { self.fonts[0].0 } else { name }, "font")
    }

    pub fn material(&self, name: Ustr) -> Result<&Rc<Material>> {
        find(&self.materials, name, "material")
    }

    pub fn effect(&self, name: Ustr) -> Result<&Rc<Effect>> {
        find(&self.effects, name, "particle effect")
    }

    pub fn flipbook(&self, node: &NodeDesc) -> Option<&Flipbook> {
        let (_, set) = self.textures.iter().find(|(name, _)| *name == node.texture)?;
        set.flipbooks.iter().find(|flipbook| flipbook.id == node.animation)
    }

    /// With no animation, a node shows the whole of its texture.
    pub fn picture(&self, node: &NodeDesc, cursor: f32) -> NodeImage<'_> {
        let set = self.textures.iter().find(|(name, _)| *name == node.texture).map_or(&self.white, |(_, set)| set);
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
        self.textures.retain(|(known, _)| *known != name);
        if let Some(set) = set {
            self.textures.push((name, set));
        }
    }

    pub fn replace_atlas(&mut self, atlas: &Rc<TextureSet>) {
        for (_, set) in self.textures.iter_mut().filter(|(_, set)| set.path == atlas.path) {
            *set = atlas.clone();
        }
    }

    pub fn material_name(&self) -> Value {
        Value::Hash(paths::compiled(&self.materials[0].1.name()).into())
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
        fn put<T>(named: &mut ByName<T>, key: Ustr, value: Rc<T>) {
            match named.iter_mut().find(|(name, _)| *name == key) {
                Some((_, known)) => *known = value,
                None => named.push((key, value)),
            }
        }
        let file = assets.resource(resource)?;
        match list {
            "textures" => put(&mut self.textures, key, picture_set(assets, file)?),
            "fonts" => put(&mut self.fonts, key, assets.font(file)?),
            "materials" => put(&mut self.materials, key, assets.material(file)?),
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
    named.iter().find(|(known, _)| *known == name).map(|(_, found)| found).ok_or_else(|| {
        let known = one_of(named.iter().map(|(name, _)| name).filter(|name| !name.is_empty()));
        Diagnostic::new(Code::UnknownName, format!("the GUI has no {kind} \"{name}\"; it could be {known}"))
    })
}
