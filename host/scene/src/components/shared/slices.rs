//! Rectangles that are cut in nine, so that their corners keep their size.

use footlight_compositor::Mesh;
use glam::{Vec2, Vec4};

/// A picture stretched over a rectangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slices {
    pub size: Vec2,
    pub picture_size: Vec2,
    /// The margins are left, top, right and bottom, in pixels.
    pub margins: Vec4,
    /// The pivot is measured from the bottom left, as a fraction of the size.
    pub pivot: Vec2,
    pub flip: [bool; 2],
}

impl Slices {
    /// Returns each vertex's position and its fraction of the picture from the bottom left, and the triangles between
    /// them.
    pub fn grid(&self) -> (Vec<(Vec2, Vec2)>, Vec<u32>) {
        let [left, top, right, bottom] = self.margins.to_array();
        let columns = self.cuts(0, left, right);
        let rows = self.cuts(1, bottom, top);
        let points =
            rows.iter().flat_map(|&(y, v)| columns.iter().map(move |&(x, u)| (Vec2::new(x, y), Vec2::new(u, v))));
        let across = columns.len() as u32;
        let cells = (0..rows.len() as u32 - 1).flat_map(|row| (0..across - 1).map(move |column| row * across + column));
        let indices =
            cells.flat_map(|first| Mesh::QUAD.map(|corner| first + [0, 1, across + 1, across][corner as usize]));
        (points.collect(), indices.collect())
    }

    /// The grid lines along one axis, in rising order: each a position, and a fraction of the picture.
    fn cuts(&self, axis: usize, low: f32, high: f32) -> Vec<(f32, f32)> {
        let length = self.size[axis];
        let picture_length = self.picture_size[axis];
        let mut cuts = vec![(0.0, 0.0), (length, 1.0)];
        if low != 0.0 || high != 0.0 {
            cuts.splice(1..1, [(low, low / picture_length), (length - high, 1.0 - high / picture_length)]);
        }
        // As in Defold, a flip mirrors the pivot and the picture, and leaves each margin on its side.
        let mut pivot = self.pivot[axis];
        if self.flip[axis] {
            pivot = 1.0 - pivot;
            let fractions: Vec<f32> = cuts.iter().map(|&(_, fraction)| fraction).collect();
            for ((_, fraction), mirrored) in cuts.iter_mut().zip(fractions.into_iter().rev()) {
                *fraction = mirrored;
            }
        }
        cuts.into_iter().map(|(position, fraction)| (position - pivot * length, fraction)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PANEL: Slices = Slices {
        size: Vec2::new(100.0, 40.0),
        picture_size: Vec2::splat(16.0),
        margins: Vec4::new(4.0, 0.0, 8.0, 0.0),
        pivot: Vec2::ZERO,
        flip: [false; 2],
    };

    #[test]
    fn margins_keep_their_size_and_an_axis_without_them_is_not_cut() {
        assert_eq!(PANEL.cuts(0, 4.0, 8.0), [(0.0, 0.0), (4.0, 0.25), (92.0, 0.5), (100.0, 1.0)]);
        let (points, indices) = PANEL.grid();
        assert_eq!((points.len(), indices.len()), (8, 18));
    }

    #[test]
    fn a_flip_mirrors_about_the_pivot() {
        let flipped = Slices { flip: [true, false], ..PANEL };
        assert_eq!(flipped.cuts(0, 4.0, 8.0), [(-100.0, 1.0), (-96.0, 0.5), (-8.0, 0.25), (0.0, 0.0)]);
    }
}
