//! GUI scenes: trees of boxes, texts and pies in window pixels, which a `.gui_script` drives.

mod adjust;
mod draw;
mod flipbooks;
mod layouts;
mod nodes;
mod properties;
mod resources;
mod shapes;
mod siblings;
mod staged;

use std::rc::Rc;

use draw::Picture;
use footlight_assets::{Assets, Font, Text, TextureSet};
use footlight_base::{Code, Result};
use footlight_formats::collection::{Definition, Pose};
use footlight_formats::gui::{GuiDesc, NodeKind, read_display_profiles};
use footlight_formats::proto::ProtoMessage;
use footlight_stage::Display;
use glam::Vec2;
pub use nodes::{GuiNode, Nodes};
use resources::GuiResources;
use ustr::Ustr;

use crate::core::{
    Component, Context, EmitterState, Event, HasKind, Key, Kind, NodeKey, Prototype, Role, ScriptSource, Value,
};

struct GuiPrototype {
    desc: GuiDesc,
    resources: GuiResources,
    /// This lists each size that calls for one of the layouts, with that layout's index.
    layout_sizes: Vec<(usize, Vec2)>,
    /// Whether the window's size chooses the layout.
    follows_window: bool,
}

pub static KIND: Kind = Kind { role: Role::Gui, ..Kind::new("gui", load).with_max_count("gui.max_count", 64) };

impl HasKind for Gui {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let desc = GuiDesc::load(&assets.files, message)?;
    let profiles = assets.settings.file("display.display_profiles").filter(|_| desc.layouts.len() > 1);
    let profiles = profiles.map(|file| assets.files.message(assets.files.source_of(file))).transpose()?;
    let follows_window = profiles.as_ref().map_or(Ok(true), |profiles| profiles.flag("auto_layout_selection", true))?;
    let profiles = profiles.as_ref().map(read_display_profiles);
    let index_of = |(name, size)| Some((desc.layouts.iter().position(|(known, _)| *known == name)?, size));
    let layout_sizes = profiles.transpose()?.into_iter().flatten().filter_map(index_of).collect();
    if desc.layouts[0].1.iter().any(|node| node.kind == NodeKind::Custom) {
        assets.note_not_hosted("the GUI nodes of native extensions");
    }
    Ok(Rc::new(GuiPrototype { resources: GuiResources::load(assets, &desc)?, desc, layout_sizes, follows_window }))
}

impl Prototype for GuiPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        let mut gui = Gui {
            nodes: Nodes::default(),
            resources: self.resources.clone(),
            display: context.display,
            layout: None,
            render_order: 0,
            serial: context.stage.items_made(),
            picture: Picture::default(),
            plays: 0,
            is_staged: false,
            prototype: self,
        };
        let descs = &gui.prototype.desc.layouts[0].1;
        for desc in descs.iter() {
            gui.resources.check(desc).map_err(|error| error.or_at(Some(desc.location)))?;
        }
        gui.check_room(context, descs.len())?;
        gui.nodes.fill(descs)?;
        gui.layout = gui.fitting_layout();
        gui.reset_nodes();
        // Its item marks its place among the GUIs, and its first `before_draw` fills it.
        gui.show(context);
        context.wake();
        Ok(Box::new(gui))
    }
}

pub struct Gui {
    prototype: Rc<GuiPrototype>,
    nodes: Nodes,
    resources: GuiResources,
    display: Display,
    /// This is an index into the prototype's `layout_sizes`.
    layout: Option<usize>,
    render_order: u8,
    /// Orders the GUIs of one render order.
    serial: u64,
    picture: Picture,
    plays: u32,
    /// Whether nothing but the nodes has changed since they were drawn.
    is_staged: bool,
}

impl Gui {
    pub fn nodes(&self) -> &Nodes {
        &self.nodes
    }

    pub fn nodes_mut(&mut self) -> &mut Nodes {
        &mut self.nodes
    }

    /// Sets the order, from 0 to 15. The higher is in front.
    pub fn set_render_order(&mut self, order: u32) {
        self.render_order = order.min(15) as u8;
        self.is_staged = false;
    }

