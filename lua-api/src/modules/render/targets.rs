//! Render targets, and the textures that a script enables.

use std::rc::Rc;

use footlight_assets::Handle;
use footlight_base::{Code, one_of};
use footlight_compositor::{Binding, TextureBindings};
use footlight_gpu::{Attachment, Filter, Format, Sampler, Target, Texture, Wrap};
use footlight_gpu::{Surface, TextureKind};
use footlight_pipeline::TargetShape;
use footlight_pipeline::{BufferSpec, Op, create_target};
use mlua::{Table, Value};
use ustr::Ustr;

use super::record;
use crate::bind::{Arg, Call, Fields, Lax, List, LuaConstant, Module, NotNil, args, read};
use crate::engine::Engine;
use crate::modules::graphics::FilterChoice;
use crate::sandbox::{Failure, Outcome};

const TEXTURE_BIT: u32 = 1;

/// A target or a texture, as a script names it.
#[derive(Clone, Copy)]
pub(super) enum TargetName {
    Handle(u64),
    Resource(Ustr),
}

args! {
    TargetName, "a handle, or the name of a render target in the .render file", |value| match value {
        Value::Integer(_) | Value::Number(_) => f64::read(value).map(|number| Self::Handle(number as u64)),
        _ => Ustr::read(value).map(Self::Resource),
    };
    Binding, format!("a unit from 0 to {}, or a sampler's name", TextureBindings::UNITS - 1), |value| match value {
        Value::Integer(_) | Value::Number(_) => {
            u8::try_from(u32::read(value)?).ok().filter(|&unit| unit < TextureBindings::UNITS).map(Self::Unit)
        }
        _ => Ustr::read(value).map(Self::Sampler),
    };
}

pub fn install(render: &Module<Engine>) -> Outcome {
    render.set("TEXTURE_BIT", TEXTURE_BIT)?;
    render.add("render_target([name], parameters)", |call, (first, second): (Value, Value)| {
        let target = new_target(call, read("parameters", if first.is_table() { &first } else { &second })?)?;
        if let Some(name) = Ustr::read(&first) {
            call.world().pipeline.resources.label(name, &target);
        }
        Ok(call.scene().assets.handles.number_of(Handle::Target(target)))
    })?;
    render.add("delete_render_target(render_target)", |call, (named,)| {
        let target = find_target(call, named)?;
        let assets = &mut call.scene().assets;
        if assets.is_from_file(&target) {
            return Err(Failure::new("a render target from a .render_target file cannot be deleted"));
        }
        assets.release_target(&target);
        Ok(())
    })?;
    render.add(
        "set_render_target(render_target, [options])",
        |call, (named, NotNil(options)): (Option<TargetName>, NotNil<Fields>)| {
            let target = named.map(|named| chosen_surface(call, &find_target(call, named)?, &options)).transpose()?;
            let target = target.or_else(|| call.world().pipeline.stand_in_screen.clone());
            let Lax(listed) = options.get::<Lax<Option<Table>>>("transient")?;
            let transient =
                listed.map_or(Ok(List(Vec::new())), |listed| read("transient", &Value::Table(listed)))?.0.into();
            record(call, Op::SetTarget { target, transient })
        },
    )?;
    render.add("enable_render_target(render_target)", |call, (named,)| {
        record(call, Op::SetTarget { target: Some(find_target(call, named)?), transient: Default::default() })
    })?;
    render.add("disable_render_target([render_target])", |call, ()| {
        let target = call.world().pipeline.stand_in_screen.clone();
        record(call, Op::SetTarget { target, transient: Default::default() })
    })?;
    render.add("set_screen([render_target])", |call, (named,): (Option<TargetName>,)| {
        call.log.extension("`render.set_screen`", || call.line());
        let target = named.map(|named| find_target(call, named)).transpose()?;
        let before = std::mem::replace(&mut call.world().pipeline.stand_in_screen, target);
        Ok(before.map(|target| call.scene().assets.handles.number_of(Handle::Target(target))))
    })?;
    render.add("set_render_target_size(render_target, width, height)", |call, (named, width, height)| {
        let target = find_target(call, named)?;
        call.scene().assets.check_target(&target, Some([width, height]))?;
        target.resize([width, height]);
        Ok(())
    })?;
    for (axis, name) in ["width", "height"].into_iter().enumerate() {
        let signature = format!("get_render_target_{name}(render_target, buffer_type)");
        render.add(&signature, move |call, (named, attachment)| {
            Ok(find_target(call, named)?.texture(attachment).map_or(0, |texture| texture.desc().size[axis]))
        })?;
    }

    render.add(
        "enable_texture(binding, handle_or_name, [buffer_type])",
        |call, (binding, named, attachment): (_, _, Option<_>)| {
            let texture = match find(call, named)? {
                Handle::Texture(texture) => texture,
                Handle::Target(target) if attachment == Some(Attachment::Stencil) => {
                    buffer_of(&target, Attachment::Stencil)?;
                    if !target.depth_stencil().is_some_and(|buffer| buffer.sampled) {
                        return Err(Failure::new(
                            "a stencil buffer cannot be sampled without `flags = render.TEXTURE_BIT`",
                        ));
                    }
                    call.log.extension("sampling a stencil buffer", || call.line());
                    return record(call, Op::SetStencilTexture(binding, target));
                }
                Handle::Target(target) => sampled_buffer(call, &target, attachment.unwrap_or(Attachment::Color(0)))?,
            };
            record(call, Op::SetTexture(binding, Some(texture)))
        },
    )?;
    render.add("disable_texture(binding)", |call, (binding,)| record(call, Op::SetTexture(binding, None)))
}

