//! A context that draws to a window.

use std::error::Error;
use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;
use std::rc::Rc;

use glutin::config::{Config, ConfigTemplateBuilder};
use glutin::context::{PossiblyCurrentContext, Robustness};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use winit::raw_window_handle::HasWindowHandle;
use winit::window::{Window, WindowAttributes};

use crate::error::GpuError;

type Picker = fn(Box<dyn Iterator<Item = Config> + '_>) -> Config;
type Built = Result<(Option<Window>, Config), Box<dyn Error>>;

/// The fields drop in this order, the window last.
pub(crate) struct WindowContext {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    config: Config,
    pub window: Rc<Window>,
}

impl WindowContext {
    /// `build` hands its arguments to [`DisplayBuilder::build`], with the event loop that it has.
    pub fn open(
        attributes: WindowAttributes,
        build: impl FnOnce(DisplayBuilder, ConfigTemplateBuilder, Picker) -> Built,
    ) -> Result<Self, GpuError> {
        // Frames are drawn elsewhere and copied here, which takes no samples and no see-through window.
        let plainest: Picker = |configs| {
            let fanciness =
                |config: &Config| (config.num_samples(), config.supports_transparency(), config.depth_size());
            configs.min_by_key(fanciness).expect("glutin offers at least one config or fails")
        };
        let template = ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0);
        let built = build(DisplayBuilder::new().with_window_attributes(Some(attributes)), template, plainest);
        built
            .and_then(|(window, config)| Self::of(window, config))
            .map_err(|error| GpuError::NoDriver(error.to_string()))
    }

    fn of(window: Option<Window>, config: Config) -> Result<Self, Box<dyn Error>> {
        let window = Rc::new(window.ok_or("no window was made")?);
        // SAFETY: the window outlives the surface, which is stored ahead of it.
        let surface = unsafe {
            config.display().create_window_surface(&config, &window.build_surface_attributes(Default::default())?)?
        };
        Ok(Self { context: new_context(&config, &window, &surface)?, surface, config, window })
    }

    /// Puts a new context in place of one that was lost.
    pub fn renew(&mut self) -> Result<(), GpuError> {
        self.context = new_context(&self.config, &self.window, &self.surface)
            .map_err(|error| GpuError::Context(error.to_string()))?;
        Ok(())
    }

    pub fn make_current(&self) -> Result<(), GpuError> {
        if self.context.is_current() { Ok(()) } else { self.context.make_current(&self.surface).map_err(failure) }
    }

    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        self.context.display().get_proc_address(name)
    }

    pub fn fit_surface(&self) {
        self.window.resize_surface(&self.surface, &self.context);
    }

    pub fn swap(&self) -> Result<(), GpuError> {
        self.window.pre_present_notify();
        self.surface.swap_buffers(&self.context).map_err(failure)
    }
}

fn new_context(
    config: &Config,
    window: &Window,
    surface: &Surface<WindowSurface>,
) -> Result<PossiblyCurrentContext, Box<dyn Error>> {
    let handle = Some(window.window_handle()?.as_raw());
    // SAFETY: the window outlives the context, which is stored ahead of it.
    let create = |robustness| unsafe {
        config.display().create_context(config, &super::core_profile().with_robustness(robustness).build(handle))
    };
    // Only a robust context says when it is lost.
    let context = create(Robustness::RobustLoseContextOnReset)
        .or_else(|_| create(Robustness::NotRobust))?
        .make_current(surface)?;
    // Not every driver can wait for the display.
    let _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));
    Ok(context)
}

fn failure(error: glutin::error::Error) -> GpuError {
    match error.error_kind() {
        glutin::error::ErrorKind::ContextLost => GpuError::Lost,
        _ => GpuError::Context(error.to_string()),
    }
}
