//! `.atlas` and `.tilesource`.

use footlight_base::{FileRef, Playback, Result, paths};
use glam::{UVec2, Vec2};
use ustr::Ustr;

use crate::proto::ProtoMessage;

/// A flipbook. Its frames are indices into the atlas's images or the tile source's tiles.
#[derive(Clone, Debug)]
pub struct Flipbook {
    pub id: Ustr,
    pub frames: Vec<usize>,
    pub playback: Playback,
    pub fps: f32,
    pub flip: [bool; 2],
}

impl Flipbook {
    /// A ping-pong shows its first and last frames only once.
    pub fn step_count(&self) -> usize {
        if self.playback.is_pingpong() { (2 * self.frames.len()).saturating_sub(2) } else { self.frames.len() }.max(1)
    }

    /// Returns which of `frames` shows at `cursor`, which runs from 0 to 1.
    pub fn frame_at(&self, cursor: f32) -> usize {
        let steps = self.step_count();
        match ((cursor * steps as f32) as usize).min(steps - 1) {
            step if self.playback.is_backward() => steps - 1 - step,
            step if step >= self.frames.len().max(1) => steps - step,
            step => step,
        }
    }

    /// Moves `cursor` on by `seconds`. Returns whether there is more to play.
    pub fn advance(&self, cursor: &mut f32, seconds: f32) -> bool {
        if self.playback == Playback::None {
            return false;
        }
        *cursor = (*cursor + seconds * self.fps / self.step_count() as f32).max(0.0);
        let has_ended = *cursor >= 1.0 && !self.playback.loops();
        *cursor = if has_ended { 1.0 } else { cursor.fract() };
        !has_ended
    }

    fn read(message: &ProtoMessage, frames: Vec<usize>) -> Result<Self> {
        Ok(Self {
            id: message.name("id")?,
            frames,
            playback: message.choice("playback", "PLAYBACK_", &Playback::NAMES)?.unwrap_or(Playback::OnceForward),
            fps: message.number("fps", 30.0)?,
            flip: [message.flag("flip_horizontal", false)?, message.flag("flip_vertical", false)?],
        })
    }
}

/// The pixels that the build puts around each image, from the inside out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Padding {
    /// Transparent, and part of the image.
    pub inner: u32,
    /// Copies of the edge.
    pub extruded: u32,
    /// Transparent, between images.
    pub margin: u32,
}

impl Padding {
    fn read(message: &ProtoMessage) -> Result<Self> {
        let pixels = |name| message.count(name, 0).map(|count| count.min(1024));
        Ok(Self { inner: pixels("inner_padding")?, extruded: pixels("extrude_borders")?, margin: pixels("margin")? })
    }
}

#[derive(Clone, Debug)]
pub struct AtlasImage {
    pub file: FileRef,
    /// The pivot is measured from the top left, as a fraction of the size.
    pub pivot: Vec2,
}

#[derive(Clone, Debug)]
pub struct AtlasDesc {
    pub images: Vec<AtlasImage>,
    /// Each loose image is a flipbook of one frame, named after its file.
    pub flipbooks: Vec<Flipbook>,
    pub padding: Padding,
    /// With a page size, the atlas is an array texture, with as many pages as its images take.
    pub page_size: Option<UVec2>,
}

impl AtlasDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let mut images = Vec::<AtlasImage>::new();
        let mut index_of = |block: &ProtoMessage| {
            let pivot = Vec2::new(block.number("pivot_x", 0.5)?, block.number("pivot_y", 0.5)?);
            let file = block.required_file("image")?;
            Ok(images.iter().position(|known| known.file.path == file.path && known.pivot == pivot).unwrap_or_else(
                || {
                    images.push(AtlasImage { file, pivot });
                    images.len() - 1
                },
            ))
        };
        let renames = message.text("rename_patterns")?;
        let mut flipbooks = message.blocks("images", |block| {
            let id = renamed(paths::stem(&block.required_file("image")?.path), &renames);
            Ok(Flipbook { id, frames: vec![index_of(block)?], playback: Playback::None, fps: 30.0, flip: [false; 2] })
        })?;
        flipbooks.extend(
            message.blocks("animations", |block| Flipbook::read(block, block.blocks("images", &mut index_of)?))?,
        );
        let page_size = UVec2::new(message.count("max_page_width", 0)?, message.count("max_page_height", 0)?);
        let page_size = (page_size.min_element() > 0).then_some(page_size);
        Ok(Self { images, flipbooks, padding: Padding::read(message)?, page_size })
    }
}

/// Applies patterns such as `_normal=,hat=cap`.
fn renamed(name: &str, patterns: &str) -> Ustr {
    let patterns = patterns.split(',').filter_map(|pattern| pattern.split_once('='));
    patterns.fold(name.to_owned(), |name, (from, to)| name.replace(from, to)).into()
}

#[derive(Clone, Debug)]
pub struct TileSourceDesc {
    pub image: FileRef,
    pub tile_size: [u32; 2],
    /// Around each tile in the image.
    pub tile_margin: u32,
    /// Between tiles in the image.
    pub tile_spacing: u32,
    /// The `frames` of each are just its first tile and its last, counted from 1.
    pub flipbooks: Vec<Flipbook>,
    pub padding: Padding,
}

impl TileSourceDesc {
    /// Lists the top left corner of each tile in an image of this size.
    pub fn tile_corners(&self, image_size: UVec2) -> impl Iterator<Item = UVec2> + use<> {
        let (tile, margin) = (UVec2::from(self.tile_size), self.tile_margin);
        let step = tile.saturating_add(UVec2::splat(margin.saturating_mul(2).saturating_add(self.tile_spacing)));
        let grid = image_size.saturating_add(UVec2::splat(self.tile_spacing)) / step.max(UVec2::ONE);
        let fits = tile.min_element() > 0 && tile.cmple(image_size).all();
        (0..if fits { grid.element_product() } else { 0 })
            .map(move |index| UVec2::new(index % grid.x, index / grid.x) * step + margin)
    }

    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let flipbook = |block: &ProtoMessage| {
            Flipbook::read(block, vec![block.count("start_tile", 1)? as usize, block.count("end_tile", 1)? as usize])
        };
        Ok(Self {
            image: message.required_file("image")?,
            tile_size: [message.count("tile_width", 0)?, message.count("tile_height", 0)?],
            tile_margin: message.count("tile_margin", 0)?,
            tile_spacing: message.count("tile_spacing", 0)?,
            flipbooks: message.blocks("animations", flipbook)?,
            padding: Padding::read(message)?,
        })
    }
}
