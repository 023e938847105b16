//! Predicates, draws, material overrides and compute.

use footlight_base::{Code, Device, Diagnostic};
use footlight_pipeline::{Draw, Op, Planes, Predicate, SortOrder};
use footlight_scene::DEBUG_LINE_TAG;
use mlua::{MetaMethod, Table, UserData, UserDataMethods, Value};
use ustr::Ustr;

use super::constant_buffer::Snapshot;
use super::record;
use crate::bind::List;
use crate::bind::describe;
use crate::bind::{Arg, Call, Fields, Lax, LuaConstant, Module, Names, NotNil, args, constants, take};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};

constants! {
    Planes, "render.FRUSTUM_PLANES_" { SIDES = 4 => Self::Sides, ALL = 6 => Self::All }
    SortOrder, "render.SORT_" {
        BACK_TO_FRONT = 1 => Self::BackToFront,
        FRONT_TO_BACK = 2 => Self::FrontToBack,
        NONE = 3 => Self::None,
    }
}

const DRAW_OPTIONS: [&str; 6] = ["constants", "frustum", "frustum_planes", "parts", "sort_axis", "sort_order"];

struct LuaPredicate(Predicate);

impl UserData for LuaPredicate {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, predicate, ()| Ok(format!("predicate: {}", predicate.0)));
    }
}

args! {
    Predicate, "what `render.predicate` returns, or a list of those", |value| match value.as_table() {
        Some(_) => List::read(value).filter(|list| !list.0.is_empty()).map(|list| Predicate::any_of(&list.0)),
        None => value.as_userdata()?.borrow::<LuaPredicate>().ok().map(|predicate| predicate.0.clone()),
    };
}

pub fn install(render: &Module<Engine>) -> Outcome {
    render.constants::<Planes>("FRUSTUM_PLANES_")?;
    render.constants::<SortOrder>("SORT_")?;
    render.add("predicate(tags)", |_, (tags,): (Table,)| {
        let mut names = Names::default();
        tags.for_each(|_: Value, tag: Value| {
            let why = || Failure::new(format!("`tags` must be {}, and one is {}", Names::expected(), describe(&tag)));
            names.0.push(Ustr::read(&tag).ok_or_else(why)?);
            Ok(())
        })?;
        Ok(LuaPredicate(Predicate::new(names.0)))
    })?;
    render.add("draw(predicate, [options])", |call, (predicate, NotNil(options)): (Predicate, NotNil<Value>)| {
        let draw = match Snapshot::read(&options) {
            // The form from before there were options.
            Some(Snapshot(constants)) => {
                call.log.refuse(
                    Code::RefusedArgument,
                    "a constant buffer goes in the options, as `{ constants = buffer }`",
                )?;
                Draw { constants: Some(constants), ..Draw::new(predicate) }
            }
            None => read_draw(call, predicate, &take("options", options)?)?,
        };
        if draw.predicate.tags().is_empty() {
            call.log.warn(Code::IgnoredCall, "a predicate with no tags draws nothing, here as in Defold", call.line());
        }
        if draw.predicate.lists().count() > 1 {
            call.log.extension("a draw of several predicates", || call.line());
        }
        if draw.sort_axis.is_some() {
            call.log.extension("the option `sort_axis`", || call.line());
        }
        if !draw.parts.is_empty() {
            call.log.extension("the option `parts`", || call.line());
        }
        record(call, Op::Draw(draw))
    })?;
    let any = Predicate::new([]);
    render.add("draw_quad([options])", move |call, (options,): (Fields,)| {
        call.log.extension("`render.draw_quad`", || call.line());
        options.allow_only(&["constants", "parts"])?;
        let Draw { constants, parts, .. } = read_draw(call, any.clone(), &options)?;
        record(call, Op::DrawQuad { constants, parts })
    })?;
    let lines = Predicate::new([DEBUG_LINE_TAG.into()]);
    render.add("draw_debug3d([options])", move |call, (Lax(options),)| {
        record(call, Op::Draw(read_draw(call, lines.clone(), &options)?))
    })?;
    render.add("draw_debug2d()", |call, ()| {
        call.log.warn(
            Code::RemovedFunction,
            "`render.draw_debug2d` draws nothing, here as in Defold, which has removed it",
            call.line(),
        );
        Ok(())
    })?;

    render.add("enable_material(material_id)", |call, (name,)| {
        let material = call.world().pipeline.resources.material(name)?;
        record(call, Op::SetMaterial(Some(material)))
    })?;
    render.add("disable_material()", |call, ()| record(call, Op::SetMaterial(None)))?;
    render.add("set_compute([compute])", |call, (name,): (Option<Ustr>,)| {
        let compute = name.map(|name| call.world().pipeline.resources.compute(name)).transpose()?;
        record(call, Op::SetCompute(compute))
    })?;
    render.add("dispatch_compute(x, y, z, [options])", |call, (x, y, z, options): (u32, u32, u32, Fields)| {
        let groups = [x, y, z];
        let device = call.scene().assets.options.device;
        if device != Device::Desktop {
            call.log.refuse_at(
                Diagnostic::new(Code::DeviceRefuses, format!("{device} has no compute programs")).or_at(call.line()),
            )?;
        }
        let max = call.scene().assets.capabilities.max_work_groups;
        if let Some(max) = max.filter(|max| groups.iter().zip(max).any(|(count, max)| count > max)) {
            return Err(Failure::new(format!("the driver takes at most {max:?} work groups, not {groups:?}")));
        }
        record(
            call,
            Op::Dispatch { groups, constants: options.get::<Option<Snapshot>>("constants")?.map(|buffer| buffer.0) },
        )
    })
}

fn read_draw(call: &Call<Engine>, predicate: Predicate, options: &Fields) -> Outcome<Draw> {
    // Defold passes over an option that it does not know, so only `check` speaks of one.
    if call.log.is_checking()
        && let Err(Failure(unknown)) = options.allow_only(&DRAW_OPTIONS)
    {
        call.log.warn(Code::UnknownOption, unknown.message, call.line());
    }
    let frustum: Option<_> = call.field(options, "frustum")?;
    Ok(Draw {
        predicate,
        frustum,
        planes: choice(call, options, "frustum_planes", Planes::Sides)?,
        order: choice(call, options, "sort_order", SortOrder::BackToFront)?,
        sort_axis: call.field(options, "sort_axis")?,
        constants: options.get::<Option<Snapshot>>("constants")?.map(|buffer| buffer.0),
        parts: options.get_or("parts", Names::default())?.0,
    })
}

/// Defold takes any number for these options.
fn choice<T: LuaConstant>(call: &Call<Engine>, options: &Fields, name: &str, default: T) -> Outcome<T> {
    if options.get::<Option<f64>>(name)?.is_none() {
        return Ok(default);
    }
    Ok(options.get(name).unwrap_or_else(|Failure(error)| {
        call.log.warn(Code::IgnoredCall, error.message, call.line());
        default
    }))
}
