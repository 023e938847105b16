use footlight_stage::{Item, Volume};
use glam::{Affine3A, Mat4, Vec3, Vec3A, Vec4};

/// Which of a frustum's planes cull.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Planes {
    /// The planes are left, right, bottom and top.
    Sides = 4,
    /// The near and far planes cull too.
    All = 6,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    /// The sides, and then near and far. Each row is a plane: a unit normal that points inward, and an offset.
    /// A product with a point thus gives its distances from four planes at once.
    planes: [Mat4; 2],
    used: Planes,
}

impl Frustum {
    /// Gribb and Hartmann's method: a point is inside where -w <= x, y, z <= w.
    pub fn new(matrix: Mat4, used: Planes) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        let unit = |plane: Vec4| plane / plane.truncate().length().max(f32::MIN_POSITIVE);
        let rows = |planes: [Vec4; 4]| Mat4::from_cols_array_2d(&planes.map(|plane| unit(plane).into())).transpose();
        Self { planes: [[w + x, w - x, w + y, w - y], [w + z, w - z, w + z, w - z]].map(rows), used }
    }

    #[inline(always)]
    pub fn culls(&self, item: &Item, world: &Affine3A) -> bool {
        // Most things that are drawn have their origin inside, which spares a look at their meshes.
        let holds_origin = |planes: &Mat4| distances(planes, world.translation).cmpge(Vec4::ZERO).all();
        let is_inside = holds_origin(&self.planes[0]) && (self.used == Planes::Sides || holds_origin(&self.planes[1]));
        !(is_inside && item.surrounds_origin) && self.culls_bounds(item, world)
    }

    #[inline(always)]
    fn culls_bounds(&self, item: &Item, world: &Affine3A) -> bool {
        let Some(bounds) = item.bounds().filter(|_| item.volume != Volume::Everywhere) else { return false };
        let Vec3 { x, y, z } = bounds.center();
        let center = world.x_axis * x + world.y_axis * y + world.z_axis * z + world.translation;
        let is_outside = |planes: &Mat4| {
            distances(planes, center).cmplt(-reach(planes, item.volume, world, bounds.half_size())).any()
        };
        is_outside(&self.planes[0]) || (self.used == Planes::All && is_outside(&self.planes[1]))
    }
}

/// Returns how far inside four planes a point is.
#[inline(always)]
fn distances(planes: &Mat4, point: Vec3A) -> Vec4 {
    (planes.x_axis * point.x + planes.y_axis * point.y) + (planes.z_axis * point.z + planes.w_axis)
}

/// Returns how far a volume reaches from its centre toward each plane.
#[inline(always)]
fn reach(planes: &Mat4, volume: Volume, world: &Affine3A, half_size: Vec3) -> Vec4 {
    let [x, y, z] = [world.x_axis * half_size.x, world.y_axis * half_size.y, world.z_axis * half_size.z];
    let along = |axis: Vec3A| (planes.x_axis * axis.x + planes.y_axis * axis.y + planes.z_axis * axis.z).abs();
    match volume {
        Volume::Box => along(x) + along(y) + along(z),
        Volume::Sphere | Volume::Everywhere => Vec4::splat((x * x + y * y + z * z).element_sum().sqrt()),
    }
}

#[cfg(test)]
mod tests {
    use footlight_compositor::{Layout, Mesh, Model};
    use footlight_stage::{Drawable, Stage};

    use super::*;

    /// Tests a square from -1 to 1 against the frustum from -1 to 1.
    fn is_culled(volume: Volume, planes: Planes, position: Vec3) -> bool {
        let corners = vec![-1.0, -1.0, 0.0, 1.0, -1.0, 0.0, 1.0, 1.0, 0.0, -1.0, 1.0, 0.0];
        let model =
            Model { mesh: Mesh::quads(Layout::new([("position", 3)]).into(), corners), style: Default::default() };
        let mut stage = Stage::default();
        let key = stage.insert(Drawable::in_world(model, volume), &[]);
        Frustum::new(Mat4::IDENTITY, planes).culls(stage.item(key).unwrap(), &Affine3A::from_translation(position))
    }

    #[test]
    fn a_sphere_reaches_further_than_its_box() {
        let culled_at = |x| {
            [Volume::Box, Volume::Sphere, Volume::Everywhere]
                .map(|volume| is_culled(volume, Planes::Sides, Vec3::X * x))
        };
        assert_eq!(culled_at(1.9), [false, false, false]);
        assert_eq!(culled_at(2.2), [true, false, false]);
        assert_eq!(culled_at(2.5), [true, true, false]);
    }

    #[test]
    fn depth_culls_only_with_all_planes() {
        assert!(!is_culled(Volume::Box, Planes::Sides, Vec3::Z * 5.0));
        assert!(is_culled(Volume::Box, Planes::All, Vec3::Z * 5.0));
    }
}
