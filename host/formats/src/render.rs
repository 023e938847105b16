//! `.render` and `.render_target`.

use footlight_base::{Diagnostic, FileRef, Result};
use ustr::Ustr;

use crate::proto::ProtoMessage;

/// A render script, and the resources that it can name.
#[derive(Clone, Debug)]
pub struct RenderDesc {
    pub script: FileRef,
    pub resources: Vec<(Ustr, FileRef)>,
}

impl RenderDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let named = |list, path| message.blocks(list, |entry| Ok((entry.name("name")?, entry.required_file(path)?)));
        let resources = [named("materials", "material")?, named("render_resources", "path")?].concat();
        Ok(Self { script: message.required_file("script")?, resources })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorFormat {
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
}

const COLOR_FORMATS: [(&str, ColorFormat); 14] = [
    ("LUMINANCE", ColorFormat::Luminance),
    ("LUMINANCE_ALPHA", ColorFormat::LuminanceAlpha),
    ("RGB", ColorFormat::Rgb),
    ("RGBA", ColorFormat::Rgba),
    ("RGB_16BPP", ColorFormat::Rgb),
    ("RGBA_16BPP", ColorFormat::Rgba),
    ("R16F", ColorFormat::R16F),
    ("RG16F", ColorFormat::Rg16F),
    ("RGB16F", ColorFormat::Rgb16F),
    ("RGBA16F", ColorFormat::Rgba16F),
    ("R32F", ColorFormat::R32F),
    ("RG32F", ColorFormat::Rg32F),
    ("RGB32F", ColorFormat::Rgb32F),
    ("RGBA32F", ColorFormat::Rgba32F),
];

#[derive(Clone, Debug)]
pub struct RenderTargetDesc {
    pub colors: Vec<([u32; 2], ColorFormat)>,
    /// This is the buffer's size, and whether shaders may sample it.
    pub depth_stencil: Option<([u32; 2], bool)>,
    pub samples: u32,
}

impl RenderTargetDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let size = |block: &ProtoMessage| Ok::<_, Diagnostic>([block.count("width", 0)?, block.count("height", 0)?]);
        let colors = message.blocks("color_attachments", |block| {
            Ok((size(block)?, block.choice("format", "TEXTURE_FORMAT_", &COLOR_FORMATS)?.unwrap_or(ColorFormat::Rgba)))
        })?;
        let depth_stencil = message
            .blocks("depth_stencil_attachment", |block| Ok((size(block)?, block.flag("texture_storage", false)?)))?;
        // The editor always writes the block, and a size of 0 means that there is no such buffer.
        let depth_stencil = depth_stencil.into_iter().find(|(size, _)| !size.contains(&0));
        Ok(Self { colors, depth_stencil, samples: message.count("sample_count", 1)? })
    }
}
