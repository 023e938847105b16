//! The GL constants behind the crate's descriptions.

use crate::command::Primitive;
use crate::format::Format;
use crate::program::{Scalar, ShaderStage, UniformType};
use crate::state::{BlendEquation, BlendFactor, Compare, Face, StencilOp, Winding};
use crate::texture::{Filter, TextureKind, Wrap};

/// Fails the build unless each discriminant is its GL constant, which the device relies on when it casts one.
macro_rules! assert_discriminants {
    ($($type:ident { $($variant:ident = $constant:ident,)+ })+) => {
        $($(const _: () = assert!($type::$variant as u32 == glow::$constant);)+)+
    };
}

assert_discriminants! {
    Primitive {
        Triangles = TRIANGLES,
        TriangleStrip = TRIANGLE_STRIP,
        Lines = LINES,
    }
    ShaderStage {
        Vertex = VERTEX_SHADER,
        Fragment = FRAGMENT_SHADER,
        Compute = COMPUTE_SHADER,
    }
    BlendFactor {
        Zero = ZERO,
        One = ONE,
        SrcColor = SRC_COLOR,
        OneMinusSrcColor = ONE_MINUS_SRC_COLOR,
        DstColor = DST_COLOR,
        OneMinusDstColor = ONE_MINUS_DST_COLOR,
        SrcAlpha = SRC_ALPHA,
        OneMinusSrcAlpha = ONE_MINUS_SRC_ALPHA,
        DstAlpha = DST_ALPHA,
        OneMinusDstAlpha = ONE_MINUS_DST_ALPHA,
        SrcAlphaSaturate = SRC_ALPHA_SATURATE,
        ConstantColor = CONSTANT_COLOR,
        OneMinusConstantColor = ONE_MINUS_CONSTANT_COLOR,
        ConstantAlpha = CONSTANT_ALPHA,
        OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA,
    }
    BlendEquation {
        Add = FUNC_ADD,
        Subtract = FUNC_SUBTRACT,
        ReverseSubtract = FUNC_REVERSE_SUBTRACT,
        Min = MIN,
        Max = MAX,
    }
    Compare {
        Never = NEVER,
        Less = LESS,
        LessOrEqual = LEQUAL,
        Greater = GREATER,
        GreaterOrEqual = GEQUAL,
        Equal = EQUAL,
        NotEqual = NOTEQUAL,
        Always = ALWAYS,
    }
    StencilOp {
        Keep = KEEP,
        Zero = ZERO,
        Replace = REPLACE,
        Increment = INCR,
        IncrementWrap = INCR_WRAP,
        Decrement = DECR,
        DecrementWrap = DECR_WRAP,
        Invert = INVERT,
    }
    Face {
        Front = FRONT,
        Back = BACK,
        FrontAndBack = FRONT_AND_BACK,
    }
    Winding {
        Clockwise = CW,
        CounterClockwise = CCW,
    }
    TextureKind {
        Flat = TEXTURE_2D,
        Array = TEXTURE_2D_ARRAY,
        Volume = TEXTURE_3D,
        Cube = TEXTURE_CUBE_MAP,
    }
    Filter {
        Nearest = NEAREST,
        Linear = LINEAR,
        NearestMipmapNearest = NEAREST_MIPMAP_NEAREST,
        NearestMipmapLinear = NEAREST_MIPMAP_LINEAR,
        LinearMipmapNearest = LINEAR_MIPMAP_NEAREST,
        LinearMipmapLinear = LINEAR_MIPMAP_LINEAR,
    }
    Wrap {
        ClampToBorder = CLAMP_TO_BORDER,
        ClampToEdge = CLAMP_TO_EDGE,
        MirroredRepeat = MIRRORED_REPEAT,
        Repeat = REPEAT,
    }
}

/// The three constants by which GL knows a format.
pub(crate) struct GlFormat {
    pub internal: u32,
    pub layout: u32,
    pub scalar: u32,
}

