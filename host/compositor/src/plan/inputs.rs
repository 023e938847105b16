//! Decides where each of a program's vertex inputs comes from.

use footlight_base::{Code, Diagnostic, Result};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::model::own_space;
use crate::model::{Layout, Mesh, Space, Style};
use crate::program::Linked;
use crate::value::UniformValue;

#[derive(Debug)]
pub enum BoundInput {
    /// The input lies in each vertex, and its place is counted in floats.
    Vertex {
        offset: usize,
        components: usize,
    },
    Constant(UniformValue),
    WorldMatrix,
    NormalMatrix,
}

#[derive(Debug)]
pub struct Inputs {
    /// There is one for each of the program's attributes.
    pub sources: SmallVec<[BoundInput; 4]>,
    pub space: Space,
    pub placed_on_cpu: bool,
    /// Whether nothing that the shader gets depends on which model a vertex came from.
    pub can_merge: bool,
    pub reads_matrix: bool,
    /// A placed vertex is the mesh's, and then its local position if the shader wants that too.
    pub stride: usize,
}

impl Inputs {
    pub fn new(linked: &Linked, style: &Style, layout: &Layout, space: Space) -> Result<Self> {
        let declared = |name| linked.material.as_ref().and_then(|material| material.input(name));
        let meaning = |name| declared(name).and_then(|input| input.semantic).unwrap_or_else(|| standard_name(name));
        let is_flat = style.space.is_some();
        let in_mesh = |name| {
            let by_meaning =
                if meaning(name) == "position" { layout.position } else { layout.attribute(meaning(name)) };
            // A 2D component with one texture gives its coordinates for the others too.
            let first_texcoord =
                || layout.attribute("texcoord0".into()).filter(|_| is_flat && meaning(name).starts_with("texcoord"));
            layout.attribute(name).or(by_meaning).or_else(first_texcoord)
        };
        // `None` for an input that is not the position.
        let position_space = |name| {
            let is_position = layout.position.is_some() && in_mesh(name) == layout.position;
            is_position.then(|| {
                declared(name).filter(|input| input.semantic.is_some()).and_then(|input| input.space).unwrap_or(space)
            })
        };
        let names = || linked.program.attributes.iter().map(|attribute| attribute.name);
        let wants_position = |wanted| names().any(|name| position_space(name) == Some(wanted));
        let placed_on_cpu = space == Space::World || wants_position(Space::World);

        // A mesh of many things, such as particles, says where each vertex is within its own.
        let own_local_position = layout.attribute("local_position".into());
        let source = |name| match (in_mesh(name), meaning(name).as_str()) {
            _ if placed_on_cpu && position_space(name) == Some(Space::Local) => BoundInput::Vertex {
                offset: own_local_position.map_or(layout.stride(), |own| own.offset),
                components: 3,
            },
            (Some(attribute), _) => BoundInput::Vertex { offset: attribute.offset, components: attribute.components },
            (None, "mtx_world") => BoundInput::WorldMatrix,
            (None, "mtx_normal") => BoundInput::NormalMatrix,
            (None, meaning) => {
                let stated = style.attributes.get(name).or(declared(name).and_then(|input| input.default.as_ref()));
                BoundInput::Constant(
                    stated.cloned().unwrap_or(UniformValue::new(4, &[f32::from(meaning == "color" && !is_flat); 4])),
                )
            }
        };
        if names().any(|name| name.starts_with(own_space::PREFIX) && in_mesh(name).is_none()) {
            return Err(Diagnostic::new(
                Code::MissingInput,
                "a part reads the `a_text_*` or `u_text_*` of glyphs, and this model is no text",
            ));
        }
        if let Some(name) = names().find(|&name| linked.material.is_none() && in_mesh(name).is_none()) {
            return Err(Diagnostic::new(
                Code::MissingInput,
                format!("the attribute `{name}` is not in this model's mesh"),
            ));
        }
        let sources: SmallVec<_> = names().map(source).collect();
        let reads_matrix =
            sources.iter().any(|source| matches!(source, BoundInput::WorldMatrix | BoundInput::NormalMatrix));
        let stride = layout.stride() + if placed_on_cpu && wants_position(Space::Local) { 3 } else { 0 };
        Ok(Self {
            sources,
            space,
            placed_on_cpu,
            can_merge: space == Space::World && !reads_matrix,
            reads_matrix,
            stride,
        })
    }

    /// Returns how much room `mesh` takes once it is placed.
    #[inline]
    pub fn float_count(&self, mesh: &Mesh) -> usize {
        let floats = mesh.vertices.items().len();
        if self.stride == mesh.layout.stride() { floats } else { floats / mesh.layout.stride() * self.stride }
    }
}

/// Returns what meshes call an attribute that shader parts know by another name.
fn standard_name(name: Ustr) -> Ustr {
    match name.as_str() {
        "a_position" => "position".into(),
        "a_tex_coord" => "texcoord0".into(),
        "a_normal" => "normal".into(),
        "a_tangent" => "tangent".into(),
        _ => name,
    }
}
