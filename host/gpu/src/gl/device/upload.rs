//! Makes the GL objects of buffers, textures and samplers, and brings them up to date.

use glow::{HasContext, PixelUnpackData};

use super::{Device, UPLOAD_UNIT};
use crate::buffer::Buffer;
use crate::error::GpuError;
use crate::gl::enums::GlFormat;
use crate::texture::{Region, Sampler, Texture, TextureDesc, TextureKind};

impl Device {
    #[inline]
    pub(super) fn buffer_object<T: bytemuck::Pod>(&self, buffer: &Buffer<T>) -> Result<glow::Buffer, GpuError> {
        let known = buffer.slot.get(&self.delete_queue);
        match known
            .filter(|_| self.snapshot.is_in_force || (!buffer.is_all_unsent.get() && buffer.unsent.borrow().is_empty()))
        {
            Some(name) => Ok(name),
            None => self.send_buffer(buffer, known),
        }
    }

    fn send_buffer<T: bytemuck::Pod>(
        &self,
        buffer: &Buffer<T>,
        known: Option<glow::Buffer>,
    ) -> Result<glow::Buffer, GpuError> {
        // Nothing draws from this binding point, so no binding that matters is disturbed.
        const POINT: u32 = glow::COPY_WRITE_BUFFER;
        // SAFETY: the context is current.
        let name = known.map_or_else(|| unsafe { self.gl.create_buffer() }, Ok).map_err(GpuError::Context)?;
        if known.is_none() {
            buffer.slot.set(name, &self.delete_queue);
        }
        let items = buffer.items();
        let mut unsent = buffer.unsent.borrow_mut();
        let is_most =
            buffer.is_all_unsent.take() || unsent.iter().map(|range| range.len()).sum::<usize>() > items.len() / 2;
        // SAFETY: the context is current, and glow takes each length from the slice.
        unsafe {
            self.gl.bind_buffer(POINT, Some(name));
            if known.is_none() || is_most {
                // New storage, so the driver need not wait for draws that still read the old.
                self.gl.buffer_data_u8_slice(POINT, bytemuck::cast_slice(&items), glow::DYNAMIC_DRAW);
                unsent.clear();
            }
            for range in unsent.drain(..) {
                self.gl.buffer_sub_data_u8_slice(
                    POINT,
                    (range.start * size_of::<T>()) as i32,
                    bytemuck::cast_slice(&items[range]),
                );
            }
        }
        Ok(name)
    }

    pub(super) fn sampler_object(&mut self, sampler: Sampler) -> Result<glow::Sampler, GpuError> {
        if let Some(&name) = self.samplers.get(&sampler) {
            return Ok(name);
        }
        let anisotropy = sampler.anisotropy.min(self.capabilities.max_anisotropy);
        let parameters = [
            (glow::TEXTURE_MIN_FILTER, sampler.min as i32),
            (glow::TEXTURE_MAG_FILTER, sampler.mag.without_mipmaps() as i32),
            (glow::TEXTURE_WRAP_S, sampler.wrap[0] as i32),
            (glow::TEXTURE_WRAP_T, sampler.wrap[1] as i32),
            (glow::TEXTURE_WRAP_R, sampler.wrap[2] as i32),
        ];
        // SAFETY: the context is current.
        unsafe {
            let name = self.gl.create_sampler().map_err(GpuError::Context)?;
            for (parameter, value) in parameters {
                self.gl.sampler_parameter_i32(name, parameter, value);
            }
            if anisotropy > 1 {
                self.gl.sampler_parameter_f32(name, glow::TEXTURE_MAX_ANISOTROPY, anisotropy.into());
            }
            self.samplers.insert(sampler, name);
            Ok(name)
        }
    }

    pub(super) fn texture_object(&self, texture: &Texture) -> Result<glow::Texture, GpuError> {
        if let Some((name, _)) = self.snapshot.of(texture) {
            return Ok(name);
        }
        let desc = texture.desc();
        let levels = texture.levels.borrow();
        let mut unsent = texture.unsent.borrow_mut();
        let name = match texture.slot.get(&self.delete_queue) {
            Some(name) if unsent.is_empty() => return Ok(name),
            Some(name) => {
                self.select_texture(desc.kind, name);
                for region in unsent.iter() {
                    self.send_region(&desc, region, &levels[region.level as usize]);
                }
                name
            }
            None => {
                let name = self.create_texture(&desc, &levels)?;
                texture.slot.set(name, &self.delete_queue);
                name
            }
        };
        unsent.clear();
        if desc.mipmaps {
            self.generate_mipmaps(desc.kind, name);
        }
        Ok(name)
    }

