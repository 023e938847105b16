//! `font`: a font's typefaces.

use footlight_assets::{Assets, Font};
use footlight_base::Result;
use footlight_scene::Value;
use ustr::Ustr;

use crate::bind::{Call, Module};
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::Out;

pub fn install(font: &Module<Engine>) -> Outcome {
    font.add("add_font(fontc, ttf)", |call, (name, ttf): (_, Ustr)| {
        with(call, name, |font, assets| {
            font.add_typeface(ttf, assets.typeface(Some(ttf.as_str().into()), false)?);
            Ok(())
        })
    })?;
    font.add("remove_font(fontc, ttf)", |call, (name, ttf)| {
        with(call, name, |font, _| {
            font.remove_typeface(ttf);
            Ok(())
        })
    })?;
    font.add("get_info(fontc)", |call, (name,)| {
        let assets = &mut call.scene().assets;
        let font = assets.font(assets.resource(name)?)?;
        let bank = Value::table([
            ("path", format!("{}.glyph_bankc", font.path).as_str().into()),
            ("path_hash", Ustr::default().into()),
        ]);
        let added = font
            .added_typefaces()
            .into_iter()
            .map(|path| Value::table([("path", path.as_str().into()), ("path_hash", path.into())]));
        Ok(Out(Value::table([("path", name.into()), ("fonts", Value::list([bank].into_iter().chain(added)))])))
    })
}

fn with(call: &Call<Engine>, name: Ustr, work: impl FnOnce(&Font, &mut Assets) -> Result<()>) -> Outcome {
    let assets = &mut call.scene().assets;
    Ok(work(&*assets.font(assets.resource(name)?)?, assets)?)
}
