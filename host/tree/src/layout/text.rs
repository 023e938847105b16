//! `text`: a string drawn into a texture at the window's resolution, with a cell of the mesh for each glyph.

use std::rc::Rc;

use ab_glyph::{Font, FontArc, Glyph, PxScaleFont, ScaleFont, point};
use footlight_assets::{Coverage, em_scale};
use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::{BuiltinUniform, GlyphCell, Glyphs, Layout, Mesh, Pieces, Render, Style};
use glam::{Mat4, Vec2, Vec3, Vec4};
use image::{Rgba, RgbaImage};

use super::shading::quad;
use super::{LayoutContext, text_shader};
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
    let mut cells = Vec::new();
    let last_row = lines.len() - 1;
    for (row, line) in lines.into_iter().enumerate() {
        let indent = ((size.x - line.width) * node.number("textalign").unwrap_or(0.0)).round();
        let origin = Vec2::new(indent, row as f32 * line_height + font.ascent().round()) + margin;
        // The cells tile the texture, so that they hold all of an outline.
        let edge = |row: usize| {
            if row == 0 {
                0.0
            } else if row > last_row {
                padded.y
            } else {
                margin + row as f32 * line_height
            }
        };
        let mut left = 0.0;
        for (index, glyph) in line.glyphs.iter().enumerate() {
            let right = line.glyphs.get(index + 1).map_or(padded.x, |next| (origin.x + next.position.x).max(left));
            let center = origin + Vec2::X * (glyph.position.x + font.h_advance(glyph.id) / 2.0);
            cells.push(Cell { corners: [Vec2::new(left, edge(row)), Vec2::new(right, edge(row + 1))], center });
            left = right;
            coverage.draw(font.font, Glyph { position: point(glyph.position.x + origin.x, origin.y), ..glyph.clone() });
        }
        if line.glyphs.is_empty() {
            cells.push(Cell { corners: [Vec2::Y * edge(row), padded.with_y(edge(row + 1))], center: origin });
        }
    }

    let sheet =
        Sheet { cells, size: padded, ascent: font.ascent(), descent: -font.descent(), max_depth: passes.len() - 1 };
    let cps = node.number("slow_cps").filter(|&cps| cps > 0.0);
    let shader = node.text("textshader").or(cps.map(|_| "typewriter".to_owned()));
    let mut style = Style::default();
    style.uniforms.set(BuiltinUniform::TEXT_START.into(), *node.0.cache.shown_at.get_or_init(|| context.time as f32));
    style.uniforms.set("u_text_slow_duration".into(), cps.map_or(0.0, f32::recip));
    let mut render = Render::default();
    // A text shader works in the window's pixels, and on each outline by itself.
    let (groups, unit) = if shader.is_some() { (passes.chunks(1), 1.0) } else { (passes.chunks(passes.len()), scale) };
    for (depth, group) in groups.rev().enumerate().rev() {
        let texture = context.assets.tree_texture(paint(&coverage, group))?;
        let mut model = quad(padded / unit, [2; 2], &["renpy.texture"], vec![texture.into()]);
        let pass = &group[group.len() - 1];
        model.mesh = model.mesh.showing(Pieces::Text(sheet.mesh(unit, depth, pass.width)));
        let own = Rc::make_mut(&mut model.style);
        own.properties.pixel_perfect = Some(true);
        own.uniforms.set("u_text_offset".into(), pass.offset);
        render.children.push((Vec2::splat(-margin / scale), model.into()));
    }
    if let Some(shader) = shader {
        text_shader::apply(&shader, &mut style, size / scale, context)?;
        style.uniforms.set("u_text_to_drawable".into(), scale);
        style.uniforms.set("u_text_to_virtual".into(), scale.recip());
        render.matrix = Some(Mat4::from_scale(Vec3::new(scale.recip(), scale.recip(), 1.0)));
    }
    render.style = Some(style.into());
    Ok(LayoutResult { models: render.children.len(), node: render.into(), size: size / scale })
}

/// A glyph's share of the texture, and the middle of its baseline.
struct Cell {
    corners: [Vec2; 2],
    center: Vec2,
}

/// A text's texture, cut into its glyphs. Lengths are in the window's pixels.
struct Sheet {
    cells: Vec<Cell>,
    size: Vec2,
    ascent: f32,
    descent: f32,
    max_depth: usize,
}

impl Sheet {
    /// The mesh has `unit` pixels to each of its units.
    fn mesh(&self, unit: f32, depth: usize, outline: f32) -> Rc<Mesh> {
        let corners = self
            .cells
            .iter()
            .flat_map(|Cell { corners: [low, high], .. }| [*low, low.with_y(high.y), *high, high.with_y(low.y)]);
        let vertices =
            corners.flat_map(|at| [at.x / unit, at.y / unit, 0.0, at.x / self.size.x, at.y / self.size.y]).collect();
        let describe =
            |(cell, index): (&Cell, u32)| GlyphCell { index, center: cell.center / unit, depth: depth as f32, outline };
        let glyphs = Glyphs {
            size: self.size / unit,
            ascent: self.ascent / unit,
            descent: self.descent / unit,
            max_depth: self.max_depth as f32,
            cells: self.cells.iter().zip(0..).map(describe).collect(),
            ..Glyphs::default()
        };
        Mesh::quads(Layout::new([("position", 3), ("texcoord0", 2)]).into(), vertices)
            .showing(Pieces::Glyphs(glyphs.into()))
    }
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
