//! Timers count down in single precision, as in Defold, so that each runs out in the same frame.

use std::collections::BTreeMap;

struct Timer<T> {
    delay: f32,
    remaining: f32,
    /// It had this long to run when it last started.
    interval: f32,
    repeats: bool,
    action: T,
}

/// A timer that has run out.
pub struct Tick<T> {
    pub handle: u32,
    /// This many seconds have passed since the timer started or last ran out.
    pub elapsed: f32,
    pub action: T,
}

/// Timers by handle, each carrying whatever its owner wants done.
pub struct Timers<T> {
    timers: BTreeMap<u32, Timer<T>>,
    last_handle: u32,
}

impl<T> Default for Timers<T> {
    fn default() -> Self {
        Self { timers: BTreeMap::new(), last_handle: 0 }
    }
}

impl<T: Clone> Timers<T> {
    pub fn start(&mut self, delay: f32, repeats: bool, action: T) -> u32 {
        self.last_handle = self.last_handle.wrapping_add(1);
        self.timers.insert(self.last_handle, Timer { delay, remaining: delay, interval: delay, repeats, action });
        self.last_handle
    }

    pub fn cancel(&mut self, handle: u32) -> bool {
        self.timers.remove(&handle).is_some()
    }

    pub fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        self.timers.retain(|_, timer| keep(&timer.action));
    }

    /// Returns a timer's delay, the time left, and whether it repeats.
    pub fn info(&self, handle: u32) -> Option<(f32, f32, bool)> {
        self.timers.get(&handle).map(|timer| (timer.delay, timer.remaining, timer.repeats))
    }

    /// The tick that it would give now. It keeps running.
    pub fn peek(&self, handle: u32) -> Option<Tick<T>> {
        self.timers.get(&handle).map(|timer| Tick {
            handle,
            elapsed: timer.interval - timer.remaining,
            action: timer.action.clone(),
        })
    }

    /// Counts the selected timers down, and returns those that ran out. One's action may cancel another, so
    /// [`Self::peek`] at each in turn, and then [`Self::finish`] it.
    pub fn advance(&mut self, dt: f32, is_selected: impl Fn(&T) -> bool) -> Vec<u32> {
        let mut due = Vec::new();
        for (&handle, timer) in self.timers.iter_mut().filter(|(_, timer)| is_selected(&timer.action)) {
            timer.remaining -= dt;
            if timer.remaining <= 0.0 {
                due.push(handle);
            }
        }
        due
    }

    /// Restarts or removes a timer that ran out. One that repeats skips the periods that have passed.
    pub fn finish(&mut self, handle: u32) {
        let Some(timer) = self.timers.get_mut(&handle).filter(|timer| timer.repeats) else {
            self.cancel(handle);
            return;
        };
        timer.interval = if timer.delay > 0.0 {
            timer.remaining + ((-timer.remaining / timer.delay).floor() + 1.0) * timer.delay
        } else {
            0.0
        };
        timer.remaining = timer.interval;
    }
}
