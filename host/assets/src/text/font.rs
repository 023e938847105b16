//! A font's glyphs, each drawn into its texture when a text first needs it.

use std::cell::RefCell;
use std::rc::Rc;

use ab_glyph::{Font as _, FontArc, ScaleFont};
use etagere::{AtlasAllocator, size2};
use footlight_base::{Code, Diagnostic, Location, Log};
use footlight_compositor::Material;
use footlight_formats::font::{BitmapFont, FontDesc};
use footlight_gpu::{Region, Texture};
use glam::{UVec2, Vec2, Vec4};
use hashbrown::HashMap;
use ustr::Ustr;

use super::coverage::em_scale;
use super::paint;
use super::paint::DistanceField;

/// Defold draws this for a character that a font lacks.
const FALLBACK: char = '~';
/// The texture of a font with all its characters has room for about this many.
const MAX_GLYPHS: usize = 2048;

pub struct Font {
    pub path: Ustr,
    /// These are the font's reach above and below the baseline.
    pub ascent: f32,
    pub descent: f32,
    pub desc: FontDesc,
    pub material: Rc<Material>,
    /// The texture has v = 0 at the top.
    pub texture: Rc<Texture>,

    /// Whether every glyph has one advance, which changes how Defold measures a line.
    pub(super) is_monospaced: bool,
    glyphs: RefCell<HashMap<char, Option<Glyph>>>,
    /// A BMFont has none.
    outlines: Option<(Rc<FontArc>, RefCell<AtlasAllocator>)>,
    /// A script has added these typefaces, each with its path, for the characters that the font lacks.
    fallbacks: RefCell<Vec<(Ustr, Rc<FontArc>)>>,
    log: Rc<Log>,
}

/// A glyph's metrics, in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Glyph {
    pub advance: f32,
    /// The bearing runs from the pen to the glyph's top left, with y up.
    pub bearing: Vec2,
    pub origin: Vec2,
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
        let mut glyphs = HashMap::new();
        for glyph in &bitmap.glyphs {
            let [bearing, origin, size] = [glyph.bearing.as_vec2(), glyph.origin.as_vec2(), glyph.size.as_vec2()];
            glyphs.insert(
                glyph.character,
                Some(Glyph { advance: glyph.advance as f32, bearing, origin, size, right_edge: bearing.x + size.x }),
            );
        }
        let largest = |length: fn(&Glyph) -> f32| glyphs.values().flatten().map(length).fold(0.0, f32::max);
        Self {
            path,
            ascent: largest(|glyph| glyph.bearing.y),
            descent: largest(|glyph| glyph.size.y - glyph.bearing.y),
            desc: FontDesc { is_layered: false, is_distance_field: false, ..desc },
            material,
            texture,
            is_monospaced: are_all_equal(bitmap.glyphs.iter().map(|glyph| glyph.advance as f32)),
            glyphs: glyphs.into(),
            outlines: None,
            fallbacks: RefCell::default(),
            log,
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
        typeface: Rc<FontArc>,
        texture: Rc<Texture>,
        log: Rc<Log>,
    ) -> Self {
        let scaled = typeface.as_scaled(em_scale(&*typeface, desc.size));
        let [width, height, _] = texture.desc().size;
        let characters = desc.characters.clone().unwrap_or_else(|| (' '..='~').collect());
        let ids = characters.into_iter().map(|character| typeface.glyph_id(character)).filter(|id| id.0 != 0);
        Self {
            path,
            is_monospaced: are_all_equal(ids.map(|id| scaled.h_advance(id).round())),
            ascent: scaled.ascent().ceil(),
            descent: (-scaled.descent()).ceil(),
            desc,
            material,
            texture,
            glyphs: RefCell::default(),
            outlines: Some((typeface, AtlasAllocator::new(size2(width as i32, height as i32)).into())),
            fallbacks: RefCell::default(),
            log,
        }
    }

    pub(super) fn sheet_size(&self) -> Vec2 {
        let [width, height, _] = self.texture.desc().size;
        UVec2::new(width, height).as_vec2()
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
        let find = |character| *self.glyphs.borrow_mut().entry(character).or_insert_with(|| self.draw(character));
        if matches!(character, '\n' | '\r') || character == super::ZERO_WIDTH_SPACE {
            return None;
        }
        find(character).or_else(|| find(FALLBACK))
    }

    fn draw(&self, character: char) -> Option<Glyph> {
        let (own, allocator) = self.outlines.as_ref()?;
        let fallbacks = self.fallbacks.borrow();
        let is_listed = self.desc.characters.as_ref().is_none_or(|listed| listed.contains(&character));
        let typefaces = is_listed.then_some(own).into_iter().chain(fallbacks.iter().map(|(_, typeface)| typeface));
        let (typeface, id) =
            typefaces.map(|typeface| (typeface, typeface.glyph_id(character))).find(|(_, id)| id.0 != 0)?;
        let advance = typeface.as_scaled(em_scale(&**typeface, self.desc.size)).h_advance(id).round();
        let Some(painted) = paint::glyph(typeface, id, &self.desc) else {
            return Some(Glyph { advance, ..Glyph::default() });
        };
        let Some(room) = allocator.borrow_mut().allocate(size2(painted.size.x as i32 + 1, painted.size.y as i32 + 1))
        else {
            self.log.report(Diagnostic::at(
                Location::new(self.path, 0),
                Code::TooLarge,
                "the texts use more glyphs than the font's texture holds",
            ));
            return None;
        };
        let origin = UVec2::new(room.rectangle.min.x as u32, room.rectangle.min.y as u32);
        let region = Region { level: 0, origin: origin.extend(0).into(), size: painted.size.extend(1).into() };
        self.texture.write(region, &painted.texels).ok()?;
        // Defold puts the padded picture at the left bearing, which moves the ink to the right.
        let bearing = painted.bearing + Vec2::X * self.padding();
        let ink_end = painted.bearing.x + (painted.size.x - paint::padding(&self.desc)) as f32;
        Some(Glyph {
            advance,
            bearing,
            origin: origin.as_vec2(),
            size: painted.size.as_vec2(),
            right_edge: ink_end + 2.0 * self.padding(),
        })
    }
}

fn are_all_equal(mut advances: impl Iterator<Item = f32>) -> bool {
    let first = advances.next();
    let mut rest = advances.peekable();
    rest.peek().is_some() && rest.all(|advance| Some(advance) == first)
}
