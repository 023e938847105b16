use footlight_gpu::{Blend, BlendFactor, Compare, Face, Filter, Sampler, State, Stencil, Winding, Wrap};
use ustr::Ustr;

/// What a model changes in the render script's state while it is drawn. `None` leaves that part alone.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Properties {
    /// The factors are the source's and the destination's. The script still decides whether blending is on, and by what
    /// equation.
    pub blend_factors: Option<(BlendFactor, BlendFactor)>,
    /// The equations too.
    pub blend: Option<Blend>,
    pub color_mask: Option<[bool; 4]>,
    /// Whether depth is tested and written. The outermost model or Render to turn it on clears the buffer.
    pub depth: Option<bool>,
    /// The script still decides whether the test is on.
    pub stencil: Option<Stencil>,
    /// The winding of the faces that are kept. The inner `None` keeps all.
    pub cull_face: Option<Option<Winding>>,
    /// Whether the mesh is moved so that its first vertex lies on a pixel's corner.
    pub pixel_perfect: Option<bool>,
    pub texture_scaling: Option<Filter>,
    pub anisotropic: Option<bool>,
    /// Each entry is for one sampler by its name, or for all. The first for a name wins.
    pub texture_wrap: Vec<(Option<Ustr>, [Wrap; 2])>,
}

impl Properties {
    /// Returns these properties, with `outer` filling in what they leave alone.
    pub(crate) fn within(&self, outer: &Self) -> Self {
        Self {
            blend_factors: self.blend_factors.or(outer.blend_factors),
            blend: self.blend.or(outer.blend),
            color_mask: self.color_mask.or(outer.color_mask),
            depth: self.depth.or(outer.depth),
            stencil: self.stencil.or(outer.stencil),
            cull_face: self.cull_face.or(outer.cull_face),
            pixel_perfect: self.pixel_perfect.or(outer.pixel_perfect),
            texture_scaling: self.texture_scaling.or(outer.texture_scaling),
            anisotropic: self.anisotropic.or(outer.anisotropic),
            texture_wrap: [&self.texture_wrap[..], &outer.texture_wrap].concat(),
        }
    }

    pub(crate) fn apply(&self, state: &mut State) {
        if let Some((source, destination)) = self.blend_factors {
            state.blend = Blend::new(source, destination).with_equations_of(state.blend);
        }
        state.blend = self.blend.unwrap_or(state.blend);
        state.color_mask = self.color_mask.unwrap_or(state.color_mask);
        state.stencil = self.stencil.unwrap_or(state.stencil);
        if let Some(depth) = self.depth {
            state.depth_test = depth;
            state.depth_write = depth;
            state.depth_compare = Compare::LessOrEqual;
        }
        if let Some(kept) = self.cull_face {
            // The pass's front face is what looks counter-clockwise in its picture.
            let culled = if kept == Some(Winding::Clockwise) { Face::Front } else { Face::Back };
            state.culling = kept.is_some();
            state.cull_face = culled;
        }
    }

    /// Applies the properties to `sampler`, which is the sampler of this name.
    pub(crate) fn sampler(&self, name: Ustr, mut sampler: Sampler) -> Sampler {
        if let Some(filter) = self.texture_scaling {
            sampler.min = filter;
            sampler.mag = filter.without_mipmaps();
            sampler.anisotropy = 1;
        }
        if self.anisotropic == Some(false) {
            sampler.anisotropy = 1;
        }
        let wrap_for = |wanted| self.texture_wrap.iter().find(|(known, _)| *known == wanted);
        if let Some(&(_, wrap)) = wrap_for(Some(name)).or(wrap_for(None)) {
            [sampler.wrap[0], sampler.wrap[1]] = wrap;
        }
        sampler
    }
}
