//! One device's triggers, and the actions that they hold down.

use footlight_base::Settings;
use ustr::Ustr;

use crate::core::value::Value;

#[derive(Default)]
pub struct Buttons {
    /// Each trigger that is down has a value over 0.
    down: Vec<(Ustr, f32)>,
    /// These triggers went down since the last frame. One that is up again by then still counts for that frame.
    tapped: Vec<(Ustr, f32)>,
    held: Vec<Held>,
}

struct Held {
    action: Ustr,
    /// The action repeats after this many seconds.
    wait: f64,
}

impl Buttons {
    pub fn set(&mut self, trigger: Ustr, value: f32) {
        self.down.retain(|&(known, _)| known != trigger);
        if value > 0.0 {
            self.down.push((trigger, value));
            self.tapped.push((trigger, value));
        }
    }

    /// Calls `report` with each action that is down or has just come up, and its state.
    pub fn report(
        &mut self,
        bindings: &[(Ustr, Ustr)],
        settings: &Settings,
        dt: f64,
        mut report: impl FnMut(Ustr, Value),
    ) {
        let seconds = |key| settings.number(key, 0.0).unwrap_or(0.0);
        let value_of =
            |trigger| self.down.iter().chain(&self.tapped).find(|(known, _)| *known == trigger).map(|found| found.1);
        let active = || bindings.iter().filter_map(|&(trigger, action)| Some((action, value_of(trigger)?)));
        let state = |value: f32, pressed: bool, repeated: bool| {
            Value::table([
                ("value", value.into()),
                ("pressed", pressed.into()),
                ("repeated", repeated.into()),
                ("released", (value == 0.0).into()),
            ])
        };
        self.held.retain_mut(|Held { action, wait }| {
            let value = active().filter(|(own, _)| own == action).map(|(_, value)| value).fold(0.0, f32::max);
            *wait -= dt;
            report(*action, state(value, false, value > 0.0 && *wait <= 0.0));
            *wait += if *wait <= 0.0 { seconds("input.repeat_interval") } else { 0.0 };
            value > 0.0
        });
        for (action, value) in active() {
            if self.held.iter().all(|held| held.action != action) {
                self.held.push(Held { action, wait: seconds("input.repeat_delay") });
                report(action, state(value, true, true));
            }
        }
        self.tapped.clear();
    }
}
