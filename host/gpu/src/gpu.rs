use std::collections::VecDeque;
use std::ffi::{CStr, c_void};
use std::rc::Rc;

use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes};

use crate::capabilities::Capabilities;
use crate::command::Command;
use crate::command::CommandList;
use crate::download::Download;
use crate::error::GpuError;
use crate::gl::context::GlContext;
use crate::gl::context::WindowContext;
use crate::gl::device::Device;
use crate::gl::device::guest::CallerState;
use crate::gl::device::probe::Probe;
use crate::gl::device::readback::Readback;
use crate::liveness::Liveness;
use crate::program::{CompileError, Program, ProgramSource, ShaderStage};
use crate::target::{Attachment, Target};
use crate::texture::Texture;

const RECENT_PROGRAMS: usize = 32;

/// A GL context, and the one door to it.
pub struct Gpu {
    device: Device,
    /// This is `None` in a context that belongs to the caller.
    context: Option<GlContext>,
    /// The programs that were compiled last, the newest first. The next project often has the same ones.
    recent_programs: VecDeque<Rc<Program>>,
    first_error: Option<GpuError>,
    /// These commands have been prepared, and wait to be drawn.
    waiting: CommandList,
    liveness: Liveness,
}

impl Gpu {
    /// Opens a context of its own, with no display. Each call on it makes that context current on this thread.
    pub fn headless() -> Result<Self, GpuError> {
        Self::of_context(GlContext::headless()?)
    }

    /// Opens a window, with a context that [`Self::present`] shows in it.
    pub fn in_window(events: &ActiveEventLoop, attributes: WindowAttributes) -> Result<(Self, Rc<Window>), GpuError> {
        let context = WindowContext::open(attributes, |builder, template, pick| builder.build(events, template, pick))?;
        let window = context.window.clone();
        Ok((Self::of_context(GlContext::Window(context.into()))?, window))
    }

    fn of_context(context: GlContext) -> Result<Self, GpuError> {
        // SAFETY: the context is current, and `with_device` makes it so again before each use.
        let device = unsafe { Device::new(|name| context.proc_address(name))? };
        Ok(Self::new(device, Some(context)))
    }

    /// Works in the caller's context, and puts the caller's GL state back after each call.
    ///
    /// # Safety
    /// `proc_address` must give the functions of an OpenGL 3.3 or later context. That context must be current on
    /// this thread now, during every call on the result, and when the result drops.
    pub unsafe fn in_current_context(proc_address: impl FnMut(&CStr) -> *const c_void) -> Result<Self, GpuError> {
        // SAFETY: the caller promises it.
        Ok(Self::new(unsafe { Device::new(proc_address)? }, None))
    }

    fn new(device: Device, context: Option<GlContext>) -> Self {
        Self {
            device,
            context,
            recent_programs: VecDeque::new(),
            first_error: None,
            waiting: CommandList::default(),
            liveness: Liveness::default(),
        }
    }

    /// The first error that GL reported since the last call, whatever became of it then.
    pub fn take_first_error(&mut self) -> Option<GpuError> {
        self.first_error.take()
    }

    pub fn capabilities(&self) -> &Capabilities {
        &self.device.capabilities
    }

    /// Returns how many buffers, textures, samplers, framebuffers, renderbuffers and programs there are.
    pub fn object_count(&self) -> usize {
        self.device.object_count()
    }

    /// Whether calls that would change nothing are left out. Turning it off changes no pixel.
    pub fn cache_state(&mut self, on: bool) {
        self.device.caches_state = on;
    }

    /// Whether linked programs are kept in the user's cache, and taken from it.
    pub fn keep_binaries(&mut self, on: bool) {
        self.device.keeps_binaries = on;
    }

    /// Throws away every GL object, as a lost context does. Each is made again when it is next used, with what
    /// the CPU wrote to it and without what the GPU drew.
    pub fn lose_objects(&mut self) -> Result<(), GpuError> {
        self.forget_waiting();
        let Some(context) = &mut self.context else { return self.with_device(Device::abandon_objects) };
        context.renew()?;
        // SAFETY: the new context is current, and `with_device` makes it so again before each use.
        self.device = unsafe { Device::new(|name| context.proc_address(name))? };
        Ok(())
    }

