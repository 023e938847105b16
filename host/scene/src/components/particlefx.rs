use std::rc::Rc;

use footlight_assets::{Assets, TextureSet};
use footlight_base::{Result, paths};
use footlight_compositor::{Model, Style};
use footlight_formats::collection::{Definition, Pose};
use footlight_formats::proto::ProtoMessage;
use footlight_stage::{Drawable, ItemKey, Stage, Volume};
use glam::{Affine3A, Vec4};
use ustr::Ustr;

use super::shared::{Effect, Emitter};
use crate::core::{
    Component, Context, DrawRank, EmitterState, Event, HasKind, Key, Kind, Message, Prototype, Remnant, Value,
};

pub static KIND: Kind = Kind {
    draw_rank: DrawRank::Particles,
    ..Kind::new("particlefx", load).with_max_count("particle_fx.max_count", 64)
};

impl HasKind for ParticleFx {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    Ok(Rc::new(Effect::load(assets, message)?))
}

impl Prototype for Effect {
    fn spawn(self: Rc<Self>, _context: &mut Context) -> Result<Box<dyn Component>> {
        Ok(Box::new(ParticleFx { effect: Self::clone(&self), playing: Vec::new(), plays: 0 }))
    }
}

pub struct ParticleFx {
    effect: Effect,
    playing: Vec<StagedEmitter>,
    plays: u32,
}

/// An emitter on the stage.
struct StagedEmitter {
    emitter: Emitter,
    item: ItemKey,
    place: Pose,
}

impl StagedEmitter {
    fn drawable(emitter: &Emitter) -> Drawable {
        let model = Model { mesh: emitter.mesh(emitter.position(), Vec4::ONE), style: emitter.template.style.clone() };
        Drawable { follows_object: false, ..Drawable::in_world(model, Volume::Box) }
    }

    fn redraw(&self, stage: &mut Stage) {
        stage.set_mesh(self.item, self.emitter.mesh(self.emitter.position(), Vec4::ONE));
        stage.restyle(self.item, |style| style.clone_from(&self.emitter.template.style));
        stage.place(self.item, Affine3A::from_translation(self.emitter.position()));
    }
}

impl Remnant for StagedEmitter {
    fn update(&mut self, stage: &mut Stage, dt: f32) -> bool {
        self.emitter.advance(self.place, dt, |_| {});
        if self.emitter.has_ended() {
            self.remove(stage);
        } else {
            self.redraw(stage);
        }
        !self.emitter.has_ended()
    }

    fn remove(&self, stage: &mut Stage) {
        stage.remove(self.item);
    }
}

impl ParticleFx {
    /// Starts the effect, beside any that is playing. Returns the number by which its events will name it.
    pub fn play(&mut self, context: &mut Context) -> u32 {
        self.plays += 1;
        for emitter in self.effect.start(context.url(), self.plays) {
            self.playing.push(StagedEmitter {
                item: context.show(StagedEmitter::drawable(&emitter)),
                emitter,
                place: Pose::of(&context.world()),
            });
        }
        context.wake();
        self.plays
    }

    /// Stops the emitters. With `clear`, the live particles go too.
    pub fn stop(&mut self, clear: bool) {
        for shown in &mut self.playing {
            shown.emitter.stop(clear);
        }
    }

    /// `None` gives the constant back its material's value.
    pub fn set_constant(&mut self, emitter: Ustr, name: Ustr, value: Option<&Value>) -> Result<()> {
        let uniform = value.map(|value| value.uniform(&name)).transpose()?;
        self.edit(emitter, |style, _, _| match &uniform {
            Some(uniform) => style.uniforms.set(name, uniform.clone()),
            None => style.uniforms.remove(name),
        })
    }

    fn edit(&mut self, id: Ustr, edit: impl Fn(&mut Style, &mut Rc<TextureSet>, &mut Ustr)) -> Result<()> {
        let index = self.effect.find(id)?;
        let playing = self.playing.iter_mut().map(|shown| &mut shown.emitter.template);
        for template in playing.filter(|template| template.desc.id == id).chain([&mut self.effect.0[index]]) {
            edit(Rc::make_mut(&mut template.style), &mut template.atlas, &mut template.animation);
            Rc::make_mut(&mut template.style).textures[0] = template.atlas.texture.clone().into();
        }
        Ok(())
    }
}

impl Component for ParticleFx {
    fn update(&mut self, context: &mut Context, dt: f32) -> bool {
        let current = Pose::of(&(context.objects.current_world(context.object()) * context.pose().matrix()));
        self.playing.retain_mut(|StagedEmitter { emitter, item, place }| {
            let play = emitter.play;
            let id = emitter.template.desc.id;
            *place = current;
            emitter.advance(current, dt, |state| context.announce(Event::Emitter { play, id, state, node: None }));
            if emitter.has_ended() {
                context.announce(Event::Emitter { play, id, state: EmitterState::Sleeping, node: None });
                context.hide(*item);
            }
            !emitter.has_ended()
        });
        !self.playing.is_empty()
    }

    fn before_draw(&mut self, context: &mut Context) {
        for shown in &self.playing {
            shown.redraw(context.stage);
        }
    }

    /// As in Defold, an effect plays to its end when its object is deleted. An emitter that loops stops.
    fn on_delete(&mut self, context: &mut Context) -> Vec<Box<dyn Remnant>> {
        for StagedEmitter { emitter, item, .. } in &mut self.playing {
            *item = context.stage.insert(StagedEmitter::drawable(emitter), emitter.template.style.tags());
            if emitter.template.desc.loops {
                emitter.stop(false);
            }
        }
        self.playing.drain(..).map(|emitter| Box::new(emitter) as _).collect()
    }

    fn on_message(&mut self, context: &mut Context, message: &Message) -> Result<()> {
        match message.id.as_str() {
            "play_particlefx" => drop(self.play(context)),
            "stop_particlefx" => self.stop(*message.body.field("clear_particles") == Value::Boolean(true)),
            _ => {}
        }
        Ok(())
    }

    fn on_atlas_changed(&mut self, _context: &mut Context, atlas: &Rc<TextureSet>) {
        let templates = self.playing.iter_mut().map(|shown| &mut shown.emitter.template).chain(&mut self.effect.0);
        for template in templates.filter(|template| template.atlas.path == atlas.path) {
            template.atlas = atlas.clone();
            Rc::make_mut(&mut template.style).textures[0] = atlas.texture.clone().into();
        }
    }

    fn get_keyed(&self, _context: &Context, name: &str, key: Key) -> Result<Option<Value>> {
        let template = &self.effect.0[self.effect.find(key.name()?)?];
        Ok(Some(Value::Hash(match (name, &template.style.material) {
            ("animation", _) => template.animation,
            ("image", _) => template.atlas.name(),
            ("material", Some(material)) => paths::compiled(&material.name()).into(),
            _ => return Ok(None),
        })))
    }

    fn set_keyed(&mut self, context: &mut Context, name: &str, key: Key, value: &Value) -> Result<bool> {
        let assets = &mut *context.assets;
        let chosen = value.name(name)?;
        match name {
            "animation" => self.edit(key.name()?, |_, _, animation| *animation = chosen)?,
            "image" => {
                let set = assets.texture_set(assets.resource(chosen)?)?;
                self.edit(key.name()?, |_, atlas, _| *atlas = set.clone())?;
            }
            "material" => {
                let material = assets.material(assets.resource(chosen)?)?;
                self.edit(key.name()?, |style, _, _| style.material = Some(material.clone()))?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
