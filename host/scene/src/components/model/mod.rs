mod player;
mod skin;

use std::rc::Rc;

use footlight_assets::{Assets, MeshAsset, ModelPart};
use footlight_base::{Code, Diagnostic, Playback, Result, one_of};
use footlight_compositor as compositor;
use footlight_compositor::{Bounds, ModelTexture, Space, Style};
use footlight_formats::collection::{Definition, Pose};
use footlight_formats::components::{ModelDesc, ModelMaterialDesc};
use footlight_formats::geometry;
use footlight_formats::geometry::{Clip, PbrMaterials};
use footlight_formats::proto::ProtoMessage;
use footlight_stage::{DrawLayer, Drawable, ItemKey, ObjectKey, Volume};
use glam::Affine3A;
pub use player::Play;
use player::Player;
use skin::Skin;
use ustr::Ustr;

use super::shared::own_attributes;
use crate::core::{Component, Context, DrawRank, HasKind, Kind, Message, Prototype, Url, Value};

struct ModelPrototype {
    file: Rc<MeshAsset>,
    /// There is one for each of the file's parts.
    drawables: Vec<Drawable>,
    clips: Rc<[Clip]>,
    default_animation: Ustr,
    /// Whether the CPU skins it, whatever its materials' space.
    predates_local_space: bool,
}

pub static KIND: Kind =
    Kind { draw_rank: DrawRank::Model, ..Kind::new("model", load).with_max_count("model.max_count", 128) };

impl HasKind for ModelComponent {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let desc = ModelDesc::read(message)?;
    let file = assets.model(desc.mesh)?;
    let styles = desc.materials.iter().map(|desc| style(assets, desc)).collect::<Result<Vec<_>>>()?;
    let reads_pbr = |style: &Rc<Style>| style.material.as_ref().is_some_and(|material| material.part.mentions("pbr"));
    let pbr = styles.iter().any(reads_pbr).then(|| PbrMaterials::load(&assets.files, desc.mesh)).transpose()?;
    let drawable = |part: &ModelPart| {
        let mut style =
            styles[desc.materials.iter().position(|desc| desc.slot == part.material_slot).unwrap_or(0)].clone();
        if let Some(pbr) = &pbr
            && let Some(material) = style.material.clone()
        {
            let is_read = |(name, _): &(String, _)| material.part.mentions(name.rsplit('.').next().unwrap_or(name));
            for (name, value) in pbr.uniforms(part.surface).filter(is_read) {
                Rc::make_mut(&mut style).uniforms.set(name.into(), value);
            }
        }
        if let Some(targets) = &part.morph_targets {
            let own = Rc::make_mut(&mut style);
            own.data_textures.push(ModelTexture::named("morph_targets", targets.clone()));
            skin::set_weights(own, &part.morph_weights);
        }
        let is_instanced = style.material.as_ref().is_some_and(|material| material.is_instanced());
        Drawable {
            // The joints alone place a skin, and its rest has had any re-centring with them.
            local: if Rc::ptr_eq(&part.mesh, &part.mesh_at_rest) { part.transform } else { Affine3A::IDENTITY },
            layer: if is_instanced { DrawLayer::BeforeWorld } else { DrawLayer::World },
            ..Drawable::in_world(compositor::Model { mesh: part.mesh_at_rest.clone(), style }, Volume::Box)
        }
    };
    let clips = match desc.animations {
        Some(own) if own.path == desc.mesh.path => file.rig.clips.clone(),
        Some(other) => geometry::load_clips(&assets.files, other, &file.rig)?,
        None => Vec::new(),
    };
    Ok(Rc::new(ModelPrototype {
        drawables: file.parts.iter().map(drawable).collect(),
        file,
        clips: clips.into(),
        default_animation: desc.default_animation,
        predates_local_space: message.field("materials").is_none(),
    }))
}

fn style(assets: &mut Assets, desc: &ModelMaterialDesc) -> Result<Rc<Style>> {
    let material = assets.material(desc.material)?;
    let attributes = own_attributes(&material, &desc.attributes);
    Ok(Rc::new(Style { textures: assets.model_textures(&desc.textures)?, attributes, ..Style::of(material) }))
}

