//! Parts in Ren'Py's form: the keywords of `register_shader` and `register_textshader`.

use footlight_base::{Code, Diagnostic, Result, parse_color};
use ustr::Ustr;

use super::{Part, PartBuilder};
use crate::glsl::Glsl;
use crate::value::UniformValue;

/// These keywords change nothing here, where both dialects are always taken and every frame is drawn.
const IDLE_KEYWORDS: [&str; 9] = [
    "adjust_function",
    "doc",
    "extra_slow_duration",
    "extra_slow_time",
    "glsl",
    "include_default",
    "private_uniforms",
    "redraw",
    "redraw_when_slow",
];

/// The value of a keyword.
pub enum Keyword {
    Text(Glsl),
    Numbers(Vec<f32>),
    Names(Vec<String>),
    Other,
}

impl Part {
    /// The part of the text shader `wave` is `textshader.wave`.
    pub const TEXT_SHADER: &str = "textshader.";

    /// Makes a part that was written for a whole texture.
    pub fn from_keywords(name: Ustr, keywords: impl IntoIterator<Item = (String, Keyword)>) -> Result<Self> {
        let mut builder = PartBuilder { has_own_coordinates: true, ..PartBuilder::default() };
        for (keyword, value) in keywords.into_iter().filter(|(keyword, _)| !IDLE_KEYWORDS.contains(&keyword.as_str())) {
            match (keyword.as_str(), value) {
                ("shaders", Keyword::Text(name)) => builder.requires.push(name.text().trim().into()),
                ("shaders", Keyword::Numbers(none)) if none.is_empty() => {}
                ("shaders", Keyword::Names(names)) => {
                    builder.requires.extend(names.into_iter().map(Into::<Ustr>::into))
                }
                (uniform, Keyword::Numbers(numbers)) if uniform.starts_with("u_") && !numbers.is_empty() => {
                    builder.defaults.push((keyword, UniformValue::new(numbers.len(), &numbers)));
                }
                (uniform, Keyword::Text(text)) if uniform.starts_with("u_") => {
                    builder.defaults.extend(
                        parse_color(text.text().trim()).map(|color| (keyword, (color.with_w(1.0) * color.w).into())),
                    );
                }
                // A sampler has no default, since a part holds no picture.
                (uniform, _) if uniform.starts_with("u_") => {}
                (section, Keyword::Text(source)) => builder.section(section, &source)?,
                (section, _) => {
                    return Err(Diagnostic::new(Code::InvalidPart, format!("`{section}` must be a string of GLSL")));
                }
            }
        }
        builder.build(name)
    }
}
