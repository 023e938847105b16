//! `timer`.

use footlight_scene::Value;
use mlua::Function;

use crate::bind::{Module, Narrow, Number, Truthy};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::out;

pub fn install(timer: &Module<Engine>) -> Outcome {
    timer.set("INVALID_TIMER_HANDLE", u32::MAX)?;
    timer.add(
        "delay(delay, repeating, callback)",
        |call,
         (Narrow(delay, _), Narrow(Truthy(repeats), _), function): (
            Narrow<f32, Number>,
            Narrow<Truthy, bool>,
            Function,
        )| {
            if delay < 0.0 || delay.is_nan() {
                return Err(Failure::new(format!("`delay` must be 0 or more, not {delay}")));
            }

            let callback = call.callback(call.lua, function)?;
            Ok(call.world().timers.start(delay, repeats, callback))
        },
    )?;
    timer.add("cancel(handle)", |call, (handle,)| Ok(call.world().timers.cancel(handle)))?;
    timer.add("trigger(handle)", |call, (handle,)| {
        let tick = call.world().timers.peek(handle);
        Ok(tick.inspect(|tick| call.run_callback(call.lua, &tick.action, (tick.handle, tick.elapsed))).is_some())
    })?;
    timer.add("get_info(handle)", |call, (handle,)| {
        Ok(out(call.world().timers.info(handle).map(|(delay, remaining, repeats)| {
            Value::table([("delay", delay.into()), ("time_remaining", remaining.into()), ("repeating", repeats.into())])
        })))
    })
}
