//! The collision shapes of a tile source's tiles, which Defold's build finds in its collision image.

use footlight_base::{FileRef, Result};
use glam::{DVec2, UVec2, Vec2};
use image::RgbaImage;
use ustr::Ustr;

use crate::atlas::TileSourceDesc;
use crate::files::Files;
use crate::picture;
use crate::tilemap::Tile;

/// This many evenly turned lines close in on a tile's pixels.
const DIRECTIONS: usize = 16;

pub struct TileShapes {
    pub tile_size: Vec2,
    tiles: Vec<Option<TileShape>>,
}

pub struct TileShape {
    pub group: Ustr,
    /// The corners are fractions of the tile's size, from its bottom left.
    corners: Vec<Vec2>,
}

impl TileShapes {
    pub fn read(files: &Files, source: FileRef) -> Result<Self> {
        let message = files.message(source)?;
        let desc = TileSourceDesc::read(&message)?;
        let size = UVec2::from(desc.tile_size);
        let Some(file) = message.file("collision")? else {
            return Ok(Self { tile_size: size.as_vec2(), tiles: Vec::new() });
        };
        let sheet = picture::load(files, file)?;
        let groups = message.blocks("convex_hulls", |hull| hull.name("collision_group"))?;
        let shape = |(corner, group): (UVec2, Ustr)| {
            let pixels = if group.is_empty() { Vec::new() } else { outermost_pixels(&sheet, corner, size) };
            // The last pixel's index stands for the tile's far edge.
            let last = (size.as_vec2() - 1.0).max(Vec2::ONE);
            let corners: Vec<_> = hull(&pixels, size).iter().map(|corner| corner.as_vec2() / last).collect();
            (corners.len() >= 3).then_some(TileShape { group, corners })
        };
        let tiles = desc.tile_corners(sheet.dimensions().into()).zip(groups).map(shape).collect();
        Ok(Self { tile_size: size.as_vec2(), tiles })
    }

    pub fn get(&self, tile: Tile) -> Option<&TileShape> {
        self.tiles.get(tile.index as usize)?.as_ref()
    }

    pub fn groups(&self) -> impl Iterator<Item = Ustr> {
        self.tiles.iter().flatten().map(|shape| shape.group)
    }
}

impl TileShape {
    /// Lists the corners as a cell's flips and turn leave them.
    pub fn corners(&self, tile: Tile) -> impl Iterator<Item = Vec2> {
        self.corners.iter().map(move |&corner| {
            let flipped = Vec2::select(tile.flip.into(), 1.0 - corner, corner);
            if tile.rotate { Vec2::new(flipped.y, 1.0 - flipped.x) } else { flipped }
        })
    }
}

/// Lists each row's first and last pixel with any alpha, counted from the tile's bottom left.
fn outermost_pixels(sheet: &RgbaImage, corner: UVec2, size: UVec2) -> Vec<DVec2> {
    let ends_of_row = |y: u32| {
        let is_solid = |x: &u32| sheet.get_pixel_checked(corner.x + x, corner.y + y).is_some_and(|pixel| pixel[3] > 0);
        let ends = [(0..size.x).find(is_solid), (0..size.x).rfind(is_solid)];
        ends.into_iter().flatten().map(move |x| UVec2::new(x, size.y - 1 - y).as_dvec2())
    };
    (0..size.y).flat_map(ends_of_row).collect()
}

/// Returns an outline around the pixels, anticlockwise, with its corners on whole numbers.
fn hull(pixels: &[DVec2], size: UVec2) -> Vec<DVec2> {
    if pixels.is_empty() {
        return Vec::new();
    }
    let line = |index: usize| {
        let normal = DVec2::from_angle(index as f64 * std::f64::consts::TAU / DIRECTIONS as f64);
        (normal, pixels.iter().map(|pixel| pixel.dot(normal)).fold(f64::MIN, f64::max))
    };
    let mut corners = Vec::new();
    for index in 0..DIRECTIONS {
        let ((first, first_reach), (second, second_reach)) = (line(index), line(index + 1));
        let crossing = (first.perp() * second_reach - second.perp() * first_reach) / first.perp_dot(second);
        let corner = (crossing + 0.5).floor();
        if !corners.contains(&corner) {
            corners.push(corner);
        }
    }

    let mut index = 0;
    while index < corners.len() && corners.len() > 3 {
        let corner = corners.remove(index);
        if !encloses(&corners, pixels) {
            corners.insert(index, corner);
            index += 1;
        }
    }
    if corners.iter().all(|corner| corner.min_element() >= 0.0 && corner.cmple(size.as_dvec2()).all()) {
        return corners;
    }

    // Defold falls back on the pixels' bounding box, and counts its rows from the top.
    let from_top = pixels.iter().map(|pixel| pixel.with_y(f64::from(size.y - 1) - pixel.y));
    let (low, high) = from_top.fold((DVec2::MAX, DVec2::MIN), |(low, high), pixel| (low.min(pixel), high.max(pixel)));
    vec![low, low.with_x(high.x), high, low.with_y(high.y)]
}

fn encloses(outline: &[DVec2], pixels: &[DVec2]) -> bool {
    outline
        .iter()
        .zip(outline.iter().cycle().skip(1))
        .all(|(&from, &to)| pixels.iter().all(|&pixel| (to - from).perp_dot(pixel - from) >= -0.01 * from.distance(to)))
}
