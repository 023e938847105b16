use std::any::Any;
use std::rc::Rc;

use footlight_formats::{Diagnostic, Result, one_of};
use glam::Vec2;
use slotmap::SlotMap;
use ustr::Ustr;

use crate::assets::{Assets, TextureSet};
use crate::component::Header;
use crate::components::{Gui, Lights, Script, StrayEmitter};
use crate::debug::DebugDraw;
use crate::input::Input;
use crate::tree::Trees;
use crate::worlds::ProxiedWorld;
use crate::{Address, Component, ComponentKey, Context, Event, ItemKey, Message, ObjectKey, Objects, Stage, Url};

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Display {
    /// What game.project asks for.
    pub project: [u32; 2],
    /// What is really drawn to.
    pub window: [u32; 2],
    /// The window's pixels to each of the desktop's nominal ones.
    pub scale: f32,
}

impl Display {
    pub fn window_size(&self) -> Vec2 {
        Vec2::from_array(self.window.map(|length| length as f32))
    }

    pub fn project_size(&self) -> Vec2 {
        Vec2::from_array(self.project.map(|length| length as f32))
    }
}

pub(crate) struct Slot {
    pub header: Header,
    pub body: Box<dyn Component>,
}

pub struct Scene {
    pub assets: Assets,
    pub objects: Objects,
    pub stage: Stage,
    pub trees: Trees,
    pub display: Display,
    pub input: Input,
    pub lights: Lights,
    /// What components have announced, until someone takes it.
    pub events: Vec<(ComponentKey, Event)>,
    pub(crate) worlds: Vec<ProxiedWorld>,
    /// The emitters of deleted objects.
    pub(crate) stray_emitters: Vec<StrayEmitter>,
    pub(crate) next_collection: u64,
    /// The names of the loaded collections.
    pub(crate) sockets: Vec<Ustr>,
    pub(crate) components: SlotMap<ComponentKey, Slot>,
    pub(crate) awake: Vec<ComponentKey>,
    /// Components that still wait for their first callback.
    pub(crate) newborn: Vec<ComponentKey>,
    pub(crate) doomed: Vec<ObjectKey>,
    pub(crate) next_instance: u64,
    pub(crate) outbox: Vec<Message>,
    pub(crate) render_inbox: Vec<Message>,
    /// The last to ask is the last here.
    pub(crate) input_focus: Vec<ObjectKey>,
    /// In the order in which they were made, each with a count that orders them by when they were last enabled.
    pub(crate) cameras: Vec<(ComponentKey, u64)>,
    pub(crate) debug: DebugDraw,
}

impl Scene {
    pub fn new(assets: Assets, display: Display) -> Self {
        Self {
            assets,
            display,
            objects: Objects::default(),
            stage: Stage::default(),
            trees: Trees::default(),
            input: Input::default(),
            lights: Lights::default(),
            events: Vec::new(),
            worlds: Vec::new(),
            stray_emitters: Vec::new(),
            next_collection: 0,
            sockets: Vec::new(),
            components: SlotMap::default(),
            awake: Vec::new(),
            newborn: Vec::new(),
            doomed: Vec::new(),
            next_instance: 0,
            outbox: Vec::new(),
            render_inbox: Vec::new(),
            input_focus: Vec::new(),
            cameras: Vec::new(),
            debug: DebugDraw::default(),
        }
    }

    /// Once every object is deleted: forgets what is left of them, so that a collection can load as the first did.
    pub fn start_over(&mut self) {
        self.stray_emitters.drain(..).for_each(|emitter| emitter.remove(&mut self.stage));
        (self.sockets, self.outbox, self.newborn, self.next_instance, self.next_collection) = Default::default();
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
        self.sockets.extend(self.sockets.is_empty().then(|| Ustr::from("main")));
        self.sockets[0]
    }

    pub fn find_object(&self, url: &Url) -> Result<ObjectKey> {
        let found = url.socket.zip(url.path).and_then(|(socket, id)| self.objects.find(socket, id));
        found.ok_or_else(|| {
            let known = one_of(self.objects.keys().map(|key| self.objects.url(key)));
            Diagnostic::error(format!("there is no object {}", Url { fragment: None, ..*url }))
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
                Err(Diagnostic::error(format!("there is no component {url}")).with_note(format!("it could be {known}")))
            }
        }
    }

