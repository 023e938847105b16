//! The GL calls.
//!
//! Every `unsafe` block here rests on one rule: a `Device` is reached only through `Gpu`, which has its context
//! current. Blocks that pass memory to GL say what else they need.

mod apply_state;
mod binaries;
mod blank;
pub(crate) mod clears;
mod debug;
mod deferred;
mod download;
pub(crate) mod guest;
mod link;
pub(crate) mod probe;
pub(crate) mod readback;
mod replay;
mod targets;
mod upload;

use std::ffi::{CStr, c_void};
use std::rc::Rc;

use glow::HasContext;
use hashbrown::HashMap;

use super::objects;
use crate::capabilities::Capabilities;
use crate::error::GpuError;
use crate::program::Program;
use crate::rect::Rect;
use crate::slot::DeleteQueue;
use crate::state::State;
use crate::target::Target;
use crate::texture::Sampler;

/// GL 3.3 promises 16 texture units to each stage, and 16 attribute locations.
const TEXTURE_UNITS: usize = 32;
const ATTRIBUTE_LOCATIONS: usize = 16;
/// GL 4.3 promises 8.
const IMAGE_UNITS: usize = 8;
/// Uploads happen on a unit of their own, so that they disturb no binding.
const UPLOAD_UNIT: u32 = TEXTURE_UNITS as u32;

pub(crate) struct Device {
    gl: glow::Context,
    clear_tex_image: Option<blank::ClearTexImage>,
    pub capabilities: Capabilities,
    delete_queue: DeleteQueue,
    vertex_array: glow::VertexArray,
    samplers: HashMap<Sampler, glow::Sampler>,
    bound: Bound,
    /// Whether `bound` is kept from one draw to the next.
    pub caches_state: bool,
    /// Whether linked programs are kept from one run to the next, and what tells this driver's from another's.
    pub keeps_binaries: bool,
    identity: Option<String>,
    /// The label names the open group of calls, and is empty if there is none.
    label: String,
    /// The scissor is off between command lists.
    scissor: Option<Rect>,
    snapshot: deferred::Snapshot,
}

/// What GL is known to have. `None` means unknown, and forces the next call.
#[derive(Default)]
struct Bound {
    vertex_array: bool,
    target: Option<Rc<Target>>,
    framebuffer: Option<Option<glow::Framebuffer>>,
    viewport: Option<Rect>,
    state: Option<State>,
    program: Option<Rc<Program>>,
    textures: [Option<(u32, Option<glow::Texture>)>; TEXTURE_UNITS],
    samplers: [Option<Sampler>; TEXTURE_UNITS],
    attributes: [Option<replay::BoundAttribute>; ATTRIBUTE_LOCATIONS],
    vertices: Option<glow::Buffer>,
    indices: Option<glow::Buffer>,
    /// The colour to clear to in place of the next draw.
    cover: Option<[f32; 4]>,
}

/// Stores `wanted`, and says whether GL has to hear of it.
fn changes<T: PartialEq>(known: &mut Option<T>, wanted: T) -> bool {
    let wanted = Some(wanted);
    std::mem::replace(known, wanted) != *known
}

impl Device {
    /// # Safety
    /// The context of `proc_address` must be current now and whenever the device is used.
    pub unsafe fn new(mut proc_address: impl FnMut(&CStr) -> *const c_void) -> Result<Self, GpuError> {
        // SAFETY: the caller promises a current context.
        unsafe {
            let gl = glow::Context::from_loader_function_cstr(&mut proc_address);
            let capabilities = capabilities(&gl)?;
            let vertex_array = gl.create_vertex_array().map_err(GpuError::Context)?;

            Ok(Self {
                keeps_binaries: false,
                identity: binaries::driver_identity(&gl),
                gl,
                clear_tex_image: blank::load_clear_tex_image(&capabilities, proc_address),
                capabilities,
                delete_queue: DeleteQueue::default(),
                vertex_array,
                samplers: HashMap::new(),
                bound: Bound::default(),
                caches_state: true,
                label: String::new(),
                scissor: None,
                snapshot: Default::default(),
            })
        }
    }

    /// Counts the GL objects, each of which holds the delete queue or lies in it.
    pub fn object_count(&self) -> usize {
        Rc::strong_count(&self.delete_queue) - 1 + self.delete_queue.borrow().len() + self.samplers.len()
    }

    pub fn finish(&self) {
        // SAFETY: the context is current.
        unsafe { self.gl.finish() }
    }

    pub fn flush(&self) {
        // SAFETY: the context is current.
        unsafe { self.gl.flush() }
    }

