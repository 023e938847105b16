//! The methods of `model` and `render`, and the meshes and layers that scripts write out.

use std::rc::Rc;

use footlight_base::Diagnostic;
use footlight_compositor::{Layout, Mesh};
use footlight_gpu::Primitive;
use footlight_tree::{Displayable, Kind, Layer, LayerBlend, Prop};
use glam::Vec3;
use mlua::{Lua, LuaString, Table, Value};

use super::node::{LuaNode, assign};
use crate::bind::{Args, Fields, List, Module, Tables, read};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};

pub(super) struct Methods([(Kind, Table); 2]);

impl Methods {
    pub fn find(lua: &Lua, kind: Kind, name: &LuaString) -> Option<Value> {
        Self::of(lua, kind)?.raw_get::<Value>(name).ok().filter(Value::is_function)
    }

    /// Adds them to the error for a name that a node lacks.
    pub fn suggest(lua: &Lua, kind: Kind, mut error: Diagnostic) -> Diagnostic {
        let Some(methods) = Self::of(lua, kind) else { return error };
        let functions = methods.pairs::<String, Value>().flatten().filter(|(_, value)| value.is_function());
        let mut names: Vec<_> = functions.map(|(name, _)| name).collect();
        names.sort();
        error.message += &format!("; its methods are {}", names.join(", "));
        error
    }

    fn of(lua: &Lua, kind: Kind) -> Option<Table> {
        lua.app_data_ref::<Self>()?.0.iter().find(|(known, _)| *known == kind).map(|(_, methods)| methods.clone())
    }
}

/// Each method returns its node, so that calls chain.
fn add<A: Args + 'static>(
    class: &Module<Engine>,
    signature: &str,
    act: fn(&Lua, A) -> Outcome<Displayable>,
) -> Outcome {
    class.add(signature, move |call, arguments| act(call.lua, arguments).map(LuaNode))
}

pub(super) fn install(compositor: &Module<Engine>) -> Outcome {
    let model = compositor.class("model")?;
    let render = compositor.class("render")?;
    for name in ["texture", "child"] {
        add(
            &model,
            &format!("{name}(self, node, [options])"),
            |_, (LuaNode(model), LuaNode(child), options): (_, _, Fields)| {
                options.allow_only(&["fit", "focus", "main", "texture_wrap"])?;
                if let Some(wrap) = options.get::<Option<Prop>>("texture_wrap")? {
                    let index = model.get("textures")?.map_or(0, |textures| textures.items().len());
                    model.set(&format!("gl_texture_wrap_tex{index}"), wrap)?;
                }
                model.push("textures", &child)?;
                Ok(if options.get_or("fit", false)? { model.with("fit", child)? } else { model })
            },
        )?;
    }
    add(&model, "grid_mesh(self, width, height)", |_, (LuaNode(model), width, height): (_, f32, f32)| {
        Ok(model.with("grid_mesh", [width, height])?)
    })?;
    add(&model, "mesh(self, mesh)", |lua, (LuaNode(model), mesh)| assign(lua, &model, "mesh", &mesh).map(|()| model))?;
    add(&render, "blit(self, node, [x], [y])", |_, (LuaNode(render), child, x, y)| {
        blit(render, child, [x, y], f32::trunc)
    })?;
    add(&render, "subpixel_blit(self, node, [x], [y])", |_, (LuaNode(render), child, x, y)| {
        blit(render, child, [x, y], f32::from)
    })?;
    for (class, prefix) in [(&model, ""), (&render, "add_")] {
        add(class, &format!("{prefix}shader(self, name)"), |_, (LuaNode(node), name): (_, Prop)| {
            Ok(node.push("shader", name).map(|()| node)?)
        })?;
        add(
            class,
            &format!("{prefix}uniform(self, name, value)"),
            |lua, (LuaNode(node), name, value): (_, String, _)| assign(lua, &node, &name, &value).map(|()| node),
        )?;
        add(
            class,
            &format!("{prefix}property(self, name, value)"),
            |lua, (LuaNode(node), name, value): (_, String, _)| {
                assign(lua, &node, &format!("gl_{}", name.trim_start_matches("gl_")), &value).map(|()| node)
            },
        )?;
    }
    compositor.lua.set_app_data(Methods([(Kind::Model, model.table), (Kind::Render, render.table)]));
    Ok(())
}

