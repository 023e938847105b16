//! How long the running callback and the running step have taken, in a form that another thread can read.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use footlight_formats::{Diagnostic, Limit, Limits, Location};
use mlua::{HookTriggers, Lua, VmState};

use crate::calling_line;

#[derive(Debug)]
pub struct Watch {
    pub limits: Limits,
    running: Mutex<Running>,
}

#[derive(Debug, Default)]
struct Running {
    /// When the outermost callback began, and when the step did.
    since: [Option<Instant>; 2],
    /// The innermost callback, or the file that the step is about.
    at: Option<Location>,
}

const SPANS: [(Limit, &str); 2] = [
    (Limit::CallbackSeconds, "the time that this script has run for"),
    (Limit::StepSeconds, "the time that one step takes"),
];

impl Watch {
    pub fn new(limits: Limits) -> Arc<Self> {
        Arc::new(Self { limits, running: Mutex::default() })
    }

    pub(crate) fn callback<T>(&self, at: Location, work: impl FnOnce() -> T) -> T {
        self.time(0, at, work)
    }

    pub fn step<T>(&self, at: Location, work: impl FnOnce() -> T) -> T {
        self.time(1, at, work)
    }

    fn time<T>(&self, span: usize, at: Location, work: impl FnOnce() -> T) -> T {
        let (is_outermost, outer) = {
            let mut running = self.running();
            let is_outermost = running.since[span].is_none();
            running.since[span].get_or_insert_with(Instant::now);
            (is_outermost, running.at.replace(at))
        };
        let result = work();
        let mut running = self.running();
        running.at = outer;
        running.since[span].take_if(|_| is_outermost);
        result
    }

    /// What is running.
    pub fn location(&self) -> Option<Location> {
        self.running().at
    }

    /// The error, if what is running has had its time.
    pub fn overrun(&self) -> Option<Diagnostic> {
        let running = self.running();
        let is_over = |limit, since: Instant| since.elapsed().as_secs_f64() > self.limits.get(limit) as f64;
        let mut spans = SPANS.into_iter().zip(running.since);
        let ((limit, what), _) = spans.find(|&((limit, _), since)| since.is_some_and(|since| is_over(limit, since)))?;
        Some(self.limits.exceeded(limit, what).or_at(running.at))
    }

    /// Leaves out a time in which the process was suspended.
    pub fn excuse(&self, pause: Duration) {
        self.running().since.iter_mut().flatten().for_each(|since| *since += pause);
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

    fn running(&self) -> MutexGuard<'_, Running> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
