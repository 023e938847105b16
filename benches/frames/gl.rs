//! A context for the floors, and the little that they share.
//!
//! Every `unsafe` block in a floor is sound for one reason: its context is current, and what GL reads lies in its own
//! buffers or in slices whose length it is given.

use footlight::glam::Mat4;
use glow::{HasContext, PixelPackData, PixelUnpackData};
use glutin::api::egl::context::PossiblyCurrentContext;
use glutin::api::egl::device::Device;
use glutin::api::egl::display::Display;
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, Version};
use glutin::prelude::*;
use image::RgbaImage;

pub const SIZE: [i32; 2] = [1280, 720];

pub struct Bare {
    pub gl: glow::Context,
    context: PossiblyCurrentContext,
    screen: Option<Target>,
}

#[derive(Clone, Copy)]
pub struct Target {
    framebuffer: glow::Framebuffer,
    pub texture: glow::Texture,
    pub size: [i32; 2],
}

impl Bare {
    pub fn new() -> Self {
        let template =
            ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
        let api = ContextAttributesBuilder::new().with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))));
        // SAFETY: no window is involved, and the context is current before GL is called.
        unsafe {
            let display = Device::query_devices().unwrap().find_map(|device| Display::with_device(&device, None).ok());
            // Dropping it would end footlight's contexts too.
            let display = Box::leak(Box::new(display.unwrap()));
            let config = display.find_configs(template.build()).unwrap().next().unwrap();
            let context =
                display.create_context(&config, &api.build(None)).unwrap().make_current_surfaceless().unwrap();
            let gl = glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name));
            gl.bind_vertex_array(gl.create_vertex_array().ok());
            let mut bare = Self { gl, context, screen: None };
            bare.screen = Some(bare.target(SIZE, true, true));
            bare
        }
    }

    pub fn make_current(&self) {
        if !self.context.is_current() {
            self.context.make_current_surfaceless().unwrap();
        }
    }

    pub fn screen(&self) -> Target {
        self.screen.unwrap()
    }

    /// With the formats that footlight gives its own. Its texture is the colour buffer, if it has one.
    pub fn target(&self, size: [i32; 2], has_color: bool, has_depth: bool) -> Target {
        let color = (glow::COLOR_ATTACHMENT0, [glow::RGBA8, glow::RGBA, glow::UNSIGNED_BYTE]);
        let depth =
            (glow::DEPTH_STENCIL_ATTACHMENT, [glow::DEPTH24_STENCIL8, glow::DEPTH_STENCIL, glow::UNSIGNED_INT_24_8]);
        // SAFETY: see the top.
        unsafe {
            let framebuffer = self.gl.create_framebuffer().unwrap();
            self.gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
            let attach = |(point, format)| {
                let texture = self.texture(size, format, if has_color { glow::LINEAR } else { glow::NEAREST }, None);
                self.gl.framebuffer_texture_2d(glow::FRAMEBUFFER, point, glow::TEXTURE_2D, Some(texture), 0);
                texture
            };
            let depth = has_depth.then(|| attach(depth));
            let color = has_color.then(|| attach(color));
            Target { framebuffer, texture: color.or(depth).unwrap(), size }
        }
    }

    /// It stays bound.
    pub fn texture(
        &self,
        [width, height]: [i32; 2],
        [internal, layout, scalar]: [u32; 3],
        filter: u32,
        texels: Option<&[u8]>,
    ) -> glow::Texture {
        let gl = &self.gl;
        let kind = glow::TEXTURE_2D;
        // SAFETY: see the top; callers give texels of this size.
        unsafe {
            let texture = gl.create_texture().unwrap();
            gl.bind_texture(kind, Some(texture));
            gl.tex_image_2d(kind, 0, internal as i32, width, height, 0, layout, scalar, PixelUnpackData::Slice(texels));
            let filters = [glow::TEXTURE_MIN_FILTER, glow::TEXTURE_MAG_FILTER].map(|name| (name, filter));
            let wraps = [glow::TEXTURE_WRAP_S, glow::TEXTURE_WRAP_T].map(|name| (name, glow::CLAMP_TO_EDGE));
            for (name, value) in filters.into_iter().chain(wraps) {
                gl.tex_parameter_i32(kind, name, value as i32);
            }
            texture
        }
    }

    /// It stays in use. `attributes` get the locations from 0 on.
    pub fn program(&self, vertex: &str, fragment: &str, attributes: &[&str]) -> glow::Program {
        let gl = &self.gl;
        // SAFETY: see the top.
        unsafe {
            let program = gl.create_program().unwrap();
            for (stage, text) in [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)] {
                let shader = gl.create_shader(stage).unwrap();
                gl.shader_source(shader, text);
                gl.compile_shader(shader);
                gl.attach_shader(program, shader);
            }
            for (location, name) in (0..).zip(attributes) {
                gl.bind_attrib_location(program, location, name);
            }
            gl.link_program(program);
            assert!(gl.get_program_link_status(program), "{}", gl.get_program_info_log(program));
            gl.use_program(Some(program));
            program
        }
    }

    /// Binds new buffers, whose vertices have attributes of these widths.
    pub fn mesh(&self, widths: &[i32], vertices: &[f32], indices: &[u32]) {
        let gl = &self.gl;
        // SAFETY: see the top.
        unsafe {
            for (point, bytes) in [
                (glow::ARRAY_BUFFER, bytemuck::cast_slice(vertices)),
                (glow::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(indices)),
            ] {
                gl.bind_buffer(point, gl.create_buffer().ok());
                gl.buffer_data_u8_slice(point, bytes, glow::DYNAMIC_DRAW);
            }
            for (location, &width) in widths.iter().enumerate() {
                let stride = widths.iter().sum::<i32>() * 4;
                let offset = widths[..location].iter().sum::<i32>() * 4;
                gl.vertex_attrib_pointer_f32(location as u32, width, glow::FLOAT, false, stride, offset);
                gl.enable_vertex_attrib_array(location as u32);
            }
        }
    }

    pub fn uniform(&self, program: glow::Program, name: &str) -> Option<glow::UniformLocation> {
        // SAFETY: see the top.
        unsafe { self.gl.get_uniform_location(program, name) }
    }

    pub fn set_matrix(&self, at: Option<glow::UniformLocation>, matrix: &Mat4) {
        // SAFETY: see the top.
        unsafe { self.gl.uniform_matrix_4_f32_slice(at.as_ref(), false, matrix.as_ref()) }
    }

    pub fn bind(&self, target: Target) {
        // SAFETY: see the top.
        unsafe {
            self.gl.bind_framebuffer(glow::FRAMEBUFFER, Some(target.framebuffer));
            self.gl.viewport(0, 0, target.size[0], target.size[1]);
        }
    }

    pub fn draw(&self, indices: usize) {
        // SAFETY: see the top.
        unsafe { self.gl.draw_elements(glow::TRIANGLES, indices as i32, glow::UNSIGNED_INT, 0) }
    }

    pub fn finish(&self) {
        // SAFETY: see the top.
        unsafe { self.gl.finish() }
    }

    pub fn picture(&self) -> RgbaImage {
        let mut image = RgbaImage::new(SIZE[0] as u32, SIZE[1] as u32);
        self.bind(self.screen());
        // SAFETY: see the top; the image is as large as the screen.
        unsafe {
            self.gl.read_pixels(
                0,
                0,
                SIZE[0],
                SIZE[1],
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                PixelPackData::Slice(Some(&mut image)),
            )
        };
        image::imageops::flip_vertical(&image)
    }
}

pub fn quad_indices(count: u32) -> Vec<u32> {
    (0..count).flat_map(|quad| [0, 1, 2, 0, 2, 3].map(|corner| 4 * quad + corner)).collect()
}
