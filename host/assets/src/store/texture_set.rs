//! Atlases and tile sources: many pictures packed into one texture.

use std::ops::Deref;
use std::rc::Rc;

use footlight_base::{Code, Diagnostic, FileRef, Result, one_of, paths};
use footlight_compositor::Pieces;
use footlight_formats::atlas::{AtlasDesc, Flipbook, Padding, TileSourceDesc};
use footlight_formats::picture;
use footlight_gpu::{Texture, TextureKind};
use glam::{UVec2, Vec2};
use hashbrown::HashMap;
use image::{RgbaImage, imageops};
use ustr::Ustr;

use super::{Assets, packing};

/// One picture's place in the texture, in pixels from the top left.
#[derive(Clone, Debug)]
pub struct AtlasFrame {
    pub origin: Vec2,
    pub size: Vec2,
    /// The pivot is measured from the top left, as a fraction of the size.
    pub pivot: Vec2,
    pub page: u32,
    /// `None` is the whole rectangle.
    pub polygon: Option<Rc<Polygon>>,
}

/// The shape that a script gave a picture.
#[derive(Debug)]
pub struct Polygon {
    /// Each pair is a corner and the point of the image that it shows, as fractions of the size from the bottom left.
    pub corners: Vec<(Vec2, Vec2)>,
    pub indices: Vec<u32>,
}

#[derive(Debug)]
pub struct TextureSet {
    pub path: Ustr,
    pub texture: Rc<Texture>,
    /// Scripts know the texture by this name.
    pub texture_name: Ustr,
    /// The size that the frames were laid out in. A script may since have given the texture another.
    pub size: Vec2,
    pub frames: Vec<AtlasFrame>,
    pub flipbooks: Flipbooks,
}

/// A set's animations, in the order of its file. The first of an id is the one that is found.
#[derive(Debug, Default)]
pub struct Flipbooks {
    list: Vec<Flipbook>,
    indices: HashMap<Ustr, usize>,
}

impl Flipbooks {
    pub fn with_id(&self, id: Ustr) -> Option<&Flipbook> {
        self.indices.get(&id).map(|&index| &self.list[index])
    }
}

impl From<Vec<Flipbook>> for Flipbooks {
    fn from(list: Vec<Flipbook>) -> Self {
        Self { indices: list.iter().enumerate().rev().map(|(index, flipbook)| (flipbook.id, index)).collect(), list }
    }
}

impl Deref for Flipbooks {
    type Target = [Flipbook];

    fn deref(&self) -> &[Flipbook] {
        &self.list
    }
}

impl TextureSet {
    /// Wraps a plain texture as a set with no frames.
    pub fn of_texture(path: Ustr, texture: Rc<Texture>) -> Rc<Self> {
        let [width, height, _] = texture.desc().size;
        let size = UVec2::new(width, height).as_vec2();
        Rc::new(Self { path, texture, texture_name: path, size, frames: Vec::new(), flipbooks: Flipbooks::default() })
    }

    /// Returns the name that scripts know the set by.
    pub fn name(&self) -> Ustr {
        if self.path.ends_with(".texturesetc") { self.path } else { paths::compiled(&self.path).into() }
    }

    pub fn is_paged(&self) -> bool {
        self.texture.desc().kind == TextureKind::Array
    }

    pub fn whole(&self) -> AtlasFrame {
        AtlasFrame { origin: Vec2::ZERO, size: self.size, pivot: Vec2::splat(0.5), page: 0, polygon: None }
    }

    pub fn find(&self, id: Ustr) -> Result<usize> {
        self.flipbooks.indices.get(&id).copied().ok_or_else(|| {
            let known = one_of(self.flipbooks.iter().map(|flipbook| flipbook.id));
            Diagnostic::new(Code::UnknownName, format!("{} has no animation \"{id}\"; it could be {known}", self.path))
        })
    }

    /// Describes a mesh that shows a frame at this size, around a pivot that is measured from the bottom left.
    pub fn picture(&self, frame: &AtlasFrame, size: Vec2, pivot: Vec2) -> Pieces {
        Pieces::Picture {
            top_left: (Vec2::Y - pivot) * size,
            size,
            uv: [Vec2::Y, Vec2::X].map(|corner| self.uv(frame, corner)),
        }
    }

