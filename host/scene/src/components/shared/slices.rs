//! Rectangles that are cut in nine, so that their corners keep their size.

use footlight_compositor::Mesh;
use glam::{Vec2, Vec4};

/// A picture stretched over a rectangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slices {
    pub size: Vec2,
    pub picture_size: Vec2,
    /// Left, top, right and bottom, in pixels.
    pub margins: Vec4,
    /// From the bottom left, as a share of the size.
    pub pivot: Vec2,
    pub flip: [bool; 2],
}

impl Slices {
    /// Each vertex's position and its share of the picture from the bottom left, and the triangles between them.
    pub fn grid(&self) -> (Vec<(Vec2, Vec2)>, Vec<u32>) {
        let [left, top, right, bottom] = self.margins.to_array();
        let (columns, rows) = (self.cuts(0, left, right), self.cuts(1, bottom, top));
        let points =
            rows.iter().flat_map(|&(y, v)| columns.iter().map(move |&(x, u)| (Vec2::new(x, y), Vec2::new(u, v))));
        let across = columns.len() as u32;
        let cells = (0..rows.len() as u32 - 1).flat_map(|row| (0..across - 1).map(move |column| row * across + column));
        let indices =
            cells.flat_map(|first| Mesh::QUAD.map(|corner| first + [0, 1, across + 1, across][corner as usize]));
        (points.collect(), indices.collect())
    }

    /// The grid lines along one axis, in rising order: each a position, and a share of the picture.
    fn cuts(&self, axis: usize, low: f32, high: f32) -> Vec<(f32, f32)> {
        let (length, picture_length) = (self.size[axis], self.picture_size[axis]);
        let mut cuts = vec![(0.0, 0.0), (length, 1.0)];
        if low != 0.0 || high != 0.0 {
            cuts.splice(1..1, [(low, low / picture_length), (length - high, 1.0 - high / picture_length)]);
        }
        let side = if self.flip[axis] { -1.0 } else { 1.0 };
        cuts.iter_mut().for_each(|(position, _)| *position = side * (*position - self.pivot[axis] * length));
        if self.flip[axis] {
            cuts.reverse();
        }
        cuts
    }
}
