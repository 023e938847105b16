//! The vertices of boxes and pies.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, TAU};
use std::rc::Rc;

use footlight_compositor::{Layout, Mesh};
use footlight_formats::gui::{NodeDesc, NodeKind};
use footlight_gpu::Primitive;
use glam::{Vec2, Vec4};

use super::resources::NodeImage;
use crate::components::shared::Slices;

pub(super) fn mesh(desc: &NodeDesc, picture: &NodeImage, color: Vec4) -> Rc<Mesh> {
    thread_local!(static LAYOUT: Rc<Layout> =
        Layout::new([("position", 3), ("texcoord0", 2), ("color", 4), ("page_index", 1)]).into());
    let NodeImage { set, frame, flip } = picture;
    let (points, indices) = if desc.kind == NodeKind::Pie {
        pie(desc)
    } else {
        let size = desc.size.truncate();
        let pivot = desc.pivot.fraction();
        // The node's pivot stays where it is when the picture is flipped.
        let pivot = Vec2::select((*flip).into(), 1.0 - pivot, pivot);
        Slices { size, picture_size: frame.size, margins: desc.slice9, pivot, flip: *flip }.grid()
    };
    let vertex = |(position, point): (Vec2, Vec2)| {
        let uv = set.uv(frame, point);
        [position.x, position.y, 0.0, uv.x, uv.y, color.x, color.y, color.z, color.w, frame.page as f32]
    };
    Mesh::new(LAYOUT.with(Rc::clone), points.into_iter().flat_map(vertex).collect(), indices, Primitive::Triangles)
        .showing(set.picture(frame, desc.size.truncate(), desc.pivot.fraction()))
}

/// A strip between an inner ring and an outer one.
fn pie(desc: &NodeDesc) -> (Vec<(Vec2, Vec2)>, Vec<u32>) {
    let pie = desc.pie;
    let size = desc.size.truncate();
    let sweep = pie.fill_angle.abs().to_radians().min(TAU);
    let step = TAU / pie.perimeter_vertices.clamp(4, 100_000) as f32;
    let corners = (0..4).filter(|_| pie.is_rectangle).map(|quarter| FRAC_PI_4 + quarter as f32 * FRAC_PI_2);
    let steps = (0..).map(|index| index as f32 * step).take_while(|&angle| angle < sweep);
    let mut angles: Vec<f32> = steps.chain(corners.filter(|&angle| angle < sweep)).chain([sweep]).collect();
    angles.sort_by(f32::total_cmp);
    let spoke = |angle: &f32| {
        let direction = Vec2::from_angle(angle.copysign(pie.fill_angle));
        let outer = if pie.is_rectangle { 0.5 / direction.abs().max_element() } else { 0.5 };
        [pie.inner_radius / size.x.max(f32::EPSILON), outer].map(|radius| 0.5 + direction * radius)
    };
    let points = angles.iter().flat_map(spoke).map(|point| ((point - desc.pivot.fraction()) * size, point));
    let indices = (0..angles.len() as u32 - 1).flat_map(|spoke| [0, 1, 3, 0, 3, 2].map(|corner| 2 * spoke + corner));
    (points.collect(), indices.collect())
}
