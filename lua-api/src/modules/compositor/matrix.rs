//! `compositor.matrix`.

use footlight_tree::{Matrix, Prop};
use glam::{Mat4, Vec3, Vec4};
use mlua::{MetaMethod, UserData, UserDataFields, UserDataMethods, Value};

use crate::bind::{Args, Module, args, read};
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::out;

pub(super) struct LuaMatrix(pub Matrix);

struct Color(Vec4);

args! {
    LuaMatrix, "a matrix", |value| match Mat4::read(value) {
        Some(entries) => Some(Self(entries.into())),
        None => value.as_userdata()?.borrow::<Self>().ok().map(|matrix| Self(matrix.0.clone())),
    };
    Color, "a colour like \"#336699\", or a vector4", |value| Prop::read(value)?.color().map(Self);
}

impl UserData for LuaMatrix {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("matrix4", |_, matrix| Ok(out(matrix.0.evaluate())));
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_function(MetaMethod::Mul, |_, (left, right): (Value, Value)| {
            Ok(Self(read::<Self>("the left factor", &left)?.0 * read::<Self>("the right factor", &right)?.0))
        });
    }
}

fn add<A: Args + 'static>(matrix: &Module<()>, signature: &str, make: fn(A) -> Matrix) -> Outcome {
    matrix.add(signature, move |_, arguments| Ok(LuaMatrix(make(arguments))))
}

pub(super) fn install(compositor: &Module<Engine>) -> Outcome {
    let matrix = &Module::of_table(compositor.lua, compositor.lua.create_table()?, "compositor.matrix.", ());
    add(matrix, "identity()", |()| Matrix::default())?;
    add(matrix, "saturation(value, [weights])", |(value, weights): (_, Option<Color>)| {
        Matrix::saturation(value, weights.map_or(Matrix::LUMA, |weights| weights.0.truncate()))
    })?;
    add(matrix, "brightness(value)", |(value,)| Matrix::brightness(value))?;
    add(matrix, "contrast(value)", |(value,)| Matrix::contrast(value))?;
    add(matrix, "invert([value])", |(value,): (Option<f32>,)| Matrix::invert(value.unwrap_or(1.0)))?;
    add(matrix, "opacity(value)", |(value,)| Matrix::opacity(value))?;
    add(matrix, "tint(color)", |(Color(color),)| Matrix::tint(color))?;
    add(matrix, "colorize(black, white)", |(Color(black), Color(white))| Matrix::colorize(black, white))?;
    add(matrix, "hue(degrees)", |(degrees,)| Matrix::hue(degrees))?;
    add(matrix, "sepia([tint])", |(tint,): (Option<Color>,)| Matrix::sepia(tint.map(|tint| tint.0)))?;
    add(matrix, "offset(x, y, z)", |(x, y, z)| Matrix::offset(Vec3::new(x, y, z)))?;
    add(matrix, "rotate(x, y, z)", |(x, y, z)| Matrix::rotate(Vec3::new(x, y, z)))?;
    add(matrix, "scale(x, y, z)", |(x, y, z)| Matrix::scale(Vec3::new(x, y, z)))?;
    compositor.set("matrix", &matrix.table)
}
