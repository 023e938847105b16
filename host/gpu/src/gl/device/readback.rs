//! Brings pixels back to the CPU.

use glow::{HasContext, PixelPackData};

use super::Device;
use super::targets::attachment_point;
use super::upload::face_target;
use crate::error::GpuError;
use crate::format::Format;
use crate::rect::Rect;
use crate::target::{Attachment, Target};
use crate::texture::{Texture, TextureKind};

/// Pixels in rows from the bottom up, as GL stores them.
#[derive(Clone, Debug, PartialEq)]
pub struct Readback {
    pub size: [u32; 2],
    pub texels: Texels,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Texels {
    Rgba8(Vec<u8>),
    RgbaFloat(Vec<f32>),
    Depth(Vec<f32>),
    Stencil(Vec<u8>),
}

impl Texels {
    fn blank(format: Format, attachment: Attachment, count: usize) -> Self {
        match attachment {
            Attachment::Color(_) if format.is_float() => Self::RgbaFloat(vec![0.0; count * 4]),
            Attachment::Color(_) => Self::Rgba8(vec![0; count * 4]),
            Attachment::Depth => Self::Depth(vec![0.0; count]),
            Attachment::Stencil => Self::Stencil(vec![0; count]),
        }
    }

    /// The layout and scalar type to ask GL for, and the memory to put them in.
    fn destination(&mut self) -> (u32, u32, &mut [u8]) {
        match self {
            Self::Rgba8(bytes) => (glow::RGBA, glow::UNSIGNED_BYTE, bytes),
            Self::RgbaFloat(floats) => (glow::RGBA, glow::FLOAT, bytemuck::cast_slice_mut(floats)),
            Self::Depth(floats) => (glow::DEPTH_COMPONENT, glow::FLOAT, bytemuck::cast_slice_mut(floats)),
            Self::Stencil(bytes) => (glow::STENCIL_INDEX, glow::UNSIGNED_BYTE, bytes),
        }
    }

    /// Reading ignores the swizzle that shaders see.
    fn spread_luminance(mut self, format: Format) -> Self {
        if let (Self::Rgba8(bytes), Format::Luminance | Format::LuminanceAlpha) = (&mut self, format) {
            for texel in bytes.chunks_exact_mut(4) {
                let alpha = if format == Format::Luminance { u8::MAX } else { texel[1] };
                texel.copy_from_slice(&[texel[0], texel[0], texel[0], alpha]);
            }
        }
        self
    }
}

impl Device {
    pub fn read_target(&mut self, target: &Target, attachment: Attachment) -> Result<Readback, GpuError> {
        self.read_rect(target, attachment, Rect::covering(target.size()))
    }

    pub(super) fn read_rect(
        &mut self,
        target: &Target,
        attachment: Attachment,
        rect: Rect,
    ) -> Result<Readback, GpuError> {
        let desc = target.texture(attachment).map(|texture| texture.desc());
        let format = desc.map_or(Format::Rgba, |desc| desc.format);
        let size = [rect.width, rect.height];
        let framebuffer = self.framebuffer_object(target)?;
        self.complete_textures(target, !matches!(attachment, Attachment::Color(_)));
        self.bind_framebuffer(framebuffer);

        let mut texels = Texels::blank(format, attachment, size[0] as usize * size[1] as usize);
        let (layout, scalar, bytes) = texels.destination();
        // SAFETY: the context is current, and `bytes` has room for `size` in this layout, packed tight.
        unsafe {
            if matches!(attachment, Attachment::Color(_)) && target.external.is_none() {
                self.gl.read_buffer(attachment_point(attachment));
            }
            self.gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
            self.gl.read_pixels(
                rect.x,
                rect.y,
                size[0] as i32,
                size[1] as i32,
                layout,
                scalar,
                PixelPackData::Slice(Some(bytes)),
            );
        }
        Ok(Readback { size, texels: texels.spread_luminance(format) })
    }

    pub fn read_texture(&mut self, texture: &Texture) -> Result<Readback, GpuError> {
        let desc = texture.desc();
        let attachment = if desc.format.is_depth() { Attachment::Depth } else { Attachment::Color(0) };
        let mut texels = Texels::blank(desc.format, attachment, desc.whole_level(0).texel_count());
        let (layout, scalar, bytes) = texels.destination();
        let faces = if desc.kind == TextureKind::Cube { 6 } else { 1 };
        self.select_texture(desc.kind, self.texture_object(texture)?);
        for (face, bytes) in (0..).zip(bytes.chunks_exact_mut(bytes.len() / faces)) {
            // SAFETY: the context is current, and `bytes` has room for level 0 of this face, packed tight.
            unsafe {
                self.gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
                self.gl.get_tex_image(
                    face_target(desc.kind, face),
                    0,
                    layout,
                    scalar,
                    PixelPackData::Slice(Some(bytes)),
                );
            }
        }
        let [width, height, depth] = desc.size;
        Ok(Readback { size: [width, height * depth], texels: texels.spread_luminance(desc.format) })
    }
}
