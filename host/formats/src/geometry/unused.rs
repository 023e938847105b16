//! Valid glTF has parts that no model uses and that the `gltf` crate refuses. They are taken out before it looks.

use serde_json::{Value, json};

const ATTRIBUTES: [&str; 7] = ["POSITION", "NORMAL", "TANGENT", "TEXCOORD_", "COLOR_", "JOINTS_", "WEIGHTS_"];

fn each<'a>(owner: &'a mut Value, list: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    owner.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten()
}

pub fn read_used(text: &[u8]) -> serde_json::Result<gltf::json::Root> {
    let mut root: Value = serde_json::from_slice(text)?;
    for primitive in each(&mut root, "meshes").flat_map(|mesh| each(mesh, "primitives")) {
        if let Some(attributes) = primitive.get_mut("attributes").and_then(Value::as_object_mut) {
            attributes.retain(|name, _| ATTRIBUTES.iter().any(|known| name.starts_with(known)));
        }
    }
    for scene in each(&mut root, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(json!([]));
    }
    // A channel with no node animates what an extension names, such as a material.
    for channels in each(&mut root, "animations").filter_map(|animation| animation.get_mut("channels")?.as_array_mut())
    {
        channels.retain(|channel| channel.pointer("/target/node").is_some());
    }
    for texture in each(&mut root, "textures").filter_map(Value::as_object_mut) {
        let extensions = texture.get("extensions").and_then(Value::as_object);
        let of_extension =
            extensions.and_then(|extensions| extensions.values().find_map(|extension| extension.get("source")));
        if let Some(source) = of_extension.cloned() {
            texture.entry("source").or_insert(source);
        }
    }
    // An accessor with no view is all zeros. The crate takes that only beside sparse values, so it gets an empty list of them.
    for accessor in each(&mut root, "accessors").filter_map(Value::as_object_mut) {
        if !accessor.contains_key("bufferView") {
            let none = json!({ "count": 0, "indices": { "bufferView": 0, "componentType": 5121 }, "values": { "bufferView": 0 } });
            accessor.entry("sparse").or_insert(none);
        }
    }
    serde_json::from_value(root)
}
