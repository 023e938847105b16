//! Manners for a context that belongs to someone else: note its state, set our own, and put theirs back.

use std::num::NonZeroU32;

use glow::HasContext;

use super::{Bound, Device, UPLOAD_UNIT};

/// This lists each switch, with the position that our drawing assumes. `State` sets the first five again.
const SWITCHES: [(u32, bool); 15] = [
    (glow::BLEND, false),
    (glow::DEPTH_TEST, false),
    (glow::STENCIL_TEST, false),
    (glow::CULL_FACE, false),
    (glow::POLYGON_OFFSET_FILL, false),
    (glow::SCISSOR_TEST, false),
    (glow::FRAMEBUFFER_SRGB, false),
    (glow::RASTERIZER_DISCARD, false),
    (glow::PRIMITIVE_RESTART, false),
    (glow::DEPTH_CLAMP, false),
    (glow::COLOR_LOGIC_OP, false),
    (glow::SAMPLE_ALPHA_TO_COVERAGE, false),
    (glow::SAMPLE_COVERAGE, false),
    (glow::MULTISAMPLE, true),
    (glow::TEXTURE_CUBE_MAP_SEAMLESS, true),
];

/// Any other value would make GL read or write beyond the memory that we give it.
const PIXEL_STORE: [(u32, i32); 12] = [
    (glow::PACK_ALIGNMENT, 1),
    (glow::PACK_ROW_LENGTH, 0),
    (glow::PACK_IMAGE_HEIGHT, 0),
    (glow::PACK_SKIP_PIXELS, 0),
    (glow::PACK_SKIP_ROWS, 0),
    (glow::PACK_SKIP_IMAGES, 0),
    (glow::UNPACK_ALIGNMENT, 1),
    (glow::UNPACK_ROW_LENGTH, 0),
    (glow::UNPACK_IMAGE_HEIGHT, 0),
    (glow::UNPACK_SKIP_PIXELS, 0),
    (glow::UNPACK_SKIP_ROWS, 0),
    (glow::UNPACK_SKIP_IMAGES, 0),
];

/// Binding points, each with the name by which it is queried.
const BUFFERS: [(u32, u32); 4] = [
    (glow::ARRAY_BUFFER, glow::ARRAY_BUFFER_BINDING),
    (glow::COPY_WRITE_BUFFER, glow::COPY_WRITE_BUFFER_BINDING),
    (glow::PIXEL_PACK_BUFFER, glow::PIXEL_PACK_BUFFER_BINDING),
    (glow::PIXEL_UNPACK_BUFFER, glow::PIXEL_UNPACK_BUFFER_BINDING),
];
const TEXTURES: [(u32, u32); 4] = [
    (glow::TEXTURE_2D, glow::TEXTURE_BINDING_2D),
    (glow::TEXTURE_2D_ARRAY, glow::TEXTURE_BINDING_2D_ARRAY),
    (glow::TEXTURE_3D, glow::TEXTURE_BINDING_3D),
    (glow::TEXTURE_CUBE_MAP, glow::TEXTURE_BINDING_CUBE_MAP),
];

/// The caller's state, as the calls that put it back.
pub(crate) struct CallerState(Vec<PutBack>);

type PutBack = Box<dyn FnOnce(&Device)>;

impl CallerState {
    pub fn take_over(device: &mut Device) -> Self {
        // Errors from before this point are the caller's, and must not fail our work.
        let _ = device.check_errors();
        let mut state = Self(Vec::new());
        // SAFETY: the caller of `Gpu::in_current_context` keeps the context current, here and in `restore`.
        unsafe {
            state.note_bindings(&device.gl);
            state.note_fixed_function(&device.gl);
            state.note_stencil(&device.gl);
            let mut scissor = [0; 4];
            device.gl.get_parameter_i32_slice(glow::SCISSOR_BOX, &mut scissor);
            state.later(move |device| device.gl.scissor(scissor[0], scissor[1], scissor[2], scissor[3]));
            for (switch, ours) in SWITCHES {
                let theirs = device.gl.is_enabled(switch);
                state.later(move |device| device.set_switch(switch, theirs));
                device.set_switch(switch, ours);
            }
            for (parameter, ours) in PIXEL_STORE {
                let theirs = device.gl.get_parameter_i32(parameter);
                state.later(move |device| device.gl.pixel_store_i32(parameter, theirs));
                device.gl.pixel_store_i32(parameter, ours);
            }
            for (point, _) in BUFFERS {
                device.gl.bind_buffer(point, None);
            }
            device.gl.polygon_mode(glow::FRONT_AND_BACK, glow::FILL);
            device.gl.blend_color(0.0, 0.0, 0.0, 0.0);
            device.gl.depth_range_f64(0.0, 1.0);
        }
        device.bound = Bound { target: device.bound.target.take(), ..Bound::default() };
        state
    }

    pub fn restore(self, device: &Device) {
        for put_back in self.0 {
            put_back(device);
        }
    }

    fn later(&mut self, put_back: impl FnOnce(&Device) + 'static) {
        self.0.push(Box::new(put_back));
    }

