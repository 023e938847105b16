//! A texture that glyphs are packed into.

use std::rc::Rc;

use etagere::{AtlasAllocator, size2};
use footlight_gpu::{Region, Texture};
use glam::{UVec2, Vec2};
use hashbrown::HashMap;

use super::paint::Painted;

/// A sheet lets no glyph go. Once it is full the font starts another, and texts keep the one that they were made for.
pub(super) struct Sheet {
    /// The texture has v = 0 at the top.
    pub texture: Rc<Texture>,
    /// Each character that is on the sheet has its top left corner here.
    pub origins: HashMap<char, Vec2>,
    allocator: AtlasAllocator,
}

impl Sheet {
    pub fn new(texture: Rc<Texture>) -> Self {
        let [width, height, _] = texture.desc().size;
        Self { texture, origins: HashMap::new(), allocator: AtlasAllocator::new(size2(width as i32, height as i32)) }
    }

    pub fn size(&self) -> UVec2 {
        UVec2::from_slice(&self.texture.desc().size)
    }

    /// Returns `None` if there is no room.
    pub fn add(&mut self, character: char, painted: &Painted) -> Option<()> {
        let room = self.allocator.allocate(size2(painted.size.x as i32 + 1, painted.size.y as i32 + 1))?;
        let origin = UVec2::new(room.rectangle.min.x as u32, room.rectangle.min.y as u32);
        let region = Region { level: 0, origin: origin.extend(0).into(), size: painted.size.extend(1).into() };
        self.texture.write(region, &painted.texels).ok()?;
        self.origins.insert(character, origin.as_vec2());
        Some(())
    }
}
