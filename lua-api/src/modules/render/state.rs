//! The calls that set state and matrices, and `render.clear`.

use footlight_base::Code;
use footlight_gpu::{Attachment, Clear, Rect};
use footlight_pipeline::{CameraChoice, Op, StateChange, Switch};
use glam::Vec4;

use super::{cut_to_integer, record};
use crate::bind::{Args, Call, Fields, Lax, Module, Truthy, read};
use crate::engine::Engine;
use crate::modules::camera;
use crate::sandbox::{Failure, Outcome};
use crate::values::Addressee;

pub fn install(render: &Module<Engine>) -> Outcome {
    use StateChange as Change;
    for (name, is_on) in [("enable_state", true), ("disable_state", false)] {
        render.add(&format!("{name}(state)"), move |call, (state,)| {
            if state == Switch::AlphaTest {
                call.log.refuse(Code::RefusedArgument, "`STATE_ALPHA_TEST` aborts the engine")?;
            }
            record(call, Op::ChangeState(Change::Switch(state, is_on)))
        })?;
    }
    render.add(
        "set_scissor([x], [y], [width], [height])",
        |call, sides: (Option<f64>, Option<f64>, Option<f64>, Option<f64>)| {
            call.log.extension("`render.set_scissor`", || call.line());
            let rect = match sides {
                (None, None, None, None) => None,
                (Some(x), Some(y), Some(width), Some(height)) => {
                    Some(Rect { x: x as i32, y: y as i32, width: width as u32, height: height as u32 })
                }
                _ => {
                    return Err(Failure::new(
                        "give `x`, `y`, `width` and `height`, or nothing to switch the scissor off",
                    ));
                }
            };
            record(call, Op::SetScissor(rect))
        },
    )?;
    add(render, "set_blend_func(source_factor, destination_factor)", |(source, destination)| {
        Change::BlendFactors([source, destination, source, destination])
    })?;
    add(
        render,
        "set_blend_func_separate(source_color, destination_color, source_alpha, destination_alpha)",
        |factors: (_, _, _, _)| Change::BlendFactors(factors.into()),
    )?;
    add(render, "set_blend_equation_separate(color, alpha)", |(color, alpha)| Change::BlendEquations([color, alpha]))?;
    add(render, "set_color_mask(red, green, blue, alpha)", |mask: (_, _, _, _)| Change::ColorMask(mask.into()))?;
    add(render, "set_cull_face(face_type)", |(face,)| Change::CullFace(face))?;
    add(render, "set_depth_func(func)", |(compare,)| Change::DepthCompare(compare))?;
    add(render, "set_depth_mask(depth)", |(writes,)| Change::DepthWrite(writes))?;
    add(render, "set_stencil_func(func, ref, mask)", |(compare, reference, mask): (_, f64, f64)| {
        Change::StencilCompare { compare, reference: reference as u8, mask: low_byte(mask) }
    })?;
    add(render, "set_stencil_mask(mask)", |(mask,)| Change::StencilWriteMask(low_byte(mask)))?;
    add(render, "set_stencil_op(sfail, dpfail, dppass)", |ops: (_, _, _)| Change::StencilOps(ops.into()))?;
    render.add("set_polygon_offset(factor, units)", |call, (factor, units)| {
        let [factor, units]: [f32; 2] = [factor, units].map(|number| cut_to_integer(call, "a polygon offset", number));
        if factor < 0.0 || units < 0.0 {
            call.log.warn(
                Code::TruncatedNumber,
                "a negative polygon offset counts as 0, as it does in Defold's web build",
                call.line(),
            );
        }
        let [factor, units] = [factor, units].map(|number| number.max(0.0));
        record(call, Op::ChangeState(Change::PolygonOffset { factor, units }))
    })?;

    render.add("set_view(matrix)", |call, (matrix,)| record(call, Op::SetView(matrix)))?;
    render.add("set_projection(matrix)", |call, (matrix,)| record(call, Op::SetProjection(matrix)))?;
    render.add("set_viewport(x, y, width, height)", |call, (x, y, width, height): (_, _, u32, u32)| {
        let [width, height] = [width, height].map(|length| length.min(i32::MAX as u32));
        record(call, Op::SetViewport(Rect { x, y, width, height }))
    })?;
    render.add(
        "set_camera([camera], [options])",
        |call, (addressee, Lax(options)): (Option<Addressee>, Lax<Fields>)| {
            let Truthy(use_frustum) = options.get("use_frustum")?;
            let camera = addressee.map(|addressee| camera::find(call, Some(addressee))).transpose()?;
            record(call, Op::SetCamera(camera.map(|camera| CameraChoice { camera, use_frustum })))
        },
    )?;
    render.add("clear(buffers)", |call, (buffers,)| record(call, Op::Clear(read_clear(call, buffers)?)))
}

fn add<A: Args + 'static>(render: &Module<Engine>, signature: &str, change: fn(A) -> StateChange) -> Outcome {
    render.add(signature, move |call, arguments| record(call, Op::ChangeState(change(arguments))))
}

/// The stencil buffer has 8 bits.
fn low_byte(mask: f64) -> u8 {
    mask as i64 as u8
}

fn read_clear(call: &Call<Engine>, buffers: mlua::Table) -> Outcome<Clear> {
    let mut clear = Clear::default();
    for entry in buffers.pairs() {
        let (key, value) = entry?;
        match read("a key of buffers", &key)? {
            Attachment::Color(0) => clear.color = Some(call.read::<Vec4>("the colour", &value)?.into()),
            Attachment::Color(_) => return Err(Failure::new("COLOR0_BIT is the only colour key, and clears them all")),
            Attachment::Depth => {
                clear.depth = Some(cut_to_integer(call, "the clear depth", read("the depth", &value)?))
            }
            Attachment::Stencil => clear.stencil = Some(low_byte(read("the stencil value", &value)?)),
        }
    }
    Ok(clear)
}