pub(super) fn find(call: &Call<Engine>, named: TargetName) -> Outcome<Handle> {
    match named {
        TargetName::Handle(number) => Ok(call.scene().assets.handles.get(number)?.clone()),
        TargetName::Resource(name) => Ok(Handle::Target(call.world().pipeline.resources.target(name)?)),
    }
}

fn find_target(call: &Call<Engine>, named: TargetName) -> Outcome<Rc<Target>> {
    match find(call, named)? {
        Handle::Target(target) => Ok(target),
        Handle::Texture(_) => Err(Failure::new("that is the handle of a texture, not of a render target")),
    }
}

/// Returns the target for the face, layer and mipmap that the options name.
fn chosen_surface(call: &Call<Engine>, target: &Rc<Target>, options: &Fields) -> Outcome<Rc<Target>> {
    let layer = options.get::<Option<u32>>("face")?.or(options.get("layer")?);
    let surface = Surface { layer: layer.unwrap_or(0), level: options.get_or("mipmap", 0)? };
    if surface != Surface::default() {
        call.log.extension("drawing into a face, a layer or a mipmap", || call.line());
        let descs = target.textures().map(|texture| texture.desc()).filter(|desc| !desc.format.is_depth());
        let (levels, layers) = descs.map(|desc| (desc.level_count(), desc.size[2])).min().unwrap_or((1, 1));
        if surface.level >= levels || surface.layer >= layers {
            let (last_level, last_layer) = (levels - 1, layers - 1);
            return Err(Failure::new(format!(
                "this target has mipmaps 0 to {last_level}, and faces or layers 0 to {last_layer}"
            )));
        }
    }
    Ok(target.view(surface))
}

pub(super) fn buffer_of(target: &Target, attachment: Attachment) -> Outcome<Rc<Texture>> {
    target.texture(attachment).cloned().ok_or_else(|| {
        let known = one_of(target.attachments().map(LuaConstant::name));
        Failure::new(format!("the render target has no {}; it could be {known}", attachment.name()))
    })
}

