//! `render`. Most calls only record an [`Op`], which runs once the script's `update` has returned.

mod constant_buffer;
mod draw;
mod readback;
mod state;
mod targets;

use footlight_base::Code;
use footlight_base::Location;
use footlight_gpu::{Attachment, BlendFactor, Compare, Face, Format, StencilOp, Wrap};
use footlight_pipeline::{Op, Switch};
use mlua::Function;

use super::graphics::FilterChoice;
use crate::bind::{Call, Module, Written, constants};
use crate::engine::{Caller, ContextEvent, Engine};
use crate::sandbox::{Failure, Outcome};
use crate::sandbox::{WorkingFor, calling_stack};

constants! {
    ContextEvent, "render.CONTEXT_EVENT_CONTEXT_" { LOST = 0 => Self::Lost, RESTORED = 1 => Self::Restored }
}

pub fn install(module: &Module<Engine>) -> Outcome {
    let render = &module.checked_by(|engine| match engine.caller.get() {
        Caller::Render => Ok(()),
        _ => Err(Failure::coded(Code::WrongCaller, "it can be called only from within a render script's callbacks")),
    });
    add_old_names(render)?;
    draw::install(render)?;
    readback::install(render)?;
    state::install(render)?;
    targets::install(render)?;
    // Game scripts make these too, and hand them over in a shared module.
    constant_buffer::install(module)?;

    module
        .add("get_line()", |call, ()| Ok(call.line().map(|line| call.lua.create_any_userdata(line)).transpose()?))?;
    render.add("set_line([line])", |call, (line,): (mlua::Value,)| {
        let line = line.as_userdata().and_then(|line| line.borrow::<Location>().ok().map(|line| *line));
        WorkingFor::set(call.lua, line);
        Ok(())
    })?;

    render.add("get_width()", |call, ()| Ok(call.scene().display.project[0]))?;
    render.add("get_height()", |call, ()| Ok(call.scene().display.project[1]))?;
    render.add("get_window_width()", |call, ()| Ok(call.scene().display.window[0]))?;
    render.add("get_window_height()", |call, ()| Ok(call.scene().display.window[1]))?;
    render.constants::<ContextEvent>("CONTEXT_EVENT_CONTEXT_")?;
    render.add("set_listener(callback)", |call, (Written(callback),): (Written<Option<Function>>,)| {
        call.world().context_listener = callback.map(|callback| call.callback(call.lua, callback)).transpose()?;
        Ok(())
    })
}

/// The constants as they were named before there was a `graphics`.
fn add_old_names(render: &Module<Engine>) -> Outcome {
    render.constants::<Attachment>("BUFFER_")?;
    render.set("BUFFER_COLOR_BIT", 1)?;
    render.constants::<Switch>("STATE_")?;
    render.constants::<BlendFactor>("BLEND_")?;
    render.constants::<Compare>("COMPARE_FUNC_")?;
    render.constants::<StencilOp>("STENCIL_OP_")?;
    render.constants::<Face>("FACE_")?;
    render.constants::<Format>("FORMAT_")?;
    render.constants::<FilterChoice>("FILTER_")?;
    render.constants::<Wrap>("WRAP_")
}

fn record(call: &Call<Engine>, op: Op) -> Outcome {
    Ok(call.world().pipeline.record(op, calling_stack(call.lua))?)
}

/// Defold reads some numbers as integers, where a fraction would have a meaning.
fn cut_to_integer(call: &Call<Engine>, what: &str, number: f32) -> f32 {
    if number.fract() != 0.0 {
        call.log.warn(
            Code::TruncatedNumber,
            format!("{what} is cut to a whole number, here as in Defold"),
            call.line(),
        );
    }
    number.trunc()
}