    /// Refuses more nodes than the file's `max_nodes`.
    pub fn check_room(&self, context: &Context, added: usize) -> Result<()> {
        let max = self.prototype.desc.max_nodes as usize;
        if self.nodes.count() + added <= max {
            return Ok(());
        }
        context.assets.log.refuse(
            Code::OverCapacity,
            format_args!("the GUI of {} has room for {max} nodes (`max_nodes`)", context.url()),
        )
    }

    /// Removes the nodes that were deleted, once the GUI's script and animations have run.
    pub fn end_update(&mut self) {
        self.nodes.remove_deleted();
    }

    pub fn font(&self, name: Ustr) -> Result<&Rc<Font>> {
        self.resources.font(name)
    }

    /// Returns a text node's text.
    pub fn text<'a>(&'a self, node: &'a GuiNode) -> Result<Text<'a>> {
        Ok(Text { font: self.font(node.desc.font)?, desc: &node.desc.text, size: node.desc.size.truncate() })
    }

    /// Starts a particle node's effect. Returns the number by which its events will name it.
    pub fn play_effect(&mut self, context: &Context, key: NodeKey) -> Result<u32> {
        let node = self.nodes.get_mut(key)?;
        self.plays += 1;
        node.emitters.extend(self.resources.effect(node.desc.particlefx)?.start(context.url(), self.plays));
        Ok(self.plays)
    }

    pub fn stop_effect(&mut self, key: NodeKey, clear: bool) -> Result<()> {
        self.nodes.get_mut(key).map(|node| {
            for emitter in &mut node.emitters {
                emitter.stop(clear);
            }
        })
    }

    pub fn check_effect(&self, name: Ustr) -> Result<()> {
        self.resources.effect(name).map(drop)
    }

    fn advance_node(&mut self, context: &mut Context, key: NodeKey, dt: f32) {
        let place = Pose::of(&self.world_of(key));
        let Ok(node) = self.nodes.get_mut(key) else { return };
        node.emitters.retain_mut(|emitter| {
            let play = emitter.play;
            let id = emitter.template.desc.id;
            let node = Some(key);
            emitter.advance(place, dt, |state| context.announce(Event::Emitter { play, id, state, node }));
            if emitter.has_ended() {
                context.announce(Event::Emitter { play, id, state: EmitterState::Sleeping, node });
            }
            !emitter.has_ended()
        });
        if self.step_flipbook(key, dt) {
            context.announce(Event::FlipbookEnded(key));
        }
    }
}

impl Component for Gui {
    fn script(&self) -> Option<ScriptSource> {
        Some(ScriptSource { file: self.prototype.desc.script?, overrides: Vec::new() })
    }

    fn is_node_enabled(&self, node: NodeKey) -> Option<bool> {
        self.nodes.get(node).ok().map(|_| self.nodes.ancestry(node).all(|(_, above)| above.desc.is_enabled))
    }

    fn update(&mut self, context: &mut Context, dt: f32) -> bool {
        for key in self.nodes.moving() {
            self.advance_node(context, key, dt);
        }
        true
    }

    fn before_draw(&mut self, context: &mut Context) {
        if std::mem::replace(&mut self.display, context.display) != context.display {
            self.is_staged = false;
            self.follow_window(context);
        }
        self.show(context);
    }

    fn on_atlas_changed(&mut self, _context: &mut Context, atlas: &Rc<TextureSet>) {
        self.resources.replace_atlas(atlas);
        self.is_staged = false;
    }

    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        (name == "material").then(|| self.resources.material_name())
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        Ok(name == "material" && self.set_keyed(context, "materials", Key::Name(Ustr::default()), value)?)
    }

    fn get_keyed(&self, _context: &Context, name: &str, key: Key) -> Result<Option<Value>> {
        match key {
            Key::Node(node) => self.node_property(node, name),
            Key::Name(key) => self.resources.get(name, key),
        }
    }

    fn set_keyed(&mut self, context: &mut Context, name: &str, key: Key, value: &Value) -> Result<bool> {
        match key {
            Key::Node(node) => self.set_node_property(node, name, value),
            Key::Name(key) => {
                self.is_staged = false;
                self.resources.set(context.assets, name, key, value.name(name)?)
            }
        }
    }
}
