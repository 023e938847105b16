//! Framebuffers: making, binding and resolving them.

use std::rc::Rc;

use glow::HasContext;

use super::upload::face_target;
use super::{Device, changes};
use crate::command::Clear;
use crate::error::GpuError;
use crate::rect::Rect;
use crate::slot::{Slot, kinds};
use crate::state::State;
use crate::target::Surface;
use crate::target::{Attachment, Target};
use crate::texture::Texture;
use crate::texture::TextureKind;

impl Device {
    pub(super) fn bind_target(&mut self, target: &Rc<Target>) -> Result<(), GpuError> {
        self.end_pass_before(target);
        self.bound.target = Some(target.clone());
        let framebuffer = self.framebuffer_object(target)?;
        self.bind_framebuffer(target.objects.multisampled.get(&self.delete_queue).or(framebuffer));
        Ok(())
    }

    /// Makes the bound target readable and lets it go, unless it is `next`.
    pub(super) fn end_pass_before(&mut self, next: &Rc<Target>) {
        if let Some(previous) = self.bound.target.take_if(|previous| !Rc::ptr_eq(previous, next)) {
            self.complete_textures(&previous, previous.depth_stencil().is_some_and(|buffer| buffer.sampled));
        }
    }

    pub(super) fn bind_framebuffer(&mut self, framebuffer: Option<glow::Framebuffer>) {
        if changes(&mut self.bound.framebuffer, framebuffer) {
            // SAFETY: the context is current.
            unsafe { self.gl.bind_framebuffer(glow::FRAMEBUFFER, framebuffer) }
        }
    }

    pub(super) fn copy(&mut self, from: &Target, to: Rect) -> Result<(), GpuError> {
        let destination = self.bound.framebuffer.flatten();
        let source = self.framebuffer_object(from)?;
        let [width, height] = from.size().map(|length| length as i32);
        let right = to.x + to.width as i32;
        let top = to.y + to.height as i32;
        self.bound.framebuffer = None;
        self.bind_framebuffer(destination);
        // SAFETY: the context is current.
        unsafe {
            self.gl.bind_framebuffer(glow::READ_FRAMEBUFFER, source);
            self.gl.read_buffer(if source.is_some() { glow::COLOR_ATTACHMENT0 } else { glow::BACK });
            self.gl.blit_framebuffer(
                0,
                0,
                width,
                height,
                to.x,
                to.y,
                right,
                top,
                glow::COLOR_BUFFER_BIT,
                glow::NEAREST,
            );
            self.gl.bind_framebuffer(glow::READ_FRAMEBUFFER, destination);
        }
        Ok(())
    }

    pub(super) fn discard(&self, attachment: Attachment) {
        // It is only a hint, and the function is newer than GL 3.3.
        let exists = self.bound.target.as_ref().is_some_and(|target| target.texture(attachment).is_some());
        if exists && self.capabilities.version >= (4, 3) {
            // SAFETY: the context is current, and new enough.
            unsafe { self.gl.invalidate_framebuffer(glow::FRAMEBUFFER, &[attachment_point(attachment)]) }
        }
    }

    /// The framebuffer that holds the target's textures.
    pub(super) fn framebuffer_object(&mut self, target: &Target) -> Result<Option<glow::Framebuffer>, GpuError> {
        if let Some(external) = &target.external {
            return Ok(external.framebuffer.map(glow::NativeFramebuffer));
        }
        let objects = &target.objects;
        if self.snapshot.is_in_force {
            return Ok(objects.framebuffer.get(&self.delete_queue));
        }
        let shapes = || target.textures().map(|texture| texture.desc());
        for texture in target.textures() {
            self.texture_object(texture)?;
        }
        let generations = || target.textures().map(|texture| texture.slot.generation());
        if let Some(name) = objects.framebuffer.get(&self.delete_queue)
            && generations().eq(objects.generations.borrow().iter().copied())
            && shapes().eq(objects.shapes.borrow().iter().copied())
        {
            return Ok(Some(name));
        }

        objects.shapes.take();
        objects.cleared.take();
        self.create_framebuffer(target, &objects.framebuffer, |device, point, texture| {
            let name = device.texture_object(texture)?;
            let desc = texture.desc();
            let Surface { level, layer } = if desc.format.is_depth() { Surface::default() } else { target.surface };
            // SAFETY: the context is current.
            unsafe {
                if let TextureKind::Array | TextureKind::Volume = desc.kind {
                    device.gl.framebuffer_texture_layer(
                        glow::FRAMEBUFFER,
                        point,
                        Some(name),
                        level as i32,
                        layer as i32,
                    );
                } else {
                    device.gl.framebuffer_texture_2d(
                        glow::FRAMEBUFFER,
                        point,
                        face_target(desc.kind, layer),
                        Some(name),
                        level as i32,
                    );
                }
            }
            Ok(())
        })?;
        if target.samples.min(self.capabilities.max_samples) > 1 {
            self.create_multisampled(target)?;
        }
        objects.shapes.replace(shapes().collect());
        objects.generations.replace(generations().collect());
        Ok(objects.framebuffer.get(&self.delete_queue))
    }