    /// Finds a component of one kind, such as `"sprite"`.
    pub fn find_kind(&self, url: &Url, kind: &str) -> Result<ComponentKey> {
        let address = self.find(url)?;
        // An object's address stands for its first such component.
        let mut keys = self.objects.components(address.object).iter().map(|&(_, key)| key);
        let key = keys.find(|&key| {
            address.component.is_none_or(|only| only == key) && self.components[key].header.mount.kind == kind
        });
        key.ok_or_else(|| Diagnostic::error(format!("{url} is not a {kind} component")))
    }

    /// `None` once it is deleted.
    pub fn url_of(&self, key: ComponentKey) -> Option<Url> {
        let header = &self.components.get(key)?.header;
        Some(Url { fragment: Some(header.mount.id), ..self.objects.url(header.object) })
    }

    /// The address of an item's component, without the main collection's name.
    pub fn name_of_item(&self, key: ItemKey) -> String {
        let url = self.stage.item(key).and_then(|item| self.url_of(item.owner?));
        let shortened =
            url.map(|url| Url { socket: url.socket.filter(|&socket| Some(socket) != self.main_socket()), ..url });
        shortened.map(|url| url.to_string()).or_else(|| self.trees.name_of(key)).unwrap_or("(debug)".to_owned())
    }

    pub fn object_of(&self, key: ComponentKey) -> Option<ObjectKey> {
        self.components.get(key).map(|slot| slot.header.object)
    }

    pub fn kind_of(&self, key: ComponentKey) -> Option<Ustr> {
        self.components.get(key).map(|slot| slot.header.mount.kind)
    }

    pub fn is_enabled(&self, key: ComponentKey) -> bool {
        self.components.get(key).is_some_and(|slot| slot.header.is_active())
    }

    /// That of a script component or of a GUI.
    pub fn script_of(&self, key: ComponentKey) -> Option<Script> {
        let of_gui = || Some(Script { file: self.component::<Gui>(key)?.script()?, overrides: Vec::new() });
        self.component::<Script>(key).cloned().or_else(of_gui)
    }

    pub fn component<T: Component>(&self, key: ComponentKey) -> Option<&T> {
        (self.components.get(key)?.body.as_ref() as &dyn Any).downcast_ref()
    }

    pub fn component_mut<T: Component>(&mut self, key: ComponentKey) -> Option<(&mut T, Context<'_>)> {
        let (body, context) = self.open(key)?;
        Some(((body as &mut dyn Any).downcast_mut()?, context))
    }

    pub fn context(&mut self, key: ComponentKey) -> Option<Context<'_>> {
        self.open(key).map(|(_, context)| context)
    }

    pub(crate) fn open(&mut self, key: ComponentKey) -> Option<(&mut dyn Component, Context<'_>)> {
        let Self { assets, stage, objects, outbox, awake, events, display, .. } = self;
        let Slot { header, body } = self.components.get_mut(key)?;
        Some((body.as_mut(), Context { assets, stage, objects, display: *display, events, outbox, awake, header, key }))
    }

    /// Runs the components that are awake.
    pub fn update(&mut self, dt: f32) {
        let mut index = 0;
        while let Some(&key) = self.awake.get(index) {
            let dt = dt * self.object_of(key).map_or(1.0, |object| self.time_scale(object)) as f32;
            let stays_awake = self.open(key).is_some_and(|(body, mut context)| {
                context.header.awake = !context.header.is_active() || body.update(&mut context, dt);
                context.header.awake
            });
            if stays_awake {
                index += 1;
            } else {
                self.awake.swap_remove(index);
            }
        }
        self.stray_emitters.retain_mut(|emitter| emitter.linger(&mut self.stage, dt));
    }

    /// Brings the stage up to date with all that scripts did this frame.
    pub fn prepare_to_draw(&mut self) {
        self.objects.propagate(&mut self.stage);
        self.gather_lights();
        self.assets.report_left_out();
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
            self.open(key).into_iter().for_each(|(body, mut context)| body.on_atlas_changed(&mut context, &atlas));
        }
    }

    /// Lays out the trees that changed.
    pub fn refresh_trees(&mut self, time: f64) {
        self.trees.refresh(&mut self.assets, &mut self.stage, &self.display, time);
    }

    pub fn end_frame(&mut self) {
        self.stage.end_frame();
        self.debug.clear(&mut self.stage);
    }
}
