//! The running scene: it makes and deletes objects, delivers their messages, and updates their components.

mod cameras;
mod debug;
mod delivery;
mod lights;
mod physics;
mod pools;
mod properties;
mod prototypes;
mod proxies;
mod reload;
mod spawn;

use std::any::Any;
use std::rc::Rc;

use cameras::CameraEntry;
pub use debug::DEBUG_LINE_TAG;
use debug::DebugDraw;
use footlight_assets::{Assets, TextureSet};
use footlight_base::{Code, Diagnostic, Footprint, Result, one_of};
use footlight_compositor::{Material, Uniforms};
use footlight_stage::{CameraView, ComponentKey, Display, DrawSource, ItemKey, ObjectKey, Stage};
use footlight_tree::Trees;
use hashlink::{LinkedHashMap, LinkedHashSet};
use lights::Lights;
use pools::Pool;
pub use prototypes::Prototypes;
use proxies::ProxiedWorld;
pub use proxies::{WorldEvent, WorldStep};
pub use reload::Reloaded;
use slotmap::SlotMap;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::core::{
    Address, Component, Context, Event, Header, Input, Kind, Message, Objects, Physics, Property, Remnant, Role,
    ScriptSource, Url, Value,
};

pub(crate) struct ComponentSlot {
    pub header: Header,
    pub body: Box<dyn Component>,
}

pub struct Scene {
    pub assets: Assets,
    pub prototypes: Prototypes,
    pub objects: Objects,
    pub physics: Physics,
    pub stage: Stage,
    pub trees: Trees,
    pub display: Display,
    pub input: Input,
    lights: Lights,
    /// Components announce these events, which wait until the runtime takes them.
    pub events: Vec<(ComponentKey, Event)>,
    worlds: Vec<ProxiedWorld>,
    /// The runtime acts on these as soon as the message that caused them is delivered.
    pub world_events: Vec<WorldEvent>,
    /// Each `proxy_unloaded` waits for its proxy's next update.
    unloaded: Vec<Message>,
    pools: Vec<Pool>,
    guis: Vec<ComponentKey>,
    remnants: Vec<Box<dyn Remnant>>,
    next_collection: u64,
    /// The names of the loaded collections.
    sockets: Vec<Ustr>,
    components: SlotMap<ComponentKey, ComponentSlot>,
    awake: Vec<ComponentKey>,
    /// Components that still wait for their first callback.
    pending_init: Vec<ComponentKey>,
    pending_delete: Vec<ObjectKey>,
    /// The next objects that are made take the memory of those that were last deleted.
    vacated: Footprint,
    next_instance: u64,
    outbox: Vec<Message>,
    render_inbox: Vec<Message>,
    /// The last to ask is the last here.
    input_focus: LinkedHashSet<ObjectKey>,
    /// The cameras are in the order in which they were made.
    cameras: LinkedHashMap<ComponentKey, CameraEntry>,
    camera_turns: u64,
    debug: DebugDraw,
}

impl Scene {
    pub fn new(assets: Assets, display: Display) -> Self {
        Self {
            assets,
            display,
            prototypes: Prototypes::default(),
            objects: Objects::default(),
            physics: Physics::default(),
            stage: Stage::default(),
            trees: Trees::default(),
            input: Input::default(),
            lights: Lights::default(),
            events: Vec::new(),
            worlds: Vec::new(),
            world_events: Vec::new(),
            unloaded: Vec::new(),
            pools: Vec::new(),
            guis: Vec::new(),
            remnants: Vec::new(),
            next_collection: 0,
            sockets: Vec::new(),
            components: SlotMap::default(),
            awake: Vec::new(),
            pending_init: Vec::new(),
            pending_delete: Vec::new(),
            vacated: Footprint::default(),
            next_instance: 0,
            outbox: Vec::new(),
            render_inbox: Vec::new(),
            input_focus: LinkedHashSet::new(),
            cameras: LinkedHashMap::new(),
            camera_turns: 0,
            debug: DebugDraw::default(),
        }
    }

    /// Forgets what is left once every object is deleted, so that a collection can load as the first did.
    pub fn start_over(&mut self) {
        for remnant in self.remnants.drain(..) {
            remnant.remove(&mut self.stage);
        }
        self.sockets.clear();
        self.outbox.clear();
        self.unloaded.clear();
        self.pools.clear();
        self.physics = Physics::default();
        self.pending_init.clear();
        self.next_instance = 0;
        self.next_collection = 0;
    }

