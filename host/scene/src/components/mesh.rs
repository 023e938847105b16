use std::rc::Rc;

use footlight_assets::{Assets, DataBuffer};
use footlight_base::{Result, paths};
use footlight_compositor::{Bounds, Layout, Mesh, Model, Style};
use footlight_formats::collection::Definition;
use footlight_formats::components::{MeshDesc, PrimitiveType};
use footlight_formats::proto::ProtoMessage;
use footlight_gpu::Primitive;
use footlight_stage::{Drawable, ItemKey, Volume};
use glam::Vec3;
use ustr::Ustr;

use crate::core::{Component, Context, DrawRank, Kind, Prototype, Value};

struct MeshPrototype(MeshComponent, Model);

#[derive(Clone)]
struct MeshComponent {
    desc: Rc<MeshDesc>,
    /// The name of its buffer, whose numbers scripts may change.
    vertices: Ustr,
    /// The mesh was made from this buffer, at this revision.
    shown: (Rc<DataBuffer>, u64),
    item: ItemKey,
}

pub static KIND: Kind =
    Kind { draw_rank: DrawRank::Mesh, ..Kind::new("mesh", load).with_max_count("mesh.max_count", 128) };

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let desc = MeshDesc::read(message)?;
    let buffer = assets.buffer(desc.vertices)?;
    let vertices = paths::compiled(&desc.vertices.path).into();
    let style =
        Style { textures: assets.model_textures(&desc.textures)?, ..Style::of(assets.material(desc.material)?) };
    let model = Model { mesh: mesh_of(&desc, &buffer), style: style.into() };
    let shown = (buffer.clone(), buffer.revision());
    Ok(Rc::new(MeshPrototype(MeshComponent { desc: desc.into(), vertices, shown, item: ItemKey::default() }, model)))
}

fn mesh_of(desc: &MeshDesc, buffer: &DataBuffer) -> Rc<Mesh> {
    let layout = Layout::new(buffer.streams().iter().map(|stream| (stream.name, stream.components)));
    let primitive = match desc.primitive {
        PrimitiveType::Triangles => Primitive::Triangles,
        PrimitiveType::TriangleStrip => Primitive::TriangleStrip,
        PrimitiveType::Lines => Primitive::Lines,
    };
    let layout = layout.with_spatial(desc.position_stream, desc.normal_stream);
    Mesh::new(layout.into(), buffer.floats(), (0..buffer.count() as u32).collect(), primitive)
}

impl Prototype for MeshPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        let item = context.show(Drawable::in_world(self.1.clone(), Volume::Everywhere));
        context.wake();
        Ok(Box::new(MeshComponent { item, ..self.0.clone() }))
    }
}

impl Component for MeshComponent {
    fn update(&mut self, _context: &mut Context, _dt: f32) -> bool {
        true
    }

    fn before_draw(&mut self, context: &mut Context) {
        let Some(buffer) = context.assets.loaded_buffer(self.vertices) else { return };
        if Rc::ptr_eq(&buffer, &self.shown.0) && buffer.revision() == self.shown.1 {
            return;
        }
        context.stage.set_mesh(self.item, mesh_of(&self.desc, &buffer));
        // Defold culls a mesh only by bounds that a script has put on its buffer.
        if let Some(&[a, b, c, d, e, f]) = buffer.metadata("AABB".into()).as_ref().map(|(numbers, _)| &numbers[..]) {
            let [min, max] = [[a, b, c], [d, e, f]].map(|corner| Vec3::from(corner.map(|number| number as f32)));
            context.stage.set_bounds(self.item, Bounds { min, max });
        }
        self.shown = (buffer.clone(), buffer.revision());
    }

    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        (name == "vertices").then_some(Value::Hash(self.vertices))
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        if name == "vertices" {
            context.assets.buffer_resource(value.name(name)?)?;
            self.vertices = value.name(name)?;
        }
        Ok(name == "vertices")
    }
}
