mod shape;

use std::rc::Rc;

use footlight_assets::{Assets, TextureSet};
use footlight_base::{Code, Diagnostic, Playback, Result};
use footlight_compositor::{Model, Style};
use footlight_formats::atlas::Flipbook;
use footlight_formats::collection::{Definition, Pose};
use footlight_formats::components::SpriteDesc;
use footlight_formats::proto::ProtoMessage;
use footlight_stage::{Drawable, ItemKey, Volume};
use glam::Vec3;
use shape::{SpriteFrame, SpriteMeshes, SpriteShape};
use ustr::Ustr;

use super::shared::{component_scale, flat_style, own_attributes};
use crate::core::{Component, Context, DrawRank, HasKind, Key, Kind, Message, Prototype, Url, Value};

struct SpritePrototype {
    shape: Rc<SpriteMeshes>,
    style: Rc<Style>,
    flipbook: usize,
    cursor: f32,
    playback_rate: f32,
    snap: bool,
    unscaled_z: bool,
}

pub static KIND: Kind =
    Kind { draw_rank: DrawRank::Sprite, ..Kind::new("sprite", load).with_max_count("sprite.max_count", 128) };

impl HasKind for Sprite {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let desc = SpriteDesc::read(message)?;
    let material = assets.material(desc.material)?;
    let files = desc.textures.iter().filter_map(|texture| texture.file);
    let sets = files.map(|file| assets.texture_set(file)).collect::<Result<Vec<_>>>()?;
    let first = sets.first().ok_or_else(|| {
        Diagnostic::at(message.location, Code::InvalidFile, "a sprite needs an atlas or a tile source in `textures`")
    })?;
    let named_at = message.field("default_animation").map(|field| field.location);
    let flipbook = first.find(desc.animation).map_err(|error| error.or_at(named_at))?;

    let attributes = own_attributes(&material, &desc.attributes);
    let has_uv_matrix = material.reads("texture_transform_2d");
    let style = flat_style(material, assets.model_textures(&desc.textures)?, desc.blend_mode);
    Ok(Rc::new(SpritePrototype {
        shape: SpriteMeshes::new(SpriteShape {
            sets,
            size: desc.size.map(Vec3::truncate),
            slice9: desc.slice9,
            attributes,
            has_uv_matrix,
        }),
        style: style.into(),
        flipbook,
        cursor: desc.offset,
        playback_rate: desc.playback_rate,
        snap: !assets.settings.flag("sprite.subpixels"),
        unscaled_z: desc.predates_z_scale,
    }))
}

impl Prototype for SpritePrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        let picture = SpriteFrame { flipbook: self.flipbook, frame: 0, flip: [false; 2] };
        let model = Model { mesh: self.shape.mesh(picture), style: self.style.clone() };
        let item = context.show(Drawable {
            snap: self.snap,
            unscaled_z: self.unscaled_z,
            ..Drawable::in_world(model, Volume::Sphere)
        });
        let mut sprite =
            Sprite { shape: self.shape.clone(), item, flipbook: self.flipbook as u32, cursor: 0.0, extras: None };
        if self.playback_rate != sprite.extras().playback_rate {
            sprite.extras_mut().playback_rate = self.playback_rate;
        }
        sprite.start_at(context, self.cursor);
        Ok(Box::new(sprite))
    }
}

pub struct Sprite {
    shape: Rc<SpriteMeshes>,
    item: ItemKey,
    flipbook: u32,
    /// The cursor says how far through the animation the sprite is, from 0 to 1.
    cursor: f32,
    /// Most sprites have the usual one.
    extras: Option<Box<SpriteExtras>>,
}

struct SpriteExtras {
    flip: [bool; 2],
    playback_rate: f32,
    /// The listener is told when the animation ends.
    listener: Option<Url>,
}

impl SpriteExtras {
    const DEFAULT: Self = Self { flip: [false; 2], playback_rate: 1.0, listener: None };
}

