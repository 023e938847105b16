//! `resource`: the textures, atlases and buffers that scripts make and change.

mod atlas;

use std::rc::Rc;

use footlight_assets::{Assets, Handle, Text, TextureOptions};
use footlight_base::{Code, paths};
use footlight_formats::font::TextDesc;
use footlight_gpu::{Attachment, Region, Texture, TextureDesc, TextureKind};
use footlight_scene::Value;
use glam::{Vec2, Vec4};
use mlua::Table;
use ustr::Ustr;

use super::buffer::LuaBuffer;
use super::graphics::add_texture_constants;
use super::label::metrics;
use crate::bind::{Arg, Call, Fields, LuaConstant, Module, NotNil, read};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::{Out, out};

const USAGE_SAMPLE: u32 = 1;

pub fn install(resource: &Module<Engine>) -> Outcome {
    add_texture_constants(resource)?;
    for kind in ["atlas", "buffer", "font", "material", "render_target", "texture", "tile_source"] {
        resource.add(&format!("{kind}([path])"), |call, (path,): (Option<String>,)| {
            let mut world = call.world();
            let loading = world
                .loading
                .as_mut()
                .ok_or_else(|| Failure::coded(Code::WrongCaller, "it belongs inside `go.property`"))?;
            loading.named_resource = true;
            Ok(out(Ustr::from(
                &path.filter(|path| !path.is_empty()).map(|path| paths::compiled(&path)).unwrap_or_default(),
            )))
        })?;
    }
    resource.add(
        "create_texture(path, table, [buffer])",
        |call, (name, table, buffer): (Ustr, Table, Option<LuaBuffer>)| {
            let fields = Fields(Some(table));
            let assets = &mut call.scene().assets;
            let texture = assets.create_texture(name, read_desc(&fields, assets)?)?;
            let written =
                buffer.map_or(Ok(()), |buffer| texture.write(texture.desc().whole_level(0), &buffer.0.bytes()));
            written.inspect_err(|_| _ = assets.release(name)).map_err(Failure::new)?;
            let mipmaps = fields.get_or("max_mipmaps", 1_u32)?.clamp(1, texture.desc().level_count());
            assets
                .texture_options
                .insert(name, TextureOptions { flags: fields.get_or("flags", USAGE_SAMPLE)?, mipmaps });
            Ok(out(name))
        },
    )?;
    resource.add("set_texture(path, table, buffer)", |call, (name, table, LuaBuffer(buffer)): (Ustr, Table, _)| {
        let assets = &mut call.scene().assets;
        let texture = assets.texture_resource(name)?;
        let region = prepare_to_write(&texture, &Fields(Some(table)), assets)?;
        texture.write(region, &buffer.bytes()).map_err(Failure::new)
    })?;
    resource.add("release(path)", |call, (name,)| {
        let was_made = call.scene().assets.release(name);
        if !was_made {
            call.log.refuse(Code::RefusedArgument, format_args!("there is no resource {name} to release"))?;
        }
        Ok(())
    })?;
    resource.add("set(path, buffer)", |_, (_, _): (Ustr, LuaBuffer)| -> Outcome {
Err(Failure::coded(Code::Unsupported, "it takes a compiled file, and footlight reads only source; see `resource.set_texture`, `set_atlas` and `set_buffer`")) })?;
    resource.add("get_texture_info(path)", |call, (named,): (mlua::Value,)| match find(call, &named)? {
        Handle::Texture(texture) => Ok(Out(texture_info(&mut call.scene().assets, &texture))),
        Handle::Target(_) => Err(Failure::new("that is a render target; see `resource.get_render_target_info`")),
    })?;
    resource.add("get_render_target_info(path)", |call, (named,): (mlua::Value,)| {
        let Handle::Target(target) = find(call, &named)? else {
            return Err(Failure::new("that is not a render target"));
        };
        let assets = &mut call.scene().assets;
        let handle = assets.handles.number_of(Handle::Target(target.clone()));
        let is_from_file = assets.is_from_file(&target);
        let describe = |attachment: Attachment| {
            let texture = target.texture(attachment)?;
            // Only a target from a file has textures that components can name.
            let name = is_from_file.then(|| {
                assets.name_texture(texture, format!("/target{handle}/{}.texturec", attachment.name()).into())
            });
            Some(with_fields(
                texture_info(assets, texture),
                [("buffer_type", attachment.number().into()), ("texture", name.into())],
            ))
        };
        let attachments = Value::list(target.attachments().filter_map(describe));

        Ok(Out(Value::table([("handle", (handle as f64).into()), ("attachments", attachments)])))
    })?;
    atlas::install(resource)?;
    add_buffers(resource)?;
    resource.add(
        "get_text_metrics(url, text, [options])",
        |call, (name, text, NotNil(options)): (Ustr, _, NotNil<Fields>)| {
            let leading = options.get_or("leading", 1.0)?;
            let tracking = options.get_or("tracking", 0.0)?;
            let line_break = options.get_or("line_break", false)?;
            let width = options.get_or("width", 100_000.0)?;
            let desc = TextDesc { text, outline: Vec4::ZERO, shadow: Vec4::ZERO, leading, tracking, line_break };
            let assets = &mut call.scene().assets;
            Ok(metrics(&Text { font: &*assets.font(assets.resource(name)?)?, desc: &desc, size: Vec2::X * width }))
        },
    )
}