    /// The name of the collection that the project starts with.
    pub fn main_socket(&self) -> Option<Ustr> {
        self.sockets.first().copied()
    }

    /// Whether no proxy has a collection loaded, so that an id means the same to every script.
    #[inline]
    pub fn has_one_world(&self) -> bool {
        self.sockets.len() == 1
    }

    /// A project with no collection gets an empty one.
    pub fn ensure_main_socket(&mut self) -> Ustr {
        if self.sockets.is_empty() {
            self.sockets.push(Ustr::from("main"));
        }
        self.sockets[0]
    }

    pub fn find_object(&self, url: &Url) -> Result<ObjectKey> {
        let found = url.socket.zip(url.path).and_then(|(socket, id)| self.objects.find(socket, id));
        found.ok_or_else(|| {
            let known = one_of(self.objects.keys().map(|key| self.objects.url(key)));
            Diagnostic::new(Code::UnknownName, format!("there is no object {}", Url { fragment: None, ..*url }))
                .with_note(format!("it could be {known}"))
        })
    }

    pub fn find(&self, url: &Url) -> Result<Address> {
        let object = self.find_object(url)?;
        let Some(fragment) = url.fragment else { return Ok(Address { object, component: None }) };
        let components = self.objects.components(object);
        match components.iter().find(|(id, _)| *id == fragment) {
            Some(&(_, key)) => Ok(Address { object, component: Some(key) }),
            None => {
                let known = one_of(components.iter().map(|(id, _)| format!("#{id}")));
                Err(Diagnostic::new(Code::UnknownName, format!("there is no component {url}"))
                    .with_note(format!("it could be {known}")))
            }
        }
    }

    /// Finds a component of one kind.
    pub fn find_kind(&self, url: &Url, kind: &Kind) -> Result<ComponentKey> {
        let address = self.find(url)?;
        // An object's address stands for its first such component.
        let mut keys = self.objects.components(address.object).iter().map(|&(_, key)| key);
        let key = keys.find(|&key| {
            address.component.is_none_or(|only| only == key) && self.components[key].header.mount.kind == kind
        });
        key.ok_or_else(|| Diagnostic::new(Code::UnknownName, format!("{url} is not a {} component", kind.name)))
    }

    /// Returns a component's address, or `None` once it is deleted.
    pub fn url_of(&self, key: ComponentKey) -> Option<Url> {
        let header = &self.components.get(key)?.header;
        Some(Url { fragment: Some(header.mount.id), ..self.objects.url(header.object) })
    }

    pub fn object_of(&self, key: ComponentKey) -> Option<ObjectKey> {
        self.components.get(key).map(|slot| slot.header.object)
    }

