/// How a texture stores a texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Luminance,
    LuminanceAlpha,
    Rgb,
    Rgba,
    R16F,
    Rg16F,
    Rgb16F,
    Rgba16F,
    R32F,
    Rg32F,
    Rgb32F,
    Rgba32F,
    Depth,
    DepthStencil,
}

/// The three constants by which GL knows a format.
pub(crate) struct GlFormat {
    pub internal: u32,
    pub layout: u32,
    pub scalar: u32,
}

impl Format {
    pub fn bytes_per_texel(self) -> usize {
        match self {
            Self::Luminance => 1,
            Self::LuminanceAlpha | Self::R16F => 2,
            Self::Rgb => 3,
            Self::Rgba | Self::Rg16F | Self::R32F | Self::Depth | Self::DepthStencil => 4,
            Self::Rgb16F => 6,
            Self::Rgba16F | Self::Rg32F => 8,
            Self::Rgb32F => 12,
            Self::Rgba32F => 16,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self.gl().scalar, glow::HALF_FLOAT | glow::FLOAT)
    }

    pub fn is_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    /// For a format of three channels, the one of four, and the bytes of an alpha of 1 in it.
    pub(crate) fn with_alpha(self) -> Option<(Self, Vec<u8>)> {
        const HALF_FLOAT_ONE: u16 = 0x3c00;
        match self {
            Self::Rgb => Some((Self::Rgba, vec![u8::MAX])),
            Self::Rgb16F => Some((Self::Rgba16F, HALF_FLOAT_ONE.to_ne_bytes().into())),
            Self::Rgb32F => Some((Self::Rgba32F, 1.0_f32.to_ne_bytes().into())),
            _ => None,
        }
    }

    /// New storage for `texels`: transparent black, or the far plane with a stencil of 0.
    pub(crate) fn blank(self, texels: usize) -> Vec<u8> {
        match self {
            Self::Depth => u32::MAX.to_ne_bytes().repeat(texels),
            Self::DepthStencil => (u32::MAX << 8).to_ne_bytes().repeat(texels),
            _ => vec![0; texels * self.bytes_per_texel()],
        }
    }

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
