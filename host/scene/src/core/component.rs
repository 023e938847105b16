//! What every kind of component implements, and what it gets to work with.

use super::physics::{Physics, Space};
use std::any::Any;
use std::rc::Rc;

use footlight_assets::{Assets, TextureSet};
use footlight_base::{Code, FileRef, Result};
use footlight_compositor::Node;
use footlight_formats::collection::Pose;
use footlight_formats::light::LightDesc;
use footlight_stage::{ComponentKey, Display, Drawable, ItemKey, ObjectKey, Stage};
use glam::{Affine3A, Mat4};
use smallvec::SmallVec;
use ustr::Ustr;

use super::event::{Event, NodeKey};
use super::kind::Kind;
use super::message::Message;
use super::objects::Objects;
use super::property::Key;
use super::url::Url;
use super::value::Value;

/// A component's file, loaded once for all its instances.
pub trait Prototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>>;
}

/// Enabling, deletion, material constants, `material` and `texture0` need no code in a component.
pub trait Component: Any {
    /// Called each frame after [`Context::wake`], until it returns false.
    fn update(&mut self, _context: &mut Context, _dt: f32) -> bool {
        false
    }

    /// Called for a component that is awake, once every script has run and every object is in its place.
    fn before_draw(&mut self, _context: &mut Context) {}

    /// Messages that it does not know are no error, because those sent to an object reach all its components.
    fn on_message(&mut self, _context: &mut Context, _message: &Message) -> Result<()> {
        Ok(())
    }

    fn get(&self, _context: &Context, _name: &str) -> Option<Value> {
        None
    }

    /// Returns false for a property that it lacks or that cannot be set.
    fn set(&mut self, _context: &mut Context, _name: &str, _value: &Value) -> Result<bool> {
        Ok(false)
    }

    /// A property of one of its emitters, nodes or resources.
    fn get_keyed(&self, _context: &Context, _name: &str, _key: Key) -> Result<Option<Value>> {
        Ok(None)
    }

    fn set_keyed(&mut self, _context: &mut Context, _name: &str, _key: Key, _value: &Value) -> Result<bool> {
        Ok(false)
    }

    /// Called when a message enables or disables the component.
    fn on_switch(&mut self, _context: &mut Context, _is_enabled: bool) {}

    /// An atlas or a tile source has new contents. It may be one that the component does not use.
    fn on_atlas_changed(&mut self, _context: &mut Context, _atlas: &Rc<TextureSet>) {}

    /// Returns the objects that are deleted with the component.
    fn owned_objects(&self) -> &[ObjectKey] {
        &[]
    }

    /// Called as the component is deleted. Returns whatever plays on without it.
    fn on_delete(&mut self, _context: &mut Context) -> Vec<Box<dyn Remnant>> {
        Vec::new()
    }

    /// Returns the script that runs for a [`Role::Script`](super::Role::Script) or a [`Role::Gui`](super::Role::Gui).
    fn script(&self) -> Option<ScriptSource> {
        None
    }

    /// Sets a script's property before the script starts. Other components ignore this.
    fn override_property(&mut self, _name: Ustr, _value: &Value) {}

    /// Returns the projection of a [`Role::Camera`](super::Role::Camera).
    fn projection(&self, _display: &Display) -> Option<Mat4> {
        None
    }

    /// Returns the settings of a [`Role::Light`](super::Role::Light).
    fn light(&self) -> Option<&LightDesc> {
        None
    }

    /// Returns the collection of a [`Role::Proxy`](super::Role::Proxy).
    fn collection(&self) -> Option<FileRef> {
        None
    }

    /// Returns the file that a [`Role::Factory`](super::Role::Factory) loads with its collection.
    fn preloaded(&self) -> Option<FileRef> {
        None
    }

    /// Says whether a node of a [`Role::Gui`](super::Role::Gui) is enabled, or returns `None` once it is deleted.
    fn is_node_enabled(&self, _node: NodeKey) -> Option<bool> {
        None
    }
}

/// A part of a deleted component that is still on the stage, such as the last particles of an effect.
pub trait Remnant {
    /// Returns whether any of it is left. Once none is, it has taken itself off the stage.
    fn update(&mut self, stage: &mut Stage, dt: f32) -> bool;

    fn remove(&self, stage: &mut Stage);
}

/// A script's file, and the values that it starts with.
#[derive(Clone, Debug)]
pub struct ScriptSource {
    pub file: FileRef,
    /// Files and factories set these properties. The last value of a name wins.
    pub overrides: Vec<(Ustr, Value)>,
}

