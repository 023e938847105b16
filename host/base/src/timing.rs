//! How an animation runs through its time.

use crate::easing::Easing;

/// How an animation runs through its time. In the order of Defold's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Playback {
    None,
    OnceForward,
    OnceBackward,
    OncePingpong,
    LoopForward,
    LoopBackward,
    LoopPingpong,
}

impl Playback {
    pub const NAMES: [(&str, Self); 7] = [
        ("NONE", Self::None),
        ("ONCE_FORWARD", Self::OnceForward),
        ("ONCE_BACKWARD", Self::OnceBackward),
        ("ONCE_PINGPONG", Self::OncePingpong),
        ("LOOP_FORWARD", Self::LoopForward),
        ("LOOP_BACKWARD", Self::LoopBackward),
        ("LOOP_PINGPONG", Self::LoopPingpong),
    ];

    pub fn loops(self) -> bool {
        matches!(self, Self::LoopForward | Self::LoopBackward | Self::LoopPingpong)
    }

    pub fn is_backward(self) -> bool {
        matches!(self, Self::OnceBackward | Self::LoopBackward)
    }

    pub fn is_pingpong(self) -> bool {
        matches!(self, Self::OncePingpong | Self::LoopPingpong)
    }

    /// Turns a fraction of the duration into a fraction of the way from the start to the goal.
    pub fn position_at(self, t: f32) -> f32 {
        match self {
            _ if self.is_pingpong() => 2.0 * t.min(1.0 - t),
            _ if self.is_backward() => 1.0 - t,
            _ => t,
        }
    }
}

/// The time of an animation, in seconds.
#[derive(Clone, Debug)]
pub struct Timing {
    pub playback: Playback,
    pub easing: Easing,
    pub duration: f64,
    pub delay: f64,
}

impl Timing {
    /// Returns the progress from start to goal after `age` seconds, and whether the animation is over. During the delay
    /// it returns `None`.
    pub fn progress(&self, age: f64) -> Option<(f32, bool)> {
        // Sixty sixtieths must make a second, whichever way they round.
        const ROUNDING: f64 = 1e-9;
        let running = age - self.delay;
        let cycles = if self.duration > 0.0 { running / self.duration } else { 1.0 };
        let is_over = self.playback == Playback::None || (!self.playback.loops() && cycles >= 1.0 - ROUNDING);
        let t = match self.playback {
            Playback::None => 0.0,
            _ if is_over => 1.0,
            _ => cycles.fract() as f32,
        };
        (running >= 0.0).then(|| (self.easing.at(self.playback.position_at(t)), is_over))
    }
}

/// How far an animation has come, counted in single precision as in Defold, so that it ends in the same frame.
///
/// Each step returns the position from 0 to 1 and whether the animation is over, or `None` during the delay.
#[derive(Clone, Copy, Debug, Default)]
pub struct Playhead {
    pub delay: f32,
    pub elapsed: f32,
    /// A GUI runs every other ping-pong backwards, which looks the same and rounds differently.
    pub is_reversed: bool,
}

impl Playhead {
    /// Steps as `go.animate` does, where a loop carries its remainder over.
    pub fn step_object(&mut self, playback: Playback, duration: f32, dt: f32) -> Option<(f32, bool)> {
        if self.delay > dt {
            self.delay -= dt;
            return None;
        }
        if playback == Playback::None {
            return Some((0.0, false));
        }
        self.elapsed += dt - std::mem::take(&mut self.delay);
        if playback.loops() && duration > 0.0 {
            self.elapsed %= duration;
        }
        let t = if self.elapsed < duration { self.elapsed / duration } else { 1.0 };
        Some((playback.position_at(t), !playback.loops() && self.elapsed >= duration))
    }

    /// Steps as a GUI does, where each cycle ends on the frame that is nearest to its duration.
    pub fn step_gui(&mut self, playback: Playback, duration: f32, dt: f32) -> Option<(f32, bool)> {
        if self.delay >= dt {
            self.delay -= dt;
            return None;
        }
        self.elapsed += dt - std::mem::take(&mut self.delay);
        if self.elapsed + dt / 2.0 < duration {
            let t = self.elapsed / duration;
            return Some((playback.position_at(if self.is_reversed { 1.0 - t } else { t }), false));
        }
        self.elapsed = 0.0;
        self.is_reversed ^= playback == Playback::LoopPingpong;
        Some((playback.position_at(1.0), !playback.loops() || duration <= 0.0))
    }
}