    /// # Safety
    /// The context must be current, now and in `restore`.
    unsafe fn note_bindings(&mut self, gl: &glow::Context) {
        // SAFETY: the caller promises it.
        unsafe {
            let name = |binding| NonZeroU32::new(gl.get_parameter_i32(binding) as u32);
            let active_unit = gl.get_parameter_i32(glow::ACTIVE_TEXTURE) as u32;
            for unit in 0..=UPLOAD_UNIT {
                gl.active_texture(glow::TEXTURE0 + unit);
                let textures = TEXTURES.map(|(point, binding)| (point, name(binding).map(glow::NativeTexture)));
                let sampler = name(glow::SAMPLER_BINDING).map(glow::NativeSampler);
                self.later(move |Device { gl, .. }| {
                    gl.active_texture(glow::TEXTURE0 + unit);
                    for (point, texture) in textures {
                        gl.bind_texture(point, texture);
                    }
                    gl.bind_sampler(unit, sampler);
                });
            }
            let buffers = BUFFERS.map(|(point, binding)| (point, name(binding).map(glow::NativeBuffer)));
            let vertex_array = name(glow::VERTEX_ARRAY_BINDING).map(glow::NativeVertexArray);
            let program = name(glow::CURRENT_PROGRAM).map(glow::NativeProgram);
            let draw = name(glow::DRAW_FRAMEBUFFER_BINDING).map(glow::NativeFramebuffer);
            let read = name(glow::READ_FRAMEBUFFER_BINDING).map(glow::NativeFramebuffer);
            let renderbuffer = name(glow::RENDERBUFFER_BINDING).map(glow::NativeRenderbuffer);
            self.later(move |Device { gl, .. }| {
                gl.active_texture(active_unit);
                gl.bind_vertex_array(vertex_array);
                for (point, buffer) in buffers {
                    gl.bind_buffer(point, buffer);
                }
                gl.use_program(program);
                gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, draw);
                gl.bind_framebuffer(glow::READ_FRAMEBUFFER, read);
                gl.bind_renderbuffer(glow::RENDERBUFFER, renderbuffer);
            });
        }
    }

    /// # Safety
    /// The context must be current, now and in `restore`.
    unsafe fn note_fixed_function(&mut self, gl: &glow::Context) {
        use glow::*;
        // SAFETY: the caller promises it, and no query here writes more than four values.
        unsafe {
            let code = |name| gl.get_parameter_i32(name) as u32;
            let floats = |name| {
                let mut values = [0.0; 4];
                gl.get_parameter_f32_slice(name, &mut values);
                values
            };
            let [x, y, width, height] = floats(VIEWPORT).map(|value| value as i32);
            let [clear, blend, depth_range, clear_depth, factor, units, polygon_mode] = [
                COLOR_CLEAR_VALUE,
                BLEND_COLOR,
                DEPTH_RANGE,
                DEPTH_CLEAR_VALUE,
                POLYGON_OFFSET_FACTOR,
                POLYGON_OFFSET_UNITS,
                POLYGON_MODE,
            ]
            .map(floats);
            let factors = [BLEND_SRC_RGB, BLEND_DST_RGB, BLEND_SRC_ALPHA, BLEND_DST_ALPHA].map(code);
            let equations = [BLEND_EQUATION_RGB, BLEND_EQUATION_ALPHA].map(code);
            let [depth_func, depth_mask, cull_face, front_face] =
                [DEPTH_FUNC, DEPTH_WRITEMASK, CULL_FACE_MODE, FRONT_FACE].map(code);
            let mask = gl.get_parameter_bool_array::<4>(COLOR_WRITEMASK);
            self.later(move |Device { gl, .. }| {
                gl.viewport(x, y, width, height);
                gl.clear_color(clear[0], clear[1], clear[2], clear[3]);
                gl.clear_depth_f64(clear_depth[0].into());
                gl.blend_color(blend[0], blend[1], blend[2], blend[3]);
                gl.blend_func_separate(factors[0], factors[1], factors[2], factors[3]);
                gl.blend_equation_separate(equations[0], equations[1]);
                gl.color_mask(mask[0], mask[1], mask[2], mask[3]);
                gl.depth_func(depth_func);
                gl.depth_mask(depth_mask != 0);
                gl.depth_range_f64(depth_range[0].into(), depth_range[1].into());
                gl.cull_face(cull_face);
                gl.front_face(front_face);
                gl.polygon_offset(factor[0], units[0]);
                gl.polygon_mode(FRONT_AND_BACK, polygon_mode[0] as u32);
            });
        }
    }

    /// # Safety
    /// The context must be current, now and in `restore`.
    unsafe fn note_stencil(&mut self, gl: &glow::Context) {
        use glow::*;
        let tests = [
            [STENCIL_FUNC, STENCIL_REF, STENCIL_VALUE_MASK, STENCIL_WRITEMASK],
            [STENCIL_BACK_FUNC, STENCIL_BACK_REF, STENCIL_BACK_VALUE_MASK, STENCIL_BACK_WRITEMASK],
        ];
        let operations = [
            [STENCIL_FAIL, STENCIL_PASS_DEPTH_FAIL, STENCIL_PASS_DEPTH_PASS],
            [STENCIL_BACK_FAIL, STENCIL_BACK_PASS_DEPTH_FAIL, STENCIL_BACK_PASS_DEPTH_PASS],
        ];
        // SAFETY: the caller promises it.
        unsafe {
            let code = |name| gl.get_parameter_i32(name) as u32;
            let clear = gl.get_parameter_i32(STENCIL_CLEAR_VALUE);
            self.later(move |device| device.gl.clear_stencil(clear));
            for (side, face) in [FRONT, BACK].into_iter().enumerate() {
                let [compare, reference, read_mask, write_mask] = tests[side].map(code);
                let [stencil_fail, depth_fail, pass] = operations[side].map(code);
                self.later(move |Device { gl, .. }| {
                    gl.stencil_func_separate(face, compare, reference as i32, read_mask);
                    gl.stencil_mask_separate(face, write_mask);
                    gl.stencil_op_separate(face, stencil_fail, depth_fail, pass);
                });
            }
        }
    }
}
