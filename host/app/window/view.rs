//! The window of one project: its frames, its keys, and what it shows over them.

use std::collections::HashSet;
use std::path::Path;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use footlight_base::{Code, Diagnostic};
use footlight_gpu::{Attachment, Command, CommandList, Format, Gpu, GpuError, Rect, Target, Texture, TextureDesc};
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::{KeyEvent, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::Window;

use super::overlay::Panel;
use super::record::{Move, Recording};
use super::{WindowMessage, keys};
use crate::error::{Error, Problem, Result};
use crate::host::{Host, Screen, display_of};
use crate::picture::Picture;
use crate::project::Project;
use crate::watch::Watcher;

/// After a stall, such as a drag of the window, time does not leap.
const MAX_FRAME_LENGTH: f64 = 0.1;
/// The error of one frame stays up this long once frames are good again.
const ERROR_TIME: Duration = Duration::from_secs(3);

pub(super) struct View {
    host: Host,
    window: Rc<Window>,
    watcher: Watcher,
    /// A copy of the last frame that had no error.
    good_frame: Rc<Target>,
    /// The screen's size as the window last set it. A script may set another.
    fitted_size: [u32; 2],
    last_frame: Instant,
    is_paused: bool,
    /// Whether one frame is to run although it is paused.
    owes_step: bool,
    /// Whether the last save failed, which holds the frame until the next.
    is_broken: bool,
    /// The error comes with the time at which it last occurred.
    error: Option<(Panel, Instant)>,
    stats: Option<(Panel, Instant, u64)>,
    told: HashSet<Problem>,
    recording: Option<Recording>,
    /// A recording takes steps of a test's length, and these seconds have yet to be stepped.
    owed_time: f64,
    pub messages: Vec<WindowMessage>,
}

impl View {
    pub fn open(events: &ActiveEventLoop, project: &Project, test_file: Option<&Path>) -> Result<Self> {
        let contents = project.read()?;
        let [width, height] = display_of(&contents.settings, project.size)?.window.map(|length| length.min(16_384));
        let title = format!("{} - footlight", contents.settings.get("project.title").unwrap_or_default());
        let attributes =
            Window::default_attributes().with_title(title).with_inner_size(LogicalSize::new(width, height));
        let (gpu, window) = Gpu::in_window(events, attributes)?;
        let host = Host::open(project, contents, gpu, Screen::Headless)?.with_program_list();
        let mut view = Self {
            watcher: Watcher::new(&host.sources())?,
            good_frame: Target::new(vec![Texture::new(TextureDesc::flat(Format::Rgba, 1, 1))], None, 1),
            fitted_size: host.size(),
            recording: test_file.map(|file| Recording::new(file, host.size())),
            owed_time: 0.0,
            host,
            window,
            last_frame: Instant::now(),
            is_paused: false,
            owes_step: false,
            is_broken: false,
            error: None,
            stats: None,
            told: HashSet::new(),
            messages: vec![WindowMessage::Remark(keys::HELP.to_owned())],
        };
        view.fit();
        Ok(view)
    }

    pub fn exit_code(&self) -> Option<i32> {
        self.host.runtime.world().exit_code
    }

    /// Asks for a frame if one is due, and returns when the next is. A driver that waits for the display sets the
    /// pace itself, and this keeps one that does not from spinning.
    pub fn request_frame(&self) -> Instant {
        let millihertz = self.window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
        let interval = Duration::from_secs_f64(950.0 / f64::from(millihertz.unwrap_or(0).max(60_000)));
        if self.last_frame.elapsed() < interval {
            return self.last_frame + interval;
        }
        self.window.request_redraw();
        // A hidden window may be given no frame, and must not ask again at once.
        Instant::now() + interval
    }

    pub fn handle(&mut self, event: WindowEvent) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => return self.redraw(),
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } => self.fit(),
            WindowEvent::KeyboardInput { event, is_synthetic, .. } if !(is_synthetic && event.state.is_pressed()) => {
                return self.press(&event);
            }
            WindowEvent::MouseInput { state, button, .. } => self.set_key(keys::of_button(button), state.is_pressed()),
            WindowEvent::CursorMoved { position, .. } => {
                let to_screen = f64::from(self.host.size()[0]) / f64::from(self.window.inner_size().width.max(1));
                self.play(Move::Mouse((position.x * to_screen) as f32, (position.y * to_screen) as f32));
            }
            WindowEvent::MouseWheel { delta, .. } => {
                let is_up = match delta {
                    MouseScrollDelta::LineDelta(_, lines) => lines > 0.0,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y > 0.0,
                };
                let name = if is_up { "MOUSE_WHEEL_UP" } else { "MOUSE_WHEEL_DOWN" };
                for is_down in [true, false] {
                    self.set_key(Some(name.to_owned()), is_down);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn set_key(&mut self, name: Option<String>, is_down: bool) {
        if let Some(name) = name {
            self.play(Move::Key(name, is_down));
        }
    }

    fn play(&mut self, made: Move) {
        let result = match &made {
            Move::Key(name, is_down) => self.host.set_key(name, *is_down),
            Move::Mouse(x, y) => {
                self.host.move_mouse(*x, *y);
                Ok(())
            }
            Move::Text(text) => self.host.type_text(text),
            Move::Resize([width, height]) => self.host.resize(*width, *height),
        };
        let frame = self.frame_number();
        if let Some(recording) = &mut self.recording {
            recording.add(frame, made);
        }
        self.note(result);
    }

    pub fn save_recording(&mut self, project: &Project) -> Result<()> {
        let Some(recording) = self.recording.take() else { return Ok(()) };
        let last_frame = self.host.gpu.read_target(&self.good_frame, Attachment::Color(0))?;
        recording.save(project, self.frame_number(), &Picture::new(last_frame))
    }

    fn press(&mut self, event: &KeyEvent) -> Result<()> {
        let (PhysicalKey::Code(code), is_down) = (event.physical_key, event.state.is_pressed()) else { return Ok(()) };
        match code {
            KeyCode::F3 | KeyCode::F5 | KeyCode::F6 | KeyCode::F7 | KeyCode::F8 | KeyCode::F9 | KeyCode::F12
                if !is_down => {}
            KeyCode::F3 => {
                self.stats =
                    self.stats.take().xor(Some((Panel::of_stats("", 1.0), Instant::now(), self.frame_number())))
            }
            KeyCode::F5 => {
                self.recording = self.recording.take().map(|old| Recording::new(&old.file, self.host.size()));
                self.apply_changes(Host::reopen);
            }
            KeyCode::F6 => self.is_paused = !self.is_paused,
            KeyCode::F7 => {
                self.is_paused = true;
                self.owes_step = true;
            }
            KeyCode::F8 => self.save_inspection(),
            KeyCode::F9 => self.recover()?,
            KeyCode::F12 => self.save_screenshot(),
            _ => {
                self.set_key(keys::of_key(code), is_down);
                let typed = event.text.as_ref().filter(|text| is_down && !text.contains(char::is_control));
                if let Some(text) = typed {
                    self.play(Move::Text(text.to_string()));
                }
            }
        }
        Ok(())
    }

    /// As in Defold, a project that does not ask for high DPI is drawn at the display's nominal size, and enlarged.
    fn fit(&mut self) {
        let is_sharp = self.host.runtime.world().scene.assets.settings.flag("display.high_dpi");
        let physical = self.window.inner_size();
        let factor = self.window.scale_factor();
        let size: [u32; 2] = if is_sharp { physical.into() } else { physical.to_logical::<u32>(factor).into() };
        self.host.runtime.world().scene.display.scale = if is_sharp { factor as f32 } else { 1.0 };
        if !size.contains(&0) {
            if size != self.host.size() {
                self.play(Move::Resize(size));
            }
            self.fitted_size = self.host.size();
            self.owes_step = self.is_paused;
        }
    }

    fn redraw(&mut self) -> Result<()> {
        let dt = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed().as_secs_f64();
        let saved = self.watcher.take_saved();
        // A test could not repeat a reload, so a recording follows no file.
        if self.recording.is_none() && saved.iter().any(|file| self.is_broken || self.host.depends_on(file)) {
            self.apply_changes(|host| host.reload(&saved));
        }
        let mut commands = CommandList::default();
        self.owed_time = (self.owed_time + dt).min(MAX_FRAME_LENGTH);
        let is_due = self.recording.is_none() || self.owed_time >= Host::FRAME_TIME;
        if !self.is_broken && (std::mem::take(&mut self.owes_step) || (is_due && !self.is_paused)) {
            let is_fixed = self.is_paused || self.recording.is_some();
            self.owed_time = (self.owed_time - Host::FRAME_TIME).max(0.0);
            let result = self.host.advance(if is_fixed { Host::FRAME_TIME } else { dt.min(MAX_FRAME_LENGTH) });
            if self.note(result) {
                let screen = self.host.runtime.world().pipeline.screen.clone();
                self.good_frame.resize(screen.size());
                commands.push(Command::BindTarget(self.good_frame.clone()));
                commands.push(Command::Copy { to: Rect::covering(screen.size()), from: screen });
                self.error.take_if(|(_, since)| since.elapsed() > ERROR_TIME);
            }
            self.follow_script_size();
        }
        self.refresh_stats();
        match self.present(commands) {
            Err(GpuError::Lost) => self.recover(),
            other => Ok(other?),
        }
    }

    fn present(&mut self, mut commands: CommandList) -> Result<(), GpuError> {
        let size: [u32; 2] = self.window.inner_size().into();
        commands.push(Command::BindTarget(Target::external(0, size)));
        commands.push(Command::Copy { from: self.good_frame.clone(), to: Rect::covering(size) });
        commands.extend(self.stats.iter().map(|(panel, ..)| panel.at(0)));
        commands.extend(self.error.iter().map(|(panel, _)| panel.at(size[1] as i32 - panel.height())));
        self.host.gpu.present(&commands)
    }

    fn follow_script_size(&mut self) {
        if std::mem::replace(&mut self.fitted_size, self.host.size()) != self.fitted_size {
            let to_physical = self.window.scale_factor() / f64::from(self.host.runtime.world().scene.display.scale);
            let _ = self.window.request_inner_size(PhysicalSize::<f64>::from(
                self.fitted_size.map(|length| f64::from(length) * to_physical),
            ));
        }
    }

    fn apply_changes(&mut self, change: impl FnOnce(&mut Host) -> Result<()>) {
        self.told.clear();
        let started = Instant::now();
        let result = change(&mut self.host);
        self.error = None;
        self.owes_step = true;
        self.is_broken = !self.note(result);
        if !self.is_broken {
            self.messages.push(WindowMessage::Remark(format!("reloaded in {} ms", started.elapsed().as_millis())));
            self.fit();
        }
    }

    fn recover(&mut self) -> Result<()> {
        match self.host.lose_context() {
            Err(Error::Gpu(error)) => return Err(error.into()),
            lost => self.note(lost),
        };
        let restored = self.host.restore_context();
        self.owes_step = self.note(restored);
        Ok(())
    }

    /// Tells of what went wrong, and returns whether nothing did.
    fn note(&mut self, result: Result<()>) -> bool {
        let errors = match result {
            Ok(()) => Vec::new(),
            Err(Error::Project(problems)) => problems,
            Err(other) => vec![Problem::new(Diagnostic::new(Code::DriverError, other.to_string()), None)],
        };
        if !errors.is_empty() {
            let text = errors.iter().map(|problem| problem.render(false)).collect::<Vec<_>>().join("\n\n");
            let width = self.window.inner_size().width;
            let scale = self.window.scale_factor() as f32;
            let kept = self.error.take().map(|(panel, _)| panel).filter(|panel| panel.text == text);
            self.error = Some((kept.unwrap_or_else(|| Panel::of_error(&text, width, scale)), Instant::now()));
        }
        let is_fine = errors.is_empty();
        let new =
            self.host.take_warnings().into_iter().chain(errors).filter(|problem| self.told.insert(problem.clone()));
        self.messages.extend(new.map(WindowMessage::Problem));
        is_fine
    }

    fn frame_number(&self) -> u64 {
        self.host.runtime.world().clock.number
    }

    fn refresh_stats(&mut self) {
        let Some((_, since, first)) = self.stats.as_ref().filter(|(_, since, _)| since.elapsed().as_millis() > 250)
        else {
            return;
        };
        let stats = self.host.stats();
        let number = self.frame_number();
        let [width, height] = self.host.size();
        let rate = number.saturating_sub(*first) as f64 / since.elapsed().as_secs_f64();
        let calls = stats.draw_calls + stats.offscreen_calls;
        let lua = self.host.runtime.lua().used_memory() >> 10;
        let text = format!(
            "frame {number}  {rate:.0} fps  {width}x{height}\n{calls} draw calls  {} models  Lua {lua} KiB",
            stats.models
        );
        self.stats = Some((Panel::of_stats(&text, self.window.scale_factor() as f32), Instant::now(), number));
    }

    fn save_screenshot(&mut self) {
        let name = |number| PathBuf::from(format!("screenshot-{number}.png"));
        let path = (1_u32..).map(name).find(|path| !path.exists()).unwrap_or_default();
        let frame = self.host.gpu.read_target(&self.good_frame, Attachment::Color(0));
        let saved = frame.map_err(Error::from).and_then(|frame| Picture::new(frame).save(&path, false));
        if self.note(saved) {
            self.messages.push(WindowMessage::Remark(format!("wrote {}", path.display())));
        }
    }

    fn save_inspection(&mut self) {
        let name = |number| PathBuf::from(format!("frame-{number}.html"));
        let path = (1_u32..).map(name).find(|path| !path.exists()).unwrap_or_default();
        let saved = self.host.inspect().and_then(|page| crate::output::write(&path, page.as_bytes()));
        if self.note(saved) {
            self.messages.push(WindowMessage::Remark(format!("wrote {}", path.display())));
        }
    }
}
