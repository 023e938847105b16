//! `gltf_model`: one Model for each mesh of a glTF file.

use footlight_base::Result;
use footlight_compositor::{Render, Style};
use glam::{Mat4, Vec2, Vec3};

use super::{LayoutContext, shading};
use crate::node::{Displayable, LayoutResult};

pub(super) fn lay_out(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let file = node.text("filename").unwrap_or_default();
    let meshes = context.assets.tree_model(file.as_str().into(), node.flag("tangents", false))?;
    let (mut style, models) = shading::style(node, area, context)?;
    if style.parts.is_empty() {
        style.parts.push(ustr::ustr("renpy.texture"));
    }
    style.properties.depth.get_or_insert(true);

    // What the node itself gives is a fallback for what the file lacks, and white is the fallback for the rest.
    let children = meshes.iter().map(|mesh| (Vec2::ZERO, mesh.clone())).collect();
    let matrix = Some(Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0) * node.number("zoom").unwrap_or(1.0)));
    let render = Render { children, matrix, style: Some(style.into()), ..Render::default() };
    let fallbacks = Style { textures: context.assets.blank_surface()?, ..Style::default() };
    Ok(LayoutResult {
        node: Render::styled(render.into(), fallbacks).into(),
        size: Vec2::ZERO,
        models: models + meshes.len(),
    })
}
