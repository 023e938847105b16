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
    /// The size of `tex0`, `tex1` and so on.
    Resolution(usize),
}

impl BuiltinUniform {
    /// This bias picks the next larger mipmap, and scales that down.
    pub const LOD_BIAS: f32 = -0.5;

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
            Self::LodBias | Self::Time => "float",
            Self::Random | Self::Viewport => "vec4",
        }
    }
}

/// Returns the number in a sampler's name, such as 1 for `tex1`.
pub fn sampler_index(name: &str) -> Option<usize> {
    name.strip_prefix("tex")?.parse().ok()
}
