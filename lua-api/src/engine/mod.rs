//! What the bindings act on.

mod addresses;
mod calls;
mod prefetch;
mod properties;
mod requires;
mod scripts;

use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::rc::Rc;
use std::sync::Arc;

use footlight_base::{Code, Diagnostic, Location, Log, Result};
use footlight_compositor::FrameInfo;
use footlight_pipeline::Pipeline;
use footlight_scene::{Animator, Component, Context, HasKind, NodeKey, Role, Scene, Timers};
use footlight_stage::ComponentKey;
use footlight_tree::Displayable;
use hashbrown::{HashMap, HashSet};
use mlua::{Function, Lua, RegistryKey, Table};
pub(crate) use properties::AllProperties;
use requires::Requires;
pub(crate) use scripts::{Declared, Hook, RosterKey, definition_of};
use scripts::{Loading, Scripts};
use ustr::Ustr;

use crate::sandbox::{Failure, Guard, Outcome, Watch};
use crate::values::Addressee;

/// Whose code is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Caller {
    /// The top level of a file.
    Nobody,
    Render,
    Script(ComponentKey),
}

/// The three kinds of script, each of which Defold gives its own functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ScriptKind {
    Game,
    Gui,
    Render,
}

impl ScriptKind {
    pub fn of(role: Role) -> Self {
        if role == Role::Gui { Self::Gui } else { Self::Game }
    }
}

/// A function that a script handed over, to be called later as that script.
#[derive(Clone)]
pub(crate) struct Callback {
    pub owner: Caller,
    pub function: Rc<RegistryKey>,
    pub defined_at: Location,
}

/// What a script can ask a component to call it for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Topic {
    /// The end of a sprite's or a model's.
    Animation,
    Loading,
    Flipbook(NodeKey),
    /// The states of the emitters of one playing.
    Effect(u32),
    /// The end of one playing of a sound.
    Sound(u32),
}

impl Topic {
    /// The message by which a factory says that it has loaded.
    pub const LOADED: &str = "factory_loaded";
}

/// Where the scripts' clocks start.
#[derive(Clone, Copy, Debug)]
pub struct Timebase {
    /// `os.time` returns this before the first frame.
    pub start_time: f64,
}

impl Timebase {
    /// The start of the year 2000.
    pub const REPEATABLE: Self = Self { start_time: 946_684_800.0 };
}

/// The core's state, and the callbacks that wait on it.
pub struct World {
    pub scene: Scene,
    pub pipeline: Pipeline,
    pub clock: FrameInfo,
    /// `sys.exit` sets this.
    pub exit_code: Option<i32>,
    pub(crate) scripts: Scripts,
    /// While a script's file runs.
    pub(crate) loading: Option<Loading>,
    pub(crate) timers: Timers<Callback>,
    pub(crate) animator: Animator<Callback>,
    pub(crate) listeners: HashMap<(ComponentKey, Topic), Callback>,
    /// Each callback runs at the end of an animation of a tree, with its node and its property.
    pub(crate) tree_listeners: HashMap<u32, (Callback, Displayable, Ustr)>,
    /// The trees that game scripts have shown, which go when their objects are made again.
    pub(crate) game_trees: HashSet<Displayable>,
    /// Each collection can have one listener for its physics.
    pub(crate) physics_listeners: HashMap<Ustr, Callback>,
    pub(crate) context_listener: Option<Callback>,
    /// Each of these callbacks gets its pixels in the next frame.
    pub(crate) downloads: Vec<(Rc<footlight_gpu::Download>, Callback)>,
    pub(crate) window_listener: Option<Callback>,
    pub(crate) error_handler: Option<Callback>,
    /// `sys.set_render_enabled` can stop the render script.
    pub(crate) is_rendering: bool,
    pub(crate) id_prefetcher: prefetch::IdPrefetcher,
    /// This many GUI nodes have been cloned, each of which got an id with its number.
    pub(crate) clone_count: u32,
    pub(crate) requires: Requires,
}

