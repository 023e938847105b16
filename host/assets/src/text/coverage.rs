//! Glyph outlines as pixels.

use ab_glyph::{Font, Glyph, PxScale};

/// The scale at which the font's em is this many pixels.
pub fn em_scale(font: &impl Font, pixels: f32) -> PxScale {
    (pixels * font.height_unscaled() / font.units_per_em().unwrap_or(1000.0)).into()
}

/// How much of each pixel is covered, from 0 to 1, with the top row first.
#[derive(Clone, Debug)]
pub struct Coverage {
    pub width: u32,
    pub height: u32,
    fractions: Vec<f32>,
}

impl Coverage {
    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, fractions: vec![0.0; width as usize * height as usize] }
    }

    fn index(&self, x: i32, y: i32) -> Option<usize> {
        ((x as u32) < self.width && (y as u32) < self.height).then(|| y as usize * self.width as usize + x as usize)
    }

    /// Returns a pixel's coverage, which is 0 outside the image.
    pub fn at(&self, x: i32, y: i32) -> f32 {
        self.index(x, y).map_or(0.0, |index| self.fractions[index])
    }

    pub fn draw(&mut self, font: &impl Font, glyph: Glyph) {
        let Some(outline) = font.outline_glyph(glyph) else { return };
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, fraction| {
            if let Some(index) = self.index(x as i32 + corner.x as i32, y as i32 + corner.y as i32) {
                // The rasteriser leaves traces of rounding far from any edge, which would count as edges.
                self.fractions[index] = (self.fractions[index] + (fraction * 255.0).round() / 255.0).min(1.0);
            }
        });
    }

    /// The same shapes, grown by `radius` pixels all round.
    pub fn widened(&self, radius: f32) -> Self {
        if radius <= 0.0 {
            return self.clone();
        }
        let fractions = self
            .distances()
            .into_iter()
            .zip(&self.fractions)
            .map(|(distance, own)| (radius + 0.5 - distance).clamp(*own, 1.0));
        Self { fractions: fractions.collect(), ..*self }
    }

    /// Blurs by a kernel of 1, 2, 1 along each axis.
    pub fn blurred(&self) -> Self {
        let along = |sample: &dyn Fn(i32) -> f32| (sample(-1) + 2.0 * sample(0) + sample(1)) / 4.0;
        let pixels = (0..self.height as i32).flat_map(|y| (0..self.width as i32).map(move |x| (x, y)));
        Self {
            fractions: pixels.map(|(x, y)| along(&|down| along(&|across| self.at(x + across, y + down)))).collect(),
            ..*self
        }
    }

    /// Returns how far each pixel's centre lies outside the shapes. It is negative inside.
    pub fn distances(&self) -> Vec<f32> {
        // A pixel that is partly covered has the edge that far from its centre.
        let outside =
            self.transform(|fraction| if fraction > 0.0 { (0.5 - fraction).max(0.0).powi(2) } else { f32::MAX });
        let inside =
            self.transform(|fraction| if fraction < 1.0 { (fraction - 0.5).max(0.0).powi(2) } else { f32::MAX });
        outside.into_iter().zip(inside).map(|(outside, inside)| outside.sqrt() - inside.sqrt()).collect()
    }

    /// Returns, for each pixel, the least of `seed` at any pixel plus the square of the distance to it.
    fn transform(&self, seed: impl Fn(f32) -> f32) -> Vec<f32> {
        let width = self.width as usize;
        let height = self.height as usize;
        let mut squares: Vec<f32> = self.fractions.iter().map(|&fraction| seed(fraction)).collect();
        for (lines, line_step, length, step) in [(width, 1, height, width), (height, width, width, 1)] {
            for start in (0..lines).map(|line| line * line_step) {
                let line: Vec<f32> = (0..length).map(|index| squares[start + index * step]).collect();
                for (index, square) in lower_envelope(&line).enumerate() {
                    squares[start + index * step] = square;
                }
            }
        }
        squares
    }
}

/// Felzenszwalb and Huttenlocher's distance transform along one line: the lowest of a parabola over each point.
fn lower_envelope(heights: &[f32]) -> impl Iterator<Item = f32> {
    // Each is a parabola's position and height, and where it starts to be the lowest.
    let mut envelope: Vec<(f64, f64, f64)> = Vec::new();
    for (position, height) in (0_u32..).zip(heights).filter(|(_, height)| **height < f32::MAX) {
        let position = f64::from(position);
        let height = f64::from(*height);
        let crossing =
            |&(at, own, _): &(f64, f64, f64)| (height - own + position * position - at * at) / (2.0 * (position - at));
        while envelope.pop_if(|last| crossing(last) <= last.2).is_some() {}
        envelope.push((position, height, envelope.last().map_or(f64::MIN, crossing)));
    }
    (0..heights.len()).map(move |index| {
        let lowest =
            envelope.partition_point(|&(.., from)| from <= index as f64).checked_sub(1).map(|lowest| envelope[lowest]);
        lowest.map_or(f32::MAX, |(position, height, _)| (height + (index as f64 - position).powi(2)) as f32)
    })
}