impl Prototype for ModelPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        let items = self.drawables.iter().map(|drawable| context.show(drawable.clone())).collect();
        let mut model = ModelComponent { prototype: self.clone(), items, motion: None };
        // Like Defold, it keeps its rest pose if it lacks the animation.
        if self.clips.iter().any(|clip| clip.name == self.default_animation) {
            model.play(context, self.default_animation, Play::new(Playback::LoopForward), None)?;
        }
        Ok(Box::new(model))
    }
}

pub struct ModelComponent {
    prototype: Rc<ModelPrototype>,
    /// There is one for each of the file's parts.
    items: Vec<ItemKey>,
    /// Most models never move, and have none.
    motion: Option<Box<Motion>>,
}

struct Motion {
    player: Player,
    skin: Skin,
    /// The listener is told when the animation ends.
    listener: Option<Url>,
    /// A script's, in place of the animation's.
    weights: Option<Vec<f32>>,
    /// The objects that follow bones, and the node of each.
    bone_objects: Vec<ObjectKey>,
    bone_nodes: Vec<usize>,
}

impl ModelComponent {
    /// Starts an animation. `listener` gets `model_animation_done` when it ends.
    pub fn play(&mut self, context: &mut Context, id: Ustr, play: Play, listener: Option<Url>) -> Result<()> {
        let clips = &self.prototype.clips;
        let clip = clips.iter().position(|clip| clip.name == id).ok_or_else(|| {
            let known = one_of(clips.iter().map(|clip| clip.name));
            Diagnostic::new(Code::UnknownName, format!("the model has no animation \"{id}\"; it could be {known}"))
        })?;
        let motion = self.motion(context);
        motion.player.start(clip, play);
        motion.listener = listener;
        Ok(())
    }

    /// Stops the animation, and keeps the pose that it has reached.
    pub fn cancel(&mut self) {
        if let Some(motion) = &mut self.motion {
            motion.player.stop();
        }
    }

    /// `None` leaves the morph targets to the animation again.
    pub fn set_weights(&mut self, context: &mut Context, weights: Option<Vec<f32>>) {
        self.motion(context).weights = weights;
    }

    pub fn weights(&self) -> Vec<f32> {
        let morphed = self.prototype.file.parts.iter().find(|part| part.morph_targets.is_some());
        let current = |part: &ModelPart| {
            self.motion.as_ref().map_or(&part.morph_weights[..], |motion| motion.weights_of(part)).to_vec()
        };
        morphed.map(current).unwrap_or_default()
    }

    /// The id of an object that follows a bone.
    pub fn bone_object(&mut self, context: &mut Context, bone: Ustr) -> Result<Ustr> {
        let nodes = &self.prototype.file.rig.nodes;
        let node = nodes.iter().position(|node| node.name == bone).ok_or_else(|| {
            let known = one_of(nodes.iter().map(|node| node.name));
            Diagnostic::new(Code::UnknownName, format!("the model has no bone \"{bone}\"; it could be {known}"))
        })?;
        let own = context.url();
        let motion = self.motion(context);
        let id = format!("{}/{}/{bone}", own.path.unwrap_or_default(), own.fragment.unwrap_or_default()).into();
        if !motion.bone_nodes.contains(&node) {
            let object = context.objects.insert(own.socket.unwrap_or_default(), id, Pose::IDENTITY)?;
            context.objects.set_parent(object, Some(context.object()), false)?;
            motion.bone_objects.push(object);
            motion.bone_nodes.push(node);
            self.show_pose(context);
        }
        Ok(id)
    }

    /// Returns each part by its name, with its item and its box in the model's space.
    pub fn parts(&self) -> impl Iterator<Item = (Ustr, ItemKey, Option<Bounds>)> {
        let parts = self.prototype.file.parts.iter().zip(&self.items);
        parts.map(|(part, &item)| (part.name, item, part.mesh.bounds.map(|bounds| bounds.transformed(&part.transform))))
    }

    /// The items of the parts of this name.
    pub fn items_named(&self, name: Ustr) -> Result<Vec<ItemKey>> {
        let items: Vec<_> = self.parts().filter(|part| part.0 == name).map(|part| part.1).collect();
        let known = || one_of(self.parts().map(|part| part.0));
        let missing =
            || Diagnostic::new(Code::UnknownName, format!("the model has no mesh \"{name}\"; it could be {}", known()));
        if items.is_empty() { Err(missing()) } else { Ok(items) }
    }

