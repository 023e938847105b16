//! `tilemap`. Scripts count cells and tiles from 1, and tile 0 is none.

use footlight_base::{Code, Diagnostic, Result};
use footlight_formats::tilemap::Tile;
use footlight_scene::components::Tilemap;
use footlight_scene::{HasKind, Value};
use glam::IVec2;
use ustr::Ustr;

use super::add_constant_setters;
use crate::bind::{Arg, Call, Module, Truthy};
use crate::engine::Engine;
use crate::sandbox::Outcome;
use crate::values::{Addressee, Out, out};

const TRANSFORMS: [(&str, i32); 5] =
    [("H_FLIP", 1), ("V_FLIP", 2), ("ROTATE_90", 4), ("ROTATE_180", -3), ("ROTATE_270", -7)];

const MAX_LISTED: f32 = 4_000_000.0;

type Cell = (Addressee, Ustr, i32, i32);

pub fn install(tilemap: &Module<Engine>) -> Outcome {
    for (name, bits) in TRANSFORMS {
        tilemap.set(name, bits)?;
    }
    add_constant_setters(tilemap, Tilemap::KIND)?;
    type SetTile = (Addressee, Ustr, i32, i32, u32, mlua::Value, Truthy);
    tilemap.add(
        "set_tile(url, layer, x, y, tile, [transform_bitmask])",
        |call, (url, layer, x, y, number, how, v_flip): SetTile| {
            // Before the bitmask, there were two flags.
            let flags = u32::from(how.as_boolean() == Some(true)) | u32::from(v_flip.0) << 1;
            let bits = i32::read(&how).map_or(flags, i32::unsigned_abs);
            if bits > 7 {
                call.log.refuse(
                    Code::RefusedArgument,
                    "the bitmask must be a sum of `tilemap.H_FLIP`, `V_FLIP` and one `ROTATE_`",
                )?;
            }
            let tile = number.checked_sub(1).map(|index| Tile {
                index,
                flip: [bits & 1 != 0, bits & 2 != 0],
                rotate: bits & 4 != 0,
            });
            let Some(cell) = find_cell(call, &url, x, y)? else { return Ok(false) };
            call.edit(&url, |map: &mut Tilemap, context| {
                Ok(call.unless_unknown(map.set_tile(context, layer, cell, tile))?.is_some())
            })
        },
    )?;
    tilemap.add("get_tile(url, layer, x, y)", |call, cell| Ok(tile_at(call, cell)?.map(number_of)))?;
    tilemap.add("get_tile_info(url, layer, x, y)", |call, cell| {
        Ok(out(tile_at(call, cell)?.map(|tile| {
            let ([h_flip, v_flip], rotate) = tile.map(|tile| (tile.flip, tile.rotate)).unwrap_or_default();
            Value::table([
                ("index", number_of(tile).into()),
                ("h_flip", h_flip.into()),
                ("v_flip", v_flip.into()),
                ("rotate_90", rotate.into()),
            ])
        })))
    })?;
    tilemap.add("get_tiles(url, layer)", |call, (url, layer)| {
        call.edit(&url, |map: &mut Tilemap, _| {
            let [low, high] = map.bounds();
            if call.unless_unknown(map.tile(layer, low))?.is_none() {
                return Ok(Out(Value::Nil));
            }
            if (high - low).as_vec2().element_product() > MAX_LISTED {
                return Err(Diagnostic::new(
                    Code::TooLarge,
                    format!("a table of over {MAX_LISTED} cells is too large"),
                ));
            }
            let cell =
                |x: i32, y| map.tile(layer, IVec2::new(x, y)).map(|tile| ((x + 1).into(), number_of(tile).into()));
            let row = |y| (low.x..=high.x).map(|x| cell(x, y)).collect::<Result<_>>().map(Value::Table);
            let rows = (low.y..=high.y).map(|y| Ok(((y + 1).into(), row(y)?)));
            rows.collect::<Result<_>>().map(|rows| Out(Value::Table(rows)))
        })
    })?;
    tilemap.add("get_bounds(url)", |call, (url,)| {
        let [low, high] = call.edit(&url, |map: &mut Tilemap, _| Ok(map.bounds()))?;
        Ok((low.x + 1, low.y + 1, high.x - low.x + 1, high.y - low.y + 1))
    })?;
    tilemap.add("set_visible(url, layer, visible)", |call, (url, layer, Truthy(visible))| {
        call.edit(&url, |map: &mut Tilemap, context| map.set_visible(context, layer, visible))
    })
}

fn number_of(tile: Option<Tile>) -> u32 {
    tile.map_or(0, |tile| tile.index.saturating_add(1))
}

/// Returns a cell, or `None` outside the tilemap, of which Defold only warns.
fn find_cell(call: &Call<Engine>, url: &Addressee, x: i32, y: i32) -> Outcome<Option<IVec2>> {
    let cell = IVec2::new(x, y).saturating_sub(IVec2::ONE);
    let is_inside = call.edit(url, |map: &mut Tilemap, _| Ok(map.contains(cell)))?;
    if !is_inside {
        call.log.warn(Code::TileOutOfBounds, "that cell lies outside the tilemap's bounds", call.line());
    }
    Ok(is_inside.then_some(cell))
}

fn tile_at(call: &Call<Engine>, (url, layer, x, y): Cell) -> Outcome<Option<Option<Tile>>> {
    let read = |cell| call.edit(&url, |map: &mut Tilemap, _| call.unless_unknown(map.tile(layer, cell)));
    find_cell(call, &url, x, y)?.map_or(Ok(None), read)
}
