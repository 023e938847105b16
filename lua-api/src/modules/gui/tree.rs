//! Finding, making, deleting and ordering GUI nodes.

use footlight_formats::gui::{NodeDesc, NodeKind};
use footlight_scene::components::Gui;
use footlight_scene::{Address, Key, NodeKey};
use hashbrown::HashMap;
use mlua::Table;
use ustr::Ustr;

use super::{LuaGuiNode, own_gui, with_node, with_own};
use crate::bind::{Call, Module};
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::{Point, out};

pub(super) fn install(gui: &Module<Engine>) -> Outcome {
    gui.add("get_node(id)", |call, (id,)| own_node(call, |gui| gui.nodes().find(id)))?;
    gui.add("get_id(node)", |call, (node,)| {
        with_node(call, node, |gui, node| Ok(out(gui.nodes().get(node)?.desc.id)))
    })?;
    gui.add("set_id(node, id)", |call, (node, id)| {
        with_node(call, node, |gui, node| gui.nodes_mut().set_id(node, id))
    })?;
    gui.add("get_parent(node)", |call, (node,): (LuaGuiNode,)| {
        Ok(with_node(call, node, |gui, node| gui.nodes().parent(node))?.map(|parent| LuaGuiNode(node.0, parent)))
    })?;
    gui.add(
        "set_parent(node, [parent], [keep_scene_transform])",
        |call, (node, parent, keep): (_, Option<LuaGuiNode>, Option<bool>)| {
            with_node(call, node, |gui, node| {
                gui.set_parent(node, parent.map(|parent| parent.1), keep.unwrap_or(false))
            })
        },
    )?;
    gui.add("get_index(node)", |call, (node,)| {
        with_node(call, node, |gui, node| {
            Ok(gui.nodes().children(gui.nodes().parent(node)?).iter().position(|&key| key == node))
        })
    })?;
    for (name, in_front) in [("move_above", true), ("move_below", false)] {
        gui.add(&format!("{name}(node, [reference])"), move |call, (node, other): (_, Option<LuaGuiNode>)| {
            with_node(call, node, |gui, node| gui.nodes_mut().reorder(node, other.map(|other| other.1), in_front))
        })?;
    }
    gui.add("delete_node(node)", |call, (node,): (LuaGuiNode,)| {
        let gone = with_node(call, node, |gui, node| gui.nodes_mut().remove(node))?;
        let address = Address { object: call.find_object(None)?, component: Some(node.0) };
        call.world().animator.cancel(address, |running| gone.iter().any(|&node| running.key == Some(Key::Node(node))));
        Ok(())
    })?;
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
        Point(position): Point,
        edit: impl FnOnce(&mut NodeDesc),
    ) -> Outcome<LuaGuiNode> {
        let mut desc = NodeDesc { position, ..NodeDesc::new(kind)? };
        edit(&mut desc);
        own_node(call, |gui| gui.nodes_mut().insert(desc))
    }
    for (name, kind) in [("new_box_node", NodeKind::Box), ("new_pie_node", NodeKind::Pie)] {
        gui.add(&format!("{name}(position, size)"), move |call, (position, Point(size))| {
            make(call, kind, position, |desc| desc.size = size)
        })?;
    }
    gui.add("new_particlefx_node(position, particlefx)", |call, (position, effect)| {
        make(call, NodeKind::Particles, position, |desc| desc.particlefx = effect)
    })?;
    gui.add("new_text_node(position, text)", |call, (position, text)| {
        let node = make(call, NodeKind::Text, position, |desc| desc.text.text = text)?;
        with_node(call, node, |gui, key| {
            let size = gui.text(gui.nodes().get(key)?)?.measure();
            gui.edit(key, |desc| desc.size = size.extend(0.0)).map(|()| node)
        })
    })
}

fn add_copying(gui: &Module<Engine>) -> Outcome {
    gui.add("clone(node)", |call, (node,): (LuaGuiNode,)| {
        with_node(call, node, |gui, key| {
            let parent = gui.nodes().parent(key)?;
            Ok(LuaGuiNode(node.0, gui.nodes_mut().copy(key, parent)?))
        })
    })?;
    gui.add("get_tree([node])", |call, (root,)| by_id(call, root, |_, key| Ok(key)))?;
    gui.add("clone_tree([node])", |call, (root,)| {
        let mut copies = HashMap::new();
        by_id(call, root, |gui, key| {
            let parent = gui.nodes().parent(key)?.map(|parent| *copies.get(&parent).unwrap_or(&parent));
            Ok(*copies.entry(key).or_insert(gui.nodes_mut().copy(key, parent)?))
        })
    })
}

/// Returns what `map` gives for `root` and each node below it, by that node's id. With no root, it is for every node.
fn by_id(
    call: &Call<Engine>,
    root: Option<LuaGuiNode>,
    mut map: impl FnMut(&mut Gui, NodeKey) -> footlight_base::Result<NodeKey>,
) -> Outcome<Table> {
    let owner = own_gui(call)?;
    let entries: Vec<(Ustr, NodeKey)> = with_own(call, |gui, _| {
        let subtree = gui.nodes().subtree(root.map(|root| root.1));
        subtree.into_iter().map(|key| Ok((gui.nodes().get(key)?.desc.id, map(gui, key)?))).collect()
    })?;
    Ok(call.lua.create_table_from(entries.into_iter().map(|(id, key)| (out(id), LuaGuiNode(owner, key))))?)
}
