use std::path::Path;

use footlight_gpu::{Readback, Texels};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ImageFormat, RgbImage, Rgba, Rgba32FImage, RgbaImage};

use crate::error::{Error, Result};
use crate::output;

/// What a [`Picture`]'s pixels hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Channels {
    /// Red, green, blue and alpha, from 0 to 255.
    Rgba8,
    /// Red, green, blue and alpha, as the shader wrote them.
    RgbaFloat,
    /// Each pixel is one number, from 0 at the near plane to 1 at the far one.
    Depth,
    /// Each pixel is one number, from 0 to 255.
    Stencil,
}

/// Pixels that were read back. They count from the top left, as in the saved PNG.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture(Readback);

impl Picture {
    pub(crate) fn new(readback: Readback) -> Self {
        Self(readback)
    }

    /// Returns the width and height.
    pub fn size(&self) -> [u32; 2] {
        self.0.size
    }

    /// Returns what the pixels hold.
    pub fn channels(&self) -> Channels {
        match self.0.texels {
            Texels::Rgba8(_) => Channels::Rgba8,
            Texels::RgbaFloat(_) => Channels::RgbaFloat,
            Texels::Depth(_) => Channels::Depth,
            Texels::Stencil(_) => Channels::Stencil,
        }
    }

    /// A pixel, in the units of [`Self::channels`]. Depth and stencil are the first number. `None` outside.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[f32; 4]> {
        let [width, height] = self.size();
        let index = (x < width && y < height).then(|| (height - 1 - y) as usize * width as usize + x as usize)?;
        Some(match &self.0.texels {
            Texels::Rgba8(bytes) => bytes.as_chunks().0[index].map(f32::from),
            Texels::RgbaFloat(floats) => floats.as_chunks().0[index],
            Texels::Depth(depths) => [depths[index], 0.0, 0.0, 0.0],
            Texels::Stencil(values) => [values[index].into(), 0.0, 0.0, 0.0],
        })
    }

    /// A pixel as a PNG shows it. Floats are clamped to 0..1, and depth and stencil are grey.
    pub fn rgba8(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let pixel = self.pixel(x, y)?;
        let byte = |fraction: f32| (fraction * 255.0).round() as u8;
        Some(match self.channels() {
            Channels::Rgba8 => pixel.map(|channel| channel as u8),
            Channels::RgbaFloat => pixel.map(byte),
            Channels::Depth => [byte(pixel[0]), byte(pixel[0]), byte(pixel[0]), u8::MAX],
            Channels::Stencil => [pixel[0] as u8, pixel[0] as u8, pixel[0] as u8, u8::MAX],
        })
    }

    /// Returns the image as a window shows it, with its alpha ignored.
    pub fn opaque(&self) -> Self {
        let mut copy = self.clone();
        match &mut copy.0.texels {
            Texels::Rgba8(bytes) => {
                for alpha in bytes.iter_mut().skip(3).step_by(4) {
                    *alpha = u8::MAX;
                }
            }
            Texels::RgbaFloat(floats) => {
                for alpha in floats.iter_mut().skip(3).step_by(4) {
                    *alpha = 1.0;
                }
            }
            Texels::Depth(_) | Texels::Stencil(_) => {}
        }
        copy
    }

    /// Every pixel, as [`Self::rgba8`] gives it.
    pub fn to_image(&self) -> RgbaImage {
        let [width, height] = self.size();
        let rows = match &self.0.texels {
            Texels::Rgba8(bytes) => bytes.chunks_exact(width.max(1) as usize * 4).rev().collect::<Vec<_>>().concat(),
            _ => (0..height).flat_map(|y| (0..width).filter_map(move |x| self.rgba8(x, y))).flatten().collect(),
        };
        RgbaImage::from_raw(width, height, rows).unwrap_or_default()
    }

    /// Encodes the image. Without `alpha` it is opaque, as a window is.
    pub fn to_png(&self, alpha: bool) -> Vec<u8> {
        let [width, height] = self.size();
        match &self.0.texels {
            _ if alpha => encode_png(&self.to_image().into()),
            Texels::Rgba8(bytes) => {
                let mut image = RgbImage::new(width, height);
                let rows = bytes.as_chunks::<4>().0.chunks_exact(width.max(1) as usize).rev();
                for (to, from) in image.as_chunks_mut::<3>().0.chunks_exact_mut(width.max(1) as usize).zip(rows) {
                    for (to, &[red, green, blue, _]) in to.iter_mut().zip(from) {
                        *to = [red, green, blue];
                    }
                }
                encode_png(&image.into())
            }
            _ => encode_png(&DynamicImage::from(self.to_image()).into_rgb8().into()),
        }
    }

    /// OpenEXR, which keeps floats and depths as they are. Eight-bit colours go from 0 to 1.
    pub fn to_exr(&self) -> Vec<u8> {
        let image = Rgba32FImage::from_fn(self.size()[0], self.size()[1], |x, y| {
            let pixel = self.pixel(x, y).unwrap_or_default();
            Rgba(match self.channels() {
                Channels::Rgba8 => pixel.map(|channel| channel / 255.0),
                Channels::RgbaFloat => pixel,
                Channels::Depth | Channels::Stencil => [pixel[0], pixel[0], pixel[0], 1.0],
            })
        });
        let mut exr = std::io::Cursor::new(Vec::new());
        image.write_to(&mut exr, ImageFormat::OpenExr).map_or(Vec::new(), |()| exr.into_inner())
    }

    /// Writes OpenEXR to a path that ends in `.exr`, and a PNG to any other, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>, alpha: bool) -> Result<(), Error> {
        let is_exr = path.as_ref().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("exr"));
        output::write(path.as_ref(), &if is_exr { self.to_exr() } else { self.to_png(alpha) })
    }
}

/// Returns no bytes for an image with no pixels, which PNG cannot hold.
pub(crate) fn encode_png(image: &DynamicImage) -> Vec<u8> {
    let mut png = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up);
    image.write_with_encoder(encoder).map_or(Vec::new(), |()| png)
}
