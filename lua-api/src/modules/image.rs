//! `image` and `zlib`: bytes in, bytes out.

use std::io::Read;

use flate2::read::{GzDecoder, ZlibDecoder, ZlibEncoder};
use footlight_assets::{DataBuffer, NumberType, StreamDesc};
use footlight_base::Code;
use footlight_formats::picture;
use mlua::{IntoLua, Lua, LuaString, Table, Value};

use super::buffer::LuaBuffer;
use crate::bind::{Bytes, Fields, Module, read};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};

const TYPES: [(&str, &str); 4] = [("LUMINANCE", "l"), ("LUMINANCE_ALPHA", "la"), ("RGB", "rgb"), ("RGBA", "rgba")];
const MAX_INFLATED_SIZE: u64 = 1 << 28;

pub fn install(image: &Module<Engine>) -> Outcome {
    for (name, text) in TYPES {
        image.set(&format!("TYPE_{name}"), text)?;
    }
    image.add("load(buffer, [options])", |call, (bytes, options)| {
        load(call.lua, &bytes, &options, |texels, _| Ok(call.lua.create_string(texels).map(Value::String)?))
    })?;
    image.add("load_buffer(buffer, [options])", |call, (bytes, options)| {
        load(call.lua, &bytes, &options, |texels, components| {
            let stream = StreamDesc { name: "data".into(), kind: NumberType::U8, components };
            Ok(LuaBuffer(DataBuffer::with_bytes(vec![stream], texels)).into_lua(call.lua)?)
        })
    })
}

/// Decodes an image, and returns nil for bytes that are not one.
fn load(
    lua: &Lua,
    bytes: &LuaString,
    options: &Value,
    wrap: impl Fn(Vec<u8>, usize) -> Outcome<Value>,
) -> Outcome<Option<Table>> {
    // Before there were options, there was a flag.
    let fields: Fields = if options.is_boolean() { Fields::default() } else { read("options", options)? };
    let premultiply = fields.get_or("premultiply_alpha", options.as_boolean() == Some(true))?;
    let Some(picture::Raw { size: [width, height], channels, texels }) =
        picture::decode_raw(&bytes.as_bytes(), premultiply, fields.get_or("flip_vertically", false)?)
    else {
        return Ok(None);
    };
    let image = lua.create_table_from([("width", width), ("height", height)])?;
    image.set("type", TYPES[channels - 1].1)?;
    image.set("buffer", wrap(texels, channels)?)?;
    Ok(Some(image))
}

pub fn install_zlib(zlib: &Module<Engine>) -> Outcome {
    fn drain(lua: &Lua, reader: impl Read) -> Outcome<LuaString> {
        let mut bytes = Vec::new();
        match reader.take(MAX_INFLATED_SIZE).read_to_end(&mut bytes) {
            Ok(length) if (length as u64) < MAX_INFLATED_SIZE => Ok(lua.create_string(bytes)?),
            Ok(_) => Err(Failure::coded(Code::TooLarge, "that unpacks to 256 MiB or more")),
            Err(error) => Err(Failure::new(error.to_string())),
        }
    }
    zlib.add("deflate(buffer)", |call, (Bytes(bytes),)| {
        drain(call.lua, ZlibEncoder::new(&bytes[..], Default::default()))
    })?;
    zlib.add("inflate(buffer)", |call, (bytes,): (LuaString,)| match &*bytes.as_bytes() {
        bytes @ [0x1f, 0x8b, ..] => drain(call.lua, GzDecoder::new(bytes)),
        bytes => drain(call.lua, ZlibDecoder::new(bytes)),
    })
}
