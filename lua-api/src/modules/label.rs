//! `label`.

use footlight_assets::Text;
use footlight_scene::components::Label;
use footlight_scene::{HasKind, Value};

use crate::bind::Module;
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::{Addressee, Out};

pub fn install(label: &Module<Engine>) -> Outcome {
    label.add("set_text(url, text)", |call, (url, text): (Option<Addressee>, String)| {
        Ok(call
            .post_to(url.as_ref(), Label::KIND, "set_text", Value::table([("text", text.as_str().into())]))
            .map(drop)?)
    })?;
    label.add("get_text(url)", |call, (url,)| {
        call.edit(&url, |label: &mut Label, _| Ok(label.text().desc.text.clone()))
    })?;
    label
        .add("get_text_metrics(url)", |call, (url,)| call.edit(&url, |label: &mut Label, _| Ok(metrics(&label.text()))))
}

pub fn metrics(text: &Text) -> Out {
    let size = text.measure();
    let font = text.font;
    let fields = [("width", size.x), ("height", size.y), ("max_ascent", font.ascent), ("max_descent", font.descent)];
    Out(Value::table(fields.map(|(name, number)| (name, number.into()))))
}
