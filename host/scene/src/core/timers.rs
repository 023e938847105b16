use std::collections::BTreeMap;

struct Timer<T> {
    delay: f64,
    remaining: f64,
    repeats: bool,
    action: T,
}

/// A timer that has run out.
pub struct Tick<T> {
    pub handle: u32,
    /// This many seconds have passed since the timer started or last ran out.
    pub elapsed: f64,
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
    pub fn start(&mut self, delay: f64, repeats: bool, action: T) -> u32 {
        self.last_handle = self.last_handle.wrapping_add(1);
        self.timers.insert(self.last_handle, Timer { delay, remaining: delay, repeats, action });
        self.last_handle
    }

    pub fn cancel(&mut self, handle: u32) -> bool {
        self.timers.remove(&handle).is_some()
    }

    pub fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        self.timers.retain(|_, timer| keep(&timer.action));
    }

    /// Returns a timer's delay, the time left, and whether it repeats.
    pub fn info(&self, handle: u32) -> Option<(f64, f64, bool)> {
        self.timers.get(&handle).map(|timer| (timer.delay, timer.remaining, timer.repeats))
    }

    /// The tick that it would give now. It keeps running.
    pub fn peek(&self, handle: u32) -> Option<Tick<T>> {
        self.timers.get(&handle).map(|timer| Tick {
            handle,
            elapsed: timer.delay - timer.remaining,
            action: timer.action.clone(),
        })
    }

    /// Counts down, and returns the handles that ran out. One's action may cancel another, so [`Self::fire`] each.
    pub fn advance(&mut self, dt_of: impl Fn(&T) -> f64) -> Vec<u32> {
        // Sixty sixtieths must make a second, whichever way they round.
        const ROUNDING: f64 = 1e-9;
        for timer in self.timers.values_mut() {
            timer.remaining -= dt_of(&timer.action);
        }
        self.timers.iter().filter(|(_, timer)| timer.remaining <= ROUNDING).map(|(&handle, _)| handle).collect()
    }

    /// Restarts or removes a timer that ran out.
    pub fn fire(&mut self, handle: u32) -> Option<Tick<T>> {
        let tick = self.peek(handle)?;
        match self.timers.get_mut(&handle).filter(|timer| timer.repeats) {
            Some(timer) => timer.remaining = (timer.remaining + timer.delay).max(0.0),
            None => drop(self.cancel(handle)),
        }
        Some(tick)
    }
}
