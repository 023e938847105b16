//! Each of our own parsers, as a function of any bytes. None may panic.

use footlight_base::{Location, Settings};
use footlight_compositor::{Glsl, Part};
use footlight_formats::proto::ProtoMessage;
use footlight_formats::shader::ShaderText;
use footlight_formats::{
    Builtins, Files, atlas, collection, decode_text, font, geometry, gui, material, particles, texture_profiles,
    tilemap,
};

pub type Parser = fn(&[u8]);

pub const ALL: [(&str, Parser); 6] = [
    ("proto", proto),
    ("lines", lines),
    ("shader", shader),
    ("part", |bytes| drop(Part::from_file("a.b".into(), &source_of(&decode_text(bytes))))),
    ("collada", |bytes| mesh("/a.dae", bytes)),
    ("gltf", |bytes| mesh("/a.gltf", bytes)),
];

fn files_with(path: &str, bytes: &[u8]) -> Files {
    let files = Files::new(Builtins { read: |_| None, list: Vec::new });
    files.insert(path, bytes.to_vec());
    files
}

fn source_of(text: &str) -> Glsl {
    Glsl::starting_at(text, Location { file: "/a".into(), line: 1 })
}

fn proto(bytes: &[u8]) {
    let Ok(message) = ProtoMessage::parse("/a.gui".into(), &decode_text(bytes)) else { return };
    let _ = (collection::CollectionDesc::read(&message), material::MaterialDesc::read(&message));
    let _ = (atlas::AtlasDesc::read(&message), font::FontDesc::read(&message), tilemap::TilemapDesc::read(&message));
    let _ = gui::GuiDesc::load(&files_with("/a.gui", bytes), &message);
    let _ = texture_profiles::TextureProfiles::read(&message).map(|profiles| profiles.of("/art/a.png"));
    particles::EmitterDesc::read_all(&message).iter().flatten().for_each(|emitter| _ = emitter.birth.rate.at(0.5));
}

/// game.project and BMFont.
fn lines(bytes: &[u8]) {
    let text = decode_text(bytes);
    let _ = (Settings::parse(&text).file("bootstrap.render"), font::BitmapFont::parse("/a.fnt".into(), &text));
}

fn shader(bytes: &[u8]) {
    if let Ok(shader) = ShaderText::load(&files_with("/a.glsl", bytes), "/a.glsl".into()) {
        let source = source_of(&shader.text);
        let _ = (Part::from_shaders("a".into(), &source, &source), Part::from_compute_shader("a".into(), &source));
    }
}

fn mesh(path: &str, bytes: &[u8]) {
    let Ok(file) = geometry::load_model(&files_with(path, bytes), path.into()) else { return };
    for track in file.rig.clips.iter().flat_map(|clip| &clip.tracks) {
        track.apply(0.5, &mut file.rig.nodes[track.node].rest.clone(), &mut Vec::new());
    }
    file.rig.place(file.rig.nodes.iter().map(|node| node.rest), &mut Vec::new());
}
