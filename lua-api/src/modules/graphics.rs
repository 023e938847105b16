//! `graphics`: the constants, with Defold's numbers.

use footlight_gpu::{
    Attachment, BlendEquation, BlendFactor, Compare, Face, Filter, Format, StencilOp, Target, TextureKind, Wrap,
};
use footlight_pipeline::Switch;
use footlight_scene::Value;

use crate::bind::{LuaConstant, Module, constants};
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::Out;

/// `None` leaves the choice to the project's settings.
#[derive(Clone, Copy, PartialEq)]
pub struct FilterChoice(pub Option<Filter>);

constants! {
    Attachment, "graphics.BUFFER_TYPE_" {
        COLOR0_BIT = 1 => Self::Color(0),
        COLOR1_BIT = 2 => Self::Color(1),
        COLOR2_BIT = 4 => Self::Color(2),
        COLOR3_BIT = 8 => Self::Color(3),
        DEPTH_BIT = 16 => Self::Depth,
        STENCIL_BIT = 32 => Self::Stencil,
    }
    Switch, "graphics.STATE_" {
        DEPTH_TEST = 0 => Self::DepthTest,
        STENCIL_TEST = 2 => Self::StencilTest,
        ALPHA_TEST = 3 => Self::AlphaTest,
        BLEND = 4 => Self::Blend,
        CULL_FACE = 5 => Self::CullFace,
        POLYGON_OFFSET_FILL = 6 => Self::PolygonOffsetFill,
    }
    BlendFactor, "graphics.BLEND_FACTOR_" {
        ZERO = 0 => Self::Zero,
        ONE = 1 => Self::One,
        SRC_COLOR = 2 => Self::SrcColor,
        ONE_MINUS_SRC_COLOR = 3 => Self::OneMinusSrcColor,
        DST_COLOR = 4 => Self::DstColor,
        ONE_MINUS_DST_COLOR = 5 => Self::OneMinusDstColor,
        SRC_ALPHA = 6 => Self::SrcAlpha,
        ONE_MINUS_SRC_ALPHA = 7 => Self::OneMinusSrcAlpha,
        DST_ALPHA = 8 => Self::DstAlpha,
        ONE_MINUS_DST_ALPHA = 9 => Self::OneMinusDstAlpha,
        SRC_ALPHA_SATURATE = 10 => Self::SrcAlphaSaturate,
        CONSTANT_COLOR = 11 => Self::ConstantColor,
        ONE_MINUS_CONSTANT_COLOR = 12 => Self::OneMinusConstantColor,
        CONSTANT_ALPHA = 13 => Self::ConstantAlpha,
        ONE_MINUS_CONSTANT_ALPHA = 14 => Self::OneMinusConstantAlpha,
    }
    BlendEquation, "graphics.BLEND_EQUATION_" {
        ADD = 0 => Self::Add,
        SUBTRACT = 1 => Self::Subtract,
        REVERSE_SUBTRACT = 2 => Self::ReverseSubtract,
        MIN = 3 => Self::Min,
        MAX = 4 => Self::Max,
    }
    Compare, "graphics.COMPARE_FUNC_" {
        NEVER = 0 => Self::Never,
        LESS = 1 => Self::Less,
        LEQUAL = 2 => Self::LessOrEqual,
        GREATER = 3 => Self::Greater,
        GEQUAL = 4 => Self::GreaterOrEqual,
        EQUAL = 5 => Self::Equal,
        NOTEQUAL = 6 => Self::NotEqual,
        ALWAYS = 7 => Self::Always,
    }
    StencilOp, "graphics.STENCIL_OP_" {
        KEEP = 0 => Self::Keep,
        ZERO = 1 => Self::Zero,
        REPLACE = 2 => Self::Replace,
        INCR = 3 => Self::Increment,
        INCR_WRAP = 4 => Self::IncrementWrap,
        DECR = 5 => Self::Decrement,
        DECR_WRAP = 6 => Self::DecrementWrap,
        INVERT = 7 => Self::Invert,
    }
    Face, "graphics.FACE_TYPE_" {
        FRONT = 0 => Self::Front,
        BACK = 1 => Self::Back,
        FRONT_AND_BACK = 2 => Self::FrontAndBack,
    }
    Format, "graphics.TEXTURE_FORMAT_" {
        LUMINANCE = 0 => Self::Luminance,
        LUMINANCE_ALPHA = 1 => Self::LuminanceAlpha,
        RGB = 2 => Self::Rgb,
        RGBA = 3 => Self::Rgba,
        DEPTH = 6 => Self::Depth,
        STENCIL = 7 => Self::DepthStencil,
        RGB16F = 22 => Self::Rgb16F,
        RGB32F = 23 => Self::Rgb32F,
        RGBA16F = 24 => Self::Rgba16F,
        RGBA32F = 25 => Self::Rgba32F,
        R16F = 26 => Self::R16F,
        RG16F = 27 => Self::Rg16F,
        R32F = 28 => Self::R32F,
        RG32F = 29 => Self::Rg32F,
    }
    FilterChoice, "graphics.TEXTURE_FILTER_" {
        DEFAULT = 0 => Self(None),
        NEAREST = 1 => Self(Some(Filter::Nearest)),
        LINEAR = 2 => Self(Some(Filter::Linear)),
        NEAREST_MIPMAP_NEAREST = 3 => Self(Some(Filter::NearestMipmapNearest)),
        NEAREST_MIPMAP_LINEAR = 4 => Self(Some(Filter::NearestMipmapLinear)),
        LINEAR_MIPMAP_NEAREST = 5 => Self(Some(Filter::LinearMipmapNearest)),
        LINEAR_MIPMAP_LINEAR = 6 => Self(Some(Filter::LinearMipmapLinear)),
    }
    Wrap, "graphics.TEXTURE_WRAP_" {
        CLAMP_TO_BORDER = 0 => Self::ClampToBorder,
        CLAMP_TO_EDGE = 1 => Self::ClampToEdge,
        MIRRORED_REPEAT = 2 => Self::MirroredRepeat,
        REPEAT = 3 => Self::Repeat,
    }
}

