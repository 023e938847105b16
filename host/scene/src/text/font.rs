//! A font's glyphs, each drawn into its texture when a text first needs it.

use std::cell::RefCell;
use std::rc::Rc;

use ab_glyph::{Font as _, FontArc, ScaleFont};
use etagere::{AtlasAllocator, size2};
use footlight_compositor::Material;
use footlight_formats::font::{BitmapFont, FontDesc};
use footlight_formats::{FileRef, Location, Log, Result, paths, picture};
use footlight_gpu::{Format, Region, Texture, TextureDesc};
use glam::{UVec2, Vec2, Vec4};
use hashbrown::HashMap;
use ustr::Ustr;

use super::paint::{self, Field};
use crate::assets::Assets;
use crate::glyphs::em_scale;

/// What Defold draws for a character that a font lacks.
const FALLBACK: char = '~';
/// The texture of a font with all its characters has room for about this many.
const MOST_GLYPHS: usize = 2048;

pub struct Font {
    pub path: Ustr,
    /// Above and below the baseline.
    pub ascent: f32,
    pub descent: f32,
    pub(crate) desc: FontDesc,
    pub(crate) material: Rc<Material>,
    /// With v = 0 at the top.
    pub(crate) texture: Rc<Texture>,
    pub(super) sheet_size: Vec2,
    glyphs: RefCell<HashMap<char, Option<Glyph>>>,
    /// A BMFont has none.
    outlines: Option<(Rc<FontArc>, RefCell<AtlasAllocator>)>,
    /// Those that a script has added for the characters that it lacks, each with its path.
    fallbacks: RefCell<Vec<(Ustr, Rc<FontArc>)>>,
    log: Rc<Log>,
}

/// In pixels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Glyph {
    pub advance: f32,
    /// From the pen to its top left, with y up.
    pub bearing: Vec2,
    pub origin: Vec2,
    pub size: Vec2,
}

impl Font {
    pub(crate) fn load(assets: &mut Assets, file: FileRef) -> Result<Self> {
        let mut desc = FontDesc::read(&assets.files.message(file)?)?;
        let (mut glyphs, mut outlines) = (HashMap::new(), None);
        let (ascent, descent, texture) = if paths::extension(&desc.typeface.path) == "fnt" {
            let bitmap = BitmapFont::parse(desc.typeface, &assets.files.text(desc.typeface)?)?;
            for glyph in &bitmap.glyphs {
                let (bearing, origin, size) = (glyph.bearing.as_vec2(), glyph.origin.as_vec2(), glyph.size.as_vec2());
                glyphs.insert(glyph.character, Some(Glyph { advance: glyph.advance as f32, bearing, origin, size }));
            }
            let most = |length: fn(&Glyph) -> f32| glyphs.values().flatten().map(length).fold(0.0, f32::max);
            (desc.is_layered, desc.is_distance_field) = (false, false);
            let texture = load_page(assets, desc.typeface, &bitmap.page)?;
            (most(|glyph| glyph.bearing.y), most(|glyph| glyph.size.y - glyph.bearing.y), texture)
        } else {
            desc.characters.take_if(|_| desc.is_distance_field && assets.settings.flag("font.runtime_generation"));
            let typeface = assets.typeface(Some(desc.typeface), false)?;
            let scaled = typeface.as_scaled(em_scale(&*typeface, desc.size));
            let count = desc.characters.as_ref().map_or(typeface.glyph_count(), Vec::len).min(MOST_GLYPHS);
            let side = ((count as f32).sqrt() + 2.0) * (scaled.height() + 2.0 * paint::padding(&desc) as f32);
            let side = (side as u32).min(assets.capabilities.max_texture_size.min(8192));
            let metrics = (scaled.ascent().ceil(), (-scaled.descent()).ceil());
            outlines = Some((typeface, AtlasAllocator::new(size2(side as i32, side as i32)).into()));
            (metrics.0, metrics.1, assets.new_texture(assets.sampled(Format::Rgb, side, side), Vec::new())?)
        };
        let [width, height, _] = texture.desc().size;
        Ok(Self {
            path: file.path,
            ascent,
            descent,
            material: assets.material(desc.material)?,
            desc,
            texture,
            sheet_size: UVec2::new(width, height).as_vec2(),
            glyphs: glyphs.into(),
            outlines,
            fallbacks: RefCell::default(),
            log: assets.log.clone(),
        })
    }

    pub fn add_typeface(&self, assets: &mut Assets, path: Ustr) -> Result<()> {
        self.fallbacks.borrow_mut().push((path, assets.typeface(Some(path.as_str().into()), false)?));
        self.glyphs.borrow_mut().retain(|_, glyph| glyph.is_some());
        Ok(())
    }

    /// The glyphs that it has given stay.
    pub fn remove_typeface(&self, path: Ustr) {
        self.fallbacks.borrow_mut().retain(|(known, _)| *known != path);
    }

    pub(super) fn line_height(&self) -> f32 {
        self.ascent + self.descent
    }

    /// The values at the face's edge and the outline's, half a pixel's worth, and the value at the shadow's edge.
    pub(super) fn distance_parameters(&self, scale: f32) -> Vec4 {
        let (face, shadow, blur) = (Field::of_face(&self.desc), Field::of_shadow(&self.desc), self.desc.shadow_blur);
        let smoothing = face.value_at(0.0) - face.value_at(1.0 / scale.max(1e-6));
        let shadow_edge = if blur > 0 { shadow.value_at(blur as f32) } else { 1.0 };
        Vec4::new(face.value_at(0.0), face.value_at(self.desc.outline_width), smoothing, shadow_edge)
    }

    pub(super) fn glyph(&self, character: char) -> Option<Glyph> {
        let find = |character| *self.glyphs.borrow_mut().entry(character).or_insert_with(|| self.draw(character));
        if character.is_control() || character == super::ZERO_WIDTH_SPACE {
            return None;
        }
        find(character).or_else(|| find(FALLBACK))
    }

    fn draw(&self, character: char) -> Option<Glyph> {
        let ((own, allocator), fallbacks) = (self.outlines.as_ref()?, self.fallbacks.borrow());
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
            self.log
                .report(Location::new(self.path, 0).error("the texts use more glyphs than the font's texture holds"));
            return None;
        };
        let origin = UVec2::new(room.rectangle.min.x as u32, room.rectangle.min.y as u32);
        let region = Region { level: 0, origin: origin.extend(0).into(), size: painted.size.extend(1).into() };
        self.texture.write(region, &painted.texels).ok()?;
        Some(Glyph { advance, bearing: painted.bearing, origin: origin.as_vec2(), size: painted.size.as_vec2() })
    }
}

/// Like Defold, this looks for the picture beside the `.fnt`, whatever folder that names.
fn load_page(assets: &Assets, fnt: FileRef, page: &str) -> Result<Rc<Texture>> {
    let path = paths::resolve(&fnt.path, page.rsplit(['/', '\\']).next().unwrap_or(page)).unwrap_or_default();
    let mut image = picture::load(&assets.files, FileRef::new(&path, Some(Location::new(fnt.path, 0))))?;
    picture::premultiply(&mut image);
    let desc: TextureDesc = assets.sampled(Format::Rgba, image.width(), image.height());
    assets.new_texture(desc, image.into_raw())
}