impl Sprite {
    /// Starts an animation. `listener` gets `animation_done` when it ends.
    pub fn play(
        &mut self,
        context: &mut Context,
        id: Ustr,
        cursor: f32,
        playback_rate: f32,
        listener: Url,
    ) -> Result<()> {
        self.flipbook = self.shape.outline.sets[0].find(id)? as u32;
        let extras = self.extras_mut();
        extras.playback_rate = playback_rate.max(0.0);
        extras.listener = Some(listener);
        self.start_at(context, cursor);
        Ok(())
    }

    /// Axis 0 is horizontal.
    pub fn set_flip(&mut self, context: &mut Context, axis: usize, flipped: bool) {
        self.extras_mut().flip[axis] = flipped;
        self.show_frame(context);
    }

    fn flipbook(&self) -> &Flipbook {
        &self.shape.outline.sets[0].flipbooks[self.flipbook as usize]
    }

    fn extras(&self) -> &SpriteExtras {
        self.extras.as_deref().unwrap_or(&SpriteExtras::DEFAULT)
    }

    fn extras_mut(&mut self) -> &mut SpriteExtras {
        self.extras.get_or_insert_with(|| SpriteExtras::DEFAULT.into())
    }

    fn picture(&self) -> SpriteFrame {
        SpriteFrame {
            flipbook: self.flipbook as usize,
            frame: self.flipbook().frame_at(self.cursor),
            flip: self.extras().flip,
        }
    }

    /// A ping-pong's offset is a fraction of its way out.
    fn start_at(&mut self, context: &mut Context, offset: f32) {
        let share = if self.flipbook().playback.is_pingpong() { 0.5 } else { 1.0 };
        self.seek(context, offset.clamp(0.0, 1.0) * share);
    }

    fn seek(&mut self, context: &mut Context, cursor: f32) {
        self.cursor = cursor.clamp(0.0, 1.0);
        self.show_frame(context);
        if self.flipbook().playback != Playback::None
            && (self.flipbook().step_count() > 1 || self.extras().listener.is_some())
        {
            context.wake();
        }
    }

    fn show_frame(&mut self, context: &mut Context) {
        context.stage.set_mesh(self.item, self.shape.mesh(self.picture()));
    }

    /// Returns which of the sprite's atlases a sampler reads.
    fn set_of(&self, context: &Context, sampler: Key) -> Result<usize> {
        let sampler = sampler.name()?;
        let index = context
            .styles()
            .find_map(|style| style.textures.iter().position(|texture| texture.sampler == Some(sampler)));
        let index = index.filter(|&index| index < self.shape.outline.sets.len());
        index.ok_or_else(|| {
            Diagnostic::new(Code::UnknownName, format!("the sprite has no texture for a sampler \"{sampler}\""))
        })
    }

    fn reshape(&mut self, context: &mut Context, edit: impl FnOnce(&mut SpriteShape)) {
        let mut outline = self.shape.outline.clone();
        edit(&mut outline);
        self.shape = SpriteMeshes::new(outline);
        self.show_frame(context);
    }

    /// Swaps an atlas. The sprite goes on with the animation of the same name, or with the first.
    fn set_image(&mut self, context: &mut Context, index: usize, set: Rc<TextureSet>) -> Result<()> {
        let same_name = set.find(self.flipbook().id);
        if index == 0 {
            self.flipbook = if set.flipbooks.is_empty() { same_name? } else { same_name.unwrap_or(0) } as u32;
        }
        context.restyle(|style| style.textures[index].texture = Some(set.texture.clone()));
        self.reshape(context, |outline| outline.sets[index] = set);
        self.seek(context, self.cursor);
        Ok(())
    }
}

impl Component for Sprite {
    fn update(&mut self, context: &mut Context, dt: f32) -> bool {
        let flipbook = self.flipbook();
        let mut cursor = self.cursor;
        if flipbook.playback == Playback::None {
            return false;
        }
        let id = flipbook.id;
        let has_ended = !flipbook.advance(&mut cursor, dt * self.extras().playback_rate);
        self.cursor = cursor;
        self.show_frame(context);
        if let Some(listener) = self.extras.as_mut().and_then(|extras| extras.listener.take_if(|_| has_ended)) {
            let body =
                Value::table([("current_tile", (self.picture().frame as u32 + 1).into()), ("id", Value::Hash(id))]);
            context.post(Message::new(context.url(), listener, "animation_done", body));
        }
        !has_ended
    }

