//! `font`: typefaces that a font falls back on.

use footlight_assets::{Assets, Font};
use footlight_base::Result;
use ustr::Ustr;

use crate::bind::{Call, Module};
use crate::engine::Engine;
use crate::sandbox::{Outcome, run_prelude};

/// Glyphs are drawn as they are needed, so there is nothing to wait for.
const PREWARM: &str = "function font.prewarm_text(_, _, callback)
  return timer.delay(0, false, function(self, id) return callback and callback(self, id, true) end)
end";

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
    run_prelude(font.lua, PREWARM, ())
}

fn with(call: &Call<Engine>, name: Ustr, work: impl FnOnce(&Font, &mut Assets) -> Result<()>) -> Outcome {
    let assets = &mut call.scene().assets;
    Ok(work(&*assets.font(assets.resource(name))?, assets)?)
}
