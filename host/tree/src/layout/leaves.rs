//! Images, solids, and models that were put together by hand.

use footlight_base::Result;
use footlight_compositor::{Layout, Mesh, Model, Render};
use glam::{Mat4, Vec2, Vec4};

use super::shading::{quad, with_uniform};
use super::{LayoutContext, Sampling, shading};
use crate::node::{Displayable, LayoutResult, Prop};

pub(super) fn image(node: &Displayable, context: &mut LayoutContext) -> Result<LayoutResult> {
    let picture = context.assets.picture(node.text("filename").unwrap_or_default().as_str().into())?;
    let model = picture
        .model
        .get_or_init(|| quad(picture.trimmed_size, [2; 2], &["renpy.texture"], vec![picture.texture.clone().into()]));
    let node = model.clone().into();
    Ok(LayoutResult {
        node: if picture.corner == Vec2::ZERO { node } else { Render::of(picture.corner, node).into() },
        size: picture.size,
        models: 1,
    })
}

pub(super) fn solid(node: &Displayable, area: Vec2) -> LayoutResult {
    // As in Ren'Py, a large one is a small one scaled up, which parts can see.
    const SMALL: Vec2 = Vec2::splat(10.0);
    let size = node.size_in(area);
    let color = node.prop("color").and_then(|prop| prop.color()).unwrap_or(Vec4::ONE);
    let own_size = if size.cmplt(SMALL).any() { size } else { SMALL };
    let model = with_uniform(
        quad(own_size, [2; 2], &["renpy.solid"], Vec::new()),
        "u_renpy_solid_color",
        color.with_w(1.0) * color.w,
    );
    let corners = [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X]
        .into_iter()
        .flat_map(|corner| (corner * own_size).extend(0.0).to_array());
    let model = Model { mesh: Mesh::quads(Layout::new([("position", 3)]).into(), corners.collect()), ..model };
    let matrix = (own_size != size).then(|| Mat4::from_scale((size / SMALL).extend(1.0)));
    LayoutResult { node: Render { matrix, ..Render::of(Vec2::ZERO, model.into()) }.into(), size, models: 1 }
}

pub(super) fn model(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let offered = node.size_in(area);
    let size = if node.prop("fit").is_some() { context.child(node, "fit", offered)?.size } else { offered };
    let (style, mut models) = shading::style(node, size, context)?;
    let mut textures = Vec::new();
    for child in node.items("textures").iter().filter_map(Prop::node) {
        let layout = context.lay_out(child, offered)?;
        models += layout.models;
        textures.push(context.texture(layout.node, layout.size, Sampling::of(node)));
    }
    let mut model = quad(size, node.grid("grid_mesh").unwrap_or([2; 2]), &[], textures);
    if let Some(Prop::Mesh(mesh)) = node.prop("mesh").as_deref() {
        model.mesh = mesh.clone();
    }
    Ok(LayoutResult { node: Render::styled(model.into(), style).into(), size, models: models + 1 })
}
