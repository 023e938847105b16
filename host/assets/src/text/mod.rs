//! The text of labels and GUI nodes: lines of glyphs, as vertices for Defold's font shaders.

mod coverage;
mod font;
mod paint;
mod sheet;

use std::rc::Rc;

pub use coverage::{Coverage, em_scale};
pub use font::Font;
pub(crate) use font::Outlines;
use footlight_compositor::{GlyphCell, Glyphs, Layout, Mesh, Pieces};
use footlight_formats::font::TextDesc;
use glam::{Vec2, Vec3, Vec4};

const ZERO_WIDTH_SPACE: char = '\u{200b}';
/// Reads move right by this many texels, so that a pixel exactly on a glyph's left edge never shows its neighbour.
const NUDGE: Vec2 = Vec2::new(1.0 / 1024.0, 0.0);

/// A string in a box.
pub struct Text<'a> {
    pub font: &'a Font,
    pub desc: &'a TextDesc,
    pub size: Vec2,
}

impl<'a> Text<'a> {
    /// The width and height that its lines take.
    pub fn measure(&self) -> Vec2 {
        self.extent(&self.lines())
    }

    /// `pivot` is the box's, and also aligns the lines in it. `scale` is the pixels to each of its units.
    ///
    /// The mesh is for the texture that [`Font::texture`] gives next.
    pub fn mesh(&self, pivot: Vec2, colors: [Vec4; 3], scale: f32) -> Rc<Mesh> {
        thread_local!(static LAYOUT: Rc<Layout> = Layout::new([
            ("position", 3), ("texcoord0", 2), ("face_color", 4), ("outline_color", 4), ("shadow_color", 4),
            ("sdf_params", 4), ("layer_mask", 3),
        ]).into());
        let font = self.font;
        let lines = self.lines();
        let sheet = font.sheet_for(&self.desc.text);
        let mut vertices = Vec::new();
        let colors = [0, 1, 2].map(|layer| colors[layer].with_w(colors[layer].w * font.desc.alphas[layer]));
        let shading: Vec<f32> =
            colors.into_iter().chain([font.distance_parameters(scale)]).flat_map(<[f32; 4]>::from).collect();
        let first_baseline = pivot.y * self.size.y + (1.0 - pivot.y) * self.extent(&lines).y - font.ascent;
        let max_depth = self.layers().count() - 1;
        let mut cells = Vec::new();
        for ((mask, offset), depth) in self.layers().zip((0..=max_depth).rev()) {
            let mut index = 0;
            for (row, line) in lines.iter().enumerate() {
                let in_box =
                    Vec2::new(pivot.x * (self.size.x - self.width(line)), first_baseline - row as f32 * self.leading());
                let mut pen = in_box - pivot * self.size + offset;
                if font.is_monospaced {
                    pen.x -= font.padding() / 2.0;
                }
                for glyph in line.chars().filter_map(|character| font.glyph(character)) {
                    if let Some(&origin) = sheet.origins.get(&glyph.character).filter(|_| glyph.size.x > 0.0) {
                        for corner in [Vec2::Y, Vec2::ONE, Vec2::X, Vec2::ZERO] {
                            let position = pen + glyph.bearing + corner * glyph.size * Vec2::new(1.0, -1.0);
                            let uv = (origin + NUDGE + corner * glyph.size) / sheet.size().as_vec2();
                            vertices.extend([position.x, position.y, 0.0, uv.x, uv.y]);
                            vertices.extend(shading.iter().chain(mask.as_ref()));
                        }
                        let outline = if mask == Vec3::Y { font.desc.outline_width } else { 0.0 };
                        cells.push(GlyphCell {
                            index,
                            center: pen + Vec2::X * glyph.advance / 2.0,
                            depth: depth as f32,
                            outline,
                        });
                    }
                    index += 1;
                    pen.x += glyph.advance + self.tracking();
                }
            }
        }
        let size = self.extent(&lines);
        let Font { ascent, descent, .. } = *font;
        let glyphs = Glyphs {
            top_left: (Vec2::Y - pivot) * size,
            size,
            is_y_up: true,
            ascent,
            descent,
            max_depth: max_depth as f32,
            cells,
        };
        Mesh::quads(LAYOUT.with(Rc::clone), vertices).showing(Pieces::Glyphs(glyphs.into()))
    }

    /// Lists the layers from back to front: a mask of face, outline and shadow, and an offset.
    fn layers(&self) -> impl Iterator<Item = (Vec3, Vec2)> {
        let desc = &self.font.desc;
        let [_, has_outline, has_shadow] = desc.alphas.map(|alpha| desc.is_layered && alpha > 0.0);
        let shadow = has_shadow.then_some((Vec3::Z, desc.shadow_offset));
        let outline = (has_outline && desc.outline_width > 0.0).then_some((Vec3::Y, Vec2::ZERO));
        let face = if shadow.or(outline).is_some() { Vec3::X } else { Vec3::ONE };
        shadow.into_iter().chain(outline).chain([(face, Vec2::ZERO)])
    }

    /// With `line_break`, a line ends after its last word that fits. A word that is too wide has a line to itself.
    fn lines(&self) -> Vec<&'a str> {
        let is_gap = |character| character == ' ' || character == ZERO_WIDTH_SPACE;
        let without_last_gap = |line: &'a str| line.strip_suffix(is_gap).unwrap_or(line);
        let mut lines = Vec::new();
        for paragraph in self.desc.text.split_terminator('\n') {
            if !self.desc.line_break {
                lines.push(paragraph);
                continue;
            }
            let mut start = 0;
            let mut end = 0;
            let mut pen = 0.0;
            for word in paragraph.split_inclusive(is_gap) {
                let letters = word.trim_end_matches(is_gap);
                if end > start && !letters.is_empty() && pen + self.width(letters) > self.size.x {
                    lines.push(without_last_gap(&paragraph[start..end]));
                    start = end;
                    pen = 0.0;
                }
                end += word.len();
                pen += self.advance(word);
            }
            lines.push(without_last_gap(&paragraph[start..]));
        }
        lines
    }

    /// Returns how far some text moves the pen.
    fn advance(&self, text: &str) -> f32 {
        text.chars()
            .filter_map(|character| self.font.glyph(character))
            .map(|glyph| glyph.advance + self.tracking())
            .sum()
    }

    /// As in Defold, a line ends at its last glyph's picture, unless the font is monospaced. Spaces after that count.
    fn width(&self, line: &str) -> f32 {
        let glyphs = || line.chars().rev().filter_map(|character| self.font.glyph(character));
        if glyphs().next().is_none() {
            return 0.0;
        }
        let overhang = match glyphs().find(|glyph| glyph.size.x > 0.0) {
            _ if self.font.is_monospaced => self.font.padding(),
            Some(last) => last.right_edge - last.advance,
            None => 0.0,
        };
        self.advance(line) - self.tracking() + overhang
    }

    fn extent(&self, lines: &[&str]) -> Vec2 {
        let height =
            lines.len().checked_sub(1).map_or(0.0, |gaps| gaps as f32 * self.leading() + self.font.line_height());
        Vec2::new(lines.iter().map(|line| self.width(line)).fold(0.0, f32::max), height)
    }

    fn leading(&self) -> f32 {
        self.font.line_height() * self.desc.leading
    }

    fn tracking(&self) -> f32 {
        self.font.line_height() * self.desc.tracking
    }
}