/// A component that shows nothing is its own prototype.
impl<T: Component + Clone> Prototype for T {
    fn spawn(self: Rc<Self>, _context: &mut Context) -> Result<Box<dyn Component>> {
        Ok(Box::new(T::clone(&self)))
    }
}

/// What a component is within its object, and where.
#[derive(Clone, Debug)]
pub(crate) struct Mount {
    pub id: Ustr,
    pub kind: &'static Kind,
    /// The type's name differs from the kind's only for the components of native extensions.
    pub type_name: Ustr,
    pub pose: Pose,
}

/// What the scene knows of any component.
#[derive(Debug)]
pub(crate) struct Header {
    /// The mount is shared by the instances of a prototype, until one moves.
    pub mount: Rc<Mount>,
    pub object: ObjectKey,
    pub enabled: bool,
    /// Whether its whole world is disabled.
    pub is_paused: bool,
    pub awake: bool,
    /// The index is the component's place in its world's pool of its kind.
    pub pool_index: u32,
}

impl Header {
    pub fn is_active(&self) -> bool {
        self.enabled && !self.is_paused
    }
}

/// One component's view of the scene.
pub struct Context<'a> {
    pub assets: &'a mut Assets,
    pub stage: &'a mut Stage,
    pub objects: &'a mut Objects,
    pub physics: &'a mut Physics,
    pub display: Display,
    pub(crate) events: &'a mut Vec<(ComponentKey, Event)>,
    pub(crate) outbox: &'a mut Vec<Message>,
    pub(crate) awake: &'a mut Vec<ComponentKey>,
    pub(crate) header: &'a mut Header,
    pub(crate) key: ComponentKey,
}

impl Context<'_> {
    pub fn url(&self) -> Url {
        Url { fragment: Some(self.header.mount.id), ..self.objects.url(self.header.object) }
    }

    /// Puts a model on the stage, under its material's tags. It follows the object, and goes when that does.
    pub fn show(&mut self, drawable: Drawable) -> ItemKey {
        let style = if let Node::Model(model) = &drawable.node { model.style.clone() } else { Rc::default() };
        self.show_tagged(drawable, style.tags())
    }

    pub fn show_tagged(&mut self, mut drawable: Drawable, tags: &[Ustr]) -> ItemKey {
        if drawable.follows_object && self.pose() != Pose::IDENTITY {
            drawable.local = self.pose().matrix() * drawable.local;
        }
        self.objects.expect_item(self.header.object);
        let key = self.stage.insert(drawable, tags);
        let world = self.objects.world(self.header.object);
        self.stage.attach(key, self.header.object, self.key, self.header.mount.kind.draw_rank as u8, &world);
        self.stage.set_enabled(key, self.header.is_active());
        key
    }

    pub fn hide(&mut self, item: ItemKey) {
        self.stage.detach(item, self.header.object);
    }

    pub fn object(&self) -> ObjectKey {
        self.header.object
    }

    pub fn socket(&self) -> Ustr {
        self.objects.url(self.header.object).socket.unwrap_or_default()
    }

    /// Returns the physics of the component's collection, if that has a collision object, and the objects.
    pub fn space(&mut self) -> Option<(&mut Space, &Objects)> {
        Some((self.physics.get_mut(self.socket())?, self.objects))
    }

    pub fn announce(&mut self, event: Event) {
        self.events.push((self.key, event));
    }

    /// Fails in strict mode, and otherwise warns, over a property that Defold lacks or sets by other rules.
    pub(crate) fn refuse(&self, why: &str) -> Result<()> {
        self.assets.log.refuse(Code::RefusedProperty, why)
    }

    pub fn items(&self) -> SmallVec<[ItemKey; 2]> {
        self.stage.items_of(self.header.object, self.key)
    }

    /// Changes where the component is within its object, and puts `item` there.
    pub fn move_to(&mut self, pose: Pose, item: ItemKey) {
        Rc::make_mut(&mut self.header.mount).pose = pose;
        self.stage.set_local(item, pose.matrix());
        self.objects.touch(self.header.object);
    }

    pub fn pose(&self) -> Pose {
        self.header.mount.pose
    }

    pub fn world(&self) -> Affine3A {
        self.objects.world(self.header.object) * self.pose().matrix()
    }

    /// Asks for [`Component::update`]. A component that is asleep costs a frame nothing.
    pub fn wake(&mut self) {
        if !std::mem::replace(&mut self.header.awake, true) {
            self.awake.push(self.key);
        }
    }

    pub fn post(&mut self, message: Message) {
        self.outbox.push(message);
    }
}
