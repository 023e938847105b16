use std::rc::Rc;

use crate::rect::Rect;
use crate::slot::{Slot, kinds};
use crate::target::Target;

/// A part of a colour buffer on its way to the CPU, through a buffer that the driver fills in its own time.
#[derive(Debug)]
pub struct Download {
    pub(crate) target: Rc<Target>,
    pub(crate) color: u8,
    pub rect: Rect,
    pub(crate) slot: Slot<kinds::Buffer>,
}

impl Download {
    pub fn new(target: Rc<Target>, color: u8, rect: Rect) -> Rc<Self> {
        Rc::new(Self { target, color, rect, slot: Slot::default() })
    }

    /// Each pixel is four floats.
    pub(crate) fn float_count(&self) -> usize {
        self.rect.width as usize * self.rect.height as usize * 4
    }
}
