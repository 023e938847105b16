//! A font's glyphs, each drawn into its texture when a text first needs it.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use ab_glyph::{Font as _, FontArc, GlyphId, ScaleFont};
use footlight_base::{Code, Diagnostic, Limit, Limits, Location, Log, Result};
use footlight_compositor::Material;
use footlight_formats::font::{BitmapFont, FontDesc};
use footlight_gpu::{Texture, TextureDesc};
use glam::{Vec2, Vec4};
use hashbrown::HashMap;
use ustr::Ustr;

use super::coverage::em_scale;
use super::paint::{self, DistanceField, Painted};
use super::sheet::Sheet;

/// Defold draws this for a character that a font lacks.
const FALLBACK: char = '~';
/// Each sheet of a font with all its characters has room for about this many.
const MAX_GLYPHS: usize = 2048;

pub struct Font {
    pub path: Ustr,
    /// These are the font's reach above and below the baseline.
    pub ascent: f32,
    pub descent: f32,
    pub desc: FontDesc,
    pub material: Rc<Material>,
    sheet: RefCell<Sheet>,
    /// Whether every glyph has one advance, which changes how Defold measures a line.
    pub(super) is_monospaced: bool,
    glyphs: RefCell<HashMap<char, Option<Glyph>>>,
    /// A BMFont has none.
    outlines: Option<Outlines>,
    /// A script has added these typefaces, each with its path, for the characters that the font lacks.
    fallbacks: RefCell<Vec<(Ustr, Rc<FontArc>)>>,
    log: Rc<Log>,
    /// A text in a language that the font lacks would otherwise have a warning for each character.
    has_warned: Cell<bool>,
}

/// A typeface, and how large a sheet of its glyphs may be.
pub(crate) struct Outlines {
    pub typeface: Rc<FontArc>,
    pub max_side: u32,
    pub limits: Limits,
}

/// A glyph's metrics, in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Glyph {
    /// The glyph is that of this character, which may be the fallback.
    pub character: char,
    pub advance: f32,
    /// The bearing runs from the pen to the glyph's top left, with y up.
    pub bearing: Vec2,
    pub size: Vec2,
    /// Defold's picture of the glyph ends this far from the pen.
    pub right_edge: f32,
}

impl Font {
    /// Makes a font from a BMFont, whose glyphs are all in `texture` already.
    pub(crate) fn from_bitmap(
        path: Ustr,
        desc: FontDesc,
        material: Rc<Material>,
        bitmap: &BitmapFont,
        texture: Rc<Texture>,
        log: Rc<Log>,
    ) -> Self {
        let (mut glyphs, mut sheet) = (HashMap::new(), Sheet::new(texture));
        for glyph in &bitmap.glyphs {
            let (character, bearing, size) = (glyph.character, glyph.bearing.as_vec2(), glyph.size.as_vec2());
            let (advance, right_edge) = (glyph.advance as f32, bearing.x + size.x);
            glyphs.insert(character, Some(Glyph { character, advance, bearing, size, right_edge }));
            sheet.origins.insert(character, glyph.origin.as_vec2());
        }
        let largest = |length: fn(&Glyph) -> f32| glyphs.values().flatten().map(length).fold(0.0, f32::max);
        Self {
            path,
            ascent: largest(|glyph| glyph.bearing.y),
            descent: largest(|glyph| glyph.size.y - glyph.bearing.y),
            desc: FontDesc { is_layered: false, is_distance_field: false, ..desc },
            material,
            sheet: sheet.into(),
            is_monospaced: are_all_equal(bitmap.glyphs.iter().map(|glyph| glyph.advance as f32)),
            glyphs: glyphs.into(),
            outlines: None,
            fallbacks: RefCell::default(),
            log,
            has_warned: Cell::new(false),
        }
    }

    /// Returns the side of a square texture that has room for a typeface's glyphs.
    pub(crate) fn texture_side(desc: &FontDesc, typeface: &FontArc) -> u32 {
        let height = typeface.as_scaled(em_scale(typeface, desc.size)).height();
        let count = desc.characters.as_ref().map_or(typeface.glyph_count().min(MAX_GLYPHS), Vec::len);
        // The packer rounds each shelf's height up, which tells only in a large font.
        let slack = if count > MAX_GLYPHS { 1.5 } else { 1.0 };
        (((count as f32).sqrt() + 2.0) * slack * (height + 2.0 * paint::padding(desc) as f32)) as u32
    }

