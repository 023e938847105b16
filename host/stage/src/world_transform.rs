//! Where an item is in the world.

use glam::{Affine3A, Mat3A, Vec3A, Vec4};

/// An affine transform in twelve floats, where an [`Affine3A`] takes sixteen.
///
/// The x axis, the y axis and the origin are each one load of four floats, and they are all that a sprite needs. The z axis
/// lies in their fourth places.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WorldTransform([[f32; 4]; 3]);

impl WorldTransform {
    #[inline(always)]
    pub fn set_origin(&mut self, origin: Vec3A) {
        origin.write_to_slice(&mut self.0[2]);
    }
}

impl From<Affine3A> for WorldTransform {
    #[inline(always)]
    fn from(Affine3A { matrix3: Mat3A { x_axis, y_axis, z_axis }, translation }: Affine3A) -> Self {
        Self([x_axis.extend(z_axis.x), y_axis.extend(z_axis.y), translation.extend(z_axis.z)].map(Vec4::into))
    }
}

impl From<&WorldTransform> for Affine3A {
    #[inline(always)]
    fn from(WorldTransform([x, y, origin]): &WorldTransform) -> Self {
        let load = |row: &[f32; 4]| Vec3A::from_vec4(Vec4::from_slice(row));
        Self::from_cols(load(x), load(y), Vec3A::new(x[3], y[3], origin[3]), load(origin))
    }
}
