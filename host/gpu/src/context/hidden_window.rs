//! Where there is no EGL, a window that is never shown carries the context.

use std::cell::OnceCell;
use std::error::Error;
use std::ffi::{CStr, c_void};

use glutin::config::ConfigTemplateBuilder;
use glutin::context::PossiblyCurrentContext;
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use winit::event_loop::EventLoop;
use winit::raw_window_handle::HasWindowHandle;
use winit::window::Window;

use crate::GpuError;

/// The fields drop in this order, the window last.
pub(crate) struct HeadlessContext {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    _window: Window,
}

impl HeadlessContext {
    pub fn new() -> Result<Self, GpuError> {
        thread_local! {
            /// winit allows a process one event loop.
            static EVENT_LOOP: OnceCell<Result<EventLoop<()>, String>> = const { OnceCell::new() };
        }
        let context = EVENT_LOOP.with(|cell| {
            let event_loop = cell.get_or_init(|| EventLoop::new().map_err(|error| error.to_string())).as_ref()?;
            Self::open(event_loop).map_err(|error| error.to_string())
        });
        context.map_err(GpuError::NoDriver)
    }

    fn open(event_loop: &EventLoop<()>) -> Result<Self, Box<dyn Error>> {
        let hidden = Window::default_attributes().with_visible(false);
        let builder = DisplayBuilder::new().with_window_attributes(Some(hidden));
        let (window, config) = builder.build(event_loop, ConfigTemplateBuilder::new(), |mut configs| {
            configs.next().expect("glutin offers at least one config or fails")
        })?;
        let window = window.ok_or("no window was made")?;
        let attributes = super::core_profile().build(Some(window.window_handle()?.as_raw()));
        let surface_attributes = window.build_surface_attributes(Default::default())?;
        // SAFETY: the window outlives the context and the surface, which are stored ahead of it.
        let (context, surface) = unsafe {
            let display = config.display();
            (
                display.create_context(&config, &attributes)?,
                display.create_window_surface(&config, &surface_attributes)?,
            )
        };
        Ok(Self { context: context.make_current(&surface)?, surface, _window: window })
    }

    pub fn make_current(&self) -> Result<(), GpuError> {
        self.context.make_current(&self.surface).map_err(|error| GpuError::Context(error.to_string()))
    }

    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        self.context.display().get_proc_address(name)
    }
}
