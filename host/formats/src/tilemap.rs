//! `.tilemap`.

use footlight_base::{FileRef, Result};
use glam::IVec2;
use ustr::Ustr;

use crate::components::BlendMode;
use crate::proto::ProtoMessage;

#[derive(Clone, Debug)]
pub struct TilemapDesc {
    pub tile_source: FileRef,
    pub material: FileRef,
    pub blend_mode: BlendMode,
    pub layers: Vec<LayerDesc>,
}

#[derive(Clone, Debug)]
pub struct LayerDesc {
    pub id: Ustr,
    pub z: f32,
    pub is_visible: bool,
    pub cells: Vec<(IVec2, Tile)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tile {
    /// The index counts the tile source's tiles from 0.
    pub index: u32,
    pub flip: [bool; 2],
    /// A quarter turn clockwise, after the flips.
    pub rotate: bool,
}

impl TilemapDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let cell = |cell: &ProtoMessage| {
            let coordinate = |name| cell.number(name, 0.0).map(|number| i32::from(number as i16));
            let flip = [cell.flag("h_flip", false)?, cell.flag("v_flip", false)?];
            let tile = Tile { index: cell.count("tile", 0)?, flip, rotate: cell.flag("rotate90", false)? };
            Ok((IVec2::new(coordinate("x")?, coordinate("y")?), tile))
        };
        let layer = |layer: &ProtoMessage| {
            Ok(LayerDesc {
                id: layer.name("id")?,
                z: layer.number("z", 0.0)?,
                is_visible: layer.flag("is_visible", true)?,
                cells: layer.blocks("cell", cell)?,
            })
        };
        Ok(Self {
            tile_source: message.required_file("tile_set")?,
            material: message.file("material")?.unwrap_or("/builtins/materials/tile_map.material".into()),
            blend_mode: BlendMode::read(message)?,
            layers: message.blocks("layers", layer)?,
        })
    }
}
