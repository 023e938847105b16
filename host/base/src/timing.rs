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
        let t = if self.playback.is_pingpong() { 1.0 - (2.0 * t - 1.0).abs() } else { t };
        (running >= 0.0).then(|| (self.easing.at(if self.playback.is_backward() { 1.0 - t } else { t }), is_over))
    }
}
