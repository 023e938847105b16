//! Where a run of frames goes: numbered files, or one animation.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use footlight_base::{Code, Diagnostic};
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, RgbaImage};

use crate::error::Result;
use crate::output;
use crate::picture::Picture;

/// An animation is held in memory until its end, and is then written whole.
const MAX_BYTES: usize = 4 << 30;

pub struct Movie {
    path: PathBuf,
    alpha: bool,
    frames: Vec<RgbaImage>,
}

impl Movie {
    /// `.gif` and `.apng` are animations. Any other path gets each frame's number before its extension.
    pub fn new(path: &Path, alpha: bool) -> Self {
        Self { path: path.to_owned(), alpha, frames: Vec::new() }
    }

    fn extension(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub fn is_animation(&self) -> bool {
        ["gif", "apng"].contains(&self.extension().as_str())
    }

    pub fn add(&mut self, number: u32, picture: &Picture) -> Result<()> {
        if !self.is_animation() {
            let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
            return picture
                .save(self.path.with_file_name(format!("{stem}-{number:04}.{}", self.extension())), self.alpha);
        }
        let frame = if self.alpha { picture.to_image() } else { picture.opaque().to_image() };
        if self.frames.first().is_some_and(|first| first.dimensions() != frame.dimensions())
            || self.frames.len() * frame.len() > MAX_BYTES
        {
            return Err(Diagnostic::new(
                Code::InvalidArgument,
                "an animation's frames must be of one size, and under 4 GiB in all; numbered PNGs need not",
            )
            .into());
        }
        self.frames.push(frame);
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        if self.frames.is_empty() {
            return Ok(());
        }
        let encoded = if self.extension() == "gif" {
            self.to_gif().map_err(|error| error.to_string())
        } else {
            self.to_apng().map_err(|error| error.to_string())
        };
        output::write(&self.path, &encoded.map_err(|why| Diagnostic::new(Code::SystemError, why))?)
    }

    /// A GIF counts in hundredths of a second and browsers take no fewer than two, so it keeps every third frame.
    fn to_gif(&self) -> image::ImageResult<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = GifEncoder::new_with_speed(&mut bytes, 10);
        encoder.set_repeat(Repeat::Infinite)?;
        encoder.encode_frames(
            self.frames
                .iter()
                .step_by(3)
                .map(|frame| Frame::from_parts(frame.clone(), 0, 0, Delay::from_numer_denom_ms(50, 1))),
        )?;
        drop(encoder);
        Ok(bytes)
    }

    fn to_apng(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Cursor::new(Vec::new());
        let mut encoder = png::Encoder::new(&mut bytes, self.frames[0].width(), self.frames[0].height());
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_animated(self.frames.len() as u32, 0)?;
        encoder.set_frame_delay(1, 60)?;
        let mut writer = encoder.write_header()?;
        for frame in &self.frames {
            writer.write_image_data(frame)?;
        }
        writer.finish().map(|()| bytes.into_inner())
    }
}
