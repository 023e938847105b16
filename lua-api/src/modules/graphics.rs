//! `graphics`: the constants, with Defold's numbers.

use footlight_base::{Device, Guarantees};
use footlight_compositor::TextureBindings;
use footlight_gpu::{
    Attachment, BlendEquation, BlendFactor, Capabilities, Compare, Face, Filter, Format, StencilOp, Target,
    TextureKind, Wrap,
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

/// Each row has the constants that scripts only pass back or compare: their prefix, the first number, and their names.
const ENUMS: [(&str, i32, &str); 6] = [
    ("CUBEMAP_FACE_", 0, "POSITIVE_X NEGATIVE_X POSITIVE_Y NEGATIVE_Y POSITIVE_Z NEGATIVE_Z"),
    ("COMPRESSION_TYPE_", 0, "DEFAULT WEBP WEBP_LOSSY BASIS_UASTC BASIS_ETC1S"),
    ("CONTEXT_FEATURE_", 0, FEATURES),
    ("COORDINATE_SPACE_", 0, "DEFAULT WORLD LOCAL"),
    ("DATA_TYPE_", 1, "BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT FLOAT"),
    ("SEMANTIC_TYPE_", 1, SEMANTICS),
];

const FEATURES: &str = "MULTI_TARGET_RENDERING TEXTURE_ARRAY COMPUTE_SHADER STORAGE_BUFFER VSYNC INSTANCING 3D_TEXTURES \
                        ASTC_ARRAY_TEXTURES BLEND_EQUATION_MIN_MAX";

pub(super) const SEMANTICS: &str = "NONE POSITION TEXCOORD PAGE_INDEX COLOR NORMAL TANGENT WORLD_MATRIX NORMAL_MATRIX \
                                    BONE_WEIGHTS BONE_INDICES TEXTURE_TRANSFORM_2D MORPH_TARGET_WEIGHTS";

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
    // No function takes these two formats here.
    graphics.set("TEXTURE_FORMAT_RGB_16BPP", 4)?;
    graphics.set("TEXTURE_FORMAT_RGBA_16BPP", 5)?;
    for (prefix, first, names) in ENUMS {
        for (name, number) in names.split(' ').zip(first..) {
            graphics.set(&format!("{prefix}{name}"), number)?;
        }
    }
    graphics.add("get_engine_adapters()", |_, ()| Ok(["opengl"]))?;
    graphics.add("get_adapter_info()", |call, ()| {
        Ok(Out({
            let assets = &call.scene().assets;
            adapter_info(&assets.capabilities, assets.options.device)
        }))
    })
}

/// `resource` has these too, from before there was a `graphics`.
pub fn add_texture_constants(module: &Module<Engine>) -> Outcome {
    module.constants::<Format>("TEXTURE_FORMAT_")?;
    module.constants::<TextureKind>("TEXTURE_TYPE_")?;
    // Defold leaves out the names of what the device lacks, so that a script can look for them.
    if module.state().scene().assets.options.device.is_es2() {
        let floats = Format::ALL
            .iter()
            .filter(|(.., format)| format.is_float())
            .map(|(name, ..)| format!("TEXTURE_FORMAT_{name}"));
        for name in floats.chain(["TEXTURE_TYPE_3D", "TEXTURE_TYPE_IMAGE_3D"].map(String::from)) {
            module.set(&name, mlua::Nil)?;
        }
    }
    let usages = ["SAMPLE", "MEMORYLESS", "STORAGE", "INPUT", "COLOR"].into_iter().zip(0..);
    for (name, bit) in usages {
        module.set(&format!("TEXTURE_USAGE_FLAG_{name}"), 1 << bit)?;
    }
    Ok(())
}

/// The limits that the driver is not asked for are the least that its version of OpenGL promises.
fn adapter_info(driver: &Capabilities, device: Device) -> Value {
    let least = Guarantees::of(device);
    let limit = |of_device: fn(Guarantees) -> u32, of_desktop| least.map_or(of_desktop, of_device);
    let texture_size = limit(|least| least.texture_size, driver.max_texture_size);
    let samplers = limit(|least| least.fragment_samplers, TextureBindings::UNITS.into());
    let attributes = limit(|least| least.attributes, 16);
    let (major, minor) = least.map_or(driver.version, |least| (least.version, 0));
    let has_compute = driver.max_work_groups.is_some();
    let of_compute = |limit: u32| if has_compute { limit } else { 0 };
    let limits = [
        ("max_texture_size_2d", texture_size),
        ("max_texture_size_3d", limit(|least| least.volume_size, driver.max_volume_size)),
        ("max_texture_size_cube", texture_size),
        ("max_texture_array_layers", limit(|least| least.layers, driver.max_layers)),
        ("max_framebuffer_width", texture_size),
        ("max_framebuffer_height", texture_size),
        ("max_color_attachments", limit(|least| least.color_buffers, Target::MAX_COLORS as u32)),
        ("max_samplers_per_stage", samplers),
        ("max_textures_per_stage", samplers),
        ("max_vertex_attributes", attributes),
        ("max_vertex_buffers", attributes),
        ("max_uniform_buffer_range", if device.is_es2() { 0 } else { 1 << 14 }),
        ("max_storage_buffer_range", 0),
        ("max_compute_workgroup_size_x", of_compute(1024)),
        ("max_compute_workgroup_size_y", of_compute(1024)),
        ("max_compute_workgroup_size_z", of_compute(64)),
        ("max_compute_workgroup_invocations", of_compute(1024)),
        ("max_compute_shared_memory_size", of_compute(1 << 15)),
    ];
    let is_supported = |name| match name {
        "COMPUTE_SHADER" => has_compute,
        "STORAGE_BUFFER" | "ASTC_ARRAY_TEXTURES" => false,
        "VSYNC" => true,
        _ => !device.is_es2(),
    };
    let features =
        FEATURES.split(' ').zip(0..).filter(|&(name, _)| is_supported(name)).map(|(_, number): (_, u32)| number.into());
    Value::table([
        ("family", if least.is_some() { "opengles" } else { "opengl" }.into()),
        ("version_major", major.into()),
        ("version_minor", minor.into()),
        ("limits", Value::table(limits.map(|(name, limit)| (name, limit.into())))),
        ("features", Value::list(features)),
        ("extensions", Value::table([])),
    ])
}