    fn on_message(&mut self, context: &mut Context, message: &Message) -> Result<()> {
        let number = |name, default| message.body.field(name).number_or(name, default);
        match message.id.as_str() {
            "play_animation" => {
                let id = message.body.field("id").name("id")?;
                self.play(context, id, number("offset", 0.0)?, number("playback_rate", 1.0)?, message.sender)?;
            }
            "set_scale" => drop(self.set(context, "scale", message.body.field("scale"))?),
            "set_flip_horizontal" => self.set_flip(context, 0, number("flip", 0.0)? != 0.0),
            "set_flip_vertical" => self.set_flip(context, 1, number("flip", 0.0)? != 0.0),
            _ => {}
        }
        Ok(())
    }

    fn on_atlas_changed(&mut self, context: &mut Context, atlas: &Rc<TextureSet>) {
        if let Some(index) = self.shape.outline.sets.iter().position(|set| set.path == atlas.path) {
            let changed = self.set_image(context, index, atlas.clone());
            context.assets.log.check(changed);
        }
    }

    fn get_keyed(&self, context: &Context, name: &str, key: Key) -> Result<Option<Value>> {
        (name == "image").then(|| Ok(self.shape.outline.sets[self.set_of(context, key)?].name().into())).transpose()
    }

    fn set_keyed(&mut self, context: &mut Context, name: &str, key: Key, value: &Value) -> Result<bool> {
        if name == "image" {
            let set = context.assets.texture_set(context.assets.resource(value.name(name)?)?)?;
            self.set_image(context, self.set_of(context, key)?, set)?;
        }
        Ok(name == "image")
    }

    fn get(&self, context: &Context, name: &str) -> Option<Value> {
        let outline = &self.shape.outline;
        Some(match name {
            "animation" => Value::Hash(self.flipbook().id),
            "cursor" => self.flipbook().playback.position_at(self.cursor).into(),
            "frame_count" => (self.flipbook().frames.len() as u32).into(),
            "image" => Value::Hash(outline.sets[0].name()),
            "playback_rate" => self.extras().playback_rate.into(),
            "scale" => Value::Vector3(context.pose().scale),
            "size" => Value::Vector3(self.shape.size(self.picture()).extend(1.0)),
            "slice" => Value::Vector4(outline.slice9),
            _ => outline.attributes.get(name.into())?.numbers().into(),
        })
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        match name {
            "cursor" if self.flipbook().playback.is_backward() => self.seek(context, 1.0 - value.number(name)?),
            "cursor" => self.start_at(context, value.number(name)?),
            "image" => {
                let set = context.assets.texture_set(context.assets.resource(value.name(name)?)?)?;
                self.set_image(context, 0, set)?;
            }
            "playback_rate" => self.extras_mut().playback_rate = value.number(name)?,
            "scale" => context.move_to(Pose { scale: component_scale(context, value)?, ..context.pose() }, self.item),
            "size" if self.shape.outline.size.is_some() => {
                let size = value.vector3(name)?.truncate();
                self.reshape(context, |outline| outline.size = Some(size));
            }
            "slice" => {
                let slice9 = value.vector4(name)?;
                self.reshape(context, |outline| outline.slice9 = slice9);
            }
            _ => {
                let Some(mut attribute) = self.shape.outline.attributes.get(name.into()).cloned() else {
                    return Ok(false);
                };
                let numbers = match value.clone().components_mut() {
                    [] => vec![value.number(name)?],
                    components => components.to_vec(),
                };
                for (to, from) in attribute.element_mut(0).iter_mut().zip(numbers) {
                    *to = from;
                }
                self.reshape(context, |outline| outline.attributes.set(name.into(), attribute));
            }
        }
        Ok(true)
    }
}
