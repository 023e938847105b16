//! `render.read_pixels`. The pixels come in the next frame, so that nothing waits for the GPU.

use footlight_assets::Handle;
use footlight_gpu::{Attachment, Download, Rect, Target, TextureKind};
use footlight_pipeline::Op;
use mlua::Function;

use super::record;
use super::targets::{TargetName, buffer_of, find};
use crate::bind::{Call, Fields, Module};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};

/// A Lua table of this many pixels takes 32 MiB.
const MAX_PIXELS: u64 = 1 << 20;

pub fn install(render: &Module<Engine>) -> Outcome {
    render.add(
        "read_pixels(source, callback, [options])",
        |call, (source, callback, options): (_, Function, Fields)| {
            call.log.extension("`render.read_pixels`", || call.line());
            options.allow_only(&["buffer", "x", "y", "width", "height"])?;
            let download = download_of(call, source, &options)?;
            let callback = call.callback(call.lua, callback)?;
            record(call, Op::Download(download.clone()))?;
            call.world().downloads.push((download, callback));
            Ok(())
        },
    )
}

fn download_of(call: &Call<Engine>, source: Option<TargetName>, options: &Fields) -> Outcome<std::rc::Rc<Download>> {
    let Attachment::Color(color) = options.get_or("buffer", Attachment::Color(0))? else {
        return Err(Failure::new("`buffer` must be a colour buffer"));
    };
    let target = match source.map(|named| find(call, named)).transpose()? {
        None => call.world().pipeline.screen.clone(),
        Some(Handle::Target(target)) => target,
        Some(Handle::Texture(texture))
            if texture.desc().kind == TextureKind::Flat && !texture.desc().format.is_depth() =>
        {
            Target::new(vec![texture], None, 1)
        }
        Some(Handle::Texture(_)) => return Err(Failure::new("only a 2D colour texture can be read")),
    };
    if color > 0 || target.attachments().next().is_some() {
        buffer_of(&target, Attachment::Color(color))?;
    }
    let [right, top] = target.size();
    let (x, y): (u32, u32) = (options.get_or("x", 0)?, options.get_or("y", 0)?);
    let (room_across, room_up) = (right.saturating_sub(x), top.saturating_sub(y));
    let (width, height) = (options.get_or("width", room_across)?, options.get_or("height", room_up)?);
    if !(1..=room_across).contains(&width) || !(1..=room_up).contains(&height) {
        return Err(Failure::new(format!("{width}x{height} pixels at {x}, {y} do not fit in {right}x{top}")));
    }
    if u64::from(width) * u64::from(height) > MAX_PIXELS {
        return Err(Failure::new(format!("one call reads at most {MAX_PIXELS} pixels")));
    }
    Ok(Download::new(target, color, Rect { x: x as i32, y: y as i32, width, height }))
}
