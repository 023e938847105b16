//! A sound. Nothing is heard, but it takes its time and says when it has ended, since games wait for that.

use std::cell::OnceCell;
use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{Result, paths};
use footlight_formats::collection::Definition;
use footlight_formats::proto::ProtoMessage;
use footlight_formats::sound::{self, SoundDesc};
use ustr::Ustr;

use crate::core::{Component, Context, Kind, Message, Prototype, Url, Value};

#[derive(Clone)]
struct Sound {
    desc: SoundDesc,
    /// The length is read when the sound is first played, and its instances share it.
    seconds: Rc<OnceCell<f32>>,
    voices: Vec<Voice>,
}

/// One playing of the sound.
#[derive(Clone)]
struct Voice {
    /// Only a voice with an id reports its end.
    id: Value,
    listener: Url,
    delay: f32,
    seconds_left: f32,
    speed: f32,
    is_paused: bool,
}

pub static KIND: Kind = Kind::new("sound", load);

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    assets.note_not_hosted("sound");
    // A project can be drawn without its sounds, so one that cannot be read has no length.
    let desc = definition.message(&assets.files).and_then(|message| SoundDesc::read(&message));
    let desc = desc.unwrap_or(SoundDesc { file: None, gain: 1.0, pan: 0.0, speed: 1.0, plays: 1.0 });
    Ok(Rc::new(Sound { desc, seconds: Rc::default(), voices: Vec::new() }))
}

impl Sound {
    fn play(&mut self, context: &mut Context, Message { body, sender, .. }: &Message) -> Result<()> {
        let measure = || sound::seconds(&context.assets.files.bytes(self.desc.file?).ok()?);
        let seconds = *self.seconds.get_or_init(|| measure().unwrap_or(0.0));
        let start = body.field("start_time").number_or("start_time", 0.0)?;
        self.voices.push(Voice {
            id: body.field("play_id").clone(),
            listener: *sender,
            delay: body.field("delay").number_or("delay", 0.0)?,
            seconds_left: seconds.max(f32::MIN_POSITIVE) * self.desc.plays - start,
            speed: body.field("speed").number_or("speed", 1.0)?,
            is_paused: false,
        });
        context.wake();
        Ok(())
    }

    fn end_voices(&mut self, context: &mut Context, id: &str, ends: impl Fn(&Voice) -> bool) {
        for voice in self.voices.extract_if(.., |voice| ends(voice)) {
            if voice.id != Value::Nil && voice.listener.fragment.is_some() {
                context.post(Message::new(context.url(), voice.listener, id, Value::table([("play_id", voice.id)])));
            }
        }
    }
}

impl Component for Sound {
    fn update(&mut self, context: &mut Context, dt: f32) -> bool {
        for voice in self.voices.iter_mut().filter(|voice| !voice.is_paused) {
            voice.delay -= dt;
            if voice.delay < 0.0 {
                voice.seconds_left -= dt * voice.speed * self.desc.speed;
            }
        }
        self.end_voices(context, "sound_done", |voice| voice.seconds_left <= 0.0);
        !self.voices.is_empty()
    }

    fn on_message(&mut self, context: &mut Context, message: &Message) -> Result<()> {
        let chosen = message.body.field("play_id");
        match message.id.as_str() {
            "play_sound" => self.play(context, message)?,
            "stop_sound" => {
                self.end_voices(context, "sound_stopped", |voice| *chosen == Value::Nil || voice.id == *chosen)
            }
            "pause_sound" => {
                for voice in &mut self.voices {
                    voice.is_paused = *message.body.field("pause") != Value::Boolean(false);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        Some(match name {
            "gain" => self.desc.gain.into(),
            "pan" => self.desc.pan.into(),
            "speed" => self.desc.speed.into(),
            "sound" => self.desc.file.map(|file| Ustr::from(&paths::compiled(&file.path))).unwrap_or_default().into(),
            _ => return None,
        })
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        match name {
            "gain" => self.desc.gain = value.number(name)?,
            "pan" => self.desc.pan = value.number(name)?,
            "speed" => self.desc.speed = value.number(name)?,
            "sound" => {
                self.desc.file = Some(context.assets.files.source_of(value.name(name)?.as_str().into()));
                self.seconds = Rc::default();
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
