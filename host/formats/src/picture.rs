//! PNG, JPEG and WebP files, and `.cubemap`.

use std::borrow::Cow;

use footlight_base::{FileRef, Limit, Limits, Result};
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, RgbaImage};

use crate::files::Files;
use crate::proto::ProtoMessage;

/// The picture as saved: straight alpha, top row first. Its contents decide the format, not its name.
pub fn load(files: &Files, file: FileRef) -> Result<RgbaImage> {
    decode(&files.bytes(file)?, file, &files.limits)
}

/// Decodes them on all processors.
pub fn load_all(files: &Files, wanted: impl Iterator<Item = FileRef>) -> Result<Vec<RgbaImage>> {
    /// Less than this is decoded before a thread has started.
    const BYTES_FOR_A_THREAD: usize = 16_384;
    let sources = wanted.map(|file| Ok((files.bytes(file)?, file))).collect::<Result<Vec<_>>>()?;
    let worthwhile = sources.iter().map(|(bytes, _)| bytes.len()).sum::<usize>() / BYTES_FOR_A_THREAD;
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(worthwhile).max(1);
    let mut batches = sources.chunks(sources.len().div_ceil(threads).max(1));
    let limits = &files.limits;
    let decode_all = |batch: &[(Cow<[u8]>, FileRef)]| {
        batch.iter().map(|(bytes, file)| decode(bytes, *file, limits)).collect::<Vec<_>>()
    };
    std::thread::scope(|scope| {
        let own = batches.next().unwrap_or_default();
        let others: Vec<_> = batches.map(|batch| scope.spawn(|| decode_all(batch))).collect();
        let joined =
            others.into_iter().map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        decode_all(own).into_iter().chain(joined.flatten()).collect()
    })
}

/// `file` gets the blame.
pub fn decode(bytes: &[u8], file: FileRef, limits: &Limits) -> Result<RgbaImage> {
    let unreadable =
        |error: ImageError| file.invalid(format!("this is not a PNG, JPEG or WebP that can be read: {error}"));
    let reader = ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format().map_err(ImageError::from);
    let decoder = reader.and_then(ImageReader::into_decoder).map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    let size = (decoder.total_bytes() as usize).max((width as usize * 4).saturating_mul(height as usize));
    let fits = limits.check_bytes(Limit::FileMib, size, &format!("the size of {width}x{height} pixels"));
    fits.map_err(|error| file.blame(error))?;
    if has_separate_scans(bytes) {
        let rgb = jpeg_decoder::Decoder::new(bytes)
            .decode()
            .ok()
            .and_then(|rgb| image::RgbImage::from_raw(width, height, rgb));
        return Ok(
            DynamicImage::from(rgb.ok_or_else(|| file.invalid("this JPEG's scans cannot be read"))?).into_rgba8()
        );
    }
    Ok(DynamicImage::from_decoder(decoder).map_err(unreadable)?.into_rgba8())
}

/// Whether this is a baseline JPEG of three components with a scan for each, which the `image` crate garbles.
fn has_separate_scans(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = bytes.strip_prefix(b"\xff\xd8").unwrap_or_default();
    let mut is_baseline_color = false;
    while let &[0xff, marker, high, low, ref body @ ..] = rest {
        match marker {
            0xc0 | 0xc1 => is_baseline_color = body.get(5) == Some(&3),
            START_OF_SCAN => return is_baseline_color && body.first().is_some_and(|&components| components < 3),
            _ => {}
        }
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    false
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
pub fn cubemap_faces(message: &ProtoMessage) -> Result<Vec<FileRef>> {
    ["right", "left", "top", "bottom", "front", "back"].into_iter().map(|face| message.required_file(face)).collect()
}

/// A picture with the channels that it was saved with, of 8 bits each.
pub struct Raw {
    pub size: [u32; 2],
    /// The count runs from 1 for grey to 4 for RGBA.
    pub channels: usize,
    pub texels: Vec<u8>,
}

/// The top row comes first, unless it is flipped.
pub fn decode_raw(bytes: &[u8], premultiplied: bool, flipped: bool) -> Option<Raw> {
    let image = image::load_from_memory(bytes).ok()?;
    let channels = usize::from(image.color().channel_count());
    let mut rgba = image.into_rgba8();
    if premultiplied {
        premultiply(&mut rgba);
    }
    if flipped {
        image::imageops::flip_vertical_in_place(&mut rgba);
    }
    let kept: &[usize] = [&[0][..], &[0, 3], &[0, 1, 2], &[0, 1, 2, 3]].get(channels.checked_sub(1)?)?;
    let texels = rgba.pixels().flat_map(|pixel| kept.iter().map(|&channel| pixel[channel])).collect();
    Some(Raw { size: rgba.dimensions().into(), channels, texels })
}
