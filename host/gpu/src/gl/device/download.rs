//! Reads that are commands, and so happen in the middle of a frame.

use glow::{HasContext, PixelPackData};

use super::Device;
use super::readback::Texels;
use crate::download::Download;
use crate::error::GpuError;
use crate::target::{Attachment, Target};
use crate::texture::Texture;

impl Device {
    pub(super) fn start_download(&mut self, download: &Download) -> Result<(), GpuError> {
        let Download { target, color, rect, slot } = download;
        let framebuffer = self.framebuffer_object(target)?;
        self.complete_textures(target, false);
        self.bind_framebuffer(framebuffer);
        // SAFETY: the context is current. A pack buffer of the right size is bound, so 0 is an offset into it.
        unsafe {
            let buffer = self.gl.create_buffer().map_err(GpuError::Context)?;
            slot.set(buffer, &self.delete_queue);
            self.gl.bind_buffer(glow::PIXEL_PACK_BUFFER, Some(buffer));
            self.gl.buffer_data_size(glow::PIXEL_PACK_BUFFER, download.float_count() as i32 * 4, glow::STREAM_READ);
            if target.external.is_none() {
                self.gl.read_buffer(glow::COLOR_ATTACHMENT0 + u32::from(*color));
            }
            let (width, height) = (rect.width as i32, rect.height as i32);
            self.gl.read_pixels(rect.x, rect.y, width, height, glow::RGBA, glow::FLOAT, PixelPackData::BufferOffset(0));
            self.gl.bind_buffer(glow::PIXEL_PACK_BUFFER, None);
        }
        self.bind_target_again()
    }

    /// Returns `None` if the context has been lost since the download began.
    pub fn finish_download(&self, download: &Download) -> Option<Vec<f32>> {
        let buffer = download.slot.get(&self.delete_queue)?;
        let mut floats = vec![0.0; download.float_count()];
        // SAFETY: the context is current, and glow takes the length from the slice.
        unsafe {
            self.gl.bind_buffer(glow::PIXEL_PACK_BUFFER, Some(buffer));
            self.gl.get_buffer_sub_data(glow::PIXEL_PACK_BUFFER, 0, bytemuck::cast_slice_mut(&mut floats));
            self.gl.bind_buffer(glow::PIXEL_PACK_BUFFER, None);
        }
        Some(floats)
    }

    /// OpenGL 3.3 cannot sample stencil, so it goes by way of the CPU.
    pub(super) fn copy_stencil(&mut self, from: &Target, to: &Texture) -> Result<(), GpuError> {
        if let Texels::Stencil(values) = self.read_target(from, Attachment::Stencil)?.texels {
            to.write(to.desc().whole_level(0), &values).map_err(GpuError::Context)?;
        }
        self.bind_target_again()
    }

    pub(super) fn bind_target_again(&mut self) -> Result<(), GpuError> {
        self.bound.target.clone().map_or(Ok(()), |target| self.bind_target(&target))
    }
}
