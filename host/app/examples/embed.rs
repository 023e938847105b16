//! Draws a project into a window and a GL context that this program owns.
//!
//! `cargo run --example embed -- samples/bloom`

use std::error::Error;
use std::num::NonZeroU32;
use std::time::Instant;

use footlight::{Host, Project};
use glutin::config::ConfigTemplateBuilder;
use glutin::context::{ContextApi, ContextAttributesBuilder, PossiblyCurrentContext, Version};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The fields drop in this order, so the context outlives the host.
struct View {
    host: Host,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
    last_frame: Instant,
}

impl View {
    fn open(events: &ActiveEventLoop, project: &Project) -> Result<Self> {
        let wanted = ConfigTemplateBuilder::new().with_depth_size(24).with_stencil_size(8);
        let builder = DisplayBuilder::new().with_window_attributes(Some(Window::default_attributes()));
        let (window, config) =
            builder.build(events, wanted, |mut configs| configs.next().expect("glutin found one"))?;
        let window = window.ok_or("there is no window")?;
        let display = config.display();
        let api = ContextAttributesBuilder::new().with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))));
        let attributes = window.build_surface_attributes(Default::default())?;
        // SAFETY: the window outlives the surface, and the context names no window.
        let (surface, context) = unsafe {
            (display.create_window_surface(&config, &attributes)?, display.create_context(&config, &api.build(None))?)
        };
        let context = context.make_current(&surface)?;

        let project = project.clone().size(window.inner_size().width, window.inner_size().height);
        // SAFETY: the context stays current on this thread until after the host has dropped.
        let host = unsafe { Host::in_current_context(&project, 0, |name| display.get_proc_address(name))? };
        Ok(Self { host, context, surface, window, last_frame: Instant::now() })
    }

    fn handle(&mut self, event: WindowEvent) -> Result<()> {
        match event {
            WindowEvent::Resized(size) => {
                if let Some((width, height)) = NonZeroU32::new(size.width).zip(NonZeroU32::new(size.height)) {
                    self.surface.resize(&self.context, width, height);
                    self.host.resize(size.width, size.height)?;
                }
            }
            WindowEvent::RedrawRequested => {
                let previous = std::mem::replace(&mut self.last_frame, Instant::now());
                self.host.advance(previous.elapsed().as_secs_f64())?;
                // The program's own drawing would go here, with its GL state as it left it.
                self.surface.swap_buffers(&self.context)?;
                self.window.request_redraw();
            }
            _ => {}
        }
        Ok(())
    }
}

struct App {
    project: Project,
    view: Result<View>,
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.view = View::open(events, &self.project);
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if event == WindowEvent::CloseRequested {
            events.exit();
        } else if let Ok(Err(error)) = self.view.as_mut().map(|view| view.handle(event)) {
            self.view = Err(error);
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if self.view.is_err() {
            events.exit();
        }
    }
}

fn main() -> Result<()> {
    let project = Project::open(std::env::args().nth(1).ok_or("name a project's folder")?);
    let mut app = App { project, view: Err("no window was opened".into()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.view.map(drop)
}
