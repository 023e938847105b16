use footlight_scene::{Item, Volume};
use glam::{Mat4, Vec3A, Vec4};

/// Which of a frustum's planes cull.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Planes {
    /// Left, right, bottom and top.
    Sides = 4,
    /// Near and far too.
    All = 6,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    /// Each is a unit normal that points inward, and an offset.
    planes: [Vec4; 6],
    used: Planes,
}

impl Frustum {
    /// Gribb and Hartmann's method: a point is inside where -w <= x, y, z <= w.
    pub fn new(matrix: Mat4, used: Planes) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        let unit = |plane: Vec4| plane / plane.truncate().length().max(f32::MIN_POSITIVE);
        Self { planes: [w + x, w - x, w + y, w - y, w + z, w - z].map(unit), used }
    }

    pub fn culls(&self, item: &Item) -> bool {
        let Some(bounds) = item.bounds.filter(|_| item.drawable.volume != Volume::Everywhere) else { return false };
        let center = item.world.transform_point3a(bounds.center().into());
        let half = bounds.half_size();
        let axes = [item.world.x_axis * half.x, item.world.y_axis * half.y, item.world.z_axis * half.z];
        let radius = axes.iter().map(|axis| axis.length_squared()).sum::<f32>().sqrt();
        self.planes[..self.used as usize].iter().any(|&plane| {
            let normal = Vec3A::from_vec4(plane);
            let reach = match item.drawable.volume {
                Volume::Box => axes.iter().map(|axis| normal.dot(*axis).abs()).sum(),
                Volume::Sphere | Volume::Everywhere => radius,
            };
            normal.dot(center) + plane.w < -reach
        })
    }
}
