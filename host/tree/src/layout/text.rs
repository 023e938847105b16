//! `text`: a string drawn into one texture, at the window's resolution.

use std::rc::Rc;

use ab_glyph::{Font, FontArc, Glyph, PxScaleFont, ScaleFont, point};
use footlight_assets::{Coverage, em_scale};
use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::Render;
use glam::{Vec2, Vec4};
use image::{Rgba, RgbaImage};

use super::LayoutContext;
use super::shading::quad;
use crate::node::{Displayable, LayoutResult, Prop};

const MAX_SIZE: f32 = 4096.0;

/// The glyphs, widened by `width` and moved by `offset`, in one colour. All in the window's pixels.
struct TextPass {
    width: f32,
    offset: Vec2,
    color: Vec4,
}

pub(super) fn lay_out(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let scale = context.scale.max_element();
    let font = context.assets.typeface(node.text("font").as_deref().map(Into::into), node.flag("bold", false))?;
    let font = font.as_scaled(em_scale(&*font, node.number("size").unwrap_or(22.0).max(1.0) * scale));
    let pixels = |name| node.number(name).map(|length| length * scale);
    let lines = wrap(
        &node.text("text").unwrap_or_default(),
        &font,
        pixels("kerning").unwrap_or(0.0),
        pixels("xmaximum").unwrap_or(area.x * scale),
    );
    let line_height = (font.height() + pixels("line_spacing").unwrap_or(0.0)).ceil().max(1.0);
    let size =
        Vec2::new(lines.iter().map(|line| line.width).fold(0.0, f32::max).ceil(), lines.len() as f32 * line_height);

    let passes = passes(node, scale);
    let margin = (passes.iter().map(|pass| pass.width + pass.offset.abs().max_element()).fold(0.0, f32::max)
        + font.height() / 8.0)
        .ceil();
    let padded = size + 2.0 * margin;
    if padded.max_element() > MAX_SIZE || !padded.is_finite() {
        return Err(Diagnostic::new(Code::TooLarge, format!("a text can be at most {MAX_SIZE} pixels wide and high")));
    }
    let mut coverage = Coverage::new(padded.x as u32, padded.y as u32);
    for (row, line) in lines.into_iter().enumerate() {
        let indent = ((size.x - line.width) * node.number("textalign").unwrap_or(0.0)).round();
        let origin = Vec2::new(indent, row as f32 * line_height + font.ascent().round()) + margin;
        for glyph in line.glyphs {
            coverage.draw(font.font, Glyph { position: point(glyph.position.x + origin.x, origin.y), ..glyph });
        }
    }
    let texture = context.assets.tree_texture(paint(&coverage, &passes))?;
    let mut model = quad(padded / scale, [2; 2], &["renpy.texture"], vec![texture.into()]);
    Rc::make_mut(&mut model.style).properties.pixel_perfect = Some(true);
    Ok(LayoutResult {
        node: Render::of(Vec2::splat(-margin / scale), model.into()).into(),
        size: size / scale,
        models: 1,
    })
}

#[derive(Default)]
struct Line {
    glyphs: Vec<Glyph>,
    /// The width leaves out the spaces at the line's end.
    width: f32,
}

/// Breaks between words. A word that is wider than `widest` has a line to itself.
fn wrap(text: &str, font: &PxScaleFont<&FontArc>, spacing: f32, widest: f32) -> Vec<Line> {
    let mut lines = Vec::new();
    for paragraph in text.split('\n') {
        let mut line = Line::default();
        let mut pen = 0.0;
        for word in paragraph.split_inclusive(' ') {
            let advance = |character| font.h_advance(font.glyph_id(character)) + spacing;
            if !line.glyphs.is_empty() && pen + word.trim_end().chars().map(advance).sum::<f32>() > widest {
                lines.push(std::mem::take(&mut line));
                pen = 0.0;
            }
            for character in word.chars() {
                let glyph = font.scaled_glyph(character);
                pen += line.glyphs.last().map_or(0.0, |previous| font.kern(previous.id, glyph.id));
                line.glyphs.push(Glyph { position: point(pen, 0.0), ..glyph });
                pen += advance(character);
                line.width = if character == ' ' { line.width } else { pen };
            }
        }
        lines.push(line);
    }
    lines
}

/// The outlines from back to front, and then the face.
fn passes(node: &Displayable, scale: f32) -> Vec<TextPass> {
    let outline = |outline: &Prop| {
        let length = |index| outline.items().get(index).and_then(Prop::number).unwrap_or(0.0) * scale;
        Some(TextPass {
            width: length(0).max(0.0),
            offset: Vec2::new(length(2), length(3)).round(),
            color: outline.items().get(1)?.color()?,
        })
    };
    let face = TextPass {
        width: 0.0,
        offset: Vec2::ZERO,
        color: node.prop("color").and_then(|prop| prop.color()).unwrap_or(Vec4::ONE),
    };
    node.items("outlines").iter().filter_map(outline).chain([face]).collect()
}

/// Paints the text with straight alpha.
fn paint(coverage: &Coverage, passes: &[TextPass]) -> RgbaImage {
    let layers: Vec<_> = passes.iter().map(|pass| (pass, coverage.widened(pass.width))).collect();
    RgbaImage::from_fn(coverage.width, coverage.height, |x, y| {
        let mixed = layers.iter().fold(Vec4::ZERO, |below, (pass, shape)| {
            let alpha = pass.color.w * shape.at(x as i32 - pass.offset.x as i32, y as i32 - pass.offset.y as i32);
            below.lerp(pass.color.with_w(1.0), alpha)
        });
        Rgba(
            ((mixed / mixed.w.max(f32::EPSILON)).with_w(mixed.w) * 255.0)
                .round()
                .to_array()
                .map(|channel| channel as u8),
        )
    })
}
