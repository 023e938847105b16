//! A render script's queued calls, as data.

use std::fmt;
use std::rc::Rc;

use footlight_compositor::{Binding, Material, Uniforms};
use footlight_gpu::Download;
use footlight_gpu::{
    Attachment, BlendEquation, BlendFactor, Clear, Compare, Face, Rect, State, StencilOp, Target, Texture,
};
use footlight_stage::ComponentKey;
use glam::{Mat4, Vec3};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::cull::Planes;
use crate::order::SortOrder;

/// What each sets holds until it is set again, in later frames too.
#[derive(Clone, Debug)]
pub enum Op {
    /// `None` is the screen. The `transient` buffers are undefined once another target is set.
    SetTarget {
        target: Option<Rc<Target>>,
        transient: SmallVec<[Attachment; 6]>,
    },
    SetViewport(Rect),
    /// Draws and clears reach only these pixels of the target.
    SetScissor(Option<Rect>),
    SetView(Mat4),
    SetProjection(Mat4),
    /// While there is one, its matrices stand in for the view and the projection.
    SetCamera(Option<CameraChoice>),
    ChangeState(StateChange),
    SetMaterial(Option<Rc<Material>>),
    SetCompute(Option<Rc<Material>>),
    SetTexture(Binding, Option<Rc<Texture>>),
    /// Enables a copy of a target's stencil buffer as it is now.
    SetStencilTexture(Binding, Rc<Target>),
    Download(Rc<Download>),
    Clear(Clear),
    Draw(Draw),
    /// Fills the viewport by the enabled material and these parts, whatever the matrices are.
    DrawQuad {
        constants: Option<Rc<Uniforms>>,
        parts: SmallVec<[Ustr; 4]>,
    },
    Dispatch {
        groups: [u32; 3],
        constants: Option<Rc<Uniforms>>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct CameraChoice {
    pub camera: ComponentKey,
    /// Whether draws are culled by its frustum, in place of their own.
    pub use_frustum: bool,
}

/// Matches the materials that have all the tags of any of its lists. An empty list matches nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Predicate(Rc<[Rc<[Ustr]>]>);

impl Predicate {
    pub fn new(tags: impl IntoIterator<Item = Ustr>) -> Self {
        Self([tags.into_iter().collect()].into())
    }

    pub fn any_of(predicates: &[Self]) -> Self {
        Self(predicates.iter().flat_map(|predicate| predicate.0.iter().cloned()).collect())
    }

    /// Returns the first list.
    pub fn tags(&self) -> &[Ustr] {
        self.lists().next().unwrap_or_default()
    }

    pub fn lists(&self) -> impl Iterator<Item = &[Ustr]> {
        self.0.iter().map(Rc::as_ref)
    }

    pub fn matches(&self, tags: &[Ustr]) -> bool {
        self.lists().any(|list| !list.is_empty() && list.iter().all(|tag| tags.contains(tag)))
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lists =
            self.lists().map(|list| format!("[{}]", list.iter().map(Ustr::as_str).collect::<Vec<_>>().join(", ")));
        f.write_str(&lists.collect::<Vec<_>>().join(" or "))
    }
}

#[derive(Clone, Debug)]
pub struct Draw {
    pub predicate: Predicate,
    /// The frustum is projection times view. With none, nothing is culled.
    pub frustum: Option<Mat4>,
    pub planes: Planes,
    pub order: SortOrder,
    /// With an axis, objects are drawn in rising order along it, and `order` plays no part.
    pub sort_axis: Option<Vec3>,
    pub constants: Option<Rc<Uniforms>>,
    /// Shader parts that are added to every model.
    pub parts: SmallVec<[Ustr; 4]>,
}

impl Draw {
    pub fn new(predicate: Predicate) -> Self {
        Self {
            predicate,
            frustum: None,
            planes: Planes::Sides,
            order: SortOrder::BackToFront,
            sort_axis: None,
            constants: None,
            parts: SmallVec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    DepthTest,
    StencilTest,
    /// Core OpenGL has no alpha test, so this does nothing.
    AlphaTest,
    Blend,
    CullFace,
    PolygonOffsetFill,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StateChange {
    Switch(Switch, bool),
    /// The factors are the source and destination for colour, and then for alpha.
    BlendFactors([BlendFactor; 4]),
    /// The equations are for colour, and for alpha.
    BlendEquations([BlendEquation; 2]),
    ColorMask([bool; 4]),
    DepthCompare(Compare),
    DepthWrite(bool),
    StencilCompare {
        compare: Compare,
        reference: u8,
        mask: u8,
    },
    StencilWriteMask(u8),
    /// The operations are for when the stencil test fails, when the depth test fails, and when both pass.
    StencilOps([StencilOp; 3]),
    CullFace(Face),
    PolygonOffset {
        factor: f32,
        units: f32,
    },
}

impl StateChange {
    pub(crate) fn apply(self, state: &mut State) {
        let color = &mut state.blend.color;
        let alpha = &mut state.blend.alpha;
        let stencil = &mut state.stencil;
        match self {
            Self::Switch(Switch::DepthTest, on) => state.depth_test = on,
            Self::Switch(Switch::StencilTest, on) => state.stencil_test = on,
            Self::Switch(Switch::AlphaTest, _) => {}
            Self::Switch(Switch::Blend, on) => state.blending = on,
            Self::Switch(Switch::CullFace, on) => state.culling = on,
            Self::Switch(Switch::PolygonOffsetFill, on) => state.polygon_offset = on,
            Self::BlendFactors(factors) => [color.source, color.destination, alpha.source, alpha.destination] = factors,
            Self::BlendEquations(equations) => [color.equation, alpha.equation] = equations,
            Self::ColorMask(mask) => state.color_mask = mask,
            Self::DepthCompare(compare) => state.depth_compare = compare,
            Self::DepthWrite(on) => state.depth_write = on,
            Self::StencilCompare { compare, reference, mask } => {
                stencil.compare = compare;
                stencil.reference = reference;
                stencil.read_mask = mask;
            }
            Self::StencilWriteMask(mask) => stencil.write_mask = mask,
            Self::StencilOps(ops) => [stencil.on_stencil_fail, stencil.on_depth_fail, stencil.on_pass] = ops,
            Self::CullFace(face) => state.cull_face = face,
            Self::PolygonOffset { factor, units } => {
                state.offset_factor = factor;
                state.offset_units = units;
            }
        }
    }
}

impl Op {
    /// Returns the function of `render` that makes it.
    pub(crate) fn function(&self) -> &'static str {
        match self {
            Self::SetTarget { .. } => "set_render_target",
            Self::SetViewport(_) => "set_viewport",
            Self::SetScissor(_) => "set_scissor",
            Self::SetStencilTexture(..) => "enable_texture",
            Self::Download(_) => "read_pixels",
            Self::SetView(_) => "set_view",
            Self::SetProjection(_) => "set_projection",
            Self::SetCamera(_) => "set_camera",
            Self::SetMaterial(Some(_)) => "enable_material",
            Self::SetMaterial(None) => "disable_material",
            Self::SetCompute(_) => "set_compute",
            Self::SetTexture(_, Some(_)) => "enable_texture",
            Self::SetTexture(_, None) => "disable_texture",
            Self::ChangeState(change) => match change {
                StateChange::Switch(_, true) => "enable_state",
                StateChange::Switch(_, false) => "disable_state",
                StateChange::BlendFactors(_) => "set_blend_func",
                StateChange::BlendEquations(_) => "set_blend_equation_separate",
                StateChange::ColorMask(_) => "set_color_mask",
                StateChange::DepthCompare(_) => "set_depth_func",
                StateChange::DepthWrite(_) => "set_depth_mask",
                StateChange::StencilCompare { .. } => "set_stencil_func",
                StateChange::StencilWriteMask(_) => "set_stencil_mask",
                StateChange::StencilOps(_) => "set_stencil_op",
                StateChange::CullFace(_) => "set_cull_face",
                StateChange::PolygonOffset { .. } => "set_polygon_offset",
            },
            Self::Clear(_) => "clear",
            Self::Draw(_) => "draw",
            Self::DrawQuad { .. } => "draw_quad",
            Self::Dispatch { .. } => "dispatch_compute",
        }
    }
}
