//! Finding, making, deleting and ordering GUI nodes.

use footlight_base::Code;
use footlight_formats::gui::{NodeDesc, NodeKind};
use footlight_scene::NodeKey;
use footlight_scene::components::Gui;
use glam::Vec3;
use hashbrown::HashMap;
use mlua::Table;

use super::{LuaGuiNode, NodePoint, own_gui, with_node, with_own};
use crate::bind::{Call, LooseName, Module, Narrow, Truthy, Written};
use crate::engine::Engine;
use crate::modules::id_table;
use crate::sandbox::Outcome;
use crate::values::{Point, out};

pub(super) fn install(gui: &Module<Engine>) -> Outcome {
    gui.add("get_node(id)", |call, (id,)| own_node(call, |gui| gui.nodes().find(id)))?;
    gui.add("get_id(node)", |call, (node,)| {
        with_node(call, node, |gui, node| Ok(out(gui.nodes().get(node)?.desc.id)))
    })?;
    gui.add("set_id(node, id)", |call, (node, LooseName(id))| {
        with_node(call, node, |gui, node| gui.nodes_mut().set_id(node, id))
    })?;
    gui.add("get_parent(node)", |call, (node,): (LuaGuiNode,)| {
        Ok(with_node(call, node, |gui, node| gui.nodes().parent(node))?.map(|parent| LuaGuiNode(node.0, parent)))
    })?;
    gui.add(
        "set_parent(node, [parent], [keep_scene_transform])",
        |call, (node, Written(parent), Truthy(keep)): (_, Written<Option<LuaGuiNode>>, _)| {
            with_node(call, node, |gui, node| gui.set_parent(node, parent.map(|parent| parent.1), keep))
        },
    )?;
    gui.add("get_index(node)", |call, (node,)| with_node(call, node, |gui, node| gui.nodes_mut().index_of(node)))?;
    for (name, in_front) in [("move_above", true), ("move_below", false)] {
        gui.add(
            &format!("{name}(node, [reference])"),
            move |call, (node, Written(other)): (_, Written<Option<LuaGuiNode>>)| {
                with_node(call, node, |gui, node| gui.nodes_mut().reorder(node, other.map(|other| other.1), in_front))
            },
        )?;
    }
    gui.add("delete_node(node)", |call, (node,)| with_node(call, node, |gui, node| gui.nodes_mut().delete(node)))?;
    add_makers(gui)?;
    add_copying(gui)
}

fn own_node(
    call: &Call<Engine>,
    find: impl FnOnce(&mut Gui) -> footlight_base::Result<NodeKey>,
) -> Outcome<LuaGuiNode> {
    Ok(LuaGuiNode(own_gui(call)?, with_own(call, |gui, _| find(gui))?))
}

fn add_makers(gui: &Module<Engine>) -> Outcome {
    fn make(
        call: &Call<Engine>,
        kind: NodeKind,
        NodePoint(position): NodePoint,
        edit: impl FnOnce(&mut NodeDesc),
    ) -> Outcome<LuaGuiNode> {
        let mut desc = NodeDesc { position, ..NodeDesc::new(kind)? };
        edit(&mut desc);
        with_own(call, |gui, context| gui.check_room(context, 1))?;
        own_node(call, |gui| gui.nodes_mut().insert(desc))
    }
    for (name, kind) in [("new_box_node", NodeKind::Box), ("new_pie_node", NodeKind::Pie)] {
        gui.add(
            &format!("{name}(position, size)"),
            move |call, (position, Narrow(Point(size), _)): (_, Narrow<Point, Vec3>)| {
                make(call, kind, position, |desc| desc.size = size)
            },
        )?;
    }
    gui.add("new_particlefx_node(position, particlefx)", |call, (position, effect)| {
        with_own(call, |gui, _| {
            gui.check_effect(effect).or_else(|error| call.log.refuse(Code::RefusedArgument, error.message))
        })?;
        make(call, NodeKind::Particles, position, |desc| desc.particlefx = effect)
    })?;
    gui.add("new_text_node(position, text)", |call, (position, text)| {
        let node = make(call, NodeKind::Text, position, |desc| desc.text.text = text)?;
        with_node(call, node, |gui, key| {
            let size = gui.text(gui.nodes().get(key)?)?.measure();
            gui.edit(key, |desc| desc.size = size.extend(1.0)).map(|()| node)
        })
    })
}

fn add_copying(gui: &Module<Engine>) -> Outcome {
    gui.add("clone(node)", |call, (node,): (LuaGuiNode,)| {
        let parent = with_node(call, node, |gui, key| gui.nodes().parent(key))?;
        Ok(LuaGuiNode(node.0, copy(call, node.1, parent)?))
    })?;
    gui.add("get_tree([node])", |call, (Written(root),)| by_id(call, root, Ok))?;
    gui.add("clone_tree([node])", |call, (Written(root),)| {
        let mut copies = HashMap::new();
        by_id(call, root, |key| {
            let parent =
                with_own(call, |gui, _| gui.nodes().parent(key))?.map(|parent| *copies.get(&parent).unwrap_or(&parent));
            Ok(*copies.entry(key).or_insert(copy(call, key, parent)?))
        })
    })
}

/// As in Defold, the copy's id has the count of all copies so far.
fn copy(call: &Call<Engine>, key: NodeKey, parent: Option<NodeKey>) -> Outcome<NodeKey> {
    let id = format!("__node{}", call.world().clone_count).into();
    call.world().clone_count += 1;
    with_own(call, |gui, context| gui.check_room(context, 1).and_then(|()| gui.nodes_mut().copy(key, parent, id)))
}

/// Returns what `map` gives for `root` and each node below it, by that node's id. With no root, it is for every node.
fn by_id(
    call: &Call<Engine>,
    root: Option<LuaGuiNode>,
    mut map: impl FnMut(NodeKey) -> Outcome<NodeKey>,
) -> Outcome<Table> {
    let owner = own_gui(call)?;
    let mut entries = Vec::new();
    for key in with_own(call, |gui, _| Ok(gui.nodes().subtree(root.map(|root| root.1))))? {
        entries.push((with_own(call, |gui, _| Ok(gui.nodes().get(key)?.desc.id))?, LuaGuiNode(owner, map(key)?)));
    }
    id_table(call.lua, entries)
}
