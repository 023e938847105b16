use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use crate::object::Slot;

/// Vertices (`f32`) or indices (`u32`). The GPU gets what changed, as it stands when commands are submitted.
#[derive(Debug, Default)]
pub struct Buffer<T> {
    items: RefCell<Vec<T>>,
    pub(crate) changed: Cell<Changed>,
    pub(crate) slot: Slot<glow::Buffer>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Changed {
    Nothing,
    Span(usize, usize),
    #[default]
    Everything,
}

impl<T> Buffer<T> {
    pub fn new(items: Vec<T>) -> Rc<Self> {
        Rc::new(Self { items: RefCell::new(items), changed: Cell::default(), slot: Slot::default() })
    }

    pub fn items(&self) -> Ref<'_, [T]> {
        Ref::map(self.items.borrow(), Vec::as_slice)
    }

    /// Changes any of the items, or their number.
    pub fn rewrite<R>(&self, edit: impl FnOnce(&mut Vec<T>) -> R) -> R {
        self.changed.set(Changed::Everything);
        edit(&mut self.items.borrow_mut())
    }

    /// Changes items in place. `edit` returns a range that covers all it touched.
    pub fn patch(&self, edit: impl FnOnce(&mut [T]) -> Range<usize>) {
        let touched = edit(&mut self.items.borrow_mut());
        if touched.is_empty() {
            return;
        }
        self.changed.set(match self.changed.get() {
            Changed::Nothing => Changed::Span(touched.start, touched.end),
            Changed::Span(start, end) => Changed::Span(start.min(touched.start), end.max(touched.end)),
            Changed::Everything => Changed::Everything,
        });
    }
}
