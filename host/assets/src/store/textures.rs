//! Textures from files, and those that scripts make.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, FileRef, Limit, Result, paths};
use footlight_compositor::ModelTexture;
use footlight_formats::components::TextureSlotDesc;
use footlight_formats::picture;
use footlight_gpu::{Attachment, Format, Texture, TextureDesc, TextureKind};
use image::{RgbaImage, imageops};
use ustr::Ustr;

use super::Assets;
use super::targets::Handle;

/// The most that one texture may take, whatever the driver would allow.
const MAX_TEXTURE_SIZE: usize = 1 << 30;

/// What a script asked of a texture that changes nothing about its texels.
#[derive(Clone, Copy, Debug)]
pub struct TextureOptions {
    /// The flags are a sum of `graphics.TEXTURE_USAGE_FLAG_` constants.
    pub flags: u32,
    pub mipmaps: u32,
}

impl Assets {
    /// Loads a texture from a picture, a cubemap, an atlas, a tile source or a render target.
    pub fn texture(&mut self, file: FileRef) -> Result<Rc<Texture>> {
        match paths::extension(&file.path) {
            "atlas" | "tilesource" | "tileset" => Ok(self.texture_set(file)?.texture.clone()),
            "render_target" => {
                let first = self.render_target(file)?.texture(Attachment::Color(0)).cloned();
                first.ok_or_else(|| {
                    file.misnamed(Code::WrongFileType, format!("{} has no color attachment to read", file.path))
                })
            }
            _ => self.cached(|assets| &mut assets.textures, file, |assets| assets.load_texture(file)),
        }
    }

    pub fn model_textures(&mut self, descs: &[TextureSlotDesc]) -> Result<Vec<ModelTexture>> {
        let load = |desc: &TextureSlotDesc| {
            Ok(ModelTexture {
                sampler: desc.sampler,
                texture: desc.file.map(|file| self.texture(file)).transpose()?,
                drawn_by: None,
            })
        };
        descs.iter().map(load).collect()
    }

    /// Finds a texture by the name that scripts know it by, such as `/logo.texturec`.
    pub fn texture_resource(&mut self, name: Ustr) -> Result<Rc<Texture>> {
        match self.textures.get(&name) {
            Some(texture) => Ok(texture.clone()),
            None => self.texture(self.resource(name)?),
        }
    }

    pub fn name_of(&self, texture: &Rc<Texture>) -> Option<Ustr> {
        let (&path, _) = self.textures.iter().find(|(_, known)| Rc::ptr_eq(known, texture))?;
        Some(if path.ends_with(".texturec") { path } else { paths::compiled(&path).into() })
    }

    /// Gives a texture a name that scripts can use, unless it has one. Returns its name.
    pub fn name_texture(&mut self, texture: &Rc<Texture>, name: Ustr) -> Ustr {
        self.name_of(texture).unwrap_or_else(|| {
            self.textures.insert(name, texture.clone());
            name
        })
    }

    pub fn create_texture(&mut self, name: Ustr, desc: TextureDesc) -> Result<Rc<Texture>> {
        super::check_name(name, ".texturec")?;
        if self.textures.contains_key(&name) {
            return Err(Diagnostic::new(Code::DuplicateName, format!("there is already a texture {name}")));
        }
        self.check_texture(&desc)?;
        Ok(self.textures.entry(name).or_insert(Texture::new(desc)).clone())
    }

    /// Frees the name of a texture, an atlas or a buffer, and returns whether it was in use. Whatever still uses the
    /// resource keeps it.
    pub fn release(&mut self, name: Ustr) -> bool {
        let texture =
            self.textures.remove(&name).inspect(|texture| self.handles.release(&Handle::Texture(texture.clone())));
        self.texture_options.remove(&name);
        self.texture_sets.remove(&name).is_some() | self.buffers.remove(&name).is_some() | texture.is_some()
    }

    /// Whether the driver can make such a texture, and there is room for it.
    pub fn check_texture(&self, desc: &TextureDesc) -> Result<()> {
        self.check_shape(desc).and_then(|()| self.check_room(desc.bytes(), 0))
    }

