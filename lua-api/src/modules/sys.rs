//! `sys`.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_scene::Value;
use hashbrown::HashMap;
use mlua::{IntoLuaMulti, Table};
use ustr::Ustr;

use crate::bind::{Call, Module};
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::{Out, from_lua};

/// The release of Defold whose API this follows.
const ENGINE_VERSION: &str = "1.13.0";

pub fn install(sys: &Module<Engine>) -> Outcome {
    add_settings(sys)?;
    add_saves(sys)?;
    sys.add("get_engine_info()", |_, ()| {
        Ok(Out(Value::table([
            ("version", ENGINE_VERSION.into()),
            ("version_sha1", "footlight".into()),
            ("is_debug", true.into()),
        ])))
    })?;
    sys.add("get_sys_info([options])", |_, ()| {
        let name = match std::env::consts::OS {
            "macos" => "Darwin",
            "windows" => "Windows",
            _ => "Linux",
        };
        let texts = [("system_name", name), ("language", "en"), ("device_language", "en"), ("territory", "US")];
        let blanks = ["device_model", "manufacturer", "system_version", "api_version", "device_ident", "user_agent"];
        let fields =
            texts.into_iter().chain(blanks.map(|name| (name, ""))).map(|(name, text)| (name.into(), text.into()));
        Ok(Out(Value::Table(fields.chain([("gmt_offset".into(), 0.into())]).collect())))
    })?;
    sys.add("load_resource(filename)", |call, (path,): (String,)| {
        let files = call.scene().assets.files.clone();
        Ok(match files.bytes(path.as_str().into()) {
            Ok(bytes) => call.lua.create_string(bytes)?.into_lua_multi(call.lua),
            Err(error) => (mlua::Nil, error.message).into_lua_multi(call.lua),
        }?)
    })?;
    sys.add("exit(code)", |call, (code,)| {
        call.world().exit_code = Some(code);
        Ok(())
    })?;
    sys.add("get_application_path()", |_, ()| Ok("."))?;
    sys.add("get_application_info(app_string)", |_, ()| Ok(Out(Value::table([("installed", false.into())]))))?;
    sys.add("get_ifaddrs()", |_, ()| Ok(Out(Value::table([]))))?;
    sys.add("get_connectivity()", |_, ()| Ok(0))?;
    let networks = ["DISCONNECTED", "CONNECTED", "CONNECTED_CELLULAR"].into_iter().zip(0..);
    for (name, number) in networks {
        sys.set(&format!("NETWORK_{name}"), number)?;
    }
    sys.add("open_url(url, [attributes])", |_, ()| Ok(false))?;
    // The host sets the pace, and reports errors itself.
    for signature in [
        "set_error_handler(error_handler)",
        "set_connectivity_host(host)",
        "set_update_frequency(frequency)",
        "set_vsync_swap_interval(swap_interval)",
    ] {
        sys.add(signature, |_, ()| Ok(()))?;
    }
    Ok(())
}

fn add_settings(sys: &Module<Engine>) -> Outcome {
    let setting = |call: &Call<Engine>, key: &str| call.scene().assets.settings.get(key).map(str::to_owned);
    let number = |call: &Call<Engine>, key: &str| call.scene().assets.settings.get(key)?.parse::<f64>().ok();
    for name in ["get_config", "get_config_string"] {
        sys.add(&format!("{name}(key, [default_value])"), move |call, (key, default): (String, Option<String>)| {
            Ok(setting(call, &key).or(default))
        })?;
    }
    sys.add("get_config_number(key, [default_value])", move |call, (key, default): (Ustr, Option<f64>)| {
        Ok(number(call, &key).or(default).unwrap_or(0.0))
    })?;
    sys.add("get_config_int(key, [default_value])", move |call, (key, default): (Ustr, Option<f64>)| {
        Ok(number(call, &key).or(default).unwrap_or(0.0).trunc())
    })?;
    sys.add("get_config_boolean(key, [default_value])", move |call, (key, default): (String, Option<bool>)| {
        Ok(setting(call, &key).map(|text| matches!(&*text, "1" | "true")).or(default).unwrap_or(false))
    })
}

/// Adds the save functions. What scripts save lasts as long as the run, so that every run starts alike and none writes
/// a file.
fn add_saves(sys: &Module<Engine>) -> Outcome {
    let saves = Rc::<RefCell<HashMap<String, Value>>>::default();
    let sys = Module::of_table(sys.lua, sys.table.clone(), "sys.", saves);
    sys.add("get_save_file(application_id, file_name)", |_, (application, name): (String, String)| {
        Ok(format!("/saves/{application}/{name}"))
    })?;
    sys.add("save(filename, table)", |saves, (name, table): (String, Table)| {
        saves.borrow_mut().insert(name, from_lua(&mlua::Value::Table(table))?);
        Ok(true)
    })?;
    sys.add("load(filename)", |saves, (name,): (String,)| {
        Ok(Out(saves.borrow().get(&name).cloned().unwrap_or(Value::table([]))))
    })?;
    sys.add("exists(path)", |saves, (name,): (String,)| Ok(saves.borrow().contains_key(&name)))
}
