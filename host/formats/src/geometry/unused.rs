//! Valid glTF has parts that no model uses, and that the `gltf` crate or our limits would refuse. They are taken out before
//! the crate looks. An entry of a list is blanked and not removed, since others know its neighbours by their indices.

use hashbrown::HashSet;
use serde_json::{Value, json};

const ATTRIBUTES: [&str; 7] = ["POSITION", "NORMAL", "TANGENT", "TEXCOORD_", "COLOR_", "JOINTS_", "WEIGHTS_"];
/// The modes before this one are points and lines.
const TRIANGLES: u64 = 4;
const BYTES: u64 = 5121;

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn fields(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_object().into_iter().flat_map(|object| object.values())
}

fn each<'a>(owner: &'a mut Value, list: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    owner.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten()
}

fn indices<'a>(values: impl IntoIterator<Item = &'a Value>) -> HashSet<usize> {
    values.into_iter().filter_map(|value| Some(value.as_u64()? as usize)).collect()
}

fn primitives(root: &Value) -> impl Iterator<Item = &Value> {
    list(&root["meshes"]).iter().flat_map(|mesh| list(&mesh["primitives"]))
}

fn blank_all_but(used: &HashSet<usize>, root: &mut Value, list: &str, blank: &Value) {
    for (_, entry) in each(root, list).enumerate().filter(|(index, _)| !used.contains(index)) {
        entry.clone_from(blank);
    }
}

pub fn read_used(text: &[u8]) -> serde_json::Result<gltf::json::Root> {
    let mut root = Value::Object(serde_json::from_slice(text)?);
    make_integers(&mut root);
    keep_shown_meshes(&mut root);
    keep_faces(&mut root);
    // A channel with no node animates what an extension names, such as a material.
    for channels in each(&mut root, "animations").filter_map(|animation| animation.get_mut("channels")?.as_array_mut())
    {
        channels.retain(|channel| channel.pointer("/target/node").is_some());
    }
    let materials = indices(primitives(&root).map(|primitive| &primitive["material"]));
    blank_all_but(&materials, &mut root, "materials", &json!({}));
    give_textures_sources(&mut root);
    keep_read_data(&mut root);
    keep_needed_extensions(&mut root);
    serde_json::from_value(root)
}

/// The specification lets an integer be written as `3.0` or `3e0`.
fn make_integers(value: &mut Value) {
    match value {
        Value::Array(items) => {
            for item in items {
                make_integers(item);
            }
        }
        Value::Object(fields) => {
            for field in fields.values_mut() {
                make_integers(field);
            }
        }
        _ => {
            if let Some(number) = value.as_f64().filter(|&number| number == f64::from(number as u32)) {
                *value = (number as u32).into();
            }
        }
    }
}

/// A file with no scene shows all its nodes.
fn keep_shown_meshes(root: &mut Value) {
    let nodes = list(&root["nodes"]);
    if list(&root["scenes"]).is_empty() {
        let children = indices(nodes.iter().flat_map(|node| list(&node["children"])));
        let roots: Vec<_> = (0..nodes.len()).filter(|index| !children.contains(index)).collect();
        root["scenes"] = json!([{ "nodes": roots }]);
    }
    for scene in each(root, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(json!([]));
    }
    let scene = &root["scenes"][root["scene"].as_u64().unwrap_or(0) as usize];
    let (mut pending, mut shown) = (Vec::from_iter(indices(list(&scene["nodes"]))), HashSet::new());
    while let Some(node) = pending.pop() {
        if shown.insert(node) {
            pending.extend(indices(list(&root["nodes"][node]["children"])));
        }
    }
    let meshes = indices(shown.into_iter().map(|node| &root["nodes"][node]["mesh"]));
    blank_all_but(&meshes, root, "meshes", &json!({ "primitives": [] }));
}

/// Points and lines are passed over, unless the file has nothing else. So is a primitive with no positions.
fn keep_faces(root: &mut Value) {
    let has_positions = |primitive: &Value| primitive.pointer("/attributes/POSITION").is_some();
    let has_faces = |primitive: &Value| primitive["mode"].as_u64().is_none_or(|mode| mode >= TRIANGLES);
    let has_any_faces = primitives(root).any(|primitive| has_positions(primitive) && has_faces(primitive));
    for primitives in each(root, "meshes").filter_map(|mesh| mesh.get_mut("primitives")?.as_array_mut()) {
        primitives.retain(|primitive| has_positions(primitive) && (has_faces(primitive) || !has_any_faces));
        for attributes in primitives.iter_mut().filter_map(|primitive| primitive["attributes"].as_object_mut()) {
            attributes.retain(|name, _| ATTRIBUTES.iter().any(|known| name.starts_with(known)));
        }
    }
}

/// The crate needs a source. A texture takes that of its extension, or else an image that has no data.
fn give_textures_sources(root: &mut Value) {
    let mut images = root["images"].as_array_mut().map(std::mem::take).unwrap_or_default();
    let blank = images.len();
    images.push(json!({}));
    root["images"] = images.into();
    for texture in each(root, "textures").filter(|texture| texture.is_object() && texture["source"].is_null()) {
        let of_extension = fields(&texture["extensions"]).find_map(|extension| extension.get("source"));
        texture["source"] = of_extension.cloned().unwrap_or(blank.into());
    }
}

fn keep_read_data(root: &mut Value) {
    let of_meshes = primitives(root).flat_map(|primitive| {
        let targets = list(&primitive["targets"]).iter().flat_map(fields);
        fields(&primitive["attributes"]).chain(targets).chain([&primitive["indices"]])
    });
    let samplers = list(&root["animations"]).iter().flat_map(|animation| list(&animation["samplers"]));
    let of_animations = samplers.flat_map(|sampler| [&sampler["input"], &sampler["output"]]);
    let of_skins = list(&root["skins"]).iter().map(|skin| &skin["inverseBindMatrices"]);
    let accessors = indices(of_meshes.chain(of_animations).chain(of_skins));
    blank_all_but(&accessors, root, "accessors", &json!({ "componentType": BYTES, "count": 1, "type": "SCALAR" }));

    let readers = list(&root["accessors"]).iter().chain(list(&root["images"]));
    let readers = readers.flat_map(|reader| [reader, &reader["sparse"]["indices"], &reader["sparse"]["values"]]);
    let views = indices(readers.map(|reader| &reader["bufferView"]));
    let buffers = indices(views.into_iter().map(|view| &root["bufferViews"][view]["buffer"]));
    blank_all_but(&buffers, root, "buffers", &json!({ "byteLength": 0, "uri": "data:;base64," }));

    // An accessor with no view is all zeros. The crate takes that only beside sparse values, so it gets an empty list of them.
    let none =
        json!({ "count": 0, "indices": { "bufferView": 0, "componentType": BYTES }, "values": { "bufferView": 0 } });
    for accessor in each(root, "accessors").filter_map(Value::as_object_mut) {
        if !accessor.contains_key("bufferView") {
            accessor.entry("sparse").or_insert_with(|| none.clone());
        }
    }
}

/// Only compression decides whether the meshes can be read. The rest is about materials and lights, which are the project's.
fn keep_needed_extensions(root: &mut Value) {
    const DRACO: &str = "KHR_draco_mesh_compression";
    let has_draco = primitives(root).any(|primitive| primitive["extensions"].get(DRACO).is_some());
    if let Some(required) = root.get_mut("extensionsRequired").and_then(Value::as_array_mut) {
        required.retain(|name| {
            name.as_str().is_some_and(|name| name.contains("compression") && (name != DRACO || has_draco))
        });
    }
}
