//! The pixels of a page. Each clear and draw keeps only the rectangle that it could change, compressed, and the page's
//! script lays those over one another to get any target at any moment.

use std::io::Write;
use std::rc::Rc;
use std::time::Instant;

use base64::Engine;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use footlight_gpu::{Attachment, Command, GpuError, Probe, Readback, Rect, Target, Texels, Texture};
use footlight_pipeline::Recording;
use hashbrown::HashMap;
use serde_json::{Value, json};

use crate::inspect::geometry::Clipped;
use crate::inspect::lab::Lab;
use crate::picture::{Picture, encode_png};

/// Once a page holds this many bytes of pixels, its later draws get none.
const MAX_BYTES: usize = 96 << 20;
/// A frame with more models than this is captured call by call, and not model by model.
const MAX_MODELS: usize = 5000;
const MAX_WIRE_POLYGONS: usize = 60_000;
const MAX_THUMBNAILS: usize = 300;
const THUMBNAIL_SIZE: u32 = 192;

/// Texts that many things share. Each is stored once, and named by its number.
#[derive(Default)]
pub struct Store {
    numbers: HashMap<String, usize>,
    bytes: usize,
}

impl Store {
    pub fn add(&mut self, text: String) -> usize {
        let (next, length) = (self.numbers.len(), text.len());
        *self.numbers.entry(text).or_insert_with(|| {
            self.bytes += length;
            next
        })
    }

    fn add_bytes(&mut self, bytes: &[u8]) -> usize {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        let compressed = encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap_or_default();
        self.add(base64::engine::general_purpose::STANDARD.encode(compressed))
    }

    pub fn add_picture(&mut self, png: &[u8]) -> usize {
        self.add(format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(png)))
    }

    fn add_texels(&mut self, readback: &Readback) -> usize {
        match &readback.texels {
            Texels::Rgba8(bytes) | Texels::Stencil(bytes) => self.add_bytes(bytes),
            Texels::RgbaFloat(floats) | Texels::Depth(floats) => self.add_bytes(bytemuck::cast_slice(floats)),
        }
    }

    pub fn into_list(self) -> Vec<String> {
        let mut stored: Vec<_> = self.numbers.into_iter().collect();
        stored.sort_by_key(|&(_, number)| number);
        stored.into_iter().map(|(text, _)| text).collect()
    }
}

/// A clear, a draw, or the state of a target before either.
pub struct Event {
    pub command: usize,
    pub target: usize,
    pub pixels: Value,
    /// This many pixels passed every test.
    pub passed: usize,
}

pub struct Capture {
    pub recording: Rc<Recording>,
    pub targets: Vec<Rc<Target>>,
    pub events: Vec<Event>,
    pub is_cut_short: bool,
    wire_polygons: usize,
}

impl Capture {
    pub fn new(lab: &mut Lab, store: &mut Store) -> Result<Self, GpuError> {
        let recording = if lab.models.draws.len() > MAX_MODELS { lab.batches.clone() } else { lab.models.clone() };
        let mut capture = Self {
            recording: recording.clone(),
            targets: Vec::new(),
            events: Vec::new(),
            is_cut_short: false,
            wire_polygons: 0,
        };
        lab.run(&recording, |probe| {
            for (index, command) in recording.commands.commands().iter().enumerate() {
                let is_drawn = matches!(command, Command::Draw { range, .. } if !range.is_empty())
                    && recording.draw_at(index).is_some();
                let is_event = is_drawn || matches!(command, Command::Clear(_));
                capture.is_cut_short |= is_event && store.bytes > MAX_BYTES;
                if is_event && !capture.is_cut_short {
                    capture.add(probe, index, command, store)?;
                } else {
                    probe.run(command)?;
                }
            }
            Ok(())
        })?;
        Ok(capture)
    }

    fn add(&mut self, probe: &mut Probe, index: usize, command: &Command, store: &mut Store) -> Result<(), GpuError> {
        let bound = probe.target()?;
        let whole = Rect::covering(bound.size());
        let state = probe.state();
        let is_clear = matches!(command, Command::Clear(_));
        let target = self.targets.iter().position(|known| Rc::ptr_eq(known, &bound)).unwrap_or(self.targets.len());
        let is_first = target == self.targets.len();
        if is_first {
            self.targets.push(bound.clone());
        }
        if is_first && !is_clear {
            let pixels = json!({ "rect": rect_json(whole), "buffers": read_buffers(probe, whole, |_| true, store)?, "isStart": true });
            self.events.push(Event { command: index, target, pixels, passed: 0 });
        }
        let (mut pixels, mut passed, mut rect) = (json!({}), 0, Some(whole));
        if !is_clear {
            let clipped = Clipped::new(command, &probe.clip_positions(command)?, probe.viewport());
            rect = clipped.bounds().zip(probe.reach()).and_then(|(bounds, reach)| bounds.within(reach));
            if let Some(rect) = rect {
                let verdicts = probe.verdicts(command, rect)?;
                passed = verdicts.iter().filter(|&&verdict| verdict == footlight_gpu::Verdict::Passed).count();
                pixels["verdicts"] =
                    store.add_bytes(&verdicts.into_iter().map(|verdict| verdict as u8).collect::<Vec<_>>()).into();
                pixels["wire"] = self.add_wire(&clipped, store).into();
            }
        }
        probe.run(command)?;
        let may_change = |buffer| match (command, buffer) {
            (Command::Clear(_), _) if is_first => true,
            (Command::Clear(clear), Attachment::Color(_)) => clear.color.is_some(),
            (Command::Clear(clear), Attachment::Depth) => clear.depth.is_some(),
            (Command::Clear(clear), Attachment::Stencil) => clear.stencil.is_some(),
            (_, Attachment::Color(_)) => true,
            (_, Attachment::Depth) => state.depth_test && state.depth_write,
            (_, Attachment::Stencil) => state.stencil_test,
        };
        if let Some(rect) = rect {
            pixels["rect"] = rect_json(rect);
            pixels["buffers"] = read_buffers(probe, rect, may_change, store)?.into();
        }
        self.events.push(Event { command: index, target, pixels, passed });
        Ok(())
    }

