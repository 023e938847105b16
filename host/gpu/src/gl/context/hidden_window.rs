//! Where there is no EGL, a window that is never shown carries the context.

use std::cell::OnceCell;

use winit::event_loop::EventLoop;
use winit::window::Window;

use super::window::WindowContext;
use crate::error::GpuError;

pub(super) fn open() -> Result<WindowContext, GpuError> {
    thread_local! {
        /// winit allows a process one event loop.
        static EVENT_LOOP: OnceCell<Result<EventLoop<()>, String>> = const { OnceCell::new() };
    }
    EVENT_LOOP.with(|cell| match cell.get_or_init(|| EventLoop::new().map_err(|error| error.to_string())) {
        Ok(events) => {
            WindowContext::open(Window::default_attributes().with_visible(false), |builder, template, pick| {
                builder.build(events, template, pick)
            })
        }
        Err(why) => Err(GpuError::NoDriver(why.clone())),
    })
}