impl Format {
    /// Core GL has no luminance formats, so they are red textures that repeat their channel.
    pub(crate) fn swizzle(self) -> [u32; 4] {
        use glow::{ALPHA, BLUE, GREEN, ONE, RED};
        match self {
            Self::Luminance => [RED, RED, RED, ONE],
            Self::LuminanceAlpha => [RED, RED, RED, GREEN],
            _ => [RED, GREEN, BLUE, ALPHA],
        }
    }

    pub(crate) fn gl(self) -> GlFormat {
        use glow::*;
        let (internal, layout, scalar) = match self {
            Self::Luminance => (R8, RED, UNSIGNED_BYTE),
            Self::LuminanceAlpha => (RG8, RG, UNSIGNED_BYTE),
            Self::Rgb => (RGB8, RGB, UNSIGNED_BYTE),
            Self::Rgba => (RGBA8, RGBA, UNSIGNED_BYTE),
            Self::R16F => (R16F, RED, HALF_FLOAT),
            Self::Rg16F => (RG16F, RG, HALF_FLOAT),
            Self::Rgb16F => (RGB16F, RGB, HALF_FLOAT),
            Self::Rgba16F => (RGBA16F, RGBA, HALF_FLOAT),
            Self::R32F => (R32F, RED, FLOAT),
            Self::Rg32F => (RG32F, RG, FLOAT),
            Self::Rgb32F => (RGB32F, RGB, FLOAT),
            Self::Rgba32F => (RGBA32F, RGBA, FLOAT),
            Self::Depth => (DEPTH_COMPONENT24, DEPTH_COMPONENT, UNSIGNED_INT),
            Self::DepthStencil => (DEPTH24_STENCIL8, DEPTH_STENCIL, UNSIGNED_INT_24_8),
        };
        GlFormat { internal, layout, scalar }
    }
}

impl UniformType {
    /// Returns `None` for the types that nothing can set, such as doubles.
    pub(crate) fn from_gl(gl_type: u32) -> Option<Self> {
        use Scalar::{Float, Int, Uint};
        use TextureKind::{Array, Cube, Flat, Volume};
        use glow::*;
        Some(match gl_type {
            FLOAT => Self::Vector(Float, 1),
            FLOAT_VEC2 => Self::Vector(Float, 2),
            FLOAT_VEC3 => Self::Vector(Float, 3),
            FLOAT_VEC4 => Self::Vector(Float, 4),
            INT | BOOL => Self::Vector(Int, 1),
            INT_VEC2 | BOOL_VEC2 => Self::Vector(Int, 2),
            INT_VEC3 | BOOL_VEC3 => Self::Vector(Int, 3),
            INT_VEC4 | BOOL_VEC4 => Self::Vector(Int, 4),
            UNSIGNED_INT => Self::Vector(Uint, 1),
            UNSIGNED_INT_VEC2 => Self::Vector(Uint, 2),
            UNSIGNED_INT_VEC3 => Self::Vector(Uint, 3),
            UNSIGNED_INT_VEC4 => Self::Vector(Uint, 4),
            FLOAT_MAT2 => Self::Matrix(2),
            FLOAT_MAT3 => Self::Matrix(3),
            FLOAT_MAT4 => Self::Matrix(4),
            SAMPLER_2D | SAMPLER_2D_SHADOW | INT_SAMPLER_2D | UNSIGNED_INT_SAMPLER_2D => Self::Sampler(Flat),
            SAMPLER_2D_ARRAY | SAMPLER_2D_ARRAY_SHADOW => Self::Sampler(Array),
            SAMPLER_3D => Self::Sampler(Volume),
            SAMPLER_CUBE | SAMPLER_CUBE_SHADOW => Self::Sampler(Cube),
            IMAGE_2D | INT_IMAGE_2D | UNSIGNED_INT_IMAGE_2D => Self::Image(Flat),
            IMAGE_2D_ARRAY => Self::Image(Array),
            IMAGE_3D => Self::Image(Volume),
            IMAGE_CUBE => Self::Image(Cube),
            _ => return None,
        })
    }
}
