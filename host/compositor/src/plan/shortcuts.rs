//! Cheaper ways to the same pixels, for the batches whose shaders are so plain that those can be foreseen.

use footlight_gpu::{Attachment, Command, Format, Rect, State};
use glam::{Mat4, Vec2, Vec4, Vec4Swizzles};

use super::batch::Batch;
use super::emit::Pass;
use super::setup::Setup;
use crate::model::{Constant, Material, Mesh, ZRange};
use crate::part::Part;
use crate::program::Linked;

fn is_only(linked: &Linked, part: &str) -> bool {
    linked.material.is_none()
        && matches!(linked.parts[..], [geometry, other] if geometry == Part::GEOMETRY && other == part)
}

/// A solid that hides the whole target, as a background does, can be a clear.
pub(super) fn cover(batch: &Batch, to_clip: &Mat4, state: &State, pass: &Pass) -> Option<Command> {
    let Setup { linked, style, .. } = &*batch.setup;
    if !is_only(linked, "renpy.solid") || batch.models > 1 || !batch.mesh.is_rectangle || !pass.constants.is_empty() {
        return None;
    }
    let color: [f32; 4] = style.uniforms.get("u_renpy_solid_color".into())?.numbers().try_into().ok()?;
    let replaces = state.replaces_color(color[3]);
    // A clear reaches every colour buffer, and the shader only the first.
    let is_plain_target = pass.target.texture(Attachment::Color(1)).is_none()
        && pass.target.texture(Attachment::Color(0)).is_some_and(|texture| texture.desc().format == Format::Rgba)
        && pass.viewport == Rect::covering(pass.target.size());

    let matrix = *to_clip * batch.world;
    let bounds = batch.mesh.bounds?;
    let is_upright =
        matrix.row(3) == Vec4::W && [matrix.x_axis.y, matrix.x_axis.z, matrix.y_axis.x, matrix.y_axis.z] == [0.0; 4];
    let [from, to] = [bounds.min, bounds.max].map(|corner| matrix.transform_point3(corner));
    // Rounding may leave an edge this far short, which is far less than to the nearest sample.
    let reach = Vec2::splat(1.0 - 1e-6);
    let covers = from.min(to).truncate().cmple(-reach).all()
        && from.max(to).truncate().cmpge(reach).all()
        && from.z.abs() < 0.999;
    (replaces && is_plain_target && is_upright && covers).then_some(Command::Cover { color, depth: from.z * 0.5 + 0.5 })
}

/// Says how deep a batch of flat things can lie, if they are seen head on. The usual pipelines test their depth against a
/// buffer that nothing has written, which costs a software rasteriser a tenth of its time.
///
/// `of_plan` is the range of the plan's residents.
pub(super) fn farthest(batch: &Batch, of_plan: ZRange, to_clip: &Mat4, pass: &Pass) -> Option<Command> {
    let ZRange { least, most } = match &batch.setup.linked.material {
        Some(material) => projects_sprites(batch, material, pass).then_some(of_plan)?,
        None => projects_pictures(batch, pass).then_some(batch.z_range)?,
    };
    let is_head_on = to_clip.row(3) == Vec4::W && to_clip.row(2).xy() == Vec2::ZERO;
    let depth = |z: f32| (to_clip.z_axis.z * z + to_clip.w_axis.z) * 0.5 + 0.5;
    is_head_on.then(|| Command::NoFartherThan(depth(least).max(depth(most))))
}

/// Whether a material gives the batch's placed vertices to the pass's matrices, and to nothing else.
fn projects_sprites(batch: &Batch, material: &Material, pass: &Pass) -> bool {
    let Setup { linked, style, .. } = &*batch.setup;
    if !material.part.only_projects || !linked.parts.is_empty() || !batch.is_slotted() {
        return false;
    }
    let (position, view_proj) = ("position".into(), "view_proj".into());
    let has_own_position = material.input(position).is_none()
        && batch.mesh.layout.attribute(position) == batch.mesh.layout.position
        && linked.program.attributes.iter().any(|attribute| attribute.name == position);
    let is_view_projection = matches!(
        material.constant(view_proj),
        Some(Constant::Transform { projection: true, view: true, world: false, inverse: false })
    );
    let set_by_scripts = material.script_values.borrow();
    let stronger = [&*set_by_scripts, &style.uniforms, pass.constants];
    has_own_position
        && is_view_projection
        && linked.program.uniforms.iter().any(|uniform| uniform.name == view_proj)
        && stronger.iter().all(|source| source.get(view_proj).is_none())
}

/// Whether the batch is a tree's plain pictures, placed on the CPU.
fn projects_pictures(batch: &Batch, pass: &Pass) -> bool {
    let Setup { linked, style, .. } = &*batch.setup;
    batch.is_in_tree
        && batch.merged.is_some()
        && is_only(linked, "renpy.texture")
        && [&style.uniforms, pass.constants].iter().all(|source| source.get("u_transform".into()).is_none())
}

/// The least room that a texel of this model takes in its tree's world. It is 0 where that is not known.
#[inline]
pub(super) fn texel_size(setup: &Setup, mesh: &Mesh, world: &Mat4) -> f32 {
    let (Some(Some(texture)), Some(bounds), true) = (setup.textures.first(), mesh.bounds, mesh.is_rectangle) else {
        return 0.0;
    };
    let [width, height, _] = texture.desc().size.map(|length| length as f32);
    let along = (bounds.max - bounds.min).truncate() / Vec2::new(width, height);
    least_stretch(world.x_axis.xy() * along.x, world.y_axis.xy() * along.y)
}

/// Whether no texel is smaller than a pixel, so that no mipmap is read and the driver need not choose one.
pub(super) fn is_magnified(batch: &Batch, to_clip: &Mat4, pass: &Pass) -> bool {
    let half = Vec2::new(pass.viewport.width as f32, pass.viewport.height as f32) / 2.0;
    let is_plain = is_only(&batch.setup.linked, "renpy.texture")
        && batch.merged.is_some()
        && pass.textures.iter().next().is_none();
    let has_own_bias = || !pass.constants.is_empty() || batch.setup.style.uniforms.get("u_lod_bias".into()).is_some();
    let is_flat = to_clip.row(3) == Vec4::W && to_clip.z_axis.xy() == Vec2::ZERO;
    let pixels = || batch.texel_size * least_stretch(to_clip.x_axis.xy() * half, to_clip.y_axis.xy() * half);
    is_plain && is_flat && !has_own_bias() && pixels() > 0.99
}

/// The smaller singular value of the matrix that has these columns.
fn least_stretch(x: Vec2, y: Vec2) -> f32 {
    (Vec2::new(x.x + y.y, x.y - y.x).length() - Vec2::new(x.x - y.y, x.y + y.x).length()).abs() / 2.0
}
