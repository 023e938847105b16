//! Textured meshes in order, which may mask each other. A Live2D model is drawn as these.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::{Model, ModelTexture, Node, Render, Style};
use glam::{Mat4, Vec2, Vec3};
use hashbrown::HashMap;

use super::{LayoutContext, Sampling};
use crate::node::{Displayable, Layer, LayerBlend, LayoutResult, Prop, gl};

/// Masks have soft edges, so their textures need not be as large as the model.
const MAX_MASK_SIZE: f32 = 1024.0;

pub(super) fn lay_out(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let layers = match node.prop("layers").as_deref() {
        Some(Prop::Layers(layers)) => layers.clone(),
        _ => Rc::default(),
    };
    compose(&layers, node.size_in(area), context)
}

pub(super) fn compose(layers: &[Layer], size: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let mut children = Vec::new();
    let mut masks = HashMap::new();
    for layer in layers.iter().filter(|layer| layer.opacity > 0.0) {
        let mut style = plain_style(layer, context)?;
        if !layer.masks.is_empty() {
            if !masks.contains_key(&layer.masks) {
                masks.insert(&layer.masks, mask_texture(layers, &layer.masks, size, context)?);
            }
            style.textures.push(masks[&layer.masks].clone());
            style.parts[0] = if layer.inverted { "live2d.inverted_mask" } else { "live2d.mask" }.into();
        }
        add_color(layer, &mut style);
        style.uniforms.set("u_model_size".into(), size);
        children.push((Vec2::ZERO, Model { mesh: layer.mesh.clone(), style: style.into() }.into()));
    }
    Ok(LayoutResult { node: Render { children, ..Render::default() }.into(), size, models: layers.len() })
}

fn plain_style(layer: &Layer, context: &mut LayoutContext) -> Result<Style> {
    let textures = vec![context.assets.whole_picture(layer.texture.as_str().into())?.into()];
    Ok(Style { parts: vec!["renpy.texture".into()], textures, ..Style::default() })
}

fn mask_texture(layers: &[Layer], masks: &[usize], size: Vec2, context: &mut LayoutContext) -> Result<ModelTexture> {
    let shape = |&index: &usize| -> Result<(Vec2, Node)> {
        let layer = layers
            .get(index)
            .ok_or_else(|| Diagnostic::new(Code::UnknownName, format!("there is no layer {} to mask by", index + 1)))?;
        Ok((Vec2::ZERO, Model { mesh: layer.mesh.clone(), style: plain_style(layer, context)?.into() }.into()))
    };
    let children = masks.iter().map(shape).collect::<Result<_>>()?;
    let shrink = (MAX_MASK_SIZE / size.max_element()).min(1.0);
    let render = Render { children, matrix: Some(Mat4::from_scale(Vec3::splat(shrink))), ..Render::default() };
    Ok(context.texture(render.into(), size * shrink, Sampling::PLAIN))
}

fn add_color(layer: &Layer, style: &mut Style) {
    if (layer.multiply, layer.screen) != (Vec3::ONE, Vec3::ZERO) {
        style.parts.push("live2d.colors".into());
        style.uniforms.set("u_multiply".into(), layer.multiply.extend(1.0));
        style.uniforms.set("u_screen".into(), layer.screen.extend(0.0));
    }
    if layer.opacity < 1.0 {
        style.parts.push("renpy.alpha".into());
        style.uniforms.set("u_renpy_alpha".into(), layer.opacity);
        style.uniforms.set("u_renpy_over".into(), 1.0);
    }
    style.properties.blend = match layer.blend {
        LayerBlend::Normal => None,
        LayerBlend::Add => gl::blend(&"add".into()),
        LayerBlend::Multiply => gl::blend(&"multiply".into()),
    };
}
