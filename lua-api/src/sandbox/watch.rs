//! How long the running callback and the running step have taken, in a form that another thread can read.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use footlight_base::{Diagnostic, Limit, Limits, Location};
use mlua::{HookTriggers, Lua, VmState};

use super::failure::calling_line;

#[derive(Debug)]
pub struct Watch {
    pub limits: Limits,
    running: Mutex<Stopwatches>,
}

#[derive(Debug, Default)]
struct Stopwatches {
    /// The outermost callback began at this time.
    callback: Option<Instant>,
    /// The step began at this time.
    step: Option<Instant>,
    /// The innermost callback, or the file that the step is about.
    at: Option<Location>,
}

impl Watch {
    pub fn new(limits: Limits) -> Arc<Self> {
        Arc::new(Self { limits, running: Mutex::default() })
    }

    pub(crate) fn callback<T>(&self, at: Location, work: impl FnOnce() -> T) -> T {
        self.time(|running| &mut running.callback, at, work)
    }

    pub fn step<T>(&self, at: Location, work: impl FnOnce() -> T) -> T {
        self.time(|running| &mut running.step, at, work)
    }

    fn time<T>(
        &self,
        start: fn(&mut Stopwatches) -> &mut Option<Instant>,
        at: Location,
        work: impl FnOnce() -> T,
    ) -> T {
        let mut running = self.running();
        let is_outermost = start(&mut running).is_none();
        start(&mut running).get_or_insert_with(Instant::now);
        let outer = running.at.replace(at);
        drop(running);
        let result = work();
        let mut running = self.running();
        running.at = outer;
        if is_outermost {
            *start(&mut running) = None;
        }
        result
    }

    /// Returns the line that is running.
    pub fn location(&self) -> Option<Location> {
        self.running().at
    }

    /// The error, if what is running has had its time.
    pub fn overrun(&self) -> Option<Diagnostic> {
        let running = self.running();
        let is_over = |limit, since: Instant| since.elapsed().as_secs_f64() > self.limits.get(limit) as f64;
        let spans = [
            (running.callback, Limit::CallbackSeconds, "the time that this script has run for"),
            (running.step, Limit::StepSeconds, "the time that one step takes"),
        ];
        let (_, limit, what) =
            spans.into_iter().find(|&(since, limit, _)| since.is_some_and(|since| is_over(limit, since)))?;
        Some(self.limits.exceeded(limit, what).or_at(running.at))
    }

    /// Leaves out a time in which the process was suspended.
    pub fn discount_pause(&self, pause: Duration) {
        let Stopwatches { callback, step, .. } = &mut *self.running();
        for since in [callback, step].into_iter().flatten() {
            *since += pause;
        }
    }

    /// Makes an overrun an error in the script. Lua looks at hooks only while its compiler is off.
    pub(crate) fn interrupt(self: Arc<Self>, lua: &Lua, is_over: bool) -> mlua::Result<()> {
        // Once the time is up, each instruction fails, so that no `pcall` can go on.
        let triggers = HookTriggers::new().every_nth_instruction(if is_over { 1 } else { 10_000 });
        lua.set_global_hook(triggers, move |lua, frame| {
            let overrun = self.overrun();
            if overrun.is_some() != is_over {
                self.clone().interrupt(lua, overrun.is_some())?;
            }
            let Some(error) = overrun else { return Ok(VmState::Continue) };
            let here = || Some(Location::new(frame.source().source?.strip_prefix('@')?, frame.current_line()? as u32));
            let location = here().or_else(|| calling_line(lua)).or(error.location);
            Err(mlua::Error::external(Diagnostic { location, ..error }))
        })
    }

    fn running(&self) -> MutexGuard<'_, Stopwatches> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
