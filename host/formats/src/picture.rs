//! PNG and JPEG files, and `.cubemap`.

use image::RgbaImage;

use crate::proto::Message;
use crate::{FileRef, Files, Result};

/// The picture as saved: straight alpha, top row first. Its contents decide the format, not its name.
pub fn load(files: &Files, file: FileRef) -> Result<RgbaImage> {
    decode(&files.bytes(file)?, file)
}

/// `file` gets the blame.
pub fn decode(bytes: &[u8], file: FileRef) -> Result<RgbaImage> {
    let decoded = image::load_from_memory(bytes);
    let picture =
        decoded.map_err(|error| file.error(format!("this is not a PNG or JPEG that can be read: {error}")))?;
    Ok(picture.into_rgba8())
}

/// Multiplies colour by alpha, rounding down as Defold's build does.
pub fn premultiply(picture: &mut RgbaImage) {
    for [red, green, blue, alpha] in picture.as_chunks_mut::<4>().0.iter_mut().filter(|[.., alpha]| *alpha != u8::MAX) {
        for channel in [red, green, blue] {
            *channel = (u16::from(*channel) * u16::from(*alpha) / 255) as u8;
        }
    }
}

/// A cubemap's faces in GL's order: +x, -x, +y, -y, +z, -z.
pub fn cubemap_faces(message: &Message) -> Result<Vec<FileRef>> {
    ["right", "left", "top", "bottom", "front", "back"].into_iter().map(|face| message.required_file(face)).collect()
}