    pub(super) fn select_texture(&self, kind: TextureKind, name: glow::Texture) {
        // SAFETY: the context is current.
        unsafe {
            self.gl.active_texture(glow::TEXTURE0 + UPLOAD_UNIT);
            self.gl.bind_texture(kind as u32, Some(name));
        }
    }

    pub(super) fn generate_mipmaps(&self, kind: TextureKind, name: glow::Texture) {
        self.select_texture(kind, name);
        // SAFETY: the context is current.
        unsafe { self.gl.generate_mipmap(kind as u32) }
    }

    fn create_texture(&self, desc: &TextureDesc, levels: &[Vec<u8>]) -> Result<glow::Texture, GpuError> {
        // SAFETY: the context is current.
        let name = unsafe { self.gl.create_texture() }.map_err(GpuError::Context)?;
        self.select_texture(desc.kind, name);
        // With its last level stated, a texture is complete under any filter.
        let level_count = if desc.mipmaps { desc.level_count() } else { levels.len() as u32 };
        // SAFETY: the context is current, and the swizzle has the four values that GL reads.
        unsafe {
            self.gl.tex_parameter_i32(desc.kind as u32, glow::TEXTURE_MAX_LEVEL, level_count as i32 - 1);
            let swizzle = desc.format.swizzle().map(|channel| channel as i32);
            self.gl.tex_parameter_i32_slice(desc.kind as u32, glow::TEXTURE_SWIZZLE_RGBA, &swizzle);
        }
        for (level, texels) in (0..).zip(levels) {
            let region = desc.whole_level(level);
            match (texels.is_empty(), desc.kind) {
                (true, TextureKind::Flat) => self.allocate_blank(name, desc, &region),
                (true, _) => self.allocate_level(desc, &region, &desc.format.blank(region.texel_count())),
                (false, _) => self.allocate_level(desc, &region, texels),
            }
        }
        Ok(name)
    }

    fn allocate_level(&self, desc: &TextureDesc, region: &Region, texels: &[u8]) {
        assert_eq!(texels.len(), region.texel_count() * desc.format.bytes_per_texel());
        let GlFormat { internal, layout, scalar } = desc.format.gl();
        let level = region.level as i32;
        let internal = internal as i32;
        let [width, height, depth] = region.size.map(|n| n as i32);
        self.describe_rows(region);
        // SAFETY: the context is current, and `texels` is exactly the level, as asserted.
        unsafe {
            if let TextureKind::Array | TextureKind::Volume = desc.kind {
                let data = PixelUnpackData::Slice(Some(texels));
                self.gl.tex_image_3d(desc.kind as u32, level, internal, width, height, depth, 0, layout, scalar, data);
                return;
            }
            for (face, texels) in (0..).zip(texels.chunks_exact(texels.len() / depth as usize)) {
                let data = PixelUnpackData::Slice(Some(texels));
                self.gl.tex_image_2d(
                    face_target(desc.kind, face),
                    level,
                    internal,
                    width,
                    height,
                    0,
                    layout,
                    scalar,
                    data,
                );
            }
        }
    }

    fn send_region(&self, desc: &TextureDesc, region: &Region, level_texels: &[u8]) {
        let GlFormat { layout, scalar, .. } = desc.format.gl();
        let whole = desc.whole_level(region.level);
        let level = region.level as i32;
        let [x, y, _] = region.origin.map(|n| n as i32);
        let [width, height, _] = region.size.map(|n| n as i32);
        self.describe_rows(&whole);
        for z in region.origin[2]..region.origin[2] + region.size[2] {
            let start = whole.index_of([region.origin[0], region.origin[1], z]) * desc.format.bytes_per_texel();
            let data = PixelUnpackData::Slice(Some(&level_texels[start..]));
            // SAFETY: the context is current, and `Texture::write` checked that the region lies in the level.
            unsafe {
                match desc.kind {
                    TextureKind::Flat | TextureKind::Cube => {
                        let face = face_target(desc.kind, z);
                        self.gl.tex_sub_image_2d(face, level, x, y, width, height, layout, scalar, data)
                    }
                    TextureKind::Array | TextureKind::Volume => {
                        let kind = desc.kind as u32;
                        self.gl.tex_sub_image_3d(kind, level, x, y, z as i32, width, height, 1, layout, scalar, data)
                    }
                }
            }
        }
    }

    /// Tells GL that rows are packed tight, and as long as `level` is wide.
    pub(super) fn describe_rows(&self, level: &Region) {
        // SAFETY: the context is current.
        unsafe {
            self.gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
            self.gl.pixel_store_i32(glow::UNPACK_ROW_LENGTH, level.size[0] as i32);
        }
    }
}

pub(super) fn face_target(kind: TextureKind, face: u32) -> u32 {
    match kind {
        TextureKind::Cube => glow::TEXTURE_CUBE_MAP_POSITIVE_X + face,
        _ => kind as u32,
    }
}