    /// Makes a font that draws a typeface's glyphs into the blank `texture` as they are needed.
    pub(crate) fn from_outlines(
        path: Ustr,
        desc: FontDesc,
        material: Rc<Material>,
        outlines: Outlines,
        texture: Rc<Texture>,
        log: Rc<Log>,
    ) -> Self {
        let typeface = outlines.typeface.clone();
        let scaled = typeface.as_scaled(em_scale(&*typeface, desc.size));
        let characters = desc.characters.clone().unwrap_or_else(|| (' '..='~').collect());
        let ids = characters.into_iter().map(|character| typeface.glyph_id(character)).filter(|id| id.0 != 0);
        Self {
            path,
            is_monospaced: are_all_equal(ids.map(|id| scaled.h_advance(id).round())),
            ascent: scaled.ascent().ceil(),
            descent: (-scaled.descent()).ceil(),
            desc,
            material,
            sheet: Sheet::new(texture).into(),
            glyphs: RefCell::default(),
            outlines: Some(outlines),
            fallbacks: RefCell::default(),
            log,
            has_warned: Cell::new(false),
        }
    }

    /// Returns the texture of the latest text. The next may have another.
    pub fn texture(&self) -> Rc<Texture> {
        self.sheet.borrow().texture.clone()
    }

    /// Adds a typeface for the characters that the font lacks.
    pub fn add_typeface(&self, path: Ustr, typeface: Rc<FontArc>) {
        self.fallbacks.borrow_mut().push((path, typeface));
        self.glyphs.borrow_mut().retain(|_, glyph| glyph.is_some());
    }

    /// The glyphs that it has given stay.
    pub fn remove_typeface(&self, path: Ustr) {
        self.fallbacks.borrow_mut().retain(|(known, _)| *known != path);
    }

    pub(super) fn line_height(&self) -> f32 {
        self.ascent + self.descent
    }

    /// Returns the pixels that Defold's build puts on each side of a glyph.
    pub(super) fn padding(&self) -> f32 {
        let FontDesc { outline_width, shadow_blur, .. } = self.desc;
        match self.outlines {
            Some(_) if self.desc.is_distance_field => outline_width.trunc() + shadow_blur as f32 + 1.0,
            Some(_) if self.desc.antialias => outline_width.trunc() + shadow_blur.min(4) as f32,
            _ => 0.0,
        }
    }

    /// Lists the typefaces that scripts have added.
    pub fn added_typefaces(&self) -> Vec<Ustr> {
        self.fallbacks.borrow().iter().map(|(path, _)| *path).collect()
    }

    /// The values at the face's edge and the outline's, half a pixel's worth, and the value at the shadow's edge.
    pub(super) fn distance_parameters(&self, scale: f32) -> Vec4 {
        let face = DistanceField::of_face(&self.desc);
        let shadow = DistanceField::of_shadow(&self.desc);
        let blur = self.desc.shadow_blur;
        let smoothing = face.value_at(0.0) - face.value_at(1.0 / scale.max(1e-6));
        let shadow_edge = if blur > 0 { shadow.value_at(blur as f32) } else { 1.0 };
        Vec4::new(face.value_at(0.0), face.value_at(self.desc.outline_width), smoothing, shadow_edge)
    }

    pub(super) fn glyph(&self, character: char) -> Option<Glyph> {
        let find = |character| *self.glyphs.borrow_mut().entry(character).or_insert_with(|| self.measure(character));
        if matches!(character, '\n' | '\r') || character == super::ZERO_WIDTH_SPACE {
            return None;
        }
        find(character).or_else(|| find(FALLBACK))
    }

