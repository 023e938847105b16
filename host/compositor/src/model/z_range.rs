use glam::Vec4;

use super::Mesh;

/// A range of z that holds all of some vertices, and perhaps much more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZRange {
    pub least: f32,
    pub most: f32,
}

impl ZRange {
    pub const EMPTY: Self = Self { least: f32::INFINITY, most: f32::NEG_INFINITY };
    pub const ENDLESS: Self = Self { least: f32::NEG_INFINITY, most: f32::INFINITY };

    #[inline(always)]
    pub fn at(z: f32) -> Self {
        Self { least: z, most: z }
    }

    /// Returns the range of a mesh under an affine transform with this row for z. It is endless unless the mesh lies flat.
    #[inline]
    pub fn of(mesh: &Mesh, z_row: Vec4) -> Self {
        if mesh.is_flat && z_row.x == 0.0 && z_row.y == 0.0 { Self::at(z_row.w) } else { Self::ENDLESS }
    }

    #[inline(always)]
    pub fn include(&mut self, other: Self) {
        if other.least < self.least || other.most > self.most {
            *self = Self { least: self.least.min(other.least), most: self.most.max(other.most) };
        }
    }
}

impl Default for ZRange {
    fn default() -> Self {
        Self::ENDLESS
    }
}
