//! The half of `vmath` that is seldom in an inner loop. The rest is `vmath.lua`.

use footlight_base::Code;
use footlight_scene::{Value, euler_to_quat, quat_to_euler};
use glam::camera::rh::proj::opengl;
use glam::camera::rh::view::look_at_mat4;
use glam::{Mat3, Mat4, Quat, Vec3, Vec4};
use mlua::{Lua, MultiValue, Table};

use super::math::Samples;
use super::out;
use crate::bind::{
    Arg, Lax, List, Module, Narrow, NotNil, Number, args, diverges, engine_value, not_a_number, read, refuse,
};
use crate::sandbox::{Failure, Outcome, run_prelude};

/// A vector3, or a vector4 whose w does not count.
pub struct Point(pub Vec3);

/// The six planes of a projection: left, right, bottom, top, near and far.
type ProjectionPlanes = (f32, f32, f32, f32, f32, f32);

args! {
    Point, "a vector3 or a vector4", |value| Vec3::read(value).or(Vec4::read(value).map(Vec4::truncate)).map(Self),
        not_a_number;
}

/// Defold reads anything that is no number as 0.
type Numbers = List<Lax<Option<f32>>>;

pub fn install(lua: &Lua, types: Table) -> Outcome {
    let vmath = Module::new(lua, "vmath", ())?;
    run_prelude::<()>(lua, include_str!("../../lua/vmath.lua"), (&vmath.table, types))?;
    vmath.add("vector([numbers])", |_, (NotNil(numbers),): (NotNil<Option<Numbers>>,)| {
        Ok(Samples(numbers.into_iter().flat_map(|list| list.0).map(|Lax(number)| number.unwrap_or(0.0)).collect()))
    })?;
    vmath.add("project(vector, onto)", |_, (vector, onto): (Vec3, Vec3)| match onto.length_squared() {
        0.0 => Err(Failure::new("`onto` must have a length")),
        length_squared => Ok(vector.dot(onto) / length_squared),
    })?;
    vmath.add("slerp(t, from, to)", |call, (t, from, to): (f32, mlua::Value, mlua::Value)| {
        if not_a_number(&from).or_else(|| not_a_number(&to)).is_some() {
            refuse(call.lua, Code::NotANumber, "an argument of vmath.slerp holds NaN")?;
        }
        slerp(t, &from, &to).map(out)
    })?;
    add_quats(&vmath)?;
    add_matrices(&vmath)
}

fn add_quats(vmath: &Module<()>) -> Outcome {
    vmath.add("quat_axis_angle(axis, angle)", |_, (axis, angle)| Ok(out(Quat::from_axis_angle(axis, angle))))?;
    vmath.add("quat_basis(x, y, z)", |_, (x, y, z)| Ok(out(Quat::from_mat3(&Mat3::from_cols(x, y, z)))))?;
    vmath.add("quat_from_to(from, to)", |_, (from, to): (Vec3, Vec3)| {
        // As in Defold, the vectors are taken to be of unit length, and not opposite.
        let twice_cosine = (2.0 * (1.0 + from.dot(to))).sqrt();
        Ok(out(Quat::from_vec4((from.cross(to) / twice_cosine).extend(twice_cosine / 2.0))))
    })?;
    vmath.add("quat_matrix4(matrix)", |_, (matrix,)| Ok(out(Quat::from_mat4(&matrix))))?;
    vmath.add("quat_to_euler(quat)", |_, (quat,)| Ok(<(f32, f32, f32)>::from(quat_to_euler(quat))))?;
    vmath.add("euler_to_quat(x, [y], [z])", |call, (x, y, z): (mlua::Value, mlua::Value, mlua::Value)| {
        let degrees = if Vec3::read(&x).is_some() {
            call.read("x", &x)?
        } else {
            Vec3::new(call.read::<Narrow<f32, Number>>("x", &x)?.0, read("y", &y)?, read("z", &z)?)
        };
        Ok(out(euler_to_quat(degrees)))
    })
}

