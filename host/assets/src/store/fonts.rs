//! `.font` files.

use std::rc::Rc;

use ab_glyph::{Font as _, GlyphId};
use footlight_base::{FileRef, Location, Result, paths};
use footlight_formats::font::{BitmapFont, FontDesc};
use footlight_formats::picture;
use footlight_gpu::{Format, Texture, TextureDesc};

use super::Assets;
use crate::text::{Font, Outlines};

impl Assets {
    pub fn font(&mut self, file: FileRef) -> Result<Rc<Font>> {
        self.cached(|assets| &mut assets.fonts, file, |assets| assets.load_font(file).map(Rc::new))
    }

    fn load_font(&mut self, file: FileRef) -> Result<Font> {
        let mut desc = FontDesc::read(&self.files.message(file)?)?;
        if paths::extension(&desc.typeface.path) == "fnt" {
            let bitmap = BitmapFont::parse(desc.typeface, &self.files.text(desc.typeface)?)?;
            let texture = load_page(self, desc.typeface, &bitmap.page)?;
            let material = self.material(desc.material)?;
            return Ok(Font::from_bitmap(file.path, desc, material, &bitmap, texture, self.log.clone()));
        }
        if desc.is_distance_field && self.settings.flag("font.runtime_generation") {
            desc.characters = None;
        }
        let typeface = self.typeface(Some(desc.typeface), false)?;
        if (0..typeface.glyph_count()).all(|id| typeface.outline(GlyphId(id as u16)).is_none()) {
            return Err(desc
                .typeface
                .invalid("this typeface cannot be drawn: it has no outlines, as one of bitmaps or emoji may not"));
        }
        let max_side = self.capabilities.max_texture_size.min(8192);
        let side = Font::texture_side(&desc, &typeface).clamp(1, max_side);
        let texture = self.new_texture(self.sampled(Format::Rgb, side, side), Vec::new())?;
        let material = self.material(desc.material)?;
        let outlines = Outlines { typeface, max_side, limits: self.files.limits };
        Ok(Font::from_outlines(file.path, desc, material, outlines, texture, self.log.clone()))
    }
}

/// Loads a BMFont's image. Like Defold, it looks beside the `.fnt`, whatever folder that names.
fn load_page(assets: &Assets, fnt: FileRef, page: &str) -> Result<Rc<Texture>> {
    let path = paths::resolve(&fnt.path, page.rsplit(['/', '\\']).next().unwrap_or(page)).unwrap_or_default();
    let mut image = picture::load(&assets.files, FileRef::new(&path, Some(Location::new(fnt.path, 0))))?;
    picture::premultiply(&mut image);
    let desc: TextureDesc = assets.sampled(Format::Rgba, image.width(), image.height());
    assets.new_texture(desc, image.into_raw())
}
