use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use crate::slot::{Slot, kinds};

/// Vertices (`f32`) or indices (`u32`). The GPU gets what changed, as it stands when commands are submitted.
#[derive(Debug, Default)]
pub struct Buffer<T> {
    items: RefCell<Vec<T>>,
    /// The ranges that the GPU has yet to get.
    pub(crate) unsent: RefCell<Vec<Range<usize>>>,
    pub(crate) is_all_unsent: Cell<bool>,
    pub(crate) slot: Slot<kinds::Buffer>,
}

/// Each range costs a GL call. That is worth about this many items, so ranges that lie closer are sent as one.
const CALL_COST: usize = 256;

impl<T> Buffer<T> {
    pub fn new(items: Vec<T>) -> Rc<Self> {
        Rc::new(Self {
            items: RefCell::new(items),
            unsent: RefCell::default(),
            is_all_unsent: Cell::new(true),
            slot: Slot::default(),
        })
    }

    #[inline]
    pub fn items(&self) -> Ref<'_, [T]> {
        Ref::map(self.items.borrow(), Vec::as_slice)
    }

    /// Changes any of the items, or their number.
    pub fn rewrite<R>(&self, edit: impl FnOnce(&mut Vec<T>) -> R) -> R {
        self.is_all_unsent.set(true);
        edit(&mut self.items.borrow_mut())
    }

    /// Changes items in place. `edit` returns a range that covers all it touched.
    #[inline(always)]
    pub fn patch(&self, edit: impl FnOnce(&mut [T]) -> Range<usize>) {
        let mut items = self.items.borrow_mut();
        let mut unsent = self.unsent.borrow_mut();
        let touched = edit(&mut items);
        let count = unsent.len();
        match unsent.last_mut() {
            _ if self.is_all_unsent.get() => {}
            Some(last) if touched.start <= last.end + CALL_COST && last.start <= touched.end + CALL_COST => {
                *last = last.start.min(touched.start)..last.end.max(touched.end);
            }
            _ if count * CALL_COST > items.len() / 2 => self.is_all_unsent.set(true),
            _ => unsent.push(touched),
        }
    }
}
