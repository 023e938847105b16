//! The styles that several kinds of component give their models.

use std::rc::Rc;

use footlight_base::Result;
use footlight_compositor::{Material, ModelTexture, Properties, Space, Style, UniformValue, Uniforms};
use footlight_formats::components::BlendMode;
use footlight_formats::material::AttributeDesc;
use footlight_gpu::BlendFactor;
use glam::Vec3;

use crate::core::{Context, Value};

/// Returns the style of a 2D component: in world space, with a blend function for premultiplied colour.
pub(crate) fn flat_style(material: Rc<Material>, textures: Vec<ModelTexture>, blend_mode: BlendMode) -> Style {
    use BlendFactor::{DstColor, One, OneMinusDstColor, OneMinusSrcAlpha};
    let blend_factors = Some(match blend_mode {
        BlendMode::Alpha => (One, OneMinusSrcAlpha),
        BlendMode::Add | BlendMode::AddAlpha => (One, One),
        BlendMode::Multiply => (DstColor, OneMinusSrcAlpha),
        BlendMode::Screen => (OneMinusDstColor, One),
    });
    let properties = Properties { blend_factors, ..Properties::default() };
    Style { textures, properties, space: Some(Space::World), ..Style::of(material) }
}

/// The values of a material's custom vertex attributes, with a component's own in place of its defaults.
pub(crate) fn own_attributes(material: &Rc<Material>, own: &[AttributeDesc]) -> Uniforms {
    let material = material.latest();
    let custom = material.inputs.iter().filter(|input| input.semantic.is_none_or(|semantic| semantic == "color"));
    let defaults = custom.filter_map(|input| Some((input.name, input.default.clone()?)));
    let own = own.iter().filter(|own| !own.values.is_empty());
    defaults.chain(own.map(|own| (own.name, UniformValue::new(own.values.len(), &own.values)))).collect()
}

/// Reads the scale of a sprite or a label.
pub(crate) fn component_scale(context: &Context, value: &Value) -> Result<Vec3> {
    if let Value::Number(_) = value {
        context.refuse("a component's `scale` must be a vector3")?;
    }
    Ok(value.scale("scale")?)
}
