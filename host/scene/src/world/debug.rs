//! The lines and text that scripts ask for by message. They last one frame.

use std::rc::Rc;

use ab_glyph::{Font, FontRef, ScaleFont};
use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::{Layout, Mesh, Model, Properties, Style};
use footlight_gpu::{BlendFactor, Format, Primitive, Texture, TextureDesc};
use footlight_stage::{DrawLayer, Drawable, ItemKey, Stage, Volume};
use glam::{Vec2, Vec3, Vec4};

use crate::core::{Message, Value};

/// The tag that `render.draw_debug3d` draws.
pub const DEBUG_LINE_TAG: &str = "debug_3d";

/// The font is monospaced, so its glyphs lie in a grid, in the order of Latin-1.
const GRID: u32 = 16;
const CELL: [u32; 2] = [10, 18];
const EM_PIXELS: f32 = 14.0;
const ADVANCE: Vec2 = Vec2::new(8.0, -17.0);
const BASELINE: f32 = 13.0;

#[derive(Default)]
pub(crate) struct DebugDraw {
    lines: Vec<f32>,
    glyphs: Vec<f32>,
    font: Option<Rc<Texture>>,
    shown: Vec<ItemKey>,
}

impl DebugDraw {
    /// Returns false for a message that is not about debug drawing.
    pub fn accept(&mut self, message: &Message) -> Result<bool> {
        let point = |name| message.body.field(name).vector3(name);
        let color = || message.body.field("color").vector4("color");
        match message.id.as_str() {
            "draw_line" => self.add_line([point("start_point")?, point("end_point")?], color()?),
            "draw_debug_text" => self.write(message.body.field("text"), point("position")?, color()?)?,
            "draw_text" => self.write(message.body.field("text"), point("position")?, Vec4::new(0.0, 0.0, 1.0, 1.0))?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn add_line(&mut self, ends: [Vec3; 2], color: Vec4) {
        for end in ends {
            self.lines.extend(end.to_array().into_iter().chain(color.to_array()));
        }
    }

    /// The text hangs below `top_left`.
    fn write(&mut self, text: &Value, top_left: Vec3, color: Vec4) -> Result<()> {
        let text = text.text("text")?;
        let cell = Vec2::from_array(CELL.map(|length| length as f32));
        for (row, line) in text.lines().enumerate() {
            for (column, character) in line.chars().enumerate() {
                let code = u32::from(u8::try_from(character).unwrap_or(b'?'));
                let origin = top_left.truncate().floor() + Vec2::new(column as f32, row as f32) * ADVANCE;
                for corner in [Vec2::Y, Vec2::ONE, Vec2::X, Vec2::ZERO] {
                    let position = origin + corner * cell * Vec2::new(1.0, -1.0);
                    let uv = (Vec2::new((code % GRID) as f32, (code / GRID) as f32) + corner) / GRID as f32;
                    self.glyphs.extend([position.x, position.y, 0.0, uv.x, uv.y].into_iter().chain(color.to_array()));
                }
            }
        }
        Ok(())
    }

    pub fn show(&mut self, assets: &mut Assets, stage: &mut Stage) -> Result<()> {
        let mut show = |mesh, style: Style| {
            let style = Rc::new(style);
            let drawable = Drawable::in_world(Model { mesh, style: style.clone() }, Volume::Everywhere);
            self.shown.push(stage.insert(Drawable { layer: DrawLayer::AfterWorld, ..drawable }, style.tags()));
        };
        if !self.lines.is_empty() {
            let layout = Layout::new([("position", 3), ("color", 4)]);
            let vertices = std::mem::take(&mut self.lines);
            let indices = (0..(vertices.len() / layout.stride()) as u32).collect();
            let style = Style::of(assets.material("/builtins/materials/debug_line.material".into())?);
            show(Mesh::new(layout.into(), vertices, indices, Primitive::Lines), style);
        }
        if !self.glyphs.is_empty() {
            let layout = Layout::new([("position", 3), ("texcoord0", 2), ("color", 4)]);
            let font = self.font.take().map_or_else(rasterize_font, Ok)?;
            let blend_factors = Some((BlendFactor::One, BlendFactor::OneMinusSrcAlpha));
            let style = Style {
                textures: vec![self.font.insert(font).clone().into()],
                properties: Properties { blend_factors, ..Properties::default() },
                ..Style::of(assets.material("/builtins/materials/debug_text.material".into())?)
            };
            show(Mesh::quads(layout.into(), std::mem::take(&mut self.glyphs)), style);
        }
        Ok(())
    }

    pub fn clear(&mut self, stage: &mut Stage) {
        for item in self.shown.drain(..) {
            stage.remove(item);
        }
    }
}

fn rasterize_font() -> Result<Rc<Texture>> {
    let font = FontRef::try_from_slice(dejavu::sans_mono::bold())
        .map_err(|error| Diagnostic::new(Code::InvalidFile, error.to_string()))?;
    let font = font.as_scaled(EM_PIXELS * font.height_unscaled() / font.units_per_em().unwrap_or(1.0));
    let [width, height] = CELL.map(|length| length * GRID);
    let mut coverage = vec![0; (width * height) as usize];
    for code in (0..=u8::MAX).filter(|&code| !char::from(code).is_control()) {
        let mut glyph = font.scaled_glyph(code.into());
        glyph.position = ab_glyph::point(0.5, BASELINE);
        let Some(outline) = font.outline_glyph(glyph) else { continue };
        let corner = outline.px_bounds().min;
        let code = u32::from(code);
        outline.draw(|x, y, fraction| {
            let (x, y) = (x.wrapping_add_signed(corner.x as i32), y.wrapping_add_signed(corner.y as i32));
            if x < CELL[0] && y < CELL[1] {
                coverage[((code / GRID * CELL[1] + y) * width + code % GRID * CELL[0] + x) as usize] =
                    (fraction * 255.0) as u8;
            }
        });
    }
    Ok(Texture::with_texels(TextureDesc::flat(Format::Luminance, width, height), coverage))
}