    /// Reports the first error since the last check, and forgets the rest.
    pub fn check_errors(&self) -> Result<(), GpuError> {
        // SAFETY: the context is current.
        let next_error = || Some(unsafe { self.gl.get_error() }).filter(|&code| code != glow::NO_ERROR);
        // A lost context may report errors for ever, hence the bound.
        let first = std::iter::from_fn(next_error).take(8).reduce(|first, _| first);
        first.map_or(Ok(()), |code| {
            Err(GpuError::Gl(match code {
                glow::CONTEXT_LOST => return Err(GpuError::Lost),
                glow::INVALID_ENUM => "GL_INVALID_ENUM",
                glow::INVALID_VALUE => "GL_INVALID_VALUE",
                glow::INVALID_OPERATION => "GL_INVALID_OPERATION",
                glow::INVALID_FRAMEBUFFER_OPERATION => "GL_INVALID_FRAMEBUFFER_OPERATION",
                glow::OUT_OF_MEMORY => "GL_OUT_OF_MEMORY",
                _ => "an unknown error",
            }))
        })
    }

    pub fn delete_dropped_objects(&mut self) {
        if self.delete_queue.borrow().is_empty() {
            return;
        }
        // GL reuses names, so what is known about bindings may no longer hold.
        self.bound = Bound { target: self.bound.target.take(), ..Bound::default() };
        for object in self.delete_queue.take() {
            // SAFETY: the context is current, and it is the one that made this queue's objects.
            unsafe { objects::delete(&self.gl, object) }
        }
    }

    /// Makes every resource forget its object, without deleting any: a lost context has none left.
    pub fn abandon_objects(&mut self) -> Result<(), GpuError> {
        self.delete_queue = DeleteQueue::default();
        self.samplers.clear();
        self.bound = Bound::default();
        // SAFETY: the context is current.
        self.vertex_array = unsafe { self.gl.create_vertex_array() }.map_err(GpuError::Context)?;
        Ok(())
    }

    pub fn delete_own_objects(&mut self) {
        self.bound = Bound::default();
        self.delete_dropped_objects();
        // SAFETY: the context is current, and nothing uses these after the device drops.
        unsafe {
            for (_, sampler) in self.samplers.drain() {
                self.gl.delete_sampler(sampler);
            }
            self.gl.delete_vertex_array(self.vertex_array);
        }
    }
}

/// # Safety
/// The context must be current.
unsafe fn capabilities(gl: &glow::Context) -> Result<Capabilities, GpuError> {
    let version = (gl.version().major, gl.version().minor);
    if version < (3, 3) || gl.version().is_embedded {
        return Err(GpuError::NoDriver(format!("the context has version {}.{}", version.0, version.1)));
    }
    // SAFETY: the caller promises a current context.
    unsafe {
        let limit = |name| gl.get_parameter_i32(name).max(0) as u32;
        let work_groups = |axis| gl.get_parameter_indexed_i32(glow::MAX_COMPUTE_WORK_GROUP_COUNT, axis) as u32;
        let renderer = gl.get_parameter_string(glow::RENDERER);
        let is_software = renderer.contains("llvmpipe");
        // llvmpipe's anisotropic filter blurs even an unscaled image.
        let anisotropic = gl.supported_extensions().contains("GL_EXT_texture_filter_anisotropic") && !is_software;
        let medium_bits =
            || gl.get_shader_precision_format(glow::FRAGMENT_SHADER, glow::MEDIUM_FLOAT).map(|format| format.precision);
        // llvmpipe reports the precision of a desktop shader, and computes an ES one in less on x86 only.
        let has_half_floats = gl.supported_extensions().contains("GL_ARB_ES3_compatibility")
            && (is_software && cfg!(target_arch = "x86_64") || medium_bits().is_some_and(|bits| bits < 23));
        Ok(Capabilities {
            has_half_floats,
            version,
            max_texture_size: limit(glow::MAX_TEXTURE_SIZE),
            max_volume_size: limit(glow::MAX_3D_TEXTURE_SIZE),
            max_layers: limit(glow::MAX_ARRAY_TEXTURE_LAYERS),
            max_samples: limit(glow::MAX_SAMPLES),
            max_anisotropy: if anisotropic { limit(glow::MAX_TEXTURE_MAX_ANISOTROPY).min(16) as u8 } else { 1 },
            max_work_groups: (version >= (4, 3)).then(|| [0, 1, 2].map(work_groups)),
            has_debug_groups: version >= (4, 3) || gl.supported_extensions().contains("GL_KHR_debug"),
            is_software,
            renderer,
        })
    }
}
