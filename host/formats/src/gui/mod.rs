//! `.gui`, with its templates expanded as Defold's build does.

mod node;

use footlight_base::{Code, Diagnostic, FileRef, Result};
use glam::{Quat, Vec2};
use hashbrown::HashMap;
pub use node::{Adjust, Anchor, NodeDesc, NodeKind, PieDesc};
use ustr::Ustr;

use crate::files::Files;
use crate::proto::ProtoMessage;

/// Templates multiply, so a few short files could ask for more nodes than memory holds.
const MAX_NODES: usize = 100_000;

/// What a node's scale is adjusted against when the window has another size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdjustReference {
    /// The window, and only for nodes with no parent.
    Root,
    Parent,
    Disabled,
}

/// What nodes refer to by name.
#[derive(Clone, Debug, Default)]
pub struct GuiResources {
    pub textures: Vec<(Ustr, FileRef)>,
    pub fonts: Vec<(Ustr, FileRef)>,
    pub materials: Vec<(Ustr, FileRef)>,
    pub effects: Vec<(Ustr, FileRef)>,
}

#[derive(Clone, Debug)]
pub struct GuiDesc {
    pub script: Option<FileRef>,
    pub material: FileRef,
    pub reference: AdjustReference,
    pub max_nodes: u32,
    pub resources: GuiResources,
    /// The layers run from back to front.
    pub layers: Vec<Ustr>,
    /// The nodes of each layout. The first has no name, and is the default. All have the same nodes in one order.
    pub layouts: Vec<(Ustr, Vec<NodeDesc>)>,
}

impl GuiDesc {
    pub fn load(files: &Files, message: &ProtoMessage) -> Result<Self> {
        use AdjustReference::{Disabled, Parent, Root};
        let references = [("LEGACY", Root), ("PARENT", Parent), ("DISABLED", Disabled)];
        let mut expander = Expander { files, resources: GuiResources::default(), open: Vec::new(), count: 0 };
        let mut layouts = Vec::new();
        for name in [Ustr::default()].into_iter().chain(message.blocks("layouts", |layout| layout.name("name"))?) {
            layouts.push((name, without_templates(expander.nodes(message, name)?)?));
        }
        Ok(Self {
            script: message.file("script")?,
            material: message.file("material")?.unwrap_or("/builtins/materials/gui.material".into()),
            reference: message.choice("adjust_reference", "ADJUST_REFERENCE_", &references)?.unwrap_or(Root),
            max_nodes: message.count("max_nodes", 512)?,
            resources: expander.resources,
            layers: message.blocks("layers", |layer| layer.name("name"))?,
            layouts,
        })
    }
}

struct NodeEntry {
    id: Ustr,
    parent: Ustr,
    fields: ProtoMessage,
}

struct Expander<'a> {
    files: &'a Files,
    resources: GuiResources,
    /// The templates that are being expanded.
    open: Vec<Ustr>,
    count: usize,
}

impl Expander<'_> {
    fn nodes(&mut self, gui: &ProtoMessage, layout: Ustr) -> Result<Vec<NodeEntry>> {
        self.add_resources(gui)?;
        let mut entries = Vec::new();
        let mut changes = Vec::new();
        for node in gui.fields("nodes") {
            let node = node.message()?;
            if node.flag("template_node_child", false)? || node.flag("spine_node_child", false)? {
                changes.push(node.clone());
                continue;
            }
            self.count += 1;
            if self.count > MAX_NODES {
                return Err(Diagnostic::at(
                    node.location,
                    Code::TooLarge,
                    format!("with its templates, the GUI has over {MAX_NODES} nodes"),
                ));
            }
            let id = node.name("id")?;
            entries.push(NodeEntry { id, parent: node.name("parent")?, fields: node.clone() });
            if let Some(template) = node.file("template")? {
                entries.extend(self.template(template, id, layout)?);
            }
        }
        for block in gui.fields("layouts") {
            if block.message()?.name("name")? == layout {
                changes.extend(block.message()?.blocks("nodes", |node| Ok(node.clone()))?);
            }
        }
        // The first node of an id takes its changes.
        let indices: HashMap<_, _> = entries.iter().enumerate().rev().map(|(index, entry)| (entry.id, index)).collect();
        for change in changes {
            if let Some(&index) = indices.get(&change.name("id")?) {
                entries[index].fields = node::overridden(&entries[index].fields, &change)?;
            }
        }
        Ok(entries)
    }

    fn template(&mut self, file: FileRef, id: Ustr, layout: Ustr) -> Result<Vec<NodeEntry>> {
        if self.open.contains(&file.path) || self.open.len() > 64 {
            return Err(file.misnamed(
                Code::CircularReference,
                format!("{} is a template within itself, or within 64 others", file.path),
            ));
        }
        self.open.push(file.path);
        let mut entries = self.nodes(&self.files.message(file)?, layout)?;
        self.open.pop();
        let within = |name: Ustr| if name.is_empty() { id } else { format!("{id}/{name}").into() };
        for entry in entries.iter_mut() {
            entry.id = within(entry.id);
            entry.parent = within(entry.parent);
        }
        Ok(entries)
    }

    /// The outermost file's resource of a name wins.
    fn add_resources(&mut self, gui: &ProtoMessage) -> Result<()> {
        let GuiResources { textures, fonts, materials, effects } = &mut self.resources;
        for (known, field) in [(textures, "texture"), (fonts, "font"), (materials, "material"), (effects, "particlefx")]
        {
            for (name, file) in
                gui.blocks(&format!("{field}s"), |block| Ok((block.name("name")?, block.file(field)?)))?
            {
                if let Some(file) = file
                    && known.iter().all(|(other, _)| *other != name)
                {
                    known.push((name, file));
                }
            }
        }
        Ok(())
    }
}

/// A template's node hands its transform, alpha and layer to its children, and goes.
fn without_templates(entries: Vec<NodeEntry>) -> Result<Vec<NodeDesc>> {
    let mut nodes = Vec::new();
    let mut templates = HashMap::<Ustr, NodeDesc>::new();
    for NodeEntry { id, parent, fields } in entries {
        let mut node = NodeDesc { id, parent, ..NodeDesc::read(&fields)? };
        if let Some(template) = templates.get(&parent) {
            let angles = template.euler.map(f32::to_radians);
            let turn = Quat::from_euler(glam::EulerRot::YZX, angles.y, angles.z, angles.x);
            node.position = template.position + turn * (template.scale * node.position);
            node.euler += template.euler;
            node.scale *= template.scale;
            if node.inherits_alpha {
                node.color.w *= template.color.w;
                node.inherits_alpha = template.inherits_alpha;
            }
            node.layer = if node.layer.is_empty() { template.layer } else { node.layer };
            node.parent = template.parent;
            node.is_enabled = node.is_enabled && template.is_enabled;
        }
        match node.kind {
            NodeKind::Template => drop(templates.insert(id, node)),
            _ => nodes.push(node),
        }
    }
    Ok(nodes)
}

/// Returns each size that a `.display_profiles` names a layout for.
pub fn read_display_profiles(message: &ProtoMessage) -> Result<Vec<(Ustr, Vec2)>> {
    let profile = |profile: &ProtoMessage| {
        let name = profile.name("name")?;
        profile
            .blocks("qualifiers", |size| Ok((name, Vec2::new(size.number("width", 1.0)?, size.number("height", 1.0)?))))
    };
    Ok(message.blocks("profiles", profile)?.concat())
}
