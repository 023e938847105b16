//! `sys`.

use std::str::FromStr;

use footlight_base::Code;
use footlight_scene::Value;
use mlua::{Function, IntoLuaMulti};

use super::buffer::LuaBuffer;
use crate::bind::Text;
use crate::bind::{Call, Fields, Lax, LooseName, Module, Narrow, NotNil, Truthy};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::Out;

/// The release of Defold whose API this follows.
const ENGINE_VERSION: &str = "1.13.1";

pub fn install(sys: &Module<Engine>) -> Outcome {
    add_settings(sys)?;
    super::saves::install(sys)?;
    sys.add("get_engine_info()", |_, ()| {
        Ok(Out(Value::table([
            ("version", ENGINE_VERSION.into()),
            ("version_sha1", "footlight".into()),
            ("is_debug", true.into()),
        ])))
    })?;
    sys.add("get_sys_info([options])", |_, (_,): (NotNil<Fields>,)| {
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
            Ok(_) if is_left_out(call, &path) => {
                (mlua::Nil, format!("{path} is not in the build")).into_lua_multi(call.lua)
            }
            Ok(bytes) => call.lua.create_string(bytes)?.into_lua_multi(call.lua),
            Err(error) => (mlua::Nil, error.message).into_lua_multi(call.lua),
        }?)
    })?;
    sys.add("load_buffer(path)", |call, (path,): (String,)| {
        let bytes = call.scene().assets.files.bytes(path.as_str().into())?;
        if is_left_out(call, &path) {
            return Err(Failure::coded(Code::MissingFile, format!("{path} is not in the build")));
        }
        Ok(LuaBuffer::of_bytes(bytes.into()))
    })?;
    for (name, number) in [("FINISHED", 2), ("ERROR_NOT_FOUND", -1), ("ERROR_IO_ERROR", -2)] {
        sys.set(&format!("REQUEST_STATUS_{name}"), number)?;
    }
    sys.add("get_host_path(filename)", |_, (path,): (String,)| Ok(path))?;
    sys.add("set_error_handler(error_handler)", |call, (handler,): (Option<Function>,)| {
        call.world().error_handler = handler.map(|handler| call.callback(call.lua, handler)).transpose()?;
        Ok(())
    })?;
    sys.add("set_render_enabled(enabled)", |call, (is_enabled,)| {
        call.world().is_rendering = is_enabled;
        Ok(())
    })?;
    sys.add("exit(code)", |call, (code,)| {
        call.world().exit_code = Some(code);
        Ok(())
    })?;
    sys.add("get_application_path()", |_, ()| Ok("."))?;
    sys.add("get_application_info(app_string)", |_, (_,): (String,)| {
        Ok(Out(Value::table([("installed", false.into())])))
    })?;
    sys.add("get_ifaddrs()", |_, ()| Ok(Out(Value::table([]))))?;
    sys.add("get_connectivity()", |_, ()| Ok(0))?;
    let networks = ["DISCONNECTED", "CONNECTED", "CONNECTED_CELLULAR"].into_iter().zip(0..);
    for (name, number) in networks {
        sys.set(&format!("NETWORK_{name}"), number)?;
    }
    sys.add("open_url(url, [attributes])", |_, ()| Ok(false))?;
    sys.add("set_connectivity_host(host)", |_, (_,): (String,)| Ok(()))?;
    // The host sets the pace, and has no debugger.
    sys.add("set_update_frequency(frequency)", |_, (_,): (f64,)| Ok(()))?;
    sys.add("set_vsync_swap_interval(swap_interval)", |_, (_,): (f64,)| Ok(()))?;
    sys.add("set_engine_throttle(enable, [cooldown])", |_, (_,): (bool,)| Ok(()))?;
    sys.add("set_debugger_lightweight_hook(hook)", |_, ()| Ok(()))
}

/// Whether to treat a file of the project as missing, because no build would hold it.
fn is_left_out(call: &Call<Engine>, path: &str) -> bool {
    let is_listed = call.scene().assets.is_custom_resource(path);
    !is_listed
        && call.log.diverges(
            Code::NotInBuild,
            format_args!("finds no {path}: it needs a leading slash, and a place in `project.custom_resources`"),
        )
}

fn add_settings(sys: &Module<Engine>) -> Outcome {
    fn parsed<T: FromStr>(call: &Call<Engine>, key: &str) -> Option<T> {
        call.scene().assets.settings.as_written(key)?.parse().ok()
    }
    for name in ["get_config", "get_config_string"] {
        sys.add(
            &format!("{name}(key, [default_value])"),
            |call, (key, Lax(default)): (String, Lax<Option<String>>)| Ok(parsed(call, &key).or(default)),
        )?;
    }
    type Numeric = (Narrow<LooseName, Text>, NotNil<Option<f64>>);
    sys.add("get_config_number(key, [default_value])", |call, (Narrow(key, _), NotNil(default)): Numeric| {
        Ok(parsed(call, &key.0).or(default).unwrap_or(0.0))
    })?;
    sys.add("get_config_int(key, [default_value])", |call, (Narrow(key, _), NotNil(default)): Numeric| {
        Ok(parsed(call, &key.0).unwrap_or(default.unwrap_or(0.0) as i32))
    })?;
    sys.add("get_config_boolean(key, [default_value])", |call, (key, Truthy(default)): (String, _)| {
        Ok(parsed::<i32>(call, &key).map_or(default, |number| number != 0))
    })
}