fn blit(
    render: Displayable,
    LuaNode(child): LuaNode,
    at: [Option<f32>; 2],
    round: fn(f32) -> f32,
) -> Outcome<Displayable> {
    let [x, y] = at.map(|length| Prop::Number(round(length.unwrap_or(0.0))));
    Ok(render.push("blits", [child.into(), x, y]).map(|()| render)?)
}

/// Reads a mesh from `points`, `triangles`, and a list for each attribute, with one entry for each point.
pub(super) fn read_mesh(fields: &Fields) -> Outcome<Rc<Mesh>> {
    let mut streams = vec![("position".to_owned(), rows("points", fields.get("points")?)?)];
    for (name, value) in fields.entries() {
        let name: String = read("a key of a mesh", &name)?;
        if name.starts_with("a_") {
            streams.push((name.replace("a_tex_coord", "texcoord0"), rows(&name, read(&name, &value)?)?));
        }
    }
    streams[1..].sort_by(|a, b| a.0.cmp(&b.0));
    let count = streams[0].1.len();
    if let Some((name, _)) = streams.iter().find(|(_, rows)| rows.len() != count) {
        return Err(Failure::new(format!("`{name}` must have an entry for each of the {count} points")));
    }
    let listed =
        fields.get::<Option<List<u32>>>("triangles")?.map_or_else(|| (1..=count as u32).collect(), |list| list.0);
    let indices = listed
        .iter()
        .map(|position| position.checked_sub(1).filter(|&index| (index as usize) < count))
        .collect::<Option<_>>();
    let indices = indices.ok_or_else(|| Failure::new(format!("`triangles` must list points from 1 to {count}")))?;
    let layout = Layout::new(streams.iter().map(|(name, rows)| (name.as_str(), rows[0].len())));
    let vertices =
        (0..count).flat_map(|index| streams.iter().flat_map(move |(_, rows)| &rows[index])).copied().collect();
    Ok(Mesh::new(layout.into(), vertices, indices, Primitive::Triangles))
}

fn rows(name: &str, List(entries): List<Prop>) -> Outcome<Vec<Vec<f32>>> {
    let rows: Option<Vec<Vec<f32>>> =
        entries.iter().map(|entry| entry.items().iter().map(Prop::number).collect()).collect();
    let is_even = |rows: &Vec<Vec<f32>>| {
        rows.first()
            .is_some_and(|first| (1..=4).contains(&first.len()) && rows.iter().all(|row| row.len() == first.len()))
    };
    rows.filter(is_even)
        .ok_or_else(|| Failure::new(format!("`{name}` must list entries of one length, from 1 to 4 numbers")))
}

pub(super) fn read_layers(tables: Tables) -> Outcome<Prop> {
    let layer = |fields: Fields| {
        let known = [
            "texture",
            "points",
            "a_tex_coord",
            "triangles",
            "opacity",
            "blend",
            "masks",
            "inverted",
            "multiply",
            "screen",
        ];
        fields.allow_only(&known)?;
        let color = |name, default| -> Outcome<Vec3> {
            let color =
                fields.get::<Option<Prop>>(name)?.map_or(Some(default), |given| Some(given.color()?.truncate()));
            color.ok_or_else(|| Failure::new(format!("`{name}` must be a colour")))
        };
        Ok(Layer {
            mesh: read_mesh(&fields)?,
            texture: fields.get("texture")?,
            opacity: fields.get_or("opacity", 1.0)?,
            blend: match &*fields.get_or("blend", "normal".to_owned())? {
                "normal" => LayerBlend::Normal,
                "add" => LayerBlend::Add,
                "multiply" => LayerBlend::Multiply,
                other => {
                    return Err(Failure::new(format!(
                        "a layer's `blend` is \"normal\", \"add\" or \"multiply\", not {other:?}"
                    )));
                }
            },
            masks: fields
                .get_or("masks", List::<u32>(Vec::new()))?
                .0
                .into_iter()
                .map(|position| position.saturating_sub(1) as usize)
                .collect(),
            inverted: fields.get_or("inverted", false)?,
            multiply: color("multiply", Vec3::ONE)?,
            screen: color("screen", Vec3::ZERO)?,
        })
    };
    tables.iter().map(layer).collect::<Outcome<_>>().map(Prop::Layers)
}
