//! `compositor`: retained trees of pictures, and shader parts.

mod builders;
mod matrix;
mod node;
mod parts;

use footlight_base::Timing;
use footlight_tree::{Displayable, Kind, Placing, Prop, gl};
use glam::{Affine3A, Mat4};
use mlua::{AnyUserData, Function, MultiValue, Table, Value};
pub use node::LuaNode;
use ustr::Ustr;

use crate::bind::{Call, Fields, List, Module, read};
use crate::engine::{Caller, Engine, World};
use crate::sandbox::{Failure, Outcome};

/// This lists each kind that needs only its properties, with those that come before the table of the rest.
const CONSTRUCTORS: [(Kind, &[&str]); 15] = [
    (Kind::Image, &["filename"]),
    (Kind::Solid, &["color"]),
    (Kind::Text, &["text"]),
    (Kind::GltfModel, &["filename"]),
    (Kind::Live2D, &["filename"]),
    (Kind::Layers, &["layers"]),
    (Kind::Fixed, &["children"]),
    (Kind::Transform, &["child"]),
    (Kind::Flatten, &["child"]),
    (Kind::AlphaMask, &["child", "mask"]),
    (Kind::Dissolve, &["old", "new"]),
    (Kind::Pixellate, &["old", "new"]),
    (Kind::ImageDissolve, &["old", "new", "control"]),
    (Kind::AlphaDissolve, &["old", "new", "control"]),
    (Kind::Model, &[]),
];

pub fn install(compositor: &Module<Engine>) -> Outcome {
    for (name, number) in gl::constants() {
        compositor.set(name, number)?;
    }
    let modes =
        compositor.lua.create_table_from(gl::blend_modes().map(|(name, blend)| (name, gl::blend_numbers(blend))))?;
    compositor.set("blend_modes", modes)?;
    for (kind, leading) in CONSTRUCTORS {
        let parameters: String = leading.iter().flat_map(|name| [name, ", "]).collect();
        compositor.add(&format!("{}({parameters}[properties])", kind.name()), move |call, values| {
            construct(call, kind, leading, values)
        })?;
    }
    compositor.add("render(width, height, [properties])", |call, values| {
        construct(call, Kind::Render, &["xsize", "ysize"], values)
    })?;
    node::install_fast_path(compositor.lua)?;
    matrix::install(compositor)?;
    builders::install(compositor)?;
    parts::install(compositor)?;
    add_showing(compositor)?;
    add_animation(compositor)
}

fn construct(call: &Call<Engine>, kind: Kind, leading: &[&str], mut values: MultiValue) -> Outcome<AnyUserData> {
    let node = Displayable::new(kind);
    node.blame(call.line());
    for name in leading {
        match values.pop_front().filter(|value| !value.is_nil()) {
            Some(value) => node::assign(call.lua, &node, name, &value)?,
            None => return Err(Failure::new(format!("`{name}` is missing"))),
        }
    }
    let properties = read::<Fields>("properties", &values.pop_front().unwrap_or_default())?;
    let names = properties.entries().map(|(name, _)| read("a property's name", &name));
    let mut names = names.collect::<Outcome<Vec<String>>>()?;
    // Where two say the same thing, the same one wins in every run.
    names.sort();
    for name in &names {
        node::assign(call.lua, &node, name, &properties.get(name)?)?;
    }
    if matches!(kind, Kind::Image | Kind::GltfModel | Kind::Live2D) {
        measure(call, &node)?;
    }
    let userdata = call.lua.create_userdata(LuaNode(node))?;
    node::remember(call.lua, &userdata)?;
    Ok(userdata)
}

fn measure(call: &Call<Engine>, node: &Displayable) -> Outcome<(f32, f32)> {
    let World { scene, clock, .. } = &mut *call.world();
    Ok(scene.trees.measure(node, &mut scene.assets, &scene.display, clock.time)?.into())
}

fn add_showing(compositor: &Module<Engine>) -> Outcome {
    compositor.add("show(node, [options])", |call, (LuaNode(node), options): (_, Fields)| {
        options.allow_only(&["tags", "transform"])?;
        let tags = options.get::<Option<List<Ustr>>>("tags")?.map_or(Placing::default().tags, |list| list.0);
        let placing = Placing { tags, transform: options.get::<Option<Mat4>>("transform")?.map(Affine3A::from_mat4) };
        call.log.extension("`compositor`", || call.line());
        let World { scene, game_trees, .. } = &mut *call.world();
        game_trees.remove(&node);
        if call.caller.get() != Caller::Render {
            game_trees.insert(node.clone());
        }
        scene.trees.show(&node, &placing, &mut scene.stage, &scene.display);
        Ok(LuaNode(node))
    })?;
    compositor.add("hide(node)", |call, (LuaNode(node),)| {
        let World { scene, game_trees, .. } = &mut *call.world();
        game_trees.remove(&node);
        scene.trees.hide(&node, &mut scene.stage);
        Ok(())
    })?;
    compositor.add("get_size(node)", |call, (LuaNode(node),)| measure(call, &node))
}

fn add_animation(compositor: &Module<Engine>) -> Outcome {
    compositor.add(
        "animate(node, property, playback, to, easing, duration, [delay], [complete_function])",
        |call,
         (LuaNode(node), name, playback, goal, easing, duration, delay, on_end): (
            _,
            _,
            _,
            Prop,
            _,
            _,
            Option<f64>,
            Option<Function>,
        )| {
            let callback = on_end.map(|function| call.callback(call.lua, function)).transpose()?;
            let World { scene, tree_listeners, .. } = &mut *call.world();
            let id = scene.trees.animate(
                &node,
                name,
                goal,
                Timing { playback, easing, duration, delay: delay.unwrap_or(0.0) },
            )?;
            if let Some(callback) = callback {
                tree_listeners.insert(id, (callback, node, name));
            }
            Ok(())
        },
    )?;
    compositor.add("cancel_animations(node, [property])", |call, (LuaNode(node), name)| {
        let World { scene, tree_listeners, .. } = &mut *call.world();
        for id in scene.trees.cancel(&node, name).iter() {
            tree_listeners.remove(id);
        }
        Ok(())
    })
}

/// A mode of the script's own, or a built-in one that it has changed, as its six numbers.
fn own_blend_mode(lua: &mlua::Lua, name: &str) -> Option<Prop> {
    let modes: Table = lua.globals().raw_get::<Table>("compositor").ok()?.raw_get("blend_modes").ok()?;
    let mode = read::<Prop>(name, &modes.raw_get::<Value>(name).ok()?).ok()?;
    let built_in = gl::blend_modes().into_iter().find(|(known, _)| *known == name);
    (mode.numbers() != built_in.map(|(_, blend)| gl::blend_numbers(blend).map(|number| number as f32))).then_some(mode)
}