fn sampled_buffer(call: &Call<Engine>, target: &Target, attachment: Attachment) -> Outcome<Rc<Texture>> {
    let texture = buffer_of(target, attachment)?;
    match attachment {
        Attachment::Depth if !target.depth_stencil().is_some_and(|buffer| buffer.sampled) => {
            let rule = "on OpenGL, Defold samples a depth buffer only if it was made with `flags = render.TEXTURE_BIT`";
            call.log.warn(Code::DepthNotSampleable, rule, call.line());
            Ok(texture)
        }
        _ => Ok(texture),
    }
}

fn new_target(call: &Call<Engine>, parameters: Table) -> Outcome<Rc<Target>> {
    let parameters = Fields(Some(parameters));
    let mut buffers = Vec::new();
    for (key, value) in parameters.entries() {
        if key.as_string().is_none_or(|name| !["sample_count", "type", "page_count"].iter().any(|known| name == known))
        {
            let attachment: Attachment = read("a key of parameters", &key)?;
            let fields = Fields(Some(read(attachment.name(), &value)?));
            let device = call.scene().assets.options.device;
            if device.is_es2() && fields.get::<Value>("format")?.is_nil() {
                let floats = Format::ALL.iter().filter(|(.., format)| format.is_float()).map(|(name, ..)| *name);
                let floats = floats.collect::<Vec<_>>().join(", ");
                return Err(Failure::new(format!("`format` is nil, as these formats are on {device}: {floats}")));
            }
            buffers.push(read_buffer(attachment, &fields)?);
        }
    }
    let kind = parameters.get_or("type", TextureKind::Flat)?;
    let layers = if kind == TextureKind::Cube { 6 } else { parameters.get_or("page_count", 1)? };
    let is_layered = kind != TextureKind::Flat || buffers.iter().any(|buffer| buffer.mipmaps);
    if is_layered {
        call.log.extension("a target with faces, layers or mipmaps", || call.line());
    }
    if parameters.get::<Option<Value>>("sample_count")?.is_some() {
        if call.log.is_strict() {
            call.log.refuse(Code::RefusedArgument, "1.13.1 has no `sample_count`")?;
        }
        call.log.extension("`sample_count`", || call.line());
    }
    match parameters.get_or("sample_count", 1)? {
        0 => Err(Failure::new("`sample_count` must be 1 or more")),
        2.. if is_layered => Err(Failure::new("a target with faces, layers or mipmaps has one sample")),
        samples => Ok(create_target(&call.scene().assets, &buffers, TargetShape { kind, layers, samples })?),
    }
}

fn read_buffer(attachment: Attachment, fields: &Fields) -> Outcome<BufferSpec> {
    fields.allow_only(&[
        "format",
        "width",
        "height",
        "min_filter",
        "mag_filter",
        "u_wrap",
        "v_wrap",
        "w_wrap",
        "flags",
        "mipmaps",
    ])?;
    let format: Format = fields.get("format")?;
    let needed = match attachment {
        Attachment::Color(_) => format.is_depth().then_some("a colour format"),
        Attachment::Depth => (format != Format::Depth).then_some("graphics.TEXTURE_FORMAT_DEPTH"),
        Attachment::Stencil => (format != Format::DepthStencil).then_some("graphics.TEXTURE_FORMAT_STENCIL"),
    };
    if let Some(needed) = needed {
        return Err(Failure::new(format!("the `format` of {} must be {needed}", attachment.name())));
    }
    let filter = |name| fields.get_or(name, FilterChoice(None)).map(|choice| choice.0.unwrap_or(Filter::Linear));
    let wrap = |name| fields.get_or(name, Wrap::ClampToEdge);
    let min = filter("min_filter")?;
    let mag = filter("mag_filter")?;
    Ok(BufferSpec {
        attachment,
        format,
        size: [fields.get("width")?, fields.get("height")?],
        sampler: Sampler { min, mag, wrap: [wrap("u_wrap")?, wrap("v_wrap")?, wrap("w_wrap")?], anisotropy: 1 },
        mipmaps: fields.get_or("mipmaps", false)?,
        sampled: fields.get_or("flags", 0)? & TEXTURE_BIT != 0,
    })
}