    /// The texture coordinate of a point in a frame, given as a fraction of it from the bottom left.
    pub fn uv(&self, frame: &AtlasFrame, point: Vec2) -> Vec2 {
        let from_top = (frame.origin + frame.size * Vec2::new(point.x, 1.0 - point.y)) / self.size;
        Vec2::new(from_top.x, 1.0 - from_top.y)
    }
}

/// What is to be packed.
struct PackingInput {
    pictures: Vec<(RgbaImage, Vec2)>,
    flipbooks: Vec<Flipbook>,
    padding: Padding,
    page_size: Option<UVec2>,
}

impl Assets {
    pub fn texture_set(&mut self, file: FileRef) -> Result<Rc<TextureSet>> {
        self.cached(|assets| &mut assets.texture_sets, file, |assets| assets.load_texture_set(file))
    }

    pub fn insert_atlas(&mut self, atlas: Rc<TextureSet>) {
        self.texture_sets.insert(atlas.path, atlas);
    }

    pub(crate) fn load_texture_set(&mut self, file: FileRef) -> Result<Rc<TextureSet>> {
        let PackingInput { pictures, flipbooks, padding, page_size } = match paths::extension(&file.path) {
            "atlas" => self.read_atlas(AtlasDesc::read(&self.files.message(file)?)?)?,
            "tilesource" | "tileset" => self.read_tiles(file, TileSourceDesc::read(&self.files.message(file)?)?)?,
            _ => {
                return Err(
                    file.misnamed(Code::WrongFileType, format!("{} is not an .atlas or a .tilesource", file.path))
                );
            }
        };
        let largest = self.capabilities.max_texture_size;
        let (pages, frames) = packing::pack(&pictures, padding, page_size, largest).ok_or_else(|| {
            let [width, height] = page_size.map_or([largest; 2], Into::into);
            file.invalid(format!("the images do not fit in {width}x{height}"))
        })?;
        let size = UVec2::from(pages[0].dimensions()).as_vec2();
        let texture =
            self.upload(file, pages, if page_size.is_some() { TextureKind::Array } else { TextureKind::Flat })?;
        // Defold names the texture by the stem, which a picture may have too.
        let stem = file.path.rsplit_once('.').map_or("", |(stem, _)| stem);
        let by_stem = format!("{stem}.texturec");
        let is_free = self.files.source_of(by_stem.as_str().into()).path == file.path;
        let texture_name = Ustr::from(&if is_free { by_stem } else { format!("{}.texturec", file.path) });
        self.textures.insert(texture_name, texture.clone());
        Ok(Rc::new(TextureSet { path: file.path, texture, texture_name, size, frames, flipbooks: flipbooks.into() }))
    }

    fn read_atlas(&self, desc: AtlasDesc) -> Result<PackingInput> {
        let pictures = picture::load_all(&self.files, desc.images.iter().map(|image| image.file))?;
        let pictures = pictures.into_iter().zip(desc.images.iter().map(|image| image.pivot)).collect();
        Ok(PackingInput { pictures, flipbooks: desc.flipbooks, padding: desc.padding, page_size: desc.page_size })
    }

    fn read_tiles(&self, file: FileRef, mut desc: TileSourceDesc) -> Result<PackingInput> {
        let sheet = picture::load(&self.files, desc.image)?;
        let tile = UVec2::from(desc.tile_size);
        let whole = UVec2::from(sheet.dimensions());
        let cut = |corner: UVec2| {
            (imageops::crop_imm(&sheet, corner.x, corner.y, tile.x, tile.y).to_image(), Vec2::splat(0.5))
        };
        let pictures: Vec<_> = desc.tile_corners(whole).map(cut).collect();
        if pictures.is_empty() {
            return Err(
                file.invalid(format!("no tile of {}x{} fits in an image of {}x{}", tile.x, tile.y, whole.x, whole.y))
            );
        }

        for flipbook in &mut desc.flipbooks {
            let [first, last] = [0, 1].map(|end| flipbook.frames[end].clamp(1, pictures.len()) - 1);
            // A range that ends before it starts goes on past the last tile.
            let length = (last + pictures.len() - first) % pictures.len() + 1;
            flipbook.frames = (first..first + length).map(|tile| tile % pictures.len()).collect();
        }
        Ok(PackingInput { pictures, flipbooks: desc.flipbooks, padding: desc.padding, page_size: None })
    }
}
