//! What `host:commands()` returns: a frame's trace as Lua tables.

use std::rc::Rc;

use footlight_gpu::State;
use footlight_lua::bind::{Fields, LuaConstant, Module};
use footlight_lua::values::to_lua;
use footlight_lua::{Failure, Outcome};
use footlight_pipeline::trace::{Action, CallTrace, DrawTrace, Step, Trace};
use footlight_scene::Value;
use mlua::{Lua, Table};

use super::Session;

pub fn methods(module: &Module<Rc<Session>>) -> Outcome<Table> {
    let commands = module.class("commands")?;
    commands.add("draw(self, tag, [nth])", |_, (this, tag, nth): (Fields, String, Option<u32>)| {
        let has_tag = |draw: &Table| draw.raw_get::<Vec<String>>("tags").is_ok_and(|tags| tags.contains(&tag));
        let all: Table = this.get("draws")?;
        let draws = || all.sequence_values().flatten().filter(has_tag);
        let missing = || Failure::new(format!("{} of the frame's draws had the tag {tag:?}", draws().count()));
        draws().nth((nth.unwrap_or(1) as usize).wrapping_sub(1)).ok_or_else(missing)
    })?;
    commands.add("assert_matches(self, name)", |session, (this, name): (Fields, String)| {
        Ok(session.goldens.check_text(&name, &this.get::<String>("text")?, &mut session.outcome.borrow_mut())?)
    })?;
    Ok(commands.table)
}

pub fn wrap(lua: &Lua, trace: &Trace, methods: &Table) -> Outcome<mlua::Value> {
    let draws = trace.steps.iter().filter_map(|step| match &step.action {
        Action::Draw(draw) => Some((step, draw)),
        _ => None,
    });
    let dispatches = trace.steps.iter().filter_map(|step| match &step.action {
        Action::Dispatch { groups, call } => {
            Some(Value::table([("groups", Value::list(groups.map(Value::from))), ("call", call_value(call))]))
        }
        _ => None,
    });
    let commands = Value::table([
        ("text", trace.to_string().as_str().into()),
        ("draw_calls", (draws.clone().map(|(_, draw)| draw.calls.len()).sum::<usize>() as u32).into()),
        ("draws", Value::list(draws.map(draw_value))),
        ("dispatches", Value::list(dispatches)),
    ]);
    let commands = to_lua(lua, &commands)?;
    commands.as_table().map(|table| table.set_metatable(Some(methods.clone()))).transpose()?;
    Ok(commands)
}

fn texts(texts: &[String]) -> Value {
    Value::list(texts.iter().map(|text| text.as_str().into()))
}

fn draw_value((step, draw): (&Step, &DrawTrace)) -> Value {
    let viewport = step.viewport;
    Value::table([
        ("tags", texts(&draw.tags)),
        ("target", step.target.as_str().into()),
        (
            "viewport",
            Value::list([viewport.x.into(), viewport.y.into(), viewport.width.into(), viewport.height.into()]),
        ),
        ("drawn", texts(&draw.drawn)),
        ("culled", texts(&draw.culled)),
        ("offscreen_calls", (draw.offscreen_calls as u32).into()),
        ("calls", Value::list(draw.calls.iter().map(call_value))),
    ])
}

fn call_value(call: &CallTrace) -> Value {
    let constant = |(name, numbers): &(String, Vec<f32>)| {
        (name.as_str().into(), Value::list(numbers.iter().map(|&number| number.into())))
    };
    Value::table([
        ("material", call.material.as_deref().into()),
        ("parts", texts(&call.parts)),
        ("objects", texts(&call.objects)),
        ("constants", Value::Table(call.constants.iter().map(constant).collect())),
        ("glsl", texts(&call.glsl)),
        ("state", state_value(&call.state)),
    ])
}

/// Choices are named as the `graphics` constants are, without their prefixes.
fn state_value(state: &State) -> Value {
    let names = |names: &[&str]| Value::list(names.iter().map(|&name| name.into()));
    let color = state.blend.color;
    let alpha = state.blend.alpha;
    let stencil = state.stencil;
    Value::table([
        ("blend", state.blending.into()),
        (
            "blend_func",
            names(&[color.source, color.destination, alpha.source, alpha.destination].map(LuaConstant::name)),
        ),
        ("blend_equation", names(&[color.equation.name(), alpha.equation.name()])),
        ("color_mask", Value::list(state.color_mask.map(Value::from))),
        ("depth_test", state.depth_test.into()),
        ("depth_func", state.depth_compare.name().into()),
        ("depth_mask", state.depth_write.into()),
        ("stencil_test", state.stencil_test.into()),
        (
            "stencil_func",
            Value::list([
                stencil.compare.name().into(),
                u32::from(stencil.reference).into(),
                u32::from(stencil.read_mask).into(),
            ]),
        ),
        (
            "stencil_op",
            names(&[stencil.on_stencil_fail, stencil.on_depth_fail, stencil.on_pass].map(LuaConstant::name)),
        ),
        ("stencil_mask", u32::from(stencil.write_mask).into()),
        ("cull_face", state.culling.then(|| state.cull_face.name()).into()),
        (
            "polygon_offset",
            state.polygon_offset.then(|| Value::list([state.offset_factor.into(), state.offset_units.into()])).into(),
        ),
    ])
}
