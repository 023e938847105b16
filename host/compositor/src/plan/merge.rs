//! Places a mesh in the world on the CPU.

use glam::{Mat3, Mat4, Vec3A, Vec4};

use super::inputs::Inputs;
use crate::model::{Layout, Mesh, Space};

/// Fills `floats` with the mesh's vertices, laid out as `inputs` expects.
#[inline(always)]
pub fn place(mesh: &Mesh, world: &Mat4, inputs: &Inputs, floats: &mut [f32]) {
    match (&mesh.quad, floats.try_into()) {
        (Some(quad), Ok(floats)) if world.row(3) == Vec4::W => {
            quad.place([world.x_axis, world.y_axis, world.w_axis].map(Vec3A::from_vec4), floats)
        }
        _ => place_any(&mesh.layout, &mesh.vertices.items(), world, inputs, floats),
    }
}

#[inline(never)]
fn place_any(layout: &Layout, vertices: &[f32], world: &Mat4, inputs: &Inputs, floats: &mut [f32]) {
    if vertices.is_empty() {
        return;
    }
    if inputs.stride == layout.stride() {
        floats.copy_from_slice(vertices);
    } else {
        for (placed, vertex) in floats.chunks_exact_mut(inputs.stride).zip(vertices.chunks_exact(layout.stride())) {
            let (standard, local_position) = placed.split_at_mut(vertex.len());
            standard.copy_from_slice(vertex);
            local_position
                .copy_from_slice(layout.position.map(|position| position.read(vertex)).unwrap_or_default().as_ref());
        }
    }

    if let Some(position) = layout.position {
        let is_affine = world.row(3) == Vec4::W;
        for vertex in floats.chunks_exact_mut(inputs.stride) {
            let local = position.read(vertex);
            position.write(vertex, if is_affine { world.transform_point3(local) } else { world.project_point3(local) });
        }
    }
    for axis in layout.axes.iter().flatten() {
        for vertex in floats.chunks_exact_mut(inputs.stride) {
            axis.write(vertex, world.transform_vector3(axis.read(vertex)));
        }
    }
    if inputs.space == Space::World && (layout.normal.is_some() || layout.tangent.is_some()) {
        let linear = Mat3::from_mat4(*world);
        for (direction, matrix) in [(layout.normal, linear.inverse_or_zero().transpose()), (layout.tangent, linear)] {
            let Some(direction) = direction else { continue };
            for vertex in floats.chunks_exact_mut(inputs.stride) {
                direction.write(vertex, (matrix * direction.read(vertex)).normalize_or_zero());
            }
        }
    }
}
