//! A running project.

mod input;
mod open;
mod programs;
mod read;
mod reload;
mod watchdog;

use std::rc::Rc;

use footlight_base::{Diagnostic, FileRef, Location, Log, Settings, Severity};
use footlight_formats::Files;
use footlight_formats::collection::Pose;
use footlight_gpu::{Gpu, Texture};
use footlight_lua::{ContextEvent, Runtime, load_chunk};
use footlight_pipeline::Stats;
use footlight_pipeline::trace::Trace;
use footlight_scene::{Message, Url, Value};
use glam::Vec3;
pub(crate) use open::{Screen, display_of};
pub use read::Source;
pub use watchdog::exit_at_once;

use crate::error::{Error, Problem, Result};
use crate::project::Project;

/// A project that is open, with its own Lua state and GL objects.
///
/// It stays on the thread that made it. Any number can live in one process, on any threads.
pub struct Host {
    // The runtime's GL objects must drop before their context.
    pub(crate) runtime: Runtime,
    pub(crate) gpu: Gpu,
    pub(crate) files: Rc<Files>,
    pub(crate) log: Rc<Log>,
    /// These two say what it was opened from, and where its frames go.
    project: Project,
    screen: Screen,
    collections: Vec<FileRef>,
    /// The paths that a reload failed on.
    unloaded_changes: Vec<ustr::Ustr>,
    warnings: Vec<Problem>,
    is_context_lost: bool,
    program_list: Option<programs::ProgramList>,
}

/// What a [`Host`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    /// Buffers, textures, samplers, framebuffers, renderbuffers and programs.
    pub gl_objects: usize,
    /// The count covers the textures of every host on this thread, without their mipmaps.
    pub texture_bytes: usize,
    /// The count includes the garbage that has not been collected.
    pub lua_bytes: usize,
}

impl Host {
    /// The seconds that [`Self::step`] takes.
    pub const FRAME_TIME: f64 = 1.0 / 60.0;

    /// Runs and draws one frame of a sixtieth of a second.
    ///
    /// A frame goes on past a script's error, as in Defold. The errors come back at its end, with any that game
    /// scripts raised in `init`, and the host can still be used.
    pub fn step(&mut self) -> Result<()> {
        self.advance(Self::FRAME_TIME)
    }

    /// Runs and draws one frame of `dt` seconds, as [`Self::step`] does.
    pub fn advance(&mut self, dt: f64) -> Result<()> {
        let dt = if dt.is_finite() { dt.max(0.0) } else { 0.0 };
        self.watched(|host| host.runtime.step((!host.is_context_lost).then_some(&mut host.gpu), dt));
        self.note_programs();
        self.with_logged_errors(Ok(()))
    }

    /// The warnings since the last call. Each is given once in a host's life.
    pub fn take_warnings(&mut self) -> Vec<Problem> {
        std::mem::take(&mut self.warnings)
    }

    /// The window's width and height.
    pub fn size(&self) -> [u32; 2] {
        self.runtime.world().scene.display.window
    }

    /// Changes the window's size. The render script gets `window_resized` in the next frame.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        let resized = self.runtime.resize([width, height]);
        self.with_logged_errors(resized)
    }

    /// Posts a message to an address such as `@render:` or `/hero#sprite`. It arrives in the next frame.
    pub fn post(&mut self, receiver: &str, id: &str, body: Value) -> Result<()> {
        let message = self.resolve(receiver).map(|receiver| Message::new(Url::default(), receiver, id, body));
        let posted = message.and_then(|message| self.runtime.world().scene.post(message));
        self.with_logged_errors(posted)
    }

    /// Makes an object from a `.go` file, which [`Project::file`](crate::Project::file) may have supplied, and
    /// returns its id.
    pub fn spawn(&mut self, prototype: &str, position: Vec3) -> Result<String> {
        let spawned = self.runtime.spawn(prototype.into(), Pose { position, ..Pose::IDENTITY });
        self.with_logged_errors(spawned).map(|id| id.to_string())
    }

    /// Runs Lua as the render script would, and returns what it returns. `...` is the script's `self`.
    pub fn run_lua(&mut self, code: &str) -> Result<Vec<Value>> {
        let chunk = load_chunk(self.runtime.lua(), "(run_lua)", code.as_bytes());
        let results = chunk.and_then(|chunk| self.runtime.run(&chunk, None, ()));
        self.with_logged_errors(results)
    }

    /// Throws away every GL object, as a lost context does. Nothing is drawn until [`Self::restore_context`].
    pub fn lose_context(&mut self) -> Result<()> {
        if !std::mem::replace(&mut self.is_context_lost, true) {
            self.gpu.lose_objects()?;
            self.runtime.announce(ContextEvent::Lost);
        }
        self.with_logged_errors(Ok(()))
    }

    /// Resumes drawing. Textures and meshes come back, and render targets are blank.
    pub fn restore_context(&mut self) -> Result<()> {
        if std::mem::take(&mut self.is_context_lost) {
            self.runtime.announce(ContextEvent::Restored);
        }
        self.with_logged_errors(Ok(()))
    }

    /// Returns what the last frame took.
    pub fn stats(&self) -> Stats {
        self.runtime.world().pipeline.stats()
    }

    /// Returns what the project holds now.
    pub fn memory(&self) -> Memory {
        Memory {
            gl_objects: self.gpu.object_count(),
            texture_bytes: Texture::bytes_in_use(),
            lua_bytes: self.runtime.lua().used_memory(),
        }
    }

    /// Starts or stops keeping a [`Trace`] of each frame.
    pub fn set_tracing(&mut self, on: bool) {
        self.runtime.world().pipeline.trace = on.then(Trace::default);
    }

    /// Returns what the last frame did, if tracing is on.
    pub fn trace(&self) -> Option<Trace> {
        self.runtime.world().pipeline.trace.clone()
    }

    /// Waits until the driver has drawn every frame.
    pub fn finish(&mut self) -> Result<()> {
        Ok(self.watched(|host| host.gpu.finish())?)
    }

    /// Runs one step under its limit of time.
    fn watched<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.runtime.watch().step(Location::new(Settings::PATH, 0), || work(self))
    }

    /// An address without a socket is in the main collection.
    pub(crate) fn resolve(&self, address: &str) -> Result<Url, Diagnostic> {
        Url { socket: self.runtime.world().scene.main_socket(), ..Url::default() }.resolve(address)
    }

    /// Joins a call's own result with what was logged during it.
    pub(crate) fn with_logged_errors<T>(&mut self, result: Result<T, Diagnostic>) -> Result<T> {
        let value = self.log.check(result);
        self.log.is_halted.set(false);
        let problems = self.log.take().into_iter().map(|diagnostic| Problem::new(diagnostic, Some(&self.files)));
        let (errors, warnings): (Vec<_>, Vec<_>) = problems.partition(|problem| problem.severity == Severity::Error);
        self.warnings.extend(warnings);
        value.filter(|_| errors.is_empty()).ok_or(Error::Project(errors))
    }
}
