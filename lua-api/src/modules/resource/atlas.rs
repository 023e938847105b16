//! Atlases as tables, in both directions.

use std::rc::Rc;

use footlight_assets::{AtlasFrame, Polygon, TextureSet, check_name};
use footlight_base::{Code, Playback};
use footlight_compositor::Mesh;
use footlight_formats::atlas::Flipbook;
use footlight_scene::Value;
use glam::Vec2;
use mlua::Table;
use ustr::Ustr;

use crate::bind::{Call, Fields, List, Module, Tables};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::{Out, out};

pub(super) fn install(resource: &Module<Engine>) -> Outcome {
    resource.add("get_atlas(path)", |call, (name,): (Ustr,)| {
        let assets = &mut call.scene().assets;
        Ok(Out(atlas_info(&*assets.texture_set(assets.resource(name)?)?)))
    })?;
    resource.add("create_atlas(path, table)", |call, (name, table): (Ustr, Table)| {
        check_name(name, ".texturesetc")?;
        replace(call, name, &Fields(Some(table))).map(|()| out(name))
    })?;
    resource.add("set_atlas(path, table)", |call, (name, table): (Ustr, Table)| {
        let path = {
            let assets = &mut call.scene().assets;
            assets.texture_set(assets.resource(name)?)?.path
        };
        replace(call, path, &Fields(Some(table)))
    })
}

fn replace(call: &Call<Engine>, path: Ustr, fields: &Fields) -> Outcome {
    let (geometries, animations): (Tables, Tables) = (fields.get("geometries")?, fields.get("animations")?);
    let frames = geometries.iter().map(|geometry| read_frame(&geometry)).collect::<Outcome<Vec<_>>>()?;
    let flipbooks =
        animations.iter().map(|animation| read_flipbook(&animation, frames.len())).collect::<Outcome<Vec<_>>>()?.into();
    let texture_name = fields.get("texture")?;
    let mut scene = call.scene();
    let texture = scene.assets.texture_resource(texture_name)?;
    let size = TextureSet::of_texture(path, texture.clone()).size;
    scene.replace_atlas(Rc::new(TextureSet { path, texture, texture_name, size, frames, flipbooks }));
    Ok(())
}

/// Vertices and texture coordinates are pixels from the top left.
fn read_frame(geometry: &Fields) -> Outcome<AtlasFrame> {
    let points = |name| {
        geometry.get::<List<f32>>(name).map(|list| list.0.chunks_exact(2).map(Vec2::from_slice).collect::<Vec<_>>())
    };
    let vertices = points("vertices")?;
    let uvs = points("uvs")?;
    let List(indices) = geometry.get::<List<u32>>("indices")?;
    if vertices.is_empty()
        || vertices.len() != uvs.len()
        || indices.iter().any(|&index| index as usize >= vertices.len())
    {
        return Err(Failure::new("a geometry needs as many `uvs` as `vertices`, and `indices` that count them from 0"));
    }
    if geometry.get_or("rotated", false)? {
        return Err(Failure::coded(Code::Unsupported, "a geometry that is `rotated` is not supported"));
    }
    // Defold draws four corners as a quad, whatever the indices say.
    let indices = if vertices.len() == 4 { Mesh::QUAD.to_vec() } else { indices };
    let extent = vertices.iter().copied().fold(Vec2::ONE, Vec2::max);
    let size =
        Vec2::new(geometry.get_or("width", extent.x)?, geometry.get_or("height", extent.y)?).max(Vec2::splat(1e-3));
    let origin = uvs.iter().copied().fold(Vec2::MAX, Vec2::min);
    let fraction = |pixels: Vec2| Vec2::new(pixels.x / size.x, 1.0 - pixels.y / size.y);
    let corners = vertices.into_iter().zip(uvs).map(|(vertex, uv)| (fraction(vertex), fraction(uv - origin))).collect();
    let pivot = Vec2::new(geometry.get_or("pivot_x", 0.5)?, geometry.get_or("pivot_y", 0.5)?);
    Ok(AtlasFrame { origin, size, pivot, page: 0, polygon: Some(Polygon { corners, indices }.into()) })
}

/// Reads an animation, which lists its `frames`, or has those from `frame_start` up to but without `frame_end`.
fn read_flipbook(animation: &Fields, frame_count: usize) -> Outcome<Flipbook> {
    let numbers: Vec<u32> = match animation.get("frames")? {
        Some(List(listed)) => listed,
        None => (animation.get("frame_start")?..animation.get("frame_end")?).take(frame_count + 1).collect(),
    };
    let frames: Vec<usize> = numbers.into_iter().map(|number| (number as usize).wrapping_sub(1)).collect();
    if frames.is_empty() || frames.iter().any(|&frame| frame >= frame_count) {
        return Err(Failure::new(format!("an animation needs frames, each from 1 to {frame_count}")));
    }
    Ok(Flipbook {
        id: animation.get("id")?,
        frames,
        playback: animation.get_or("playback", Playback::OnceForward)?,
        fps: animation.get_or("fps", 30.0)?,
        flip: [animation.get_or("flip_horizontal", false)?, animation.get_or("flip_vertical", false)?],
    })
}

/// Each animation has its own run of geometries.
fn atlas_info(set: &TextureSet) -> Value {
    let numbers = |numbers: &[f32]| Value::list(numbers.iter().map(|&number| number.into()));
    let geometry = |&AtlasFrame { origin, size, pivot, .. }: &AtlasFrame| {
        let corners =
            |[left, top]: [f32; 2], [right, bottom]: [f32; 2]| [left, bottom, left, top, right, top, right, bottom];
        Value::table([
            ("vertices", numbers(&corners([0.0; 2], size.into()))),
            ("uvs", numbers(&corners(origin.into(), (origin + size).into()))),
            ("indices", numbers(&[0.0, 1.0, 2.0, 0.0, 2.0, 3.0])),
            ("width", size.x.into()),
            ("height", size.y.into()),
            ("pivot_x", pivot.x.into()),
            ("pivot_y", pivot.y.into()),
            ("rotated", false.into()),
        ])
    };
    let mut animations = Vec::new();
    let mut geometries = Vec::new();
    for flipbook in set.flipbooks.iter() {
        let frames = flipbook.frames.iter().map(|&frame| &set.frames[frame]);
        let first = geometries.len() as u32 + 1;
        let size = frames.clone().next().map(|frame| frame.size).unwrap_or_default();
        geometries.extend(frames.map(geometry));
        animations.push(Value::table([
            ("id", flipbook.id.as_str().into()),
            ("width", size.x.into()),
            ("height", size.y.into()),
            ("frame_start", first.into()),
            ("frame_end", (geometries.len() as u32 + 1).into()),
            ("playback", (flipbook.playback as u32).into()),
            ("fps", flipbook.fps.into()),
            ("flip_horizontal", flipbook.flip[0].into()),
            ("flip_vertical", flipbook.flip[1].into()),
        ]));
    }
    Value::table([
        ("texture", set.texture_name.as_str().into()),
        ("animations", Value::list(animations)),
        ("geometries", Value::list(geometries)),
    ])
}
