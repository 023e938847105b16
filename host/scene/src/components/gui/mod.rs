//! GUI scenes: trees of boxes, texts and pies in window pixels, which a `.gui_script` drives.

mod adjust;
mod draw;
mod nodes;
mod properties;
mod resources;
mod shapes;

use std::rc::Rc;

use footlight_assets::{Assets, Font, Text, TextureSet};
use footlight_base::Result;
use footlight_formats::collection::{Definition, Pose};
use footlight_formats::gui::{GuiDesc, NodeDesc, NodeKind, read_display_profiles};
use footlight_formats::proto::ProtoMessage;
use footlight_stage::{Display, ItemKey};
use glam::Vec2;
pub use nodes::{GuiNode, Nodes};
use resources::GuiResources;
use ustr::Ustr;

use crate::core::{
    Component, Context, EmitterState, Event, HasKind, Key, Kind, Message, NodeKey, Prototype, Role, ScriptSource, Value,
};

struct GuiPrototype {
    desc: GuiDesc,
    resources: GuiResources,
    /// This lists each size that calls for one of the layouts, with that layout's index.
    layout_sizes: Vec<(usize, Vec2)>,
}

pub static KIND: Kind = Kind { role: Role::Gui, ..Kind::new("gui", load) };

impl HasKind for Gui {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let desc = GuiDesc::load(&assets.files, message)?;
    let profiles = assets.settings.file("display.display_profiles").filter(|_| desc.layouts.len() > 1);
    let profiles = profiles.map(|file| read_display_profiles(&assets.files.message(assets.files.source_of(file))?));
    let index_of = |(name, size)| Some((desc.layouts.iter().position(|(known, _)| *known == name)?, size));
    let layout_sizes = profiles.transpose()?.into_iter().flatten().filter_map(index_of).collect();
    if desc.layouts[0].1.iter().any(|node| node.kind == NodeKind::Custom) {
        assets.note_not_hosted("the GUI nodes of native extensions");
    }
    Ok(Rc::new(GuiPrototype { resources: GuiResources::load(assets, &desc)?, desc, layout_sizes }))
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
            items: Vec::new(),
            plays: 0,
            is_staged: false,
            prototype: self,
        };
        let descs = &gui.prototype.desc.layouts[0].1;
        for desc in descs.iter() {
            gui.resources.check(desc).map_err(|error| error.or_at(Some(desc.location)))?;
        }
        gui.nodes.fill(descs)?;
        gui.choose_layout(context);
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
    /// There is one item for each run of nodes whose materials have the same tags.
    items: Vec<ItemKey>,
    plays: u32,
    /// Whether the items show the nodes as they now are.
    is_staged: bool,
}

impl Gui {
    pub fn nodes(&self) -> &Nodes {
        &self.nodes
    }

    pub fn nodes_mut(&mut self) -> &mut Nodes {
        self.is_staged = false;
        &mut self.nodes
    }

    /// The size that positions are given in.
    pub fn size(&self) -> Vec2 {
        self.layout.map_or(self.display.project_size(), |index| self.prototype.layout_sizes[index].1)
    }

    /// Returns the layout's name, which is empty for the default layout.
    pub fn layout_name(&self) -> Ustr {
        self.prototype.desc.layouts[self.layout_index()].0
    }

    /// Sets the order, from 0 to 15. The higher is in front.
    pub fn set_render_order(&mut self, order: u32) {
        self.render_order = order.min(15) as u8;
        self.is_staged = false;
    }

    pub fn font(&self, name: Ustr) -> Result<&Rc<Font>> {
        self.resources.font(name)
    }

    /// Returns a text node's text.
    pub fn text<'a>(&'a self, node: &'a GuiNode) -> Result<Text<'a>> {
        Ok(Text { font: self.font(node.desc.font)?, desc: &node.desc.text, size: node.desc.size.truncate() })
    }

    /// Gives the nodes from the file the values of the current layout.
    pub fn reset_nodes(&mut self) {
        let prototype = self.prototype.clone();
        for (key, desc) in self.nodes.authored().into_iter().zip(&prototype.desc.layouts[self.layout_index()].1) {
            let Ok(node) = self.nodes_mut().get_mut(key) else { continue };
            node.desc = NodeDesc { id: node.desc.id, ..desc.clone() };
            node.is_playing = !desc.animation.is_empty();
            self.fit_to_picture(key);
        }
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

    fn layout_index(&self) -> usize {
        self.layout.map_or(0, |index| self.prototype.layout_sizes[index].0)
    }

    /// Takes the layout whose size is most like the window's in area and in shape. Returns whether that is another.
    fn choose_layout(&mut self, context: &mut Context) -> bool {
        let window = self.display.window_size();
        let previous = self.layout_name();
        let distance = |index: &usize| {
            let ratio = window / self.prototype.layout_sizes[*index].1;
            (1.0 - ratio.x * ratio.y).abs() + (1.0 - ratio.x / ratio.y).abs()
        };
        self.layout = (0..self.prototype.layout_sizes.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if self.layout_name() != previous {
            let body = Value::table([("id", self.layout_name().into()), ("previous_id", previous.into())]);
            context.post(Message::new(context.url(), context.url(), "layout_changed", body));
        }
        self.layout_name() != previous
    }

    fn advance_node(&mut self, context: &mut Context, key: NodeKey, dt: f32) {
        let place = Pose::of(&self.world_of(key));
        let Ok(node) = self.nodes.get_mut(key) else { return };
        self.is_staged &= node.emitters.is_empty();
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
        let flipbook = self.resources.flipbook(&node.desc).filter(|_| node.is_playing);
        let before = flipbook.map(|flipbook| flipbook.frame_at(node.cursor));
        node.is_playing = flipbook.is_some_and(|flipbook| flipbook.advance(&mut node.cursor, dt * node.playback_rate));
        self.is_staged &= before == flipbook.map(|flipbook| flipbook.frame_at(node.cursor));
        if flipbook.is_some() && !node.is_playing {
            context.announce(Event::FlipbookEnded(key));
        }
    }
}

impl Component for Gui {
    fn script(&self) -> Option<ScriptSource> {
        Some(ScriptSource { file: self.prototype.desc.script?, overrides: Vec::new() })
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
            if self.choose_layout(context) {
                self.reset_nodes();
            }
        }
        if !std::mem::replace(&mut self.is_staged, true) {
            self.show(context);
        }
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
        self.is_staged = false;
        match key {
            Key::Node(node) => self.set_node_property(node, name, value),
            Key::Name(key) => self.resources.set(context.assets, name, key, value.name(name)?),
        }
    }
}
