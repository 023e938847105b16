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
        !self.is_depth() && !matches!(self, Self::Luminance | Self::LuminanceAlpha | Self::Rgb | Self::Rgba)
    }

    pub fn is_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    /// For a format of three channels, returns the one of four, and the bytes of an alpha of 1 in it.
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
}
