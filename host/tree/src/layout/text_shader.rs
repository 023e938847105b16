//! A text's `textshader`, such as `"jitter:1,3|wave:amplitude=10"`.

use footlight_base::{Code, Diagnostic, Result, one_of, parse_color};
use footlight_compositor::{BuiltinUniform, ModelTexture, Part, Storage, Style, UniformValue, Variable, expand_name};
use glam::Vec2;

use super::{LayoutContext, Sampling};
use crate::node::Displayable;

/// Adds the parts of some text shaders to a style, with the values of their uniforms.
pub(super) fn apply(list: &str, style: &mut Style, area: Vec2, context: &mut LayoutContext) -> Result<()> {
    for shader in list.split('|') {
        let mut fields = shader.split(':').map(str::trim);
        let part =
            context.assets.parts.get(format!("{}{}", Part::TEXT_SHADER, fields.next().unwrap_or_default()).into())?;
        style.parts.push(part.name);
        let settings: Vec<_> = part.variables.iter().filter(|variable| is_setting(variable)).collect();
        for (position, field) in fields.enumerate() {
            let (found, value) = match field.split_once('=') {
                Some((name, value)) => {
                    (settings.iter().find(|variable| is_called(variable, name.trim(), &part)), value.trim())
                }
                None => (settings.get(position), field),
            };
            let variable = found.ok_or_else(|| {
                let known = one_of(settings.iter().map(|variable| variable.name));
                Diagnostic::new(
                    Code::UnknownName,
                    format!("`{field}` sets no uniform of {}; it could be {known}", part.name),
                )
            })?;
            if variable.is_sampler() {
                let layout = context.lay_out(&Displayable::named(value)?, area)?;
                let texture = context.texture(layout.node, layout.size, Sampling::PLAIN);
                style.textures.push(ModelTexture { sampler: Some(variable.name), ..texture });
            } else {
                let problem = || {
                    Diagnostic::new(Code::InvalidValue, format!("`{field}` must be numbers with commas, or a colour"))
                };
                style.uniforms.set(variable.name, parse_value(value).ok_or_else(problem)?);
            }
        }
    }
    Ok(())
}

fn is_setting(variable: &Variable) -> bool {
    let name = variable.name.as_str();
    let is_given = BuiltinUniform::named(name).is_some() || name.starts_with("u_text_") || name.ends_with("_res");
    variable.storage == Storage::Uniform && name.starts_with("u_") && !is_given
}

/// A name may be written without its `u_` or `u__`.
fn is_called(variable: &Variable, name: &str, part: &Part) -> bool {
    ["", "u_", "u__"]
        .iter()
        .map(|prefix| format!("{prefix}{name}"))
        .any(|name| variable.name == expand_name(&name, part.name).unwrap_or(name))
}

fn parse_value(text: &str) -> Option<UniformValue> {
    let numbers: Option<Vec<f32>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    let color = || parse_color(text).map(|color| (color.with_w(1.0) * color.w).into());
    numbers.map(|numbers| UniformValue::new(numbers.len(), &numbers)).or_else(color)
}