    /// Each polygon is its number of corners, and then their x and y in quarters of a pixel.
    fn add_wire(&mut self, clipped: &Clipped, store: &mut Store) -> Option<usize> {
        self.wire_polygons += clipped.polygons.len();
        let mut numbers: Vec<i16> = Vec::new();
        for polygon in clipped.polygons.iter().filter(|_| self.wire_polygons <= MAX_WIRE_POLYGONS) {
            numbers.push(polygon.len() as i16);
            numbers.extend(polygon.iter().flat_map(|point| (*point * 4.0).to_array()).map(|number| number as i16));
        }
        (!numbers.is_empty()).then(|| store.add_bytes(bytemuck::cast_slice(&numbers)))
    }
}

fn rect_json(Rect { x, y, width, height }: Rect) -> Value {
    json!([x, y, width, height])
}

fn read_buffers(
    probe: &mut Probe,
    rect: Rect,
    is_wanted: impl Fn(Attachment) -> bool,
    store: &mut Store,
) -> Result<Vec<Option<usize>>, GpuError> {
    let target = probe.target()?;
    let read =
        |buffer| is_wanted(buffer).then(|| Ok(store.add_texels(&probe.read(&target, buffer, rect)?))).transpose();
    target.attachments().map(read).collect()
}

/// Returns the milliseconds that the driver takes over each op. A first run compiles, and is not counted.
pub fn time_ops(lab: &mut Lab) -> Result<Vec<f64>, GpuError> {
    let recording = lab.batches.clone();
    let commands = recording.commands.commands();
    let mut run = || {
        lab.run(&recording, |probe| {
            let (mut times, mut next) = (Vec::new(), 0);
            probe.finish();
            for op in &recording.ops {
                let started = Instant::now();
                commands[next..op.commands.end].iter().try_for_each(|command| probe.run(command))?;
                next = op.commands.end;
                probe.finish();
                times.push(started.elapsed().as_secs_f64() * 1e3);
            }
            Ok(times)
        })
    };
    run().and_then(|_| run())
}

/// A texture as one draw call or dispatch found it.
#[derive(Clone)]
pub struct Input {
    pub texture: Option<Rc<Texture>>,
    pub picture: Option<usize>,
}

/// Returns the inputs of each call of each op, in the order of the trace's textures.
pub fn inputs_of_ops(lab: &mut Lab, store: &mut Store) -> Result<Vec<Vec<Vec<Input>>>, GpuError> {
    let recording = lab.batches.clone();
    let mut ops = vec![Vec::new(); recording.ops.len()];
    lab.run(&recording, |probe| {
        let mut thumbnails = HashMap::new();
        let (mut inputs, mut made) = (Vec::new(), 0);
        for (index, command) in recording.commands.commands().iter().enumerate() {
            probe.run(command)?;
            match command {
                Command::UseProgram(_) => inputs.clear(),
                Command::BindTarget(target) => {
                    thumbnails.retain(|&address, _| !target.textures().any(|texture| Rc::as_ptr(texture) == address))
                }
                Command::BindTexture { texture, .. } | Command::BindImage { texture, .. } => {
                    let key = texture.as_ref().map(Rc::as_ptr);
                    if let Some(texture) = texture
                        .as_ref()
                        .filter(|texture| made < MAX_THUMBNAILS && !thumbnails.contains_key(&Rc::as_ptr(texture)))
                    {
                        made += 1;
                        thumbnails
                            .insert(Rc::as_ptr(texture), store.add_picture(&thumbnail(probe.read_texture(texture)?)));
                    }
                    inputs.push(Input {
                        texture: texture.clone(),
                        picture: key.and_then(|key| thumbnails.get(&key).copied()),
                    });
                }
                _ => {}
            }
            if matches!(command, Command::Dispatch(_)) {
                thumbnails.clear();
            }
            if matches!(command, Command::Dispatch(_)) || recording.draw_at(index).is_some() {
                ops[recording.op_of(index)].push(inputs.clone());
            }
        }
        Ok(())
    })?;
    Ok(ops)
}

fn thumbnail(readback: Readback) -> Vec<u8> {
    let whole = image::load_from_memory(&Picture::new(readback).to_png(true)).unwrap_or_default();
    let is_large = whole.width().max(whole.height()) > THUMBNAIL_SIZE;
    encode_png(&if is_large { whole.thumbnail(THUMBNAIL_SIZE, THUMBNAIL_SIZE) } else { whole })
}
