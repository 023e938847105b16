//! Displayables that draw their children into textures, and then one quad.

use std::rc::Rc;

use footlight_base::Result;
use footlight_compositor::{Model, Node, Render, Style};
use footlight_gpu::Filter;
use glam::{Mat4, Vec2, Vec4};

use super::shading::{quad, with_uniform};
use super::{LayoutContext, Sampling};
use crate::node::{Displayable, Kind, LayoutResult};

/// Each input is drawn unscaled at the top left of its texture.
fn combine(
    inputs: &[&LayoutResult],
    size: Vec2,
    part: &str,
    sampling: Sampling,
    context: &mut LayoutContext,
) -> (Model, usize) {
    let textures = inputs.iter().map(|input| context.texture(input.node.clone(), size, sampling)).collect();
    (quad(size, [2; 2], &[part], textures), inputs.iter().map(|input| input.models).sum::<usize>() + 1)
}

pub(super) fn flatten(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let child = context.child(node, "child", area)?;
    let (model, models) = combine(&[&child], child.size, "renpy.texture", Sampling::PLAIN, context);
    Ok(LayoutResult { node: model.into(), size: child.size, models })
}

pub(super) fn alpha_mask(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let child = context.child(node, "child", area)?;
    let mask = context.child(node, "mask", child.size)?;
    let (model, models) = combine(&[&child, &mask], child.size, "renpy.mask", Sampling::PLAIN, context);
    let (multiplier, offset) = if node.flag("invert", false) { (-1.0, 1.0) } else { (1.0, 0.0) };
    let model = with_uniform(with_uniform(model, "u_renpy_mask_multiplier", multiplier), "u_renpy_mask_offset", offset);
    Ok(LayoutResult { node: model.into(), size: child.size, models })
}

/// Lays out any of the three dissolves, at the size of its largest input.
pub(super) fn dissolve(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let old = context.child(node, "old", area)?;
    let new = context.child(node, "new", area)?;
    let progress = node.number("progress").unwrap_or(0.0).clamp(0.0, 1.0);
    let is_reversed = node.flag("reverse", false);
    let mut control = context.child(node, "control", area)?;
    let size = old.size.max(new.size).max(control.size);
    if node.kind() == Kind::Dissolve {
        let (model, models) = combine(&[&old, &new], size, "renpy.dissolve", Sampling::PLAIN, context);
        return Ok(LayoutResult { node: with_uniform(model, "u_renpy_dissolve", progress).into(), size, models });
    }
    let (inputs, offset, multiplier) = if node.kind() == Kind::ImageDissolve {
        let ramp = node.number("ramplen").unwrap_or(8.0).max(1.0) / 256.0;
        control.node = red_to_alpha(control.node, is_reversed);
        ([&control, &old, &new], progress * (1.0 + ramp) - 1.0, 1.0 / ramp)
    } else {
        (if is_reversed { [&control, &new, &old] } else { [&control, &old, &new] }, 0.0, 1.0)
    };
    let (model, models) = combine(&inputs, size, "renpy.imagedissolve", Sampling::PLAIN, context);
    let model =
        with_uniform(with_uniform(model, "u_renpy_dissolve_offset", offset), "u_renpy_dissolve_multiplier", multiplier);
    Ok(LayoutResult { node: model.into(), size, models })
}

fn red_to_alpha(control: Node, is_reversed: bool) -> Node {
    let (from_red, from_alpha) = if is_reversed { (Vec4::NEG_W, Vec4::W) } else { (Vec4::W, Vec4::ZERO) };
    let uniforms = [("u_renpy_matrixcolor".into(), Mat4::from_cols(from_red, Vec4::ZERO, Vec4::ZERO, from_alpha))];
    let style =
        Style { parts: vec!["renpy.matrixcolor".into()], uniforms: uniforms.into_iter().collect(), ..Style::default() };
    Render::styled(control, style).into()
}

/// The old picture's blocks double at each step, and then the new one's halve.
pub(super) fn pixellate(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let progress = node.number("progress").unwrap_or(0.0);
    let steps = node.number("steps").unwrap_or(5.0).floor().max(1.0);
    let step = (2.0 * steps * progress.max(0.0)).floor() + 1.0;
    let (name, step) = if step > steps { ("new", 2.0 * steps + 1.0 - step) } else { ("old", step) };
    let shown = context.child(node, name, area)?;
    if progress >= 1.0 {
        return Ok(shown);
    }
    let (mut model, models) =
        combine(&[&shown], shown.size, "renpy.texture", Sampling { mipmaps: true, ..Sampling::PLAIN }, context);
    Rc::make_mut(&mut model.style).properties.texture_scaling = Some(Filter::NearestMipmapNearest);
    Ok(LayoutResult { node: with_uniform(model, "u_lod_bias", step + 1.0).into(), size: shown.size, models })
}
