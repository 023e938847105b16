//! Clears, and what is known of a target's depth and stencil because of them. A 2D game clears both in each frame
//! and writes to neither, and on a software rasteriser each clear costs as much as a draw.

use glow::HasContext;

use super::Device;
use crate::command::Clear;
use crate::state::State;
use crate::target::Cleared;

impl Device {
    /// Clears the buffers that do not hold their values already.
    pub(super) fn clear_changed(&self, clear: &Clear) {
        let Some(state) = self.bound.state.filter(|_| self.scissor.is_none()) else {
            self.forget_cleared();
            return self.clear(clear);
        };
        let known = self.cleared();
        let reach = state.clear_reach();
        let depth = clear.depth.filter(|&depth| reach.depth && known.depth != Some(depth));
        let stencil = clear.stencil.filter(|&stencil| known.stencil != Some(stencil));
        self.clear(&Clear { color: clear.color, depth, stencil });
        let stencil = stencil.map_or(known.stencil, |value| reach.stencil.then_some(value));
        self.set_cleared(Cleared { depth: depth.or(known.depth), stencil });
    }

    /// Forgets what a draw in the present state may change.
    #[inline]
    pub(super) fn note_draw(&self) {
        let Some(state) = &self.bound.state else { return self.forget_cleared() };
        let known = self.cleared();
        let reach = state.draw_reach();
        self.set_cleared(Cleared {
            depth: known.depth.filter(|_| !reach.depth),
            stencil: known.stencil.filter(|_| !reach.stencil),
        });
    }

    pub(super) fn forget_cleared(&self) {
        self.set_cleared(Cleared::default());
    }

    /// Whether a draw that covers the target at this depth would pass every test, and write only colour.
    pub(super) fn passes_everywhere(&self, depth: f32) -> bool {
        self.bound.state.is_some_and(|state| state.passes_everywhere(depth, self.cleared().depth))
    }

    pub(super) fn skip_passing_depth_test(&mut self, farthest: f32) {
        if let Some(state) = self.bound.state.filter(|_| self.passes_everywhere(farthest)) {
            self.apply_state(&State { depth_test: false, ..state });
        }
    }

    fn cleared(&self) -> Cleared {
        // Whoever owns an external framebuffer may draw to it at any time.
        let own = self
            .bound
            .target
            .as_ref()
            .filter(|target| self.caches_state && target.external.is_none() && !target.shares_depth());
        own.map(|target| target.objects.cleared.get()).unwrap_or_default()
    }

    fn set_cleared(&self, cleared: Cleared) {
        if let Some(target) = &self.bound.target {
            target.objects.cleared.set(cleared);
        }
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