    /// The outer error is the context's, and the inner one the GLSL's.
    pub fn compile(&mut self, source: ProgramSource) -> Result<Result<Rc<Program>, CompileError>, GpuError> {
        let Capabilities { version: (major, minor), max_work_groups, .. } = *self.capabilities();
        if max_work_groups.is_none() && source.iter().any(|(stage, _)| *stage == ShaderStage::Compute) {
            return Err(GpuError::NoCompute(major, minor));
        }
        if let Some(known) = self.recent_programs.iter().find(|program| program.source == source) {
            return Ok(Ok(known.clone()));
        }
        let compiled = self.in_context(|gpu| Ok(gpu.device.compile(source)))?;
        for program in compiled.iter() {
            self.recent_programs.push_front(program.clone());
        }
        self.recent_programs.truncate(RECENT_PROGRAMS);
        Ok(compiled)
    }

    /// Starts the driver on the commands. With no swap to do so, it would pile up frames and all that they hold.
    pub fn submit(&mut self, list: &CommandList) -> Result<(), GpuError> {
        self.with_device(|device| device.replay(list).inspect(|()| device.flush()))
    }

    /// Takes a frame's commands, and draws them only once something may read the result. That changes no pixel.
    pub fn submit_lazily(&mut self, list: &mut CommandList) -> Result<(), GpuError> {
        let reads_back = |command: &Command| {
            matches!(command, Command::Download(_) | Command::CopyStencil { .. } | Command::Copy { .. })
        };
        // A window shows every frame, and a caller may look at its own context at any time.
        if matches!(self.context, None | Some(GlContext::Window(_))) || list.commands().iter().any(reads_back) {
            return self.submit(list);
        }
        self.in_context(|gpu| {
            gpu.liveness.find_dead(gpu.waiting.commands(), list.commands());
            gpu.draw_waiting()?;
            gpu.device.flush();
            gpu.device.prepare(list).map(|()| std::mem::swap(&mut gpu.waiting, list))
        })
    }

    /// Drops the frame that waits, where its project has closed.
    pub fn forget_waiting(&mut self) {
        self.waiting.clear();
    }

    /// An object that the waiting frame uses may have been dropped, so none is deleted until that has been drawn.
    fn draw_waiting(&mut self) -> Result<(), GpuError> {
        let is_empty = self.waiting.commands().is_empty();
        let drawn = if is_empty { Ok(()) } else { self.device.replay_prepared(&self.waiting, &self.liveness.dead) };
        self.waiting.clear();
        self.liveness.dead.clear();
        self.device.delete_dropped_objects();
        drawn
    }

    /// Lets `experiment` run a list's commands one by one, and look at what each does.
    pub fn probe<T>(
        &mut self,
        list: &CommandList,
        experiment: impl FnOnce(&mut Probe) -> Result<T, GpuError>,
    ) -> Result<T, GpuError> {
        self.with_device(|device| device.probe(list, experiment))
    }

    /// Submits what draws to the window, and shows it.
    pub fn present(&mut self, list: &CommandList) -> Result<(), GpuError> {
        if let Some(GlContext::Window(window)) = &self.context {
            window.fit_surface();
        }
        self.submit(list)?;
        if let Some(GlContext::Window(window)) = &self.context { window.swap() } else { Ok(()) }
    }

    /// Waits until everything submitted has been drawn.
    pub fn finish(&mut self) -> Result<(), GpuError> {
        self.with_device(|device| {
            device.finish();
            Ok(())
        })
    }

    pub fn read_target(&mut self, target: &Target, attachment: Attachment) -> Result<Readback, GpuError> {
        self.with_device(|device| device.read_target(target, attachment))
    }

    /// Returns a download's pixels as four floats each, in rows from the bottom up. It waits if they have not come.
    pub fn finish_download(&mut self, download: &Download) -> Result<Option<Vec<f32>>, GpuError> {
        self.with_device(|device| Ok(device.finish_download(download)))
    }

    /// Reads level 0. Layers, slices and faces are stacked, the first at the bottom.
    pub fn read_texture(&mut self, texture: &Texture) -> Result<Readback, GpuError> {
        self.with_device(|device| device.read_texture(texture))
    }

    fn with_device<T>(&mut self, work: impl FnOnce(&mut Device) -> Result<T, GpuError>) -> Result<T, GpuError> {
        self.in_context(|gpu| gpu.draw_waiting().and_then(|()| work(&mut gpu.device)))
    }

    fn in_context<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, GpuError>) -> Result<T, GpuError> {
        let caller_state = match &self.context {
            Some(context) => context.make_current().map(|()| None)?,
            None => Some(CallerState::take_over(&mut self.device)),
        };
        let result = work(self);
        let checked = self.device.check_errors();
        self.first_error = self.first_error.take().or(checked.clone().err());
        if let Some(state) = caller_state {
            state.restore(&self.device);
        }
        result.and_then(|value| checked.map(|()| value))
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // A context of our own takes its objects with it.
        if self.context.is_none() {
            self.device.delete_own_objects();
        }
    }
}
