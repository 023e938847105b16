//! `.sound`, and the length of its `.wav`, `.ogg` or `.opus`.

use footlight_base::{FileRef, Result};

use crate::proto::ProtoMessage;

#[derive(Clone, Debug)]
pub struct SoundDesc {
    pub file: Option<FileRef>,
    pub gain: f32,
    pub pan: f32,
    pub speed: f32,
    /// The sound plays this many times, which may be infinite.
    pub plays: f32,
}

impl SoundDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let plays = match (message.flag("looping", false)?, message.number("loopcount", 0.0)?) {
            (false, _) => 1.0,
            (true, repeats) if repeats > 0.0 => repeats + 1.0,
            (true, _) => f32::INFINITY,
        };
        let [gain, pan, speed] =
            [("gain", 1.0), ("pan", 0.0), ("speed", 1.0)].map(|(name, default)| message.number(name, default));
        Ok(Self { file: message.file("sound")?, gain: gain?, pan: pan?, speed: speed?, plays })
    }
}

/// Reads the length from the headers alone, since nothing is decoded.
pub fn seconds(bytes: &[u8]) -> Option<f32> {
    let seconds = if bytes.starts_with(b"RIFF") { seconds_of_wave(bytes) } else { seconds_of_ogg(bytes) };
    seconds.filter(|seconds| seconds.is_finite())
}

fn word(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn seconds_of_wave(bytes: &[u8]) -> Option<f32> {
    let (mut chunk, mut bytes_a_second) = (bytes.get(12..)?, None);
    loop {
        let length = word(chunk, 4)? as usize;
        match &chunk[..4] {
            b"fmt " => bytes_a_second = word(chunk, 16),
            b"data" => return Some(length.min(chunk.len() - 8) as f32 / bytes_a_second? as f32),
            _ => {}
        }
        chunk = chunk.get(8..)?.get(length.checked_next_multiple_of(2)?..)?;
    }
}

/// The last page of an Ogg stream holds the number of its samples.
fn seconds_of_ogg(bytes: &[u8]) -> Option<f32> {
    const OPUS_RATE: u32 = 48_000;
    let vorbis = bytes.windows(7).take(256).position(|start| start == b"\x01vorbis");
    let rate = vorbis.map_or(Some(OPUS_RATE), |header| word(bytes, header + 12))?;
    let last_page = bytes.windows(5).rposition(|start| start == b"OggS\0")?;
    Some(word(bytes, last_page + 6)? as f32 / rate as f32)
}
