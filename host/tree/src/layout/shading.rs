//! The properties that become a style: parts, uniforms and GL properties.

use std::rc::Rc;

use footlight_base::{Location, Result};
use footlight_compositor::{Mesh, Model, ModelTexture, Style, UniformValue};
use footlight_gpu::{Filter, Winding};
use glam::Vec2;

use super::{LayoutContext, Sampling};
use crate::node::{Displayable, Prop, gl};

/// Returns a node's style, with the number of models in the nodes that it has as samplers.
pub(super) fn style(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<(Style, usize)> {
    let origin = node.0.made_at.get().map(|line| Location { file: line.file, line: line.line });
    let mut style = Style { origin, ..Style::default() };
    let mut models = 0;
    for &(name, ref prop) in node.props().iter() {
        let properties = &mut style.properties;
        match (name.as_str(), prop) {
            ("shader", _) => style.parts.extend(prop.items().iter().filter_map(Prop::text).map(ustr::ustr)),
            ("blend", _) => properties.blend = properties.blend.or(gl::blend(prop)),
            ("gl_blend_func", _) => properties.blend = gl::blend(prop),
            ("gl_color_mask", Prop::List(mask)) => {
                properties.color_mask = Some([0, 1, 2, 3].map(|index| mask[index].flag() == Some(true)))
            }
            ("gl_depth", _) => properties.depth = prop.flag(),
            ("gl_pixel_perfect", _) => properties.pixel_perfect = prop.flag(),
            ("gl_anisotropic", _) => properties.anisotropic = prop.flag(),
            ("nearest", Prop::Flag(true)) => properties.texture_scaling = Some(Filter::Nearest),
            ("nearest", Prop::Flag(false)) => properties.texture_scaling = Some(ModelTexture::SAMPLER.min),
            ("gl_texture_scaling", Prop::Text(scaling)) => properties.texture_scaling = Some(filter(scaling)),
            ("gl_cull_face", Prop::Text(kept)) => properties.cull_face = Some(winding(kept)),
            (uniform, Prop::Node(sampled)) if uniform.starts_with("u_") => {
                let layout = context.lay_out(sampled, area)?;
                models += layout.models;
                style.textures.push(ModelTexture {
                    sampler: Some(name),
                    ..context.texture(layout.node, layout.size, Sampling::of(node))
                });
            }
            (uniform, _) if uniform.starts_with("u_") => {
                if let Some(value) = prop.uniform() {
                    style.uniforms.set(name, value);
                }
            }
            (other, _) => {
                let sampler = other.strip_prefix("gl_texture_wrap").map(|rest| rest.strip_prefix('_').map(ustr::ustr));
                properties.texture_wrap.extend(sampler.and_then(|sampler| Some((sampler, gl::wraps(prop)?))));
            }
        }
    }
    Ok((style, models))
}

fn filter(scaling: &str) -> Filter {
    match scaling {
        "nearest" => Filter::Nearest,
        "nearest_mipmap_nearest" => Filter::NearestMipmapNearest,
        "nearest_mipmap_linear" => Filter::NearestMipmapLinear,
        "linear_mipmap_nearest" => Filter::LinearMipmapNearest,
        "linear_mipmap_linear" => Filter::LinearMipmapLinear,
        _ => Filter::Linear,
    }
}

fn winding(kept: &str) -> Option<Winding> {
    match kept {
        "cw" => Some(Winding::Clockwise),
        "ccw" => Some(Winding::CounterClockwise),
        _ => None,
    }
}

/// A textured rectangle that knows its size.
pub(crate) fn quad(size: Vec2, points: [u32; 2], parts: &[&str], textures: Vec<ModelTexture>) -> Model {
    let style = Style { parts: parts.iter().copied().map(ustr::ustr).collect(), textures, ..Style::default() };
    with_uniform(Model { mesh: Mesh::grid(Vec2::ZERO, size, points), style: style.into() }, "u_model_size", size)
}

pub(super) fn with_uniform(mut model: Model, name: &str, value: impl Into<UniformValue>) -> Model {
    Rc::make_mut(&mut model.style).uniforms.set(name.into(), value);
    model
}
