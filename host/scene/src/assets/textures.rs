//! Textures from files, and those that scripts make.

use std::rc::Rc;

use footlight_compositor::ModelTexture;
use footlight_formats::{Diagnostic, FileRef, Result, components, paths, picture};
use footlight_gpu::{Attachment, Format, Texture, TextureDesc, TextureKind};
use image::RgbaImage;
use ustr::Ustr;

use super::{Assets, Handle};

/// The most that one texture may take, whatever the driver would allow.
const LARGEST_TEXTURE: usize = 1 << 30;

impl Assets {
    /// From a picture, a cubemap, an atlas, a tile source or a render target.
    pub fn texture(&mut self, file: FileRef) -> Result<Rc<Texture>> {
        match paths::extension(&file.path) {
            "atlas" | "tilesource" | "tileset" => Ok(self.texture_set(file)?.texture.clone()),
            "render_target" => {
                let first = self.render_target(file)?.texture(Attachment::Color(0)).cloned();
                first.ok_or_else(|| file.misnamed(format!("{} has no color attachment to read", file.path)))
            }
            "cubemap" => self.cached(|assets| &mut assets.textures, file, |assets| assets.load_cubemap(file)),
            _ => self.cached(
                |assets| &mut assets.textures,
                file,
                |assets| assets.upload(file, picture::load(&assets.files, file)?),
            ),
        }
    }

    pub(crate) fn model_textures(&mut self, descs: &[components::TextureDesc]) -> Result<Vec<ModelTexture>> {
        let load = |desc: &components::TextureDesc| {
            Ok(ModelTexture {
                sampler: desc.sampler,
                texture: desc.file.map(|file| self.texture(file)).transpose()?,
                drawn_by: None,
            })
        };
        descs.iter().map(load).collect()
    }

    /// By the name that scripts know it by, such as `/logo.texturec`.
    pub fn texture_resource(&mut self, name: Ustr) -> Result<Rc<Texture>> {
        match self.textures.get(&name) {
            Some(texture) => Ok(texture.clone()),
            None => self.texture(self.files.source_of(name.as_str().into())),
        }
    }

    pub(crate) fn name_of(&self, texture: &Rc<Texture>) -> Option<Ustr> {
        let (&path, _) = self.textures.iter().find(|(_, known)| Rc::ptr_eq(known, texture))?;
        Some(if path.ends_with(".texturec") { path } else { paths::compiled(&path).into() })
    }

    pub fn create_texture(&mut self, name: Ustr, desc: TextureDesc) -> Result<Rc<Texture>> {
        if !name.starts_with('/') || !name.ends_with(".texturec") {
            return Err(Diagnostic::error(format!(
                "the path must start with / and end with .texturec, and is \"{name}\""
            )));
        }
        if self.textures.contains_key(&name) {
            return Err(Diagnostic::error(format!("there is already a texture {name}")));
        }
        self.check_texture(&desc)?;
        Ok(self.textures.entry(name).or_insert(Texture::new(desc)).clone())
    }

    /// Frees a texture's name. Whatever still uses the texture keeps it.
    pub fn release_texture(&mut self, name: Ustr) {
        if let Some(texture) = self.textures.remove(&name) {
            self.handles.release(&Handle::Texture(texture));
        }
    }

    /// Whether the driver can make such a texture.
    pub fn check_texture(&self, desc: &TextureDesc) -> Result<()> {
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
        } else if desc.whole_level(0).texel_count().saturating_mul(desc.format.bytes_per_texel()) > LARGEST_TEXTURE {
            format!("{width}x{height}x{depth} texels of {:?} would take more than 1 GiB", desc.format)
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(problem))
    }

    /// As Defold's build leaves a picture: premultiplied, with v = 0 at the bottom.
    pub(super) fn upload(&self, file: FileRef, mut picture: RgbaImage) -> Result<Rc<Texture>> {
        let desc = TextureDesc {
            sampler: self.default_sampler,
            ..TextureDesc::flat(Format::Rgba, picture.width(), picture.height())
        };
        self.check_texture(&desc).map_err(|error| file.error(error.message))?;
        picture::premultiply(&mut picture);
        let rows: Vec<&[u8]> = picture.chunks_exact(picture.width() as usize * 4).rev().collect();
        Ok(Texture::with_texels(desc, rows.concat()))
    }

    fn load_cubemap(&self, file: FileRef) -> Result<Rc<Texture>> {
        let (mut texels, mut size) = (Vec::new(), None);
        for face in picture::cubemap_faces(&self.files.message(file)?)? {
            let mut picture = picture::load(&self.files, face)?;
            let (width, height) = *size.get_or_insert(picture.dimensions());
            if picture.dimensions() != (width, height) {
                return Err(face.misnamed(format!("{} must be {width}x{height}, like the first face", face.path)));
            }
            picture::premultiply(&mut picture);
            texels.extend_from_slice(&picture);
        }
        let (width, height) = size.unwrap_or_default();
        let (kind, size, sampler) = (TextureKind::Cube, [width, height, 6], self.default_sampler);
        let desc = TextureDesc { kind, format: Format::Rgba, size, mipmaps: false, sampler };
        self.check_texture(&desc).map_err(|error| file.error(error.message))?;
        Ok(Texture::with_texels(desc, texels))
    }
}
