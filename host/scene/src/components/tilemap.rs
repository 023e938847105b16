use std::collections::BTreeMap;
use std::rc::Rc;

use footlight_assets::{Assets, TextureSet};
use footlight_base::{Code, Diagnostic, Result, one_of, paths};
use footlight_compositor::Pieces;
use footlight_compositor::{Layout, Mesh, Model, Style};
use footlight_formats::collection::Definition;
use footlight_formats::proto::ProtoMessage;
use footlight_formats::tilemap::{Tile, TilemapDesc};
use footlight_stage::{Drawable, ItemKey, Volume};
use glam::{Affine3A, IVec2, Vec2, Vec3};
use ustr::Ustr;

use super::shared::flat_style;
use crate::core::{Component, Context, DrawRank, HasKind, Kind, Prototype, Value};

/// A layer is drawn and culled in squares of this many cells to a side.
const REGION: i32 = 32;

struct TilemapPrototype(Tilemap);

#[derive(Clone)]
pub struct Tilemap {
    tiles: Rc<TextureSet>,
    style: Rc<Style>,
    layers: Vec<TileLayer>,
    /// The first cell that the file has, and the last. Scripts cannot set one outside.
    bounds: [IVec2; 2],
}

#[derive(Clone)]
struct TileLayer {
    id: Ustr,
    z: f32,
    is_visible: bool,
    regions: BTreeMap<[i32; 2], Chunk>,
}

#[derive(Clone, Default)]
struct Chunk {
    /// The cells are keyed by row, and then by column.
    cells: BTreeMap<[i32; 2], Tile>,
    item: Option<ItemKey>,
    is_staged: bool,
}

pub static KIND: Kind =
    Kind { draw_rank: DrawRank::Tilemap, ..Kind::new("tilemap", load).with_max_count("tilemap.max_count", 16) };

impl HasKind for Tilemap {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let desc = TilemapDesc::read(message)?;
    let tiles = assets.texture_set(desc.tile_source)?;
    let style = flat_style(assets.material(desc.material)?, vec![tiles.texture.clone().into()], desc.blend_mode);
    let cells = desc.layers.iter().flat_map(|layer| &layer.cells).map(|&(cell, _)| [cell; 2]);
    let bounds = cells.reduce(|[low, high], [cell, _]| [low.min(cell), high.max(cell)]);
    let mut layers = Vec::new();
    for source in desc.layers {
        let mut layer =
            TileLayer { id: source.id, z: source.z, is_visible: source.is_visible, regions: BTreeMap::new() };
        for (cell, tile) in source.cells {
            layer.set(cell, Some(tile));
        }
        layers.push(layer);
    }
    let bounds = bounds.unwrap_or([IVec2::ZERO, IVec2::NEG_ONE]);
    Ok(Rc::new(TilemapPrototype(Tilemap { tiles, style: style.into(), layers, bounds })))
}

impl Prototype for TilemapPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        let mut tilemap = self.0.clone();
        tilemap.before_draw(context);
        Ok(Box::new(tilemap))
    }
}

impl TileLayer {
    fn set(&mut self, cell: IVec2, tile: Option<Tile>) {
        let region = self.regions.entry(cell.div_euclid(IVec2::splat(REGION)).into()).or_default();
        let old = match tile {
            Some(tile) => region.cells.insert([cell.y, cell.x], tile),
            None => region.cells.remove(&[cell.y, cell.x]),
        };
        region.is_staged &= old == tile;
    }
}

impl Tilemap {
    pub fn bounds(&self) -> [IVec2; 2] {
        self.bounds
    }

    pub fn contains(&self, cell: IVec2) -> bool {
        cell.clamp(self.bounds[0], self.bounds[1].max(self.bounds[0])) == cell && self.bounds[1].x >= self.bounds[0].x
    }

    pub fn tile(&self, layer: Ustr, cell: IVec2) -> Result<Option<Tile>> {
        let region = self.layers[self.find(layer)?].regions.get(&cell.div_euclid(IVec2::splat(REGION)).to_array());
        Ok(region.and_then(|region| region.cells.get(&[cell.y, cell.x])).copied())
    }

