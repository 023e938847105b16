//! Sends GL the parts of a [`State`] that differ from the last one.

use glow::HasContext;

use super::Device;
use crate::state::{Blend, State};

impl Device {
    pub(super) fn apply_state(&mut self, new: &State) {
        let old = self.bound.state.replace(*new);
        if old.as_ref() == Some(new) {
            return;
        }
        macro_rules! differs {
            ($($($field:ident).+),+) => { old.is_none_or(|old| $(old.$($field).+ != new.$($field).+)||+) };
        }
        // The pattern has no `..`, so a new piece of state does not compile until it is sent here.
        let State {
            blending,
            blend: Blend { color, alpha },
            color_mask,
            depth_test,
            depth_compare,
            depth_write,
            stencil_test,
            stencil,
            culling,
            cull_face,
            front_face,
            polygon_offset,
            offset_factor,
            offset_units,
        } = *new;
        let switches = [
            (glow::BLEND, blending, differs!(blending)),
            (glow::DEPTH_TEST, depth_test, differs!(depth_test)),
            (glow::STENCIL_TEST, stencil_test, differs!(stencil_test)),
            (glow::CULL_FACE, culling, differs!(culling)),
            (glow::POLYGON_OFFSET_FILL, polygon_offset, differs!(polygon_offset)),
        ];
        for (switch, on, differs) in switches {
            if differs {
                self.set_switch(switch, on);
            }
        }
        let gl = &self.gl;
        // SAFETY: the context is current.
        unsafe {
            if differs!(blend.color.equation, blend.alpha.equation) {
                gl.blend_equation_separate(color.equation as u32, alpha.equation as u32);
            }
            if differs!(blend.color.source, blend.color.destination, blend.alpha.source, blend.alpha.destination) {
                let [a, b, c, d] = [color.source, color.destination, alpha.source, alpha.destination].map(|f| f as u32);
                gl.blend_func_separate(a, b, c, d);
            }
            if differs!(color_mask) {
                let [red, green, blue, alpha] = color_mask;
                gl.color_mask(red, green, blue, alpha);
            }
            if differs!(depth_compare) {
                gl.depth_func(depth_compare as u32);
            }
            if differs!(depth_write) {
                gl.depth_mask(depth_write);
            }
            if differs!(stencil.compare, stencil.reference, stencil.read_mask) {
                gl.stencil_func(stencil.compare as u32, stencil.reference.into(), stencil.read_mask.into());
            }
            if differs!(stencil.write_mask) {
                gl.stencil_mask(stencil.write_mask.into());
            }
            if differs!(stencil.on_stencil_fail, stencil.on_depth_fail, stencil.on_pass) {
                gl.stencil_op(stencil.on_stencil_fail as u32, stencil.on_depth_fail as u32, stencil.on_pass as u32);
            }
            if differs!(cull_face) {
                gl.cull_face(cull_face as u32);
            }
            if differs!(front_face) {
                gl.front_face(front_face as u32);
            }
            if differs!(offset_factor, offset_units) {
                gl.polygon_offset(offset_factor, offset_units);
            }
        }
    }

    pub(super) fn set_switch(&self, switch: u32, on: bool) {
        // SAFETY: the context is current.
        unsafe { if on { self.gl.enable(switch) } else { self.gl.disable(switch) } }
    }
}