fn add_matrices(vmath: &Module<()>) -> Outcome {
    vmath.add("matrix4([matrix])", |_, (NotNil(matrix),): (NotNil<Option<Mat4>>,)| {
        Ok(out(matrix.unwrap_or(Mat4::IDENTITY)))
    })?;
    vmath.add("matrix4_axis_angle(axis, angle)", |_, (axis, angle)| Ok(out(Mat4::from_axis_angle(axis, angle))))?;
    vmath.add("matrix4_compose(translation, rotation, scale)", |_, (Point(translation), rotation, scale)| {
        Ok(out(Mat4::from_scale_rotation_translation(scale, rotation, translation)))
    })?;
    vmath.add(
        "matrix4_frustum(left, right, bottom, top, near, far)",
        |_, (l, r, b, t, near, far): ProjectionPlanes| Ok(out(opengl::frustum(l, r, b, t, near, far))),
    )?;
    vmath.add(
        "matrix4_orthographic(left, right, bottom, top, near, far)",
        |_, (l, r, b, t, near, far): ProjectionPlanes| Ok(out(opengl::orthographic(l, r, b, t, near, far))),
    )?;
    vmath.add("matrix4_perspective(fov, aspect, near, far)", |_, (fov, aspect, near, far)| {
        Ok(out(opengl::perspective(fov, aspect, near, far)))
    })?;
    vmath.add("matrix4_look_at(eye, look_at, up)", |_, (eye, center, up)| Ok(out(look_at_mat4(eye, center, up))))?;
    for signature in ["matrix4_quat(quat)", "matrix4_from_quat(quat)"] {
        vmath.add(signature, |_, (quat,)| Ok(out(Mat4::from_quat(quat))))?;
    }
    vmath.add("matrix4_rotation_x(angle)", |_, (angle,)| Ok(out(Mat4::from_rotation_x(angle))))?;
    vmath.add("matrix4_rotation_y(angle)", |_, (angle,)| Ok(out(Mat4::from_rotation_y(angle))))?;
    vmath.add("matrix4_rotation_z(angle)", |_, (angle,)| Ok(out(Mat4::from_rotation_z(angle))))?;
    vmath.add("matrix4_translation(position)", |_, (Point(position),)| Ok(out(Mat4::from_translation(position))))?;
    vmath.add("matrix4_scale(scale, [y], [z])", |call, values: MultiValue| {
        let scale = match &values.into_vec()[..] {
            [vector, ..] if Vec3::read(vector).is_some() => call.read("scale", vector)?,
            [_, _] if diverges(call.lua, Code::RefusedArgument, "gives the identity for two factors") => Vec3::ONE,
            [x, rest @ ..] => {
                let x = read("scale", x)?;
                let axis = |index: usize, name| match rest.get(index) {
                    Some(value) => {
                        call.read::<Narrow<Option<f32>, f32>>(name, value).map(|factor| factor.0.unwrap_or(x))
                    }
                    None => Ok(x),
                };
                Vec3::new(x, axis(0, "y")?, axis(1, "z")?)
            }
            [] => return Err(Failure::new("it takes a number, a vector3 or (x, y, z)")),
        };
        Ok(out(Mat4::from_scale(scale)))
    })?;
    vmath.add("inv(matrix)", |_, (matrix,): (Mat4,)| Ok(out(matrix.inverse())))?;
    vmath.add("ortho_inv(matrix)", |_, (matrix,): (Mat4,)| {
        let rotation = Mat4::from_mat3(Mat3::from_mat4(matrix).transpose());
        Ok(out(rotation * Mat4::from_translation(-matrix.w_axis.truncate())))
    })
}

fn slerp(t: f32, from: &mlua::Value, to: &mlua::Value) -> Outcome<Value> {
    // Vectors that are nearly parallel have no plane to turn in.
    let along_arc = |from: Vec4, to: Vec4| match from.dot(to) {
        0.999.. => from.lerp(to, t),
        cosine => {
            let angle = cosine.max(-1.0).acos();
            (from * ((1.0 - t) * angle).sin() + to * (t * angle).sin()) / angle.sin()
        }
    };
    Ok(match (engine_value(from), engine_value(to)) {
        (Some(Value::Vector3(from)), Some(Value::Vector3(to))) => {
            along_arc(from.extend(0.0), to.extend(0.0)).truncate().into()
        }
        (Some(Value::Vector4(from)), Some(Value::Vector4(to))) => along_arc(from, to).into(),
        (Some(Value::Quat(from)), Some(Value::Quat(to))) => {
            let from = if from.dot(to) < 0.0 { -from } else { from };
            Quat::from_vec4(along_arc(from.into(), to.into())).into()
        }
        _ => return Err(Failure::new("`from` and `to` must be two vector3s, two vector4s or two quats")),
    })
}
