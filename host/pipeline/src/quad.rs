//! What `render.draw_quad` draws.

use footlight_compositor::{Layout, Mesh, Model};
use footlight_stage::{DrawLayer, Drawable, Stage, Volume};

use crate::op::Predicate;

/// Traces show the quad under this tag and this name.
pub const QUAD_TAG: &str = "(quad)";

/// The quad has a stage of its own, so that no predicate of the script's can match it.
pub struct Quad {
    pub stage: Stage,
    pub predicate: Predicate,
}

impl Default for Quad {
    /// Makes a quad from -1 to 1, with v = 0 at the bottom, as a render target has it.
    fn default() -> Self {
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let vertices = corners.into_iter().flat_map(|[u, v]| [2.0 * u - 1.0, 2.0 * v - 1.0, 0.0, u, v]).collect();
        let model = Model {
            mesh: Mesh::quads(Layout::new([("position", 3), ("texcoord0", 2)]).into(), vertices),
            style: Default::default(),
        };
        let mut stage = Stage::default();
        let predicate = Predicate::new([QUAD_TAG.into()]);
        stage.insert(Drawable::new(model, DrawLayer::World, Volume::Everywhere), predicate.tags());
        stage.forget_changes();
        Self { stage, predicate }
    }
}