// Any texture can be an image here, so the image types are other names for the plain ones.
impl LuaConstant for TextureKind {
    const PREFIX: &str = "graphics.TEXTURE_TYPE_";
    const ALL: &[(&str, i32, Self)] = &[
        ("2D", 0, Self::Flat),
        ("2D_ARRAY", 1, Self::Array),
        ("3D", 2, Self::Volume),
        ("CUBE_MAP", 3, Self::Cube),
        ("IMAGE_2D", 4, Self::Flat),
        ("IMAGE_3D", 5, Self::Volume),
    ];
}

/// The constants that scripts pass or compare, and that change nothing here. Each run counts up from 0.
const INERT: [(&str, &str); 4] = [
    ("COMPRESSION_TYPE_", "DEFAULT WEBP WEBP_LOSSY BASIS_UASTC BASIS_ETC1S"),
    ("COORDINATE_SPACE_", "DEFAULT WORLD LOCAL"),
    ("DATA_TYPE_", "BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT FLOAT"),
    (
        "SEMANTIC_TYPE_",
        "NONE POSITION TEXCOORD PAGE_INDEX COLOR NORMAL TANGENT WORLD_MATRIX NORMAL_MATRIX BONE_WEIGHTS BONE_INDICES",
    ),
];

pub fn install(graphics: &Module<Engine>) -> Outcome {
    graphics.constants::<Attachment>("BUFFER_TYPE_")?;
    graphics.constants::<Switch>("STATE_")?;
    graphics.set("STATE_SCISSOR_TEST", 1)?;
    graphics.set("STATE_ALPHA_TEST_SUPPORTED", 7)?;
    graphics.constants::<BlendFactor>("BLEND_FACTOR_")?;
    graphics.constants::<BlendEquation>("BLEND_EQUATION_")?;
    graphics.constants::<Compare>("COMPARE_FUNC_")?;
    graphics.constants::<StencilOp>("STENCIL_OP_")?;
    graphics.constants::<Face>("FACE_TYPE_")?;
    graphics.constants::<FilterChoice>("TEXTURE_FILTER_")?;
    graphics.constants::<Wrap>("TEXTURE_WRAP_")?;
    add_texture_constants(graphics)?;
    for (prefix, names) in INERT {
        for (name, number) in names.split(' ').zip(0..) {
            graphics.set(&format!("{prefix}{name}"), number)?;
        }
    }
    graphics.add("get_engine_adapters()", |_, ()| Ok(["opengl"]))?;
    graphics.add("get_adapter_info()", |call, ()| {
        let driver = call.scene().assets.capabilities.clone();
        let limits = Value::table([
            ("max_texture_size_2d", driver.max_texture_size.into()),
            ("max_texture_size_3d", driver.max_volume_size.into()),
            ("max_texture_size_cube", driver.max_texture_size.into()),
            ("max_texture_array_layers", driver.max_layers.into()),
            ("max_color_attachments", (Target::MAX_COLORS as u32).into()),
        ]);
        Ok(Out(Value::table([
            ("family", "opengl".into()),
            ("version_major", driver.version.0.into()),
            ("version_minor", driver.version.1.into()),
            ("limits", limits),
        ])))
    })
}

/// `resource` has these too, from before there was a `graphics`.
pub fn add_texture_constants(module: &Module<Engine>) -> Outcome {
    module.constants::<Format>("TEXTURE_FORMAT_")?;
    module.constants::<TextureKind>("TEXTURE_TYPE_")?;
    let usages = ["SAMPLE", "MEMORYLESS", "STORAGE", "INPUT", "COLOR"].into_iter().zip(0..);
    for (name, bit) in usages {
        module.set(&format!("TEXTURE_USAGE_FLAG_{name}"), 1 << bit)?;
    }
    Ok(())
}
