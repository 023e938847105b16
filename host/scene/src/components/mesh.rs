use std::rc::Rc;

use footlight_compositor::{Mesh, Model, Style};
use footlight_formats::components::{MeshDesc, PrimitiveType};
use footlight_formats::{Result, geometry, proto};
use footlight_gpu::Primitive;

use super::Inert;
use crate::assets::{Assets, interleave};
use crate::{Component, Context, Drawable, Prototype, Volume};

struct MeshPrototype(Model);

pub fn load(assets: &mut Assets, message: &proto::Message) -> Result<Rc<dyn Prototype>> {
    let desc = MeshDesc::read(message)?;
    let (layout, vertices) = interleave(&geometry::load_buffer(&assets.files, desc.vertices)?);
    let indices = (0..vertices.len().checked_div(layout.stride()).unwrap_or(0) as u32).collect();
    let primitive = match desc.primitive {
        PrimitiveType::Triangles => Primitive::Triangles,
        PrimitiveType::TriangleStrip => Primitive::TriangleStrip,
        PrimitiveType::Lines => Primitive::Lines,
    };
    let mesh =
        Mesh::new(layout.with_spatial(desc.position_stream, desc.normal_stream).into(), vertices, indices, primitive);
    let style =
        Style { textures: assets.model_textures(&desc.textures)?, ..Style::of(assets.material(desc.material)?) };
    Ok(Rc::new(MeshPrototype(Model { mesh, style: style.into() })))
}

impl Prototype for MeshPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        // Defold culls a mesh only by bounds that a script has put on its buffer.
        context.show(Drawable::in_world(self.0.clone(), Volume::Everywhere));
        Ok(Box::new(Inert))
    }
}