    /// Whether textures may take `added` more bytes, once they have freed some.
    pub fn check_room(&self, added: usize, freed: usize) -> Result<()> {
        let total = Texture::bytes_in_use().saturating_add(added).saturating_sub(freed);
        self.files.limits.check_bytes(Limit::TextureMib, total, "the memory of textures and render targets")
    }

    /// Whether the driver can make such a texture.
    pub fn check_shape(&self, desc: &TextureDesc) -> Result<()> {
        let limits = &self.capabilities;
        let (widest, deepest) = match desc.kind {
            TextureKind::Flat => (limits.max_texture_size, 1),
            TextureKind::Cube => (limits.max_texture_size, 6),
            TextureKind::Array => (limits.max_texture_size, limits.max_layers),
            TextureKind::Volume => (limits.max_volume_size, limits.max_volume_size),
        };
        let [width, height, depth] = desc.size;
        let problem = if ![width, height].iter().all(|length| (1..=widest).contains(length)) {
            format!("width and height must be from 1 to {widest}, and are {width} and {height}")
        } else if !(1..=deepest).contains(&depth) {
            format!("the depth must be from 1 to {deepest}, and is {depth}")
        } else if desc.kind == TextureKind::Cube && width != height {
            format!("a cube map's faces must be square, and are {width}x{height}")
        } else if desc.bytes() > MAX_TEXTURE_SIZE {
            format!("{width}x{height}x{depth} texels of {:?} are over the limit of 1 GiB for one texture", desc.format)
        } else {
            self.review_texture(desc);
            return Ok(());
        };
        Err(Diagnostic::new(Code::InvalidTexture, problem))
    }

    /// A plain texture's description, read as the project says.
    pub fn sampled(&self, format: Format, width: u32, height: u32) -> TextureDesc {
        TextureDesc { sampler: self.default_sampler, ..TextureDesc::flat(format, width, height) }
    }

    /// Makes a texture, which is blank if `texels` is empty.
    pub fn new_texture(&self, desc: TextureDesc, texels: Vec<u8>) -> Result<Rc<Texture>> {
        self.check_texture(&desc)?;
        Ok(if texels.is_empty() { Texture::new(desc) } else { Texture::with_texels(desc, texels) })
    }

    /// Makes a texture as Defold's build would, by the file's texture profile. v = 0 is the bottom, except in a cube
    /// map.
    pub(super) fn upload(&self, file: FileRef, layers: Vec<RgbaImage>, kind: TextureKind) -> Result<Rc<Texture>> {
        let profile = self.texture_profiles.of(&file.path);
        let depth = layers.len() as u32;
        let mut texels = Vec::new();
        let (mut width, mut height) = layers.first().map_or((0, 0), RgbaImage::dimensions);
        while width.max(height) > profile.largest {
            width = (width / 2).max(1);
            height = (height / 2).max(1);
        }
        for mut layer in layers {
            if profile.premultiply {
                picture::premultiply(&mut layer);
            }
            if layer.dimensions() != (width, height) {
                layer = imageops::thumbnail(&layer, width, height);
            }
            let rows = layer.chunks_exact((width as usize * 4).max(1));
            match kind {
                TextureKind::Cube => texels.extend_from_slice(&layer),
                _ => {
                    for row in rows.rev() {
                        texels.extend_from_slice(row);
                    }
                }
            }
        }
        let flat = self.sampled(Format::Rgba, width, height);
        let desc = TextureDesc { kind, size: [width, height, depth], mipmaps: profile.mipmaps, ..flat };
        self.new_texture(desc, texels).map_err(|error| file.blame(error))
    }

    pub(super) fn load_texture(&self, file: FileRef) -> Result<Rc<Texture>> {
        if paths::extension(&file.path) != "cubemap" {
            return self.upload(file, vec![picture::load(&self.files, file)?], TextureKind::Flat);
        }
        let files = picture::cubemap_faces(&self.files.message(file)?)?;
        let faces = picture::load_all(&self.files, files.iter().copied())?;
        let (width, height) = faces[0].dimensions();
        match files.iter().zip(&faces).find(|(_, face)| face.dimensions() != (width, height)) {
            Some((odd, _)) => Err(odd.misnamed(
                Code::InvalidArgument,
                format!("{} must be {width}x{height}, like the first face", odd.path),
            )),
            None => self.upload(file, faces, TextureKind::Cube),
        }
    }
}
