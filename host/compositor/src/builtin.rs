//! The uniforms that every model has.

/// A uniform that footlight fills in, so that no part needs a value for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltinUniform {
    Projection,
    View,
    Model,
    ProjectionView,
    Transform,
    ModelSize,
    LodBias,
    Time,
    Random,
    Viewport,
    VirtualSize,
    DrawableSize,
    /// The seconds since a text was first shown.
    TextTime,
    /// The size of `tex0`, `tex1` and so on.
    Resolution(usize),
}

impl BuiltinUniform {
    /// This bias picks the next larger mipmap, and scales that down.
    pub const LOD_BIAS: f32 = -0.5;

    /// A text is first shown when the frame clock has the value of this uniform.
    pub const TEXT_START: &str = "u_text_start";

    /// Returns what fills a uniform that nothing sets. Unlike the rest, these few can be set.
    pub(crate) fn behind(name: &str) -> Option<Self> {
        Self::named(name).or(matches!(name, "u_text_time" | "u_text_slow_time").then_some(Self::TextTime))
    }

    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "u_projection" => Self::Projection,
            "u_view" => Self::View,
            "u_model" => Self::Model,
            "u_projectionview" => Self::ProjectionView,
            "u_transform" => Self::Transform,
            "u_model_size" => Self::ModelSize,
            "u_lod_bias" => Self::LodBias,
            "u_time" => Self::Time,
            "u_random" => Self::Random,
            "u_viewport" => Self::Viewport,
            "u_virtual_size" => Self::VirtualSize,
            "u_drawable_size" => Self::DrawableSize,
            _ => Self::Resolution(name.strip_prefix("res")?.parse().ok()?),
        })
    }

    /// Returns the uniform's GLSL type.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Projection | Self::View | Self::Model | Self::ProjectionView | Self::Transform => "mat4",
            Self::ModelSize | Self::VirtualSize | Self::DrawableSize | Self::Resolution(_) => "vec2",
            Self::LodBias | Self::Time | Self::TextTime => "float",
            Self::Random | Self::Viewport => "vec4",
        }
    }
}

/// Returns the number in a sampler's name, such as 1 for `tex1`.
pub fn sampler_index(name: &str) -> Option<usize> {
    name.strip_prefix("tex")?.parse().ok()
}

/// This sampler reads the target as it stands just before the model is drawn.
pub const BACKDROP: &str = "u_backdrop";
