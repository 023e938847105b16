//! What a test can ask about a host's last frame.

use std::rc::Rc;

use footlight_lua::Outcome;
use footlight_lua::bind::Module;
use footlight_lua::values::Out;
use footlight_scene::Value;

use super::Session;
use super::host::with;
use crate::inspect::Touch;
use crate::output;

pub fn install(host: &Module<Rc<Session>>) -> Outcome {
    host.add("why(self, component)", |call, (this, component): (_, String)| {
        let why = with(call, this, |host| host.why(&component))?;
        Ok(Out(Value::table([("cause", why.cause.name().into()), ("text", why.text.as_str().into())])))
    })?;
    host.add("history(self, x, y)", |call, (this, x, y)| {
        Ok(Out(Value::list(with(call, this, |host| host.pixel_history(x, y))?.iter().map(value_of))))
    })?;
    host.add("inspect(self, [path])", |call, (this, name): (_, Option<String>)| {
        let path = call.output_path(name.as_deref().unwrap_or("frame.html"), ".html")?;
        with(call, this, |host| output::write(&path, host.inspect()?.as_bytes()))?;
        Ok(path.display().to_string())
    })
}

fn value_of(touch: &Touch) -> Value {
    let color = |channels: [f32; 4]| Value::list(channels.map(Value::from));
    Value::table([
        ("target", touch.target.as_str().into()),
        ("before", color(touch.before)),
        ("after", color(touch.after)),
    ])
    .with(touch.object.as_deref().map(|object| ("object", object.into())))
    .with(touch.line.map(|line| ("line", line.to_string().as_str().into())))
    .with(touch.rejected_by.map(|test| ("rejected_by", test.name().into())))
}
