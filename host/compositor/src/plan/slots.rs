//! Vertices that stay where they are, however their models are ordered.

use std::rc::Rc;

use footlight_gpu::Buffer;
use hashbrown::HashMap;

use crate::model::FlatQuad;

/// A buffer with fewer spare floats than this is not worth packing.
const MIN_WASTE: usize = 1 << 16;

/// The room that one model's vertices take, in floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SlotSize {
    pub stride: u32,
    pub floats: u32,
}

impl SlotSize {
    pub const QUAD: Self = Self { stride: FlatQuad::STRIDE as u32, floats: FlatQuad::FLOATS as u32 };
}

#[derive(Debug, Default)]
pub(super) struct Slots {
    pub floats: Rc<Buffer<f32>>,
    /// No slot reaches past this float.
    end: usize,
    /// The first vertex of each slot that is free.
    free: HashMap<SlotSize, Vec<u32>>,
    free_floats: usize,
    /// A buffer that grows is sent whole, so one that has been drawn grows with room to spare.
    pub is_drawn: bool,
}

impl Slots {
    /// Returns a slot's first vertex, counted from the start of the buffer by its own stride.
    pub fn take(&mut self, size: SlotSize) -> u32 {
        if self.free_floats > 0
            && let Some(first_vertex) = self.free.get_mut(&size).and_then(Vec::pop)
        {
            self.free_floats -= size.floats as usize;
            return first_vertex;
        }
        let first_vertex = self.end.div_ceil(size.stride as usize);
        self.end = first_vertex * size.stride as usize + size.floats as usize;
        if self.end > self.floats.items().len() {
            let spare = if self.is_drawn { self.end / 16 } else { 0 };
            self.floats.rewrite(|floats| floats.resize(self.end + spare, 0.0));
        }
        first_vertex as u32
    }

    pub fn give_back(&mut self, size: SlotSize, first_vertex: u32) {
        if size.floats > 0 {
            self.free.entry(size).or_default().push(first_vertex);
            self.free_floats += size.floats as usize;
        }
    }

    /// Whether most of the buffer is free, in slots that nothing has fitted.
    pub fn is_fragmented(&self) -> bool {
        self.free_floats > MIN_WASTE.max(self.end / 4 * 3)
    }

    pub fn clear(&mut self) {
        self.floats.rewrite(Vec::clear);
        self.free.clear();
        (self.end, self.free_floats, self.is_drawn) = (0, 0, false);
    }
}
