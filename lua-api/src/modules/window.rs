//! `window`.

use footlight_scene::{Url, Value};
use mlua::Function;

use crate::bind::{Module, Written, constants};
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::Out;

#[derive(Clone, Copy, PartialEq)]
pub enum WindowEvent {
    FocusLost,
    FocusGained,
    Resized,
    Iconified,
    Deiconified,
}

// The misspelling is Defold's.
constants! {
    WindowEvent, "window.WINDOW_EVENT_" {
        FOCUS_LOST = 0 => Self::FocusLost,
        FOCUS_GAINED = 1 => Self::FocusGained,
        RESIZED = 2 => Self::Resized,
        ICONFIED = 3 => Self::Iconified,
        DEICONIFIED = 4 => Self::Deiconified,
    }
}

pub fn install(window: &Module<Engine>) -> Outcome {
    window.constants::<WindowEvent>("WINDOW_EVENT_")?;
    window.add("get_size()", |call, ()| Ok(<(u32, u32)>::from(call.scene().display.window)))?;
    window.add("get_safe_area()", |call, ()| {
        let [width, height] = call.scene().display.window;
        let fields = [
            ("x", 0),
            ("y", 0),
            ("width", width),
            ("height", height),
            ("inset_left", 0),
            ("inset_right", 0),
            ("inset_top", 0),
            ("inset_bottom", 0),
        ];
        Ok(Out(Value::table(fields.map(|(name, pixels)| (name, pixels.into())))))
    })?;
    window.add("get_display_scale()", |call, ()| Ok(call.scene().display.scale))?;
    window.add("set_listener(callback)", |call, (Written(callback),): (Written<Option<Function>>,)| {
        call.world().window_listener = callback.map(|callback| call.callback(call.lua, callback)).transpose()?;
        Ok(())
    })?;
    window.add("set_size(width, height)", |call, (width, height): (u32, u32)| {
        let body = Value::table([("width", width.into()), ("height", height.into())]);
        Ok(call.post(Url::of_socket(Url::RENDER), "resize", body)?)
    })?;

    // These ask things of a desktop, and leave the picture as it is.
    window.add("set_title(title)", |_, (_,): (String,)| Ok(()))?;
    window.add("set_position(x, y)", |_, (_, _): (i32, i32)| Ok(()))?;
    window.add("set_dim_mode(mode)", |_, (_,): (i32,)| Ok(()))?;
    window.add("set_mouse_lock(flag)", |_, ()| Ok(()))?;
    window.add("get_mouse_lock()", |_, ()| Ok(false))?;
    window.add("get_dim_mode()", |_, ()| Ok(0))?;
    for (name, number) in ["UNKNOWN", "ON", "OFF"].into_iter().zip(0..) {
        window.set(&format!("DIMMING_{name}"), number)?;
    }
    Ok(())
}
