//! Clears, and what is known of a target's depth and stencil because of them. A 2D game clears both in each frame
//! and writes to neither, and on a software rasteriser each clear costs as much as a draw.

use glow::HasContext;

use super::Device;
use crate::{Clear, Compare, State, StencilOp};

/// The value that a whole buffer holds, where that is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cleared {
    depth: Option<f32>,
    stencil: Option<u8>,
}

impl Device {
    /// Leaves out the buffers that hold their values already.
    pub(super) fn clear_changed(&self, clear: &Clear) {
        let (Some(state), known) = (self.bound.state, self.cleared()) else {
            self.forget_cleared();
            return self.clear(clear);
        };
        let depth = clear.depth.filter(|&depth| state.depth_write && known.depth != Some(depth));
        let stencil = clear.stencil.filter(|&stencil| known.stencil != Some(stencil));
        self.clear(&Clear { color: clear.color, depth, stencil });
        let stencil = stencil.map_or(known.stencil, |value| (state.stencil.write_mask == u8::MAX).then_some(value));
        self.set_cleared(Cleared { depth: depth.or(known.depth), stencil });
    }

    /// Forgets what a draw in the present state may change.
    #[inline]
    pub(super) fn note_draw(&self) {
        let (known, Some(state)) = (self.cleared(), &self.bound.state) else { return self.forget_cleared() };
        let keeps = |op| op == StencilOp::Keep;
        let keeps_stencil = || {
            [state.stencil.on_stencil_fail, state.stencil.on_depth_fail, state.stencil.on_pass].into_iter().all(keeps)
        };
        self.set_cleared(Cleared {
            depth: known.depth.filter(|_| !(state.depth_test && state.depth_write)),
            stencil: known.stencil.filter(|_| !state.stencil_test || keeps_stencil()),
        });
    }

    pub(super) fn forget_cleared(&self) {
        self.set_cleared(Cleared::default());
    }

    /// Whether a draw that covers the target at this depth would pass every test, and write only colour.
    pub(super) fn passes_everywhere(&self, depth: f32) -> bool {
        // Far more than a depth buffer's rounding.
        const MARGIN: f32 = 1e-3;
        let Some(State { depth_test, depth_write, depth_compare, stencil_test, culling, polygon_offset, .. }) =
            self.bound.state
        else {
            return false;
        };
        let is_nearer = matches!(depth_compare, Compare::Less | Compare::LessOrEqual)
            && self.cleared().depth.is_some_and(|held| depth + MARGIN < held.min(1.0));
        !(stencil_test || culling || polygon_offset) && (!depth_test || (is_nearer && !depth_write))
    }

    fn cleared(&self) -> Cleared {
        // Whoever owns an external framebuffer may draw to it at any time.
        let own = self.bound.target.as_ref().filter(|target| self.caches_state && target.external.is_none());
        own.map(|target| target.objects.cleared.get()).unwrap_or_default()
    }

    fn set_cleared(&self, cleared: Cleared) {
        self.bound.target.iter().for_each(|target| target.objects.cleared.set(cleared));
    }

    pub(super) fn clear(&self, clear: &Clear) {
        let mut buffers = 0;
        // SAFETY: the context is current.
        unsafe {
            if let Some([red, green, blue, alpha]) = clear.color {
                self.gl.clear_color(red, green, blue, alpha);
                buffers |= glow::COLOR_BUFFER_BIT;
            }
            if let Some(depth) = clear.depth {
                self.gl.clear_depth_f64(depth.into());
                buffers |= glow::DEPTH_BUFFER_BIT;
            }
            if let Some(stencil) = clear.stencil {
                self.gl.clear_stencil(stencil.into());
                buffers |= glow::STENCIL_BUFFER_BIT;
            }
            if buffers != 0 {
                self.gl.clear(buffers);
            }
        }
    }
}