fn add_buffers(resource: &Module<Engine>) -> Outcome {
    resource.add("get_buffer(path)", |call, (name,)| Ok(LuaBuffer(call.scene().assets.buffer_resource(name)?)))?;
    // Unless the resource takes the buffer over, it gets a copy.
    let store = |call: &Call<Engine>, name, LuaBuffer(buffer), takes_ownership: bool| {
        Ok(call.scene().assets.set_buffer(name, if takes_ownership { buffer } else { buffer.copy() })?)
    };
    resource.add("set_buffer(path, buffer, [table])", move |call, (name, buffer, options): (_, _, Fields)| {
        store(call, name, buffer, options.get_or("transfer_ownership", false)?)
    })?;
    resource.add("create_buffer(path, table)", move |call, (name, options): (_, Fields)| {
        store(call, name, options.get("buffer")?, options.get_or("transfer_ownership", true)?).map(|()| out(name))
    })?;
    resource.add("load(path)", |call, (path,): (String,)| {
        let bytes = call.scene().assets.files.bytes(path.as_str().into())?;
        if !call.scene().assets.is_custom_resource(&path) {
            call.log.refuse(Code::NotInBuild, format_args!("{path} is not in `project.custom_resources`"))?;
        }
        Ok(LuaBuffer::of_bytes(bytes.into()))
    })
}

/// Finds a texture or a target by its handle or its path.
fn find(call: &Call<Engine>, named: &mlua::Value) -> Outcome<Handle> {
    let assets = &mut call.scene().assets;
    if let Some(number) = f64::read(named) {
        return Ok(assets.handles.get(number as u64)?.clone());
    }
    let name: Ustr = read("path", named)?;
    Ok(match paths::extension(&name) {
        "render_targetc" => Handle::Target(assets.render_target(assets.resource(name)?)?),
        _ => Handle::Texture(assets.texture_resource(name)?),
    })
}

fn read_desc(fields: &Fields, assets: &Assets) -> Outcome<TextureDesc> {
    if fields.get_or("compression_type", 0)? != 0 {
        return Err(Failure::coded(Code::Unsupported, "compressed textures are not supported"));
    }
    let kind = fields.get("type")?;
    let depth = match kind {
        TextureKind::Flat => 1,
        TextureKind::Cube => 6,
        TextureKind::Array => fields.get_or("page_count", fields.get_or("depth", 1)?)?,
        TextureKind::Volume => fields.get_or("depth", 1)?,
    };
    let size = [fields.get("width")?, fields.get("height")?, depth];
    Ok(TextureDesc { kind, format: fields.get("format")?, size, mipmaps: false, sampler: assets.default_sampler })
}

/// Returns the region to write. With a position or a mipmap that is a part, and with neither the texture gets a new
/// shape.
fn prepare_to_write(texture: &Texture, fields: &Fields, assets: &Assets) -> Outcome<Region> {
    let desc = TextureDesc { mipmaps: texture.desc().mipmaps, ..read_desc(fields, assets)? };
    let [x, y, z, page]: [Outcome<Option<u32>>; 4] = ["x", "y", "z", "page"].map(|name| fields.get(name));
    let origin = [x?, y?, z?.or(page?)];
    let level = fields.get_or("mipmap", 0)?;
    if origin == [None; 3] && level == 0 {
        assets.check_shape(&desc)?;
        assets.check_room(desc.bytes(), texture.desc().bytes())?;
        texture.reshape(desc);
    } else if desc.format != texture.desc().format {
        return Err(Failure::new(format!("a part must have the texture's format, {}", texture.desc().format.name())));
    }
    Ok(Region { level, origin: origin.map(Option::unwrap_or_default), size: desc.size })
}

pub(super) fn texture_info(assets: &mut Assets, texture: &Rc<Texture>) -> Value {
    let desc = texture.desc();
    let [width, height, depth] = desc.size;
    let of_file = TextureOptions { flags: USAGE_SAMPLE, mipmaps: if desc.mipmaps { desc.level_count() } else { 1 } };
    let options =
        assets.name_of(texture).and_then(|name| assets.texture_options.get(&name).copied()).unwrap_or(of_file);
    Value::table([
        ("handle", (assets.handles.number_of(Handle::Texture(texture.clone())) as f64).into()),
        ("width", width.into()),
        ("height", height.into()),
        ("depth", if desc.kind == TextureKind::Array { 1 } else { depth }.into()),
        ("page_count", if desc.kind == TextureKind::Volume { 1 } else { depth }.into()),
        ("mipmaps", options.mipmaps.into()),
        ("flags", options.flags.into()),
        ("type", desc.kind.number().into()),
    ])
}

pub(super) fn with_fields<const N: usize>(mut table: Value, more: [(&str, Value); N]) -> Value {
    if let Value::Table(entries) = &mut table {
        entries.extend(more.map(|(name, value)| (name.into(), value)));
    }
    table
}