    fn create_multisampled(&mut self, target: &Target) -> Result<(), GpuError> {
        let samples = target.samples.min(self.capabilities.max_samples) as i32;
        let mut renderbuffers = Vec::new();
        self.create_framebuffer(target, &target.objects.multisampled, |device, point, texture| {
            let gl = &device.gl;
            let desc = texture.desc();
            let slot = Slot::default();
            let format = desc.format.gl().internal;
            let [width, height, _] = desc.size.map(|length| length as i32);
            // SAFETY: the context is current.
            unsafe {
                let name = gl.create_renderbuffer().map_err(GpuError::Context)?;
                slot.set(name, &device.delete_queue);
                gl.bind_renderbuffer(glow::RENDERBUFFER, Some(name));
                gl.renderbuffer_storage_multisample(glow::RENDERBUFFER, samples, format, width, height);
                gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, point, glow::RENDERBUFFER, Some(name));
            }
            renderbuffers.push(slot);
            Ok(())
        })?;
        target.objects.renderbuffers.replace(renderbuffers);

        let state = self.bound.state.unwrap_or_default();
        self.apply_state(&State::default());
        self.clear(&Clear { color: Some([0.0; 4]), depth: Some(1.0), stencil: Some(0) });
        self.apply_state(&state);
        Ok(())
    }

    /// Leaves the new framebuffer bound.
    fn create_framebuffer(
        &mut self,
        target: &Target,
        slot: &Slot<kinds::Framebuffer>,
        mut attach: impl FnMut(&Self, u32, &Texture) -> Result<(), GpuError>,
    ) -> Result<(), GpuError> {
        // SAFETY: the context is current.
        let name = unsafe { self.gl.create_framebuffer() }.map_err(GpuError::Context)?;
        slot.set(name, &self.delete_queue);
        self.bind_framebuffer(Some(name));
        for (&point, texture) in COLOR_POINTS.iter().zip(&target.colors) {
            attach(self, point, texture)?;
        }
        if let Some(buffer) = target.depth_stencil() {
            let point = match (buffer.has_depth, buffer.has_stencil) {
                (true, true) => glow::DEPTH_STENCIL_ATTACHMENT,
                (true, false) => glow::DEPTH_ATTACHMENT,
                (false, _) => glow::STENCIL_ATTACHMENT,
            };
            attach(self, point, &buffer.texture)?;
        }
        // SAFETY: the context is current, and glow takes the count from the slice.
        let status = unsafe {
            self.gl.draw_buffers(&COLOR_POINTS[..target.colors.len()]);
            self.gl.read_buffer(if target.colors.is_empty() { glow::NONE } else { glow::COLOR_ATTACHMENT0 });
            self.gl.check_framebuffer_status(glow::FRAMEBUFFER)
        };
        if status != glow::FRAMEBUFFER_COMPLETE {
            let formats: Vec<_> = target.textures().map(|texture| texture.desc().format).collect();
            return Err(GpuError::IncompleteTarget(format!("{formats:?}, {} samples", target.samples)));
        }
        Ok(())
    }

    /// Makes what was drawn readable: resolves the samples and generates the mipmaps.
    pub(super) fn complete_textures(&mut self, target: &Target, with_depth: bool) {
        let objects = &target.objects;
        if let Some(source) = objects.multisampled.get(&self.delete_queue) {
            let [width, height] = self.size_of(target).map(|length| length as i32);
            let gl = &self.gl;
            // SAFETY: the context is current, and glow takes each count from the slice.
            unsafe {
                let blit = |mask| gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, mask, glow::NEAREST);
                gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(source));
                gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, objects.framebuffer.get(&self.delete_queue));
                for &point in &COLOR_POINTS[..target.colors.len()] {
                    gl.read_buffer(point);
                    gl.draw_buffer(point);
                    blit(glow::COLOR_BUFFER_BIT);
                }
                if with_depth {
                    blit(glow::DEPTH_BUFFER_BIT | glow::STENCIL_BUFFER_BIT);
                }
            }
            self.bound.framebuffer = None;
        }
        for texture in
            target.colors.iter().filter(|texture| self.desc_of(texture).mipmaps && !target.has_drawn_mipmaps())
        {
            if let Some(name) = self.snapshot.of(texture).map(|(name, _)| name).or(texture.slot.get(&self.delete_queue))
            {
                self.generate_mipmaps(self.desc_of(texture).kind, name);
            }
        }
    }
}

pub(super) const COLOR_POINTS: [u32; Target::MAX_COLORS] =
    [glow::COLOR_ATTACHMENT0, glow::COLOR_ATTACHMENT1, glow::COLOR_ATTACHMENT2, glow::COLOR_ATTACHMENT3];

pub(super) fn attachment_point(attachment: Attachment) -> u32 {
    match attachment {
        Attachment::Color(index) => glow::COLOR_ATTACHMENT0 + u32::from(index),
        Attachment::Depth => glow::DEPTH_ATTACHMENT,
        Attachment::Stencil => glow::STENCIL_ATTACHMENT,
    }
}