    pub fn kind_of(&self, key: ComponentKey) -> Option<&'static Kind> {
        self.components.get(key).map(|slot| slot.header.mount.kind)
    }

    pub fn is_enabled(&self, key: ComponentKey) -> bool {
        self.components.get(key).is_some_and(|slot| slot.header.is_active())
    }

    /// Returns the script of a script component or of a GUI.
    pub fn script_of(&self, key: ComponentKey) -> Option<ScriptSource> {
        self.components.get(key)?.body.script()
    }

    /// Gives a Lua binding the type behind its own kind of component. The scene itself never needs it.
    pub fn component_mut<T: Component>(&mut self, key: ComponentKey) -> Option<(&mut T, Context<'_>)> {
        let (body, context) = self.open(key)?;
        Some(((body as &mut dyn Any).downcast_mut()?, context))
    }

    pub fn context(&mut self, key: ComponentKey) -> Option<Context<'_>> {
        self.open(key).map(|(_, context)| context)
    }

    pub(crate) fn open(&mut self, key: ComponentKey) -> Option<(&mut dyn Component, Context<'_>)> {
        let Self { assets, stage, objects, physics, outbox, awake, events, display, .. } = self;
        let ComponentSlot { header, body } = self.components.get_mut(key)?;
        Some((
            body.as_mut(),
            Context { assets, stage, objects, physics, display: *display, events, outbox, awake, header, key },
        ))
    }

    /// Returns the name of a component's world, or `None` once it is deleted.
    pub fn socket_of(&self, key: ComponentKey) -> Option<Ustr> {
        self.objects.url(self.object_of(key)?).socket
    }

    /// Lists every GUI.
    pub fn guis(&self) -> Vec<ComponentKey> {
        self.guis.iter().copied().filter(|&key| self.components.contains_key(key)).collect()
    }

    /// Lists a world's GUIs.
    pub fn guis_in(&mut self, socket: Ustr) -> SmallVec<[ComponentKey; 8]> {
        self.guis.retain(|&key| self.components.contains_key(key));
        self.guis.iter().copied().filter(|&key| self.socket_of(key) == Some(socket)).collect()
    }

    /// Runs one component, unless it is disabled. Returns whether it has more to do.
    pub fn update_component(&mut self, key: ComponentKey, dt: f32) -> bool {
        self.open(key).is_some_and(|(body, mut context)| {
            context.header.awake = !context.header.is_active() || body.update(&mut context, dt);
            context.header.awake
        })
    }

    /// Runs a world's components that are awake. GUIs have had their turn by then.
    pub fn update(&mut self, socket: Ustr, dt: f32) {
        let mut index = 0;
        while let Some(&key) = self.awake.get(index) {
            let is_elsewhere = !self.has_one_world() && self.socket_of(key).is_some_and(|own| own != socket);
            let is_gui = !self.guis.is_empty() && self.kind_of(key).is_some_and(|kind| kind.role == Role::Gui);
            if is_elsewhere || is_gui || self.update_component(key, dt) {
                index += 1;
            } else {
                self.awake.swap_remove(index);
            }
        }
        if self.main_socket() == Some(socket) {
            self.remnants.retain_mut(|remnant| remnant.update(&mut self.stage, dt));
        }
    }

    /// Works out the world transforms of the objects that have moved. Defold does so between the phases of a frame.
    pub fn refresh_transforms(&mut self) {
        self.objects.propagate(&mut self.stage);
    }

    /// Brings the stage up to date with all that scripts did this frame.
    pub fn prepare_to_draw(&mut self) {
        self.refresh_transforms();
        self.refresh_cameras();
        self.gather_lights();
        self.outline_bodies();
        self.assets.report_not_hosted();
    }

    /// The last step before the render script's draws run, once the window has its size for the frame.
    pub fn refresh_components(&mut self) {
        for index in 0..self.awake.len() {
            if let Some((body, mut context)) = self.open(self.awake[index]) {
                body.before_draw(&mut context);
            }
        }
    }

    /// Gives an atlas new contents, in every component that uses it.
    pub fn replace_atlas(&mut self, atlas: Rc<TextureSet>) {
        self.assets.insert_atlas(atlas.clone());
        for key in self.components.keys().collect::<Vec<_>>() {
            if let Some((body, mut context)) = self.open(key) {
                body.on_atlas_changed(&mut context, &atlas);
            }
        }
    }

    /// Gives a vertex attribute a new default, in each component of this material that still has the old one.
    pub fn follow_attribute(
        &mut self,
        material: &Rc<Material>,
        name: Ustr,
        old: Option<&Value>,
        new: &Value,
    ) -> Result<()> {
        self.prototypes = Prototypes::default();
        for key in self.components.keys().collect::<Vec<_>>() {
            let Some(context) = self.context(key) else { continue };
            let address = Address { object: context.object(), component: Some(key) };
            if context.styles().any(|style| style.material.as_ref().is_some_and(|own| Rc::ptr_eq(own, material))) {
                let property = Property::parse(&name);
                if old.is_some() && self.get(address, property).ok().as_ref() == old {
                    self.set(address, property, new)?;
                }
            }
        }
        Ok(())
    }

    /// Lays out the trees that changed.
    pub fn refresh_trees(&mut self, time: f64) {
        self.trees.refresh(&mut self.assets, &mut self.stage, &self.display, time);
    }

    pub fn end_frame(&mut self) {
        self.debug.clear(&mut self.stage);
        self.stage.settle();
    }
}

impl DrawSource for Scene {
    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn main_camera(&self) -> Option<ComponentKey> {
        Scene::main_camera(self)
    }

    fn camera_view(&self, camera: ComponentKey) -> Option<CameraView> {
        Scene::camera_view(self, camera)
    }

    fn global_uniforms(&self) -> &Uniforms {
        &self.lights.uniforms
    }

    /// The address of an item's component, without the main collection's name.
    fn name_of_item(&self, key: ItemKey) -> String {
        let url = self.stage.item(key).and_then(|item| self.url_of(item.owner?));
        let shortened =
            url.map(|url| Url { socket: url.socket.filter(|&socket| Some(socket) != self.main_socket()), ..url });
        shortened.map(|url| url.to_string()).or_else(|| self.trees.name_of(key)).unwrap_or("(debug)".to_owned())
    }
}
