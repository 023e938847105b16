//! What the shortcuts may assume of a [`State`].
//!
//! A shortcut that overlooks a piece of state draws wrong pixels in silence. So every question about state is answered
//! here, and [`State::facts`] takes the struct apart with no `..`: a new field does not compile until it is placed.

use crate::state::{Blend, BlendFactor, Compare, State, Stencil, StencilOp};

/// Says which of the depth and stencil buffers an operation reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reach {
    pub depth: bool,
    pub stencil: bool,
}

/// A state, reduced to what the shortcuts depend on.
struct Facts {
    /// The blend function is `None` while blending is off.
    blend: Option<Blend>,
    /// The depth function is `None` while the depth test is off.
    depth_test: Option<Compare>,
    /// Whether anything but the depth test can reject a fragment or move its depth.
    has_other_test: bool,
    clear_reach: Reach,
    draw_reach: Reach,
}

impl State {
    #[inline]
    fn facts(&self) -> Facts {
        let Self {
            blending,
            blend,
            // The colour mask holds for a clear just as for a draw.
            color_mask: _,
            depth_test,
            depth_compare,
            depth_write,
            stencil_test,
            stencil:
                Stencil { compare: _, reference: _, read_mask: _, write_mask, on_stencil_fail, on_depth_fail, on_pass },
            culling,
            cull_face: _,
            front_face: _,
            polygon_offset,
            offset_factor: _,
            offset_units: _,
        } = *self;
        let keeps_stencil = [on_stencil_fail, on_depth_fail, on_pass] == [StencilOp::Keep; 3];
        Facts {
            blend: blending.then_some(blend),
            depth_test: depth_test.then_some(depth_compare),
            has_other_test: stencil_test || culling || polygon_offset,
            clear_reach: Reach { depth: depth_write, stencil: write_mask == u8::MAX },
            draw_reach: Reach { depth: depth_test && depth_write, stencil: stencil_test && !keeps_stencil },
        }
    }

    /// Returns the buffers of which a clear sets every bit.
    pub(crate) fn clear_reach(&self) -> Reach {
        self.facts().clear_reach
    }

    /// Returns the buffers that a draw may change.
    #[inline]
    pub(crate) fn draw_reach(&self) -> Reach {
        self.facts().draw_reach
    }

    /// Whether a fragment of this alpha takes the place of the colour behind it.
    pub fn replaces_color(&self, alpha: f32) -> bool {
        let over = Blend::new(BlendFactor::One, BlendFactor::OneMinusSrcAlpha);
        self.facts().blend.is_none_or(|blend| alpha == 1.0 && blend == over)
    }

    /// Whether no fragment can be rejected, or be mixed with what is behind it.
    pub(crate) fn replaces_every_fragment(&self) -> bool {
        let facts = self.facts();
        facts.blend.is_none() && facts.depth_test.is_none() && !facts.has_other_test
    }

    /// Whether every fragment at `depth` passes and writes only colour. `held` is the whole depth buffer's value.
    pub(crate) fn passes_everywhere(&self, depth: f32, held: Option<f32>) -> bool {
        // The margin is far more than a depth buffer's rounding.
        const MARGIN: f32 = 1e-3;
        let facts = self.facts();
        let passes_depth = match facts.depth_test {
            None => true,
            Some(Compare::Less | Compare::LessOrEqual) => held.is_some_and(|held| depth + MARGIN < held.min(1.0)),
            Some(_) => false,
        };
        passes_depth && !facts.has_other_test && !facts.draw_reach.depth
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draw_reaches_a_buffer_only_while_its_test_is_on() {
        let replacing = Stencil { on_depth_fail: StencilOp::Replace, ..Stencil::default() };
        let state = State { stencil: replacing, ..State::default() };
        assert_eq!(state.draw_reach(), Reach { depth: false, stencil: false });
        let tested = State { depth_test: true, stencil_test: true, ..state };
        assert_eq!(tested.draw_reach(), Reach { depth: true, stencil: true });
        let read_only = State { depth_write: false, stencil: Stencil::default(), ..tested };
        assert_eq!(read_only.draw_reach(), Reach { depth: false, stencil: false });
    }

    #[test]
    fn a_clear_follows_the_write_masks_with_the_tests_off() {
        assert_eq!(State::default().clear_reach(), Reach { depth: true, stencil: true });
        let masked = State {
            depth_write: false,
            stencil: Stencil { write_mask: 0x7f, ..Stencil::default() },
            ..State::default()
        };
        assert_eq!(masked.clear_reach(), Reach { depth: false, stencil: false });
    }

    #[test]
    fn a_cover_passes_only_in_front_of_a_known_depth() {
        let state = State { depth_test: true, depth_write: false, ..State::default() };
        assert!(state.passes_everywhere(0.5, Some(1.0)));
        assert!(!state.passes_everywhere(0.5, Some(0.5)));
        assert!(!state.passes_everywhere(0.5, None));
        assert!(!State { depth_write: true, ..state }.passes_everywhere(0.5, Some(1.0)));
        assert!(!State { depth_compare: Compare::Greater, ..state }.passes_everywhere(0.5, Some(1.0)));
        assert!(!State { culling: true, ..State::default() }.passes_everywhere(0.5, None));
    }

    #[test]
    fn only_an_opaque_fragment_replaces_the_colour_under_premultiplied_blending() {
        let over = State {
            blending: true,
            blend: Blend::new(BlendFactor::One, BlendFactor::OneMinusSrcAlpha),
            ..State::default()
        };
        assert!(State::default().replaces_color(0.5));
        assert!(over.replaces_color(1.0));
        assert!(!over.replaces_color(0.5));
        assert!(!State { blend: Blend::new(BlendFactor::One, BlendFactor::One), ..over }.replaces_color(1.0));
    }
}
