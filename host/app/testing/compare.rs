//! How far apart two pictures are.

use std::fmt;

use image::{Rgba, RgbaImage};

/// The limits at which a failure counts the pixels that differ.
const THRESHOLDS: [u8; 6] = [0, 1, 2, 4, 16, 64];

const PATCH_SIDE: usize = 3;

/// Up to `pixels` pixels may differ by more than `channel` in red, green, blue or alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tolerance {
    pub channel: u8,
    pub pixels: usize,
    /// Whether a solid patch may be among them.
    pub forgives_patches: bool,
}

impl Tolerance {
    /// Drivers round colours differently, and disagree on pixels along edges, whose number grows with length.
    pub fn default_for(image: &RgbaImage) -> Self {
        Self { channel: 3, pixels: (image.width() + image.height()) as usize / 8, forgives_patches: false }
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
        self.count_over(self.tolerance.channel) <= self.tolerance.pixels && self.solid_patch().is_none()
    }

    /// Returns the corner of a square that is wrong all over. Rounding is scattered, and an edge is thinner than that.
    fn solid_patch(&self) -> Option<(u32, u32)> {
        let (width, limit) = (self.width as usize, self.tolerance.channel);
        let is_solid = |corner: &usize| {
            let mut square = (0..PATCH_SIDE * PATCH_SIDE).map(|at| corner + at / PATCH_SIDE * width + at % PATCH_SIDE);
            corner % width + PATCH_SIDE <= width
                && square.all(|at| self.distances.get(at).is_some_and(|&distance| distance > limit))
        };
        let wrong = (0..self.distances.len()).filter(|&at| self.distances[at] > limit);
        let corner = wrong.take_while(|_| !self.tolerance.forgives_patches).find(is_solid)?;
        Some(((corner % width) as u32, (corner / width) as u32))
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
        let Tolerance { channel, pixels, .. } = self.tolerance;
        if let Some((x, y)) = self.solid_patch().filter(|_| self.count_over(channel) <= pixels) {
            return write!(f, "a solid patch differs at ({x}, {y}), and {} pixels in all", self.count_over(channel));
        }
        let counts = THRESHOLDS.map(|limit| format!("{} over {limit}", self.count_over(limit))).join(", ");
        write!(
            f,
            "{} pixels differ by more than {channel}, and at most {pixels} may ({counts})",
            self.count_over(channel)
        )
    }
}
