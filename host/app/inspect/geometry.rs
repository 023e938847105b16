//! What becomes of a draw's primitives between the vertex shader and the rasteriser.

use footlight_gpu::{Command, Primitive, Rect};
use glam::{DVec2, DVec4, Vec4, Vec4Swizzles};

/// A point is inside a plane where their dot product is not negative.
const SIDES: [DVec4; 4] = [
    DVec4::new(1.0, 0.0, 0.0, 1.0),
    DVec4::new(-1.0, 0.0, 0.0, 1.0),
    DVec4::new(0.0, 1.0, 0.0, 1.0),
    DVec4::new(0.0, -1.0, 0.0, 1.0),
];
const NEAR_AND_FAR: [DVec4; 2] = [DVec4::new(0.0, 0.0, 1.0, 1.0), DVec4::new(0.0, 0.0, -1.0, 1.0)];

/// How far the best of some primitives gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    NotANumber,
    NoArea,
    OutsideView,
    OutsideDepthRange,
    Rasterised,
}

pub struct Clipped {
    pub progress: Progress,
    /// What is left of each primitive, in pixels of the target.
    pub polygons: Vec<Vec<DVec2>>,
}

impl Clipped {
    pub fn new(draw: &Command, positions: &[[f32; 4]], viewport: Rect) -> Self {
        let corners = if matches!(draw, Command::Draw { primitive: Primitive::Lines, .. }) { 2 } else { 3 };
        let origin = DVec2::new(viewport.x.into(), viewport.y.into());
        let size = DVec2::new(viewport.width.into(), viewport.height.into());
        let mut best = None;
        let mut polygons = Vec::new();
        for primitive in positions.chunks_exact(corners) {
            let (progress, left) = clip(primitive.iter().map(|&corner| Vec4::from(corner).as_dvec4()).collect());
            best = best.max(Some(progress));
            if progress == Progress::Rasterised {
                polygons.push(
                    left.iter().map(|point| origin + (point.xy() / point.w.max(1e-30) + 1.0) / 2.0 * size).collect(),
                );
            }
        }
        Self { progress: best.unwrap_or(Progress::NoArea), polygons }
    }

    /// Returns a rectangle round every pixel that may be touched.
    pub fn bounds(&self) -> Option<Rect> {
        let points = || self.polygons.iter().flatten().copied();
        let (low, high) = (points().reduce(DVec2::min)?.floor() - 1.0, points().reduce(DVec2::max)?.ceil() + 1.0);
        Some(Rect { x: low.x as i32, y: low.y as i32, width: (high.x - low.x) as u32, height: (high.y - low.y) as u32 })
    }
}

fn clip(corners: Vec<DVec4>) -> (Progress, Vec<DVec4>) {
    let flat = |index: usize| corners[index].xyw();
    let extent = if corners.len() == 2 { flat(0).cross(flat(1)).length() } else { flat(0).dot(flat(1).cross(flat(2))) };
    if !corners.iter().all(|corner| corner.is_finite()) {
        return (Progress::NotANumber, Vec::new());
    } else if extent == 0.0 {
        return (Progress::NoArea, Vec::new());
    }
    let in_view = SIDES.into_iter().fold(corners, cut);
    if in_view.is_empty() {
        return (Progress::OutsideView, in_view);
    }
    let in_range = NEAR_AND_FAR.into_iter().fold(in_view, cut);
    (if in_range.is_empty() { Progress::OutsideDepthRange } else { Progress::Rasterised }, in_range)
}

/// Cuts a polygon by one plane, as Sutherland and Hodgman do.
fn cut(polygon: Vec<DVec4>, plane: DVec4) -> Vec<DVec4> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (before, after) = (from.dot(plane), to.dot(plane));
        if before >= 0.0 {
            kept.push(from);
        }
        if (before >= 0.0) != (after >= 0.0) {
            kept.push(from.lerp(to, before / (before - after)));
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_stops_at_the_first_thing_that_is_wrong_with_it() {
        let moved = |by: DVec4, scale: f64| {
            clip([DVec4::ZERO, DVec4::X, DVec4::Y].iter().map(|&corner| corner * scale + DVec4::W + by).collect()).0
        };
        assert_eq!(moved(DVec4::ZERO, 9.0), Progress::Rasterised);
        assert_eq!(moved(DVec4::Z * 2.0, 1.0), Progress::OutsideDepthRange);
        assert_eq!(moved(DVec4::splat(2.0).with_w(0.0), 1.0), Progress::OutsideView);
        assert_eq!(moved(DVec4::X * 2.0, 0.0), Progress::NoArea);
        assert_eq!(moved(DVec4::NAN, 1.0), Progress::NotANumber);
    }
}