    /// Returns a sheet that has every glyph of a text, unless an error has been logged.
    pub(super) fn sheet_for(&self, text: &str) -> Ref<'_, Sheet> {
        let is_missing = |&character: &char| {
            let is_blank = character.is_whitespace() || character.is_control() || character == super::ZERO_WIDTH_SPACE;
            !is_blank && self.glyph(character).is_none_or(|glyph| glyph.character != character)
        };
        if let Some(character) = text.chars().find(is_missing).filter(|_| !self.has_warned.replace(true)) {
            let code = u32::from(character);
            let message = format!(
                "{} cannot draw \"{character}\" (U+{code:04X}): the .font must list it in `characters` or set `all_chars`, \
                 and its typeface must have an outline for it",
                self.path
            );
            self.log.warn(Code::MissingCharacter, message, Some(Location::new(self.path, 0)));
        }
        let mut side = self.sheet.borrow().size().x;
        while !self.fill_sheet(text) {
            if let Err(error) = self.start_sheet(side) {
                self.log.report(error.or_at(Some(Location::new(self.path, 0))));
                break;
            }
            side *= 2;
        }
        self.sheet.borrow()
    }

    /// Returns false if the sheet has no room for one of the text's glyphs.
    fn fill_sheet(&self, text: &str) -> bool {
        let mut glyphs = text.chars().filter_map(|character| self.glyph(character)).filter(|glyph| glyph.size.x > 0.0);
        glyphs.all(|Glyph { character, .. }| {
            let sheet = &mut *self.sheet.borrow_mut();
            let painted = || self.paint(character).and_then(|(_, painted)| painted);
            sheet.origins.contains_key(&character)
                || painted().is_none_or(|painted| sheet.add(character, &painted).is_some())
        })
    }

    fn start_sheet(&self, side: u32) -> Result<()> {
        let Some(Outlines { max_side, limits, .. }) =
            self.outlines.as_ref().filter(|outlines| side < 2 * outlines.max_side)
        else {
            return Err(Diagnostic::new(Code::TooLarge, "one text has more glyphs than the largest texture holds"));
        };
        let side = side.min(*max_side);
        let desc = TextureDesc { size: [side, side, 1], ..self.texture().desc() };
        let total = Texture::bytes_in_use() + desc.bytes();
        limits.check_bytes(Limit::TextureMib, total, "the memory of textures and render targets")?;
        self.sheet.replace(Sheet::new(Texture::new(desc)));
        Ok(())
    }

    /// Returns a character's advance, and its picture unless it is blank.
    fn paint(&self, character: char) -> Option<(f32, Option<Painted>)> {
        let own = &self.outlines.as_ref()?.typeface;
        let fallbacks = self.fallbacks.borrow();
        let is_listed = self.desc.characters.as_ref().is_none_or(|listed| listed.binary_search(&character).is_ok());
        let typefaces = is_listed.then_some(own).into_iter().chain(fallbacks.iter().map(|(_, typeface)| typeface));
        // An emoji may be only a picture, which Defold does not draw either.
        let is_outlined = |(typeface, id): &(&Rc<FontArc>, GlyphId)| {
            id.0 != 0 && (typeface.outline(*id).is_some() || typeface.glyph_raster_image2(*id, u16::MAX).is_none())
        };
        let (typeface, id) = typefaces.map(|typeface| (typeface, typeface.glyph_id(character))).find(is_outlined)?;
        let advance = typeface.as_scaled(em_scale(&**typeface, self.desc.size)).h_advance(id).round();
        Some((advance, paint::glyph(typeface, id, &self.desc)))
    }

    fn measure(&self, character: char) -> Option<Glyph> {
        let (advance, painted) = self.paint(character)?;
        let Some(painted) = painted else { return Some(Glyph { character, advance, ..Glyph::default() }) };
        // What is measured is soon drawn. With no room, it is painted again for the next sheet.
        self.sheet.borrow_mut().add(character, &painted);
        // Defold puts the padded picture at the left bearing, which moves the ink to the right.
        let bearing = painted.bearing + Vec2::X * self.padding();
        let ink_end = painted.bearing.x + (painted.size.x - paint::padding(&self.desc)) as f32;
        let right_edge = ink_end + 2.0 * self.padding();
        Some(Glyph { character, advance, bearing, size: painted.size.as_vec2(), right_edge })
    }
}

fn are_all_equal(mut advances: impl Iterator<Item = f32>) -> bool {
    let first = advances.next();
    let mut rest = advances.peekable();
    rest.peek().is_some() && rest.all(|advance| Some(advance) == first)
}
