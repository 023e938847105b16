//! Atlases and tile sources: many pictures packed into one texture.

use std::rc::Rc;

use etagere::{AtlasAllocator, size2};
use footlight_formats::atlas::{AtlasDesc, Flipbook, Padding, TileSourceDesc};
use footlight_formats::{Diagnostic, FileRef, Result, one_of, paths, picture};
use footlight_gpu::Texture;
use glam::{UVec2, Vec2};
use image::{RgbaImage, imageops};
use ustr::Ustr;

use super::Assets;

/// One picture's place in the texture, in pixels from the top left.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub origin: Vec2,
    pub size: Vec2,
    /// From the top left, as a share of the size.
    pub pivot: Vec2,
}

#[derive(Debug)]
pub struct TextureSet {
    pub path: Ustr,
    pub texture: Rc<Texture>,
    /// What scripts call the texture.
    pub texture_name: Ustr,
    /// The size that the frames were laid out in. A script may since have given the texture another.
    pub size: Vec2,
    pub frames: Vec<Frame>,
    pub flipbooks: Vec<Flipbook>,
}

impl TextureSet {
    pub fn find(&self, id: Ustr) -> Result<usize> {
        self.flipbooks.iter().position(|flipbook| flipbook.id == id).ok_or_else(|| {
            let known = one_of(self.flipbooks.iter().map(|flipbook| flipbook.id));
            Diagnostic::error(format!("{} has no animation \"{id}\"; it could be {known}", self.path))
        })
    }

    /// The texture coordinate of a point in a frame, given as a share of it from the bottom left.
    pub fn uv(&self, frame: &Frame, point: Vec2) -> Vec2 {
        let from_top = (frame.origin + frame.size * Vec2::new(point.x, 1.0 - point.y)) / self.size;
        Vec2::new(from_top.x, 1.0 - from_top.y)
    }
}

/// What is to be packed.
struct Contents {
    pictures: Vec<(RgbaImage, Vec2)>,
    flipbooks: Vec<Flipbook>,
    padding: Padding,
}

impl Assets {
    pub fn texture_set(&mut self, file: FileRef) -> Result<Rc<TextureSet>> {
        let load = |assets: &mut Self| {
            let contents = match paths::extension(&file.path) {
                "atlas" => assets.read_atlas(AtlasDesc::read(&assets.files.message(file)?)?)?,
                "tilesource" | "tileset" => {
                    assets.read_tiles(file, TileSourceDesc::read(&assets.files.message(file)?)?)?
                }
                _ => return Err(file.misnamed(format!("{} is not an .atlas or a .tilesource", file.path))),
            };
            let largest = assets.capabilities.max_texture_size;
            let (sheet, frames) = pack(&contents, largest)
                .ok_or_else(|| file.error(format!("the images do not fit in {largest}x{largest}")))?;
            let size = UVec2::from(sheet.dimensions()).as_vec2();
            let texture = assets.upload(file, sheet)?;
            // A picture may have the same stem, and with it the name that Defold would use.
            let texture_name = Ustr::from(&format!("{}.texturec", file.path));
            assets.textures.insert(texture_name, texture.clone());
            Ok(Rc::new(TextureSet {
                path: file.path,
                texture,
                texture_name,
                size,
                frames,
                flipbooks: contents.flipbooks,
            }))
        };
        self.cached(|assets| &mut assets.texture_sets, file, load)
    }

    fn read_atlas(&self, desc: AtlasDesc) -> Result<Contents> {
        let pictures = desc.images.iter().map(|image| Ok((picture::load(&self.files, image.file)?, image.pivot)));
        Ok(Contents { pictures: pictures.collect::<Result<_>>()?, flipbooks: desc.flipbooks, padding: desc.padding })
    }