    pub fn set_tile(&mut self, context: &mut Context, layer: Ustr, cell: IVec2, tile: Option<Tile>) -> Result<()> {
        let layer = self.find(layer)?;
        let count = self.tiles.frames.len();
        if let Some(number) = tile.map(|tile| tile.index as usize + 1).filter(|&number| number > count) {
            return Err(Diagnostic::new(
                Code::InvalidValue,
                format!("{} has the tiles 1 to {count}, not {number}", self.tiles.path),
            ));
        }
        self.layers[layer].set(cell, tile);
        let object = context.object();
        if let Some((space, objects)) = context.space() {
            space.set_tile(objects.components(object), layer, cell, tile);
        }
        context.wake();
        Ok(())
    }

    pub fn set_visible(&mut self, context: &mut Context, layer: Ustr, visible: bool) -> Result<()> {
        let index = self.find(layer)?;
        self.layers[index].is_visible = visible;
        let object = context.object();
        if let Some((space, objects)) = context.space() {
            space.set_layer_visible(objects.components(object), index, visible);
        }
        let items = self.layers[index].regions.values().filter_map(|region| region.item);
        for item in items {
            context.stage.set_hidden(item, !visible);
        }
        Ok(())
    }

    fn find(&self, id: Ustr) -> Result<usize> {
        self.layers.iter().position(|layer| layer.id == id).ok_or_else(|| {
            let known = one_of(self.layers.iter().map(|layer| layer.id));
            Diagnostic::new(Code::UnknownName, format!("the tilemap has no layer \"{id}\"; it could be {known}"))
        })
    }
}

fn mesh_of(region: &Chunk, tiles: &TextureSet) -> Rc<Mesh> {
    thread_local!(static LAYOUT: Rc<Layout> = Layout::new([("position", 3), ("texcoord0", 2)]).into());
    let mut vertices = Vec::new();
    for (&[row, column], tile) in &region.cells {
        let Some(frame) = tiles.frames.get(tile.index as usize) else { continue };
        for corner in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
            let position = (IVec2::new(column, row).as_vec2() + corner) * frame.size;
            let point = if tile.rotate { Vec2::new(1.0 - corner.y, corner.x) } else { corner };
            let uv = tiles.uv(frame, Vec2::select(tile.flip.into(), 1.0 - point, point));
            vertices.extend([position.x, position.y, 0.0, uv.x, uv.y]);
        }
    }
    Mesh::quads(LAYOUT.with(Rc::clone), vertices).showing(Pieces::Quads)
}

impl Component for Tilemap {
    fn update(&mut self, _context: &mut Context, _dt: f32) -> bool {
        self.layers.iter().flat_map(|layer| layer.regions.values()).any(|region| !region.is_staged)
    }

    fn before_draw(&mut self, context: &mut Context) {
        // A new region looks as scripts have made the others look.
        self.style = context.styles().next().unwrap_or(&self.style).clone();
        for layer in &mut self.layers {
            for region in layer.regions.values_mut().filter(|region| !region.is_staged) {
                let mesh = mesh_of(region, &self.tiles);
                let item = *region.item.get_or_insert_with(|| {
                    let drawable =
                        Drawable::in_world(Model { mesh: mesh.clone(), style: self.style.clone() }, Volume::Box);
                    context.show(Drawable { local: Affine3A::from_translation(Vec3::Z * layer.z), ..drawable })
                });
                context.stage.set_mesh(item, mesh);
                context.stage.set_hidden(item, !layer.is_visible);
                region.is_staged = true;
            }
        }
    }

    fn on_atlas_changed(&mut self, context: &mut Context, atlas: &Rc<TextureSet>) {
        if atlas.path == self.tiles.path {
            self.use_tiles(context, atlas.clone());
        }
    }

    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        (name == "tile_source").then(|| Value::Hash(paths::compiled(&self.tiles.path).into()))
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        if name == "tile_source" {
            let tiles = context.assets.texture_set(context.assets.resource(value.name(name)?)?)?;
            self.use_tiles(context, tiles);
        }
        Ok(name == "tile_source")
    }
}

impl Tilemap {
    fn use_tiles(&mut self, context: &mut Context, tiles: Rc<TextureSet>) {
        context.restyle(|style| style.textures[0] = tiles.texture.clone().into());
        for region in self.layers.iter_mut().flat_map(|layer| layer.regions.values_mut()) {
            region.is_staged = false;
        }
        self.tiles = tiles;
        context.wake();
    }
}
