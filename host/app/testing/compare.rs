//! How far apart two pictures are.

use std::fmt;

use image::{Rgba, RgbaImage};

/// The limits at which a failure counts the pixels that differ.
const THRESHOLDS: [u8; 6] = [0, 1, 2, 4, 16, 64];

/// Up to `pixels` pixels may differ by more than `channel` in red, green, blue or alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tolerance {
    pub channel: u8,
    pub pixels: usize,
}

impl Tolerance {
    /// Drivers round colours differently, and disagree on pixels along edges, whose number grows with length.
    pub fn default_for(image: &RgbaImage) -> Self {
        Self { channel: 3, pixels: (image.width() + image.height()) as usize / 8 }
    }
}

/// The largest difference in any channel, for each pixel.
pub struct Difference {
    width: u32,
    distances: Vec<u8>,
    tolerance: Tolerance,
}

impl Difference {
    /// Returns `None` if the images differ in size.
    pub fn between(expected: &RgbaImage, actual: &RgbaImage, tolerance: Tolerance) -> Option<Self> {
        let distance =
            |(a, b): (&Rgba<u8>, &Rgba<u8>)| a.0.iter().zip(b.0).map(|(a, b)| a.abs_diff(b)).max().unwrap_or(0);
        let distances = expected.pixels().zip(actual.pixels()).map(distance).collect();
        (expected.dimensions() == actual.dimensions()).then_some(Self { width: actual.width(), distances, tolerance })
    }

    fn count_over(&self, limit: u8) -> usize {
        self.distances.iter().filter(|&&distance| distance > limit).count()
    }

    pub fn is_tolerable(&self) -> bool {
        self.count_over(self.tolerance.channel) <= self.tolerance.pixels
    }

    /// Red where a pixel is over the limit, yellow where it differs within it, and elsewhere a dim `backdrop`.
    pub fn to_image(&self, backdrop: &RgbaImage) -> RgbaImage {
        RgbaImage::from_fn(backdrop.width(), backdrop.height(), |x, y| {
            let [red, green, blue, _] = backdrop[(x, y)].0.map(|channel| channel / 12);
            match self.distances[(y * self.width + x) as usize] {
                0 => Rgba([red + green + blue, red + green + blue, red + green + blue, u8::MAX]),
                distance if distance <= self.tolerance.channel => Rgba([160, 140, 0, u8::MAX]),
                _ => Rgba([255, 32, 32, u8::MAX]),
            }
        })
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Tolerance { channel, pixels } = self.tolerance;
        let counts = THRESHOLDS.map(|limit| format!("{} over {limit}", self.count_over(limit))).join(", ");
        write!(
            f,
            "{} pixels differ by more than {channel}, and at most {pixels} may ({counts})",
            self.count_over(channel)
        )
    }
}