/// A [`World`] as the bindings share it. It is never borrowed while a script's code runs.
pub(crate) struct Shared {
    world: RefCell<World>,
    pub caller: Cell<Caller>,
    /// This is the caller's kind, or that of the file whose top level is running.
    pub caller_kind: Cell<ScriptKind>,
    /// The globals of each [`ScriptKind`] are here only where they are not shared.
    pub contexts: OnceCell<Vec<Table>>,
    pub log: Rc<Log>,
    pub guard: Guard,
    pub watch: Arc<Watch>,
    /// This many calls into scripts are nested now.
    pub depth: Cell<usize>,
}

pub(crate) type Engine = Rc<Shared>;

impl Shared {
    pub fn new(scene: Scene, pipeline: Pipeline, guard: Guard, watch: Arc<Watch>) -> Engine {
        let log = scene.assets.log.clone();
        let world = World {
            scene,
            pipeline,
            clock: FrameInfo::default(),
            exit_code: None,
            scripts: Scripts::default(),
            loading: None,
            timers: Timers::default(),
            animator: Animator::default(),
            listeners: HashMap::new(),
            tree_listeners: HashMap::new(),
            game_trees: HashSet::new(),
            physics_listeners: HashMap::new(),
            context_listener: None,
            downloads: Vec::new(),
            window_listener: None,
            error_handler: None,
            is_rendering: true,
            id_prefetcher: Default::default(),
            clone_count: 0,
            requires: Requires::default(),
        };
        Rc::new(Self {
            world: world.into(),
            caller: Cell::new(Caller::Nobody),
            caller_kind: Cell::new(ScriptKind::Render),
            contexts: OnceCell::new(),
            log,
            guard,
            watch,
            depth: Cell::new(0),
        })
    }

    pub fn world(&self) -> RefMut<'_, World> {
        self.world.borrow_mut()
    }

    #[inline]
    pub fn try_world(&self) -> Option<RefMut<'_, World>> {
        self.world.try_borrow_mut().ok()
    }

    pub fn scene(&self) -> RefMut<'_, Scene> {
        RefMut::map(self.world(), |world| &mut world.scene)
    }

    /// Works on the component of type `C` at an address.
    pub fn edit<C: Component + HasKind, T>(
        &self,
        addressee: &Addressee,
        work: impl FnOnce(&mut C, &mut Context) -> Result<T>,
    ) -> Outcome<T> {
        self.edit_at(self.find_kind(addressee, C::KIND)?, work)
    }

    pub fn edit_at<C: Component, T>(
        &self,
        key: ComponentKey,
        work: impl FnOnce(&mut C, &mut Context) -> Result<T>,
    ) -> Outcome<T> {
        let mut scene = self.scene();
        let (component, mut context) =
            scene.component_mut(key).ok_or_else(|| Failure::coded(Code::DeletedResource, "the component is gone"))?;
        Ok(work(component, &mut context)?)
    }

    /// Works on a component as a message to it would, so that an unknown address or name is only a warning.
    pub fn tell<C: Component + HasKind, T>(
        &self,
        addressee: Option<&Addressee>,
        work: impl FnOnce(&mut C, &mut Context) -> Result<T>,
    ) -> Outcome<Option<(ComponentKey, T)>> {
        let Some(key) = self.find_receiver(addressee, C::KIND)? else { return Ok(None) };
        Ok(self.unless_unknown(self.edit_at(key, work).map_err(Diagnostic::from))?.map(|result| (key, result)))
    }

    /// Sets a topic's callback. With no function, whatever listened before stops.
    pub fn listen(&self, lua: &Lua, key: ComponentKey, topic: Topic, function: Option<Function>) -> Outcome {
        match function.map(|function| self.callback(lua, function)).transpose()? {
            Some(callback) => self.world().listeners.insert((key, topic), callback),
            None => self.world().listeners.remove(&(key, topic)),
        };
        Ok(())
    }

    pub fn callback(&self, lua: &Lua, function: Function) -> Outcome<Callback> {
        Ok(Callback {
            owner: self.caller.get(),
            defined_at: definition_of(&function),
            function: lua.create_registry_value(function)?.into(),
        })
    }
}

/// What `render.set_listener` is told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContextEvent {
    Lost,
    Restored,
}
