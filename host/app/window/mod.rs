//! `footlight run`: a project in a window, which follows its files as they are saved.

mod keys;
mod overlay;
mod record;
mod view;

use footlight_base::{Code, Diagnostic};
use std::path::Path;
use view::View;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

use crate::error::{Problem, Result};
use crate::project::Project;

/// What a window has to say to the terminal.
pub enum WindowMessage {
    Problem(Problem),
    Remark(String),
}

/// Programs that were written for the first release know the type by this name.
pub use self::WindowMessage as News;

/// Returns when the window is closed, with the code of `sys.exit` if a script closed it.
pub fn run(project: &Project, report: &mut dyn FnMut(WindowMessage)) -> Result<Option<i32>> {
    run_and_record(project, None, report)
}

/// Runs as [`run`] does. With a `test_file`, what was played is written there as a test once the window is closed.
pub fn run_and_record(
    project: &Project,
    test_file: Option<&Path>,
    report: &mut dyn FnMut(WindowMessage),
) -> Result<Option<i32>> {
    project.read()?;
    let events = EventLoop::new().map_err(|_| {
        Diagnostic::new(Code::SystemError, "there is no display to open a window on")
            .with_note("`footlight render` draws without one")
    })?;
    let mut app = App { project, test_file, report, view: None, outcome: Ok(None) };
    events.run_app(&mut app).map_err(|error| Diagnostic::new(Code::SystemError, error.to_string()))?;
    app.outcome
}

struct App<'a> {
    project: &'a Project,
    test_file: Option<&'a Path>,
    report: &'a mut dyn FnMut(WindowMessage),
    view: Option<View>,
    outcome: Result<Option<i32>>,
}

impl App<'_> {
    fn end(&mut self, events: &ActiveEventLoop, outcome: Result<Option<i32>>) {
        let saved = self.view.take().map_or(Ok(()), |mut view| view.save_recording(self.project));
        self.outcome = outcome.and_then(|exit_code| saved.map(|()| exit_code));
        events.exit();
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.view.is_none() {
            match View::open(events, self.project, self.test_file) {
                Ok(view) => self.view = Some(view),
                Err(error) => self.end(events, Err(error)),
            }
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(view) = &mut self.view else { return };
        let is_closed = matches!(event, WindowEvent::CloseRequested | WindowEvent::Destroyed);
        let handled = view.handle(event);
        for message in view.messages.drain(..) {
            (self.report)(message);
        }
        let exit_code = view.exit_code();
        if is_closed || handled.is_err() || exit_code.is_some() {
            self.end(events, handled.map(|()| exit_code));
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if let Some(view) = &self.view {
            events.set_control_flow(ControlFlow::WaitUntil(view.request_frame()));
        }
    }
}
