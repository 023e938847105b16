//! A tilemap as a collision shape: one shape for each cell.

use std::collections::BTreeMap;
use std::rc::Rc;

use footlight_base::{FileRef, Result};
use footlight_formats::Files;
use footlight_formats::collision::{Geometry, ShapeDesc};
use footlight_formats::tile_shapes::TileShapes;
use footlight_formats::tilemap::{Tile, TilemapDesc};
use glam::{IVec2, Quat, Vec2, Vec3};
use ustr::Ustr;

/// A layer's index, and a cell's column and row.
pub(super) type Cell = (usize, [i32; 2]);

/// The sides are in the order of [`footlight_physics::Shape::inner_sides`].
const SIDES: [IVec2; 4] = [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y];

#[derive(Clone)]
pub struct Grid {
    pub(super) shapes: Rc<TileShapes>,
    pub(super) tiles: BTreeMap<Cell, Tile>,
    /// Only a visible layer collides.
    pub(super) visible_layers: Vec<bool>,
}

impl Grid {
    pub fn read(files: &Files, file: FileRef) -> Result<Self> {
        let desc = TilemapDesc::read(&files.message(file)?)?;
        let mut tiles = BTreeMap::new();
        for (index, layer) in desc.layers.iter().enumerate() {
            tiles.extend(layer.cells.iter().map(|&(cell, tile)| ((index, cell.into()), tile)));
        }
        let visible_layers = desc.layers.iter().map(|layer| layer.is_visible).collect();
        Ok(Self { shapes: TileShapes::read(files, desc.tile_source)?.into(), tiles, visible_layers })
    }

    /// Returns a cell's shape, its group, and which of its sides are inner ones.
    pub(super) fn shape(&self, cell: Cell) -> Option<(ShapeDesc, Ustr, [bool; 4])> {
        let tile = *self.tiles.get(&cell).filter(|_| self.visible_layers.get(cell.0) == Some(&true))?;
        let shape = self.shapes.get(tile)?;
        let size = self.shapes.tile_size;
        let (low, high) =
            shape.corners(tile).fold((Vec2::MAX, Vec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
        let middle = (low + high) / 2.0;
        let is_box = shape.corners(tile).filter(|at| (at.cmpeq(low) | at.cmpeq(high)).all()).count() == 4;
        let geometry = match is_box {
            true => Geometry::Box(((high - middle) * size).extend(0.0)),
            false => Geometry::Hull(shape.corners(tile).map(|at| ((at - middle) * size).extend(0.0)).collect()),
        };
        let position: Vec3 = ((IVec2::from(cell.1).as_vec2() + middle) * size).extend(0.0);
        let is_inner = |side: IVec2| {
            let spans = self.edge(cell, side, shape.group).zip(self.edge(beside(cell, side), -side, shape.group));
            spans.is_some_and(|(own, next)| next[0] <= own[0] && own[1] <= next[1])
        };
        Some((
            ShapeDesc { id: Ustr::default(), geometry, position, rotation: Quat::IDENTITY },
            shape.group,
            SIDES.map(is_inner),
        ))
    }

    /// Returns the stretch of one of a cell's sides that its shape touches, if the shape is of this group.
    fn edge(&self, cell: Cell, side: IVec2, group: Ustr) -> Option<[f32; 2]> {
        let tile = *self.tiles.get(&cell)?;
        let corners = self.shapes.get(tile).filter(|shape| shape.group == group)?.corners(tile);
        let on_side = corners.filter(|&corner| (corner - 0.5).dot(side.as_vec2()) >= 0.5);
        let along = on_side.map(|corner| [if side.x == 0 { corner.x } else { corner.y }; 2]);
        along.reduce(|[low, high], [at, _]| [low.min(at), high.max(at)])
    }
}

fn beside((layer, cell): Cell, side: IVec2) -> Cell {
    (layer, (IVec2::from(cell) + side).into())
}

/// Lists the cells whose shapes depend on this one.
pub(super) fn neighbourhood(cell: Cell) -> impl Iterator<Item = Cell> {
    SIDES.into_iter().map(move |side| beside(cell, side)).chain([cell])
}
