//! The methods by which a test plays: input, and finding a GUI's nodes. `play.lua` builds on them.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result, one_of};
use footlight_lua::bind::Module;
use footlight_lua::values::{Out, from_lua};
use footlight_lua::{Outcome, run_prelude};
use footlight_scene::components::Gui;
use footlight_scene::{Component, Value};
use glam::Vec2;
use mlua::Table;
use ustr::Ustr;

use super::Session;
use super::host::with;
use crate::host::Host;

pub fn install(host: &Module<Rc<Session>>) -> Outcome {
    host.add("input(self, action_id, [action])", |call, (this, id, action): (_, Option<String>, Option<Table>)| {
        let press = || Ok(Value::table([("pressed", true.into()), ("value", 1.into())]));
        let action = action.map_or_else(press, |action| from_lua(&mlua::Value::Table(action)))?;
        with(call, this, |host| {
            host.send_input(id.as_deref(), action);
            Ok(())
        })
    })?;
    host.add("key(self, name, is_down)", |call, (this, name, is_down): (_, String, _)| {
        with(call, this, |host| host.set_key(&name, is_down))
    })?;
    host.add("mouse(self, x, y)", |call, (this, x, y)| {
        with(call, this, |host| {
            host.move_mouse(x, y);
            Ok(())
        })
    })?;

    host.add("type(self, text)", |call, (this, text): (_, String)| with(call, this, |host| host.type_text(&text)))?;
    host.add("touch(self, finger, [x], [y])", |call, (this, finger, x, y): (_, _, Option<f32>, Option<f32>)| {
        with(call, this, |host| host.touch(finger, x.zip(y).map(Into::into)))
    })?;
    host.add(
        "gamepad(self, name, value, [gamepad])",
        |call, (this, name, value, gamepad): (_, String, _, Option<u32>)| {
            with(call, this, |host| host.set_gamepad(gamepad.unwrap_or(0), &name, value))
        },
    )?;
    host.add("node(self, id, [gui_url])", |call, (this, id, url): (_, _, Option<String>)| {
        Ok(Out(with(call, this, |host| Ok(find_node(host, id, url.as_deref())))??))
    })?;
    run_prelude(host.lua, include_str!("../lua/play.lua"), &host.table)
}

/// Describes the node of this id. Where several GUIs have one, the one that shows is meant.
fn find_node(host: &mut Host, id: Ustr, url: Option<&str>) -> Result<Value> {
    let only = url.map(|url| host.resolve(url)).transpose()?;
    let scene = &mut host.runtime.world().scene;
    let guis = match only {
        Some(url) => vec![scene.find_kind(&url, &footlight_scene::components::gui::KIND)?],
        None => scene.guis(),
    };
    let (mut found, mut known) = (Vec::new(), Vec::new());
    for key in guis {
        let (is_active, url, height) =
            (scene.is_enabled(key), scene.url_of(key).unwrap_or_default(), scene.display.window_size().y);
        let Some((gui, _)) = scene.component_mut::<Gui>(key) else { continue };
        let Ok(node) = gui.nodes().find(id) else {
            known.extend(gui.nodes().ids().filter(|id| !id.is_empty()));
            continue;
        };
        let corners = gui.corners(node)?;
        let (low, high) = corners.iter().fold((Vec2::MAX, Vec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let is_enabled = is_active && gui.is_node_enabled(node) == Some(true);
        let fields = Value::table([
            ("x", low.x.into()),
            ("y", (height - high.y).into()),
            ("width", (high.x - low.x).into()),
            ("height", (high.y - low.y).into()),
            ("text", gui.nodes().get(node)?.desc.text.text.as_str().into()),
            ("enabled", is_enabled.into()),
            ("gui", url.to_string().as_str().into()),
        ]);
        found.push((is_enabled, url, fields));
    }
    if found.iter().any(|(is_enabled, ..)| *is_enabled) {
        found.retain(|(is_enabled, ..)| *is_enabled);
    }
    let problem = match &found[..] {
        [(.., fields)] => return Ok(fields.clone()),
        [] => format!("no GUI has a node \"{id}\"; it could be {}", one_of(known)),
        several => format!("several GUIs have a node \"{id}\"; name {}", one_of(several.iter().map(|(_, url, _)| url))),
    };
    Err(Diagnostic::new(Code::UnknownName, problem))
}
