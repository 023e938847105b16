//! One glyph's texels: its face in red, its outline in green and its shadow in blue.

use std::f32::consts::SQRT_2;

use ab_glyph::{Font, FontArc, GlyphId, point};
use footlight_formats::font::FontDesc;
use glam::{UVec2, Vec2};

use super::coverage::{Coverage, em_scale};

pub(super) struct Painted {
    /// The bearing runs from the pen to the glyph's top left, with y up.
    pub bearing: Vec2,
    pub size: UVec2,
    pub texels: Vec<u8>,
}

/// How a distance becomes a texel's value, which is 0.75 on the edge and falls by 0.25 over the spread.
pub(super) struct DistanceField {
    spread: f32,
}

impl DistanceField {
    pub fn of_face(desc: &FontDesc) -> Self {
        Self { spread: SQRT_2 + desc.outline_width }
    }

    pub fn of_shadow(desc: &FontDesc) -> Self {
        Self { spread: SQRT_2 + desc.shadow_blur as f32 }
    }

    pub fn value_at(&self, pixels_outside: f32) -> f32 {
        0.75 - 0.25 * pixels_outside / self.spread
    }
}

/// The empty pixels around each glyph.
pub(super) fn padding(desc: &FontDesc) -> u32 {
    desc.outline_width.ceil() as u32 + desc.shadow_blur + if desc.is_distance_field { 3 } else { 1 }
}

/// Rasterises a glyph, or returns `None` for one that draws nothing.
pub(super) fn glyph(typeface: &FontArc, id: GlyphId, desc: &FontDesc) -> Option<Painted> {
    let bounds = typeface.outline_glyph(id.with_scale(em_scale(typeface, desc.size)))?.px_bounds();
    let corner = Vec2::new(bounds.min.x, bounds.min.y) - padding(desc) as f32;
    let size =
        Vec2::new(bounds.width(), bounds.height()).min(Vec2::splat(4.0 * desc.size)).as_uvec2() + 2 * padding(desc);
    // A field is seen magnified, so it is measured on a finer grid. An odd one has a point on each pixel's centre.
    let supersampling = if desc.is_distance_field && size.max_element() <= 256 { 3 } else { 1 };
    let mut face = Coverage::new(size.x * supersampling, size.y * supersampling);
    let pen = -corner * supersampling as f32;
    face.draw(
        typeface,
        id.with_scale_and_position(em_scale(typeface, desc.size * supersampling as f32), point(pen.x, pen.y)),
    );

    let pixels =
        (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y) * supersampling + supersampling / 2));
    let fractions: Vec<[f32; 3]> = if desc.is_distance_field {
        let distances = face.distances();
        let values = |distance: f32| {
            let shadow = DistanceField::of_shadow(desc).value_at(distance - desc.outline_width);
            [DistanceField::of_face(desc).value_at(distance), 0.0, shadow]
        };
        pixels.map(|at| values(distances[(at.y * face.width + at.x) as usize] / supersampling as f32)).collect()
    } else {
        let outline = face.widened(if desc.alphas[1] > 0.0 { desc.outline_width } else { 0.0 });
        let shadow = (0..desc.shadow_blur).fold(outline.clone(), |shadow, _| shadow.blurred());
        let sharpen = |fraction: f32| if desc.antialias { fraction } else { fraction.round() };
        let values = |x, y| {
            [sharpen(face.at(x, y)), sharpen(outline.at(x, y)) * f32::from(desc.outline_width > 0.0), shadow.at(x, y)]
        };
        pixels.map(|at| values(at.x as i32, at.y as i32)).collect()
    };
    let texels = fractions.into_iter().flatten().map(|fraction| (fraction * 255.0).round() as u8).collect();
    Some(Painted { bearing: corner.with_y(-corner.y), size, texels })
}
