//! The kinds of device that a project can be drawn as, and the least that each guarantees.

use std::fmt;
use std::str::FromStr;

/// A kind of device, from the newest to the oldest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Device {
    /// The driver as it is.
    #[default]
    Desktop,
    /// A phone with OpenGL ES 3.0.
    Gles3,
    /// A browser with WebGL 2.
    Webgl2,
    /// A phone with OpenGL ES 2.0.
    Gles2,
    /// A browser with WebGL 1.
    Webgl1,
}

/// What every device of a kind has. Uniforms and varyings are counted in vectors of four.
#[derive(Clone, Copy, Debug)]
pub struct Guarantees {
    pub version: u32,
    pub texture_size: u32,
    pub volume_size: u32,
    pub layers: u32,
    pub samples: u32,
    pub color_buffers: u32,
    pub attributes: u32,
    pub varyings: u32,
    pub vertex_uniforms: u32,
    pub fragment_uniforms: u32,
    pub vertex_samplers: u32,
    pub fragment_samplers: u32,
}

impl Guarantees {
    const ES3: Self = Self {
        version: 3,
        texture_size: 2048,
        volume_size: 256,
        layers: 256,
        samples: 4,
        color_buffers: 4,
        attributes: 16,
        varyings: 15,
        vertex_uniforms: 256,
        fragment_uniforms: 224,
        vertex_samplers: 16,
        fragment_samplers: 16,
    };
    /// The specification allows textures of 64 pixels, but Defold runs on nothing with under 2048.
    const ES2: Self = Self {
        version: 2,
        texture_size: 2048,
        volume_size: 0,
        layers: 0,
        samples: 1,
        color_buffers: 1,
        attributes: 8,
        varyings: 8,
        vertex_uniforms: 128,
        fragment_uniforms: 16,
        vertex_samplers: 0,
        fragment_samplers: 8,
    };

    /// Returns `None` for a desktop, which has whatever its driver has.
    pub fn of(device: Device) -> Option<Self> {
        match device {
            Device::Desktop => None,
            Device::Gles3 | Device::Webgl2 => Some(Self::ES3),
            Device::Gles2 | Device::Webgl1 => Some(Self::ES2),
        }
    }
}

impl Device {
    /// Every kind, from the newest to the oldest.
    pub const ALL: &[Self] = &[Self::Desktop, Self::Gles3, Self::Webgl2, Self::Gles2, Self::Webgl1];

    /// The name is what `--device` and `footlight.device` take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Desktop => "desktop",
            Self::Gles3 => "gles3",
            Self::Webgl2 => "webgl2",
            Self::Gles2 => "gles2",
            Self::Webgl1 => "webgl1",
        }
    }

    /// Whether it has only OpenGL ES 2.0, and so GLSL ES 1.00.
    pub fn is_es2(self) -> bool {
        matches!(self, Self::Gles2 | Self::Webgl1)
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Device {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().copied().find(|device| device.name() == name);
        found.ok_or_else(|| {
            format!(
                "`{name}` is not a device; it could be {}",
                crate::choices::one_of(Self::ALL.iter().map(|device| device.name()))
            )
        })
    }
}