    fn read_tiles(&self, file: FileRef, mut desc: TileSourceDesc) -> Result<Contents> {
        let sheet = picture::load(&self.files, desc.image)?;
        let (tile, whole) = (UVec2::from(desc.tile_size), UVec2::from(sheet.dimensions()));
        let step =
            tile.saturating_add(UVec2::splat(desc.tile_margin.saturating_mul(2).saturating_add(desc.tile_spacing)));
        let grid = whole.saturating_add(UVec2::splat(desc.tile_spacing)) / step.max(UVec2::ONE);
        if tile.min_element() == 0 || grid.min_element() == 0 || tile.cmpgt(whole).any() {
            return Err(
                file.error(format!("no tile of {}x{} fits in an image of {}x{}", tile.x, tile.y, whole.x, whole.y))
            );
        }
        let cut = |index| {
            let corner = UVec2::new(index % grid.x, index / grid.x) * step + desc.tile_margin;
            (imageops::crop_imm(&sheet, corner.x, corner.y, tile.x, tile.y).to_image(), Vec2::splat(0.5))
        };
        let pictures: Vec<_> = (0..grid.element_product()).map(cut).collect();
        for flipbook in &mut desc.flipbooks {
            let [first, last] = [0, 1].map(|end| flipbook.frames[end].clamp(1, pictures.len()) - 1);
            // A range that ends before it starts goes on past the last tile.
            let length = (last + pictures.len() - first) % pictures.len() + 1;
            flipbook.frames = (first..first + length).map(|tile| tile % pictures.len()).collect();
        }
        Ok(Contents { pictures, flipbooks: desc.flipbooks, padding: desc.padding })
    }
}

/// Into the first power-of-two sheet that has room.
fn pack(Contents { pictures, padding, .. }: &Contents, largest: u32) -> Option<(RgbaImage, Vec<Frame>)> {
    let border = padding.inner + padding.extruded;
    let cells: Vec<UVec2> =
        pictures.iter().map(|(picture, _)| UVec2::from(picture.dimensions()) + 2 * border + padding.margin).collect();
    let area: u64 = cells.iter().map(|cell| u64::from(cell.x) * u64::from(cell.y)).sum();
    let smallest = cells.iter().fold(UVec2::ONE, |size, &cell| size.max(cell)).map(u32::next_power_of_two);
    let grow = |size: &UVec2| Some(*size * if size.x <= size.y { UVec2::new(2, 1) } else { UVec2::new(1, 2) });
    let sizes = std::iter::successors(Some(smallest), grow).take_while(|size| size.max_element() <= largest);
    let (size, corners) = sizes
        .filter(|size| u64::from(size.element_product()) >= area)
        .find_map(|size| Some((size, arrange(&cells, size)?)))?;

    let mut sheet = RgbaImage::new(size.x, size.y);
    let frames = pictures.iter().zip(corners).map(|((picture, pivot), corner)| {
        let (origin, size) = (corner + padding.extruded, UVec2::from(picture.dimensions()) + 2 * padding.inner);
        // Inner padding is transparent, so with it there is no edge to extrude.
        paste(&mut sheet, picture, corner + border, if padding.inner == 0 { padding.extruded } else { 0 });
        Frame { origin: origin.as_vec2(), size: size.as_vec2(), pivot: *pivot }
    });
    let frames = frames.collect();
    Some((sheet, frames))
}

fn arrange(cells: &[UVec2], size: UVec2) -> Option<Vec<UVec2>> {
    let mut allocator = AtlasAllocator::new(size2(size.x as i32, size.y as i32));
    let (mut tallest_first, mut corners): (Vec<usize>, _) =
        ((0..cells.len()).collect(), vec![UVec2::ZERO; cells.len()]);
    tallest_first.sort_by_key(|&index| std::cmp::Reverse(cells[index].y));
    for index in tallest_first {
        let corner = allocator.allocate(size2(cells[index].x as i32, cells[index].y as i32))?.rectangle.min;
        corners[index] = UVec2::new(corner.x as u32, corner.y as u32);
    }
    Some(corners)
}

/// Copies the picture to `at`, and repeats its edges `extruded` pixels outward.
fn paste(sheet: &mut RgbaImage, picture: &RgbaImage, at: UVec2, extruded: u32) {
    let (sheet_width, width, reach) = (sheet.width() as usize, picture.width() as usize, extruded as usize);
    let (to, from) = (sheet.as_chunks_mut::<4>().0, picture.as_chunks::<4>().0);
    for y in at.y - extruded..at.y + picture.height() + extruded {
        let source = &from[y.saturating_sub(at.y).min(picture.height() - 1) as usize * width..][..width];
        let row = &mut to[y as usize * sheet_width + at.x as usize - reach..][..width + 2 * reach];
        row[..reach].fill(source[0]);
        row[reach..][..width].copy_from_slice(source);
        row[reach + width..].fill(source[width - 1]);
    }
}
