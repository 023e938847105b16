//! `.buffer`: a JSON list of streams.

use footlight_base::{Code, Diagnostic, FileRef, Location, Result};
use serde::Deserialize;

use super::Stream;
use crate::files::Files;

#[derive(Deserialize)]
struct StreamJson {
    name: String,
    count: usize,
    data: Vec<f32>,
}

/// Streams that are shorter than the longest are filled up with zeros.
pub fn load_buffer(files: &Files, file: FileRef) -> Result<Vec<Stream>> {
    // Like Defold, this stops at the list's end, whatever follows.
    let text = files.text(file)?;
    let streams = Vec::<StreamJson>::deserialize(&mut serde_json::Deserializer::from_str(&text)).map_err(|error| {
        let expected = "a buffer is a JSON list of streams, each with a name, type, count and data";
        Diagnostic::at(Location::new(file.path, error.line() as u32), Code::InvalidFile, format!("{expected}: {error}"))
    })?;
    if let Some(stream) = streams.iter().find(|stream| !(1..=16).contains(&stream.count)) {
        return Err(file.invalid(format!("stream \"{}\" has a count of {}, not 1 to 16", stream.name, stream.count)));
    }
    let vertices = streams.iter().map(|stream| stream.data.len().div_ceil(stream.count)).max().unwrap_or(0);
    let fill = |StreamJson { name, count, mut data }| {
        data.resize(vertices * count, 0.0);
        Stream { name: name.into(), components: count, values: data }
    };
    Ok(streams.into_iter().map(fill).collect())
}
