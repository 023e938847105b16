//! Panels of text over the frame. They are copied to the window, so the frame itself never has them.

use std::rc::Rc;

use ab_glyph::{Font, FontRef, ScaleFont, point};
use footlight_gpu::{Command, Format, Rect, Target, Texture, TextureDesc};
use image::{Pixel, Rgba, RgbaImage, imageops};

const TEXT_HEIGHT: f32 = 15.0;
const MARGIN: f32 = 8.0;
const MAX_LINES: usize = 24;

pub(super) struct Panel {
    pub text: String,
    target: Rc<Target>,
}

impl Panel {
    /// Makes a panel as wide as the window.
    pub fn of_error(text: &str, width: u32, scale: f32) -> Self {
        Self::new(text, width, scale, Rgba([96, 16, 24, 255]))
    }

    pub fn of_stats(text: &str, scale: f32) -> Self {
        Self::new(text, (380.0 * scale) as u32, scale, Rgba([16, 16, 24, 255]))
    }

    fn new(text: &str, width: u32, scale: f32, background: Rgba<u8>) -> Self {
        let font = FontRef::try_from_slice(dejavu::sans_mono::regular()).expect("the font is built in");
        let font = font.as_scaled(TEXT_HEIGHT * scale);
        let margin = MARGIN * scale;
        let advance = font.h_advance(font.glyph_id('m'));
        let line_height = font.height().ceil() + 2.0;
        let columns = (((width as f32 - 2.0 * margin) / advance) as usize).max(1);
        let paragraphs: Vec<Vec<char>> = text.lines().map(|line| line.chars().chain([' ']).collect()).collect();
        let lines: Vec<&[char]> = paragraphs.iter().flat_map(|line| line.chunks(columns)).take(MAX_LINES).collect();
        let mut image =
            RgbaImage::from_pixel(width.max(1), (lines.len() as f32 * line_height + 2.0 * margin) as u32, background);
        for (row, line) in lines.into_iter().enumerate() {
            for (column, &character) in line.iter().enumerate() {
                let mut glyph = font.scaled_glyph(character);
                glyph.position = point(
                    margin + column as f32 * advance,
                    (margin + row as f32 * line_height + font.ascent()).round(),
                );
                let Some(outline) = font.outline_glyph(glyph) else { continue };
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, fraction| {
                    let pixel = image.get_pixel_mut_checked(x + corner.x as u32, y + corner.y as u32);
                    if let Some(pixel) = pixel {
                        pixel.blend(&Rgba([255, 255, 255, (fraction * 255.0) as u8]));
                    }
                });
            }
        }
        let desc = TextureDesc::flat(Format::Rgba, image.width(), image.height());
        let texture = Texture::with_texels(desc, imageops::flip_vertical(&image).into_raw());
        Self { text: text.to_owned(), target: Target::new(vec![texture], None, 1) }
    }

    pub fn height(&self) -> i32 {
        self.target.size()[1] as i32
    }

    /// Puts it at the window's left, this far from the bottom.
    pub fn at(&self, y: i32) -> Command {
        Command::Copy { from: self.target.clone(), to: Rect { y, ..Rect::covering(self.target.size()) } }
    }
}