    fn motion(&mut self, context: &mut Context) -> &mut Motion {
        context.wake();
        let ModelPrototype { file, clips, .. } = &*self.prototype;
        self.motion.get_or_insert_with(|| {
            let player = Player::new(file.clone(), clips.clone());
            let skin = Skin::default();
            Box::new(Motion {
                player,
                skin,
                listener: None,
                weights: None,
                bone_objects: Vec::new(),
                bone_nodes: Vec::new(),
            })
        })
    }

    fn show_pose(&mut self, context: &mut Context) {
        let (Some(motion), prototype) = (&mut self.motion, &self.prototype) else { return };
        motion.player.pose();
        motion.skin.follow(&prototype.file.rig, &motion.player.placed);
        let within = context.pose().matrix();
        for (part, &item) in prototype.file.parts.iter().zip(&self.items) {
            let material = context.stage.item(item).and_then(|item| item.model()?.style.material.as_ref());
            let on_cpu =
                prototype.predates_local_space || material.is_some_and(|material| material.space == Space::World);
            match (part.is_skinned(), part.node) {
                (true, _) if on_cpu => context.stage.set_mesh(item, motion.skin.bend(&part.mesh)),
                (true, _) => {
                    context.stage.set_mesh(item, part.mesh.clone());
                    context.stage.restyle(item, |style| motion.skin.hand_to(style));
                }
                (false, Some(node)) => context.stage.set_local(item, within * motion.player.placed[node]),
                (false, None) => {}
            }
            if part.morph_targets.is_some() {
                context.stage.restyle(item, |style| skin::set_weights(style, motion.weights_of(part)));
            }
        }
        context.objects.touch(context.object());
        for (&object, &node) in motion.bone_objects.iter().zip(&motion.bone_nodes) {
            let placed: Affine3A = within * motion.player.placed[node];
            context.objects.edit_pose(object, |pose| *pose = Pose::of(&placed));
        }
    }
}

impl Motion {
    fn weights_of<'a>(&'a self, part: &'a ModelPart) -> &'a [f32] {
        let animated = part.node.map(|node| &self.player.weights[node]).filter(|weights| !weights.is_empty());
        self.weights.as_ref().or(animated).unwrap_or(&part.morph_weights)
    }
}

impl Component for ModelComponent {
    fn update(&mut self, context: &mut Context, dt: f32) -> bool {
        let Some(motion) = &mut self.motion else { return false };
        if let Some((id, playback)) = motion.player.advance(dt)
            && let Some(listener) = motion.listener.take()
        {
            let body = Value::table([("animation_id", id.into()), ("playback", (playback as u32).into())]);
            context.post(Message::new(context.url(), listener, "model_animation_done", body));
        }
        let is_playing = motion.player.is_playing();
        self.show_pose(context);
        is_playing
    }

    fn on_message(&mut self, context: &mut Context, message: &Message) -> Result<()> {
        let number = |name, default| message.body.field(name).number_or(name, default);
        match message.id.as_str() {
            "model_play_animation" => {
                let playback =
                    Playback::NAMES.get(number("playback", 1.0)? as usize).map_or(Playback::None, |named| named.1);
                let blend = number("blend_duration", 0.0)?;
                let cursor = number("offset", 0.0)?;
                let rate = number("playback_rate", 1.0)?;
                let id = message.body.field("animation_id").name("animation_id")?;
                self.play(context, id, Play { playback, blend, cursor, rate }, Some(message.sender))?;
            }
            "model_cancel_animation" => self.cancel(),
            _ => {}
        }
        Ok(())
    }

    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        let (id, play) = self.motion.as_ref().and_then(|motion| motion.player.current()).unzip();
        Some(match name {
            "animation" => Value::Hash(id.unwrap_or_default()),
            "cursor" => play.map_or(0.0, |play| play.cursor).into(),
            "playback_rate" => play.map_or(1.0, |play| play.rate).into(),
            _ => return None,
        })
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        let edit: fn(&mut Play, f32) = match name {
            "cursor" => |play, cursor| play.cursor = cursor.clamp(0.0, 1.0),
            "playback_rate" => |play, rate| play.rate = rate.max(0.0),
            _ => return Ok(false),
        };
        let number = value.number(name)?;
        if let Some(play) = self.motion(context).player.current_mut() {
            edit(play, number);
        }
        Ok(true)
    }

    fn owned_objects(&self) -> &[ObjectKey] {
        self.motion.as_ref().map_or(&[], |motion| &motion.bone_objects)
    }
}
