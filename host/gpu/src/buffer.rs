use std::cell::{Cell, Ref, RefCell, RefMut};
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

    /// Lends the items to be changed in place.
    #[inline]
    pub fn patcher(&self) -> Patcher<'_, T> {
        Patcher {
            buffer: self,
            is_all_unsent: self.is_all_unsent.get(),
            items: RefMut::map(self.items.borrow_mut(), Vec::as_mut_slice),
            run: 0..0,
        }
    }
}

/// Notes which items are changed, so that only those are sent.
pub struct Patcher<'a, T> {
    buffer: &'a Buffer<T>,
    items: RefMut<'a, [T]>,
    /// Once all is to be sent, no change needs a note.
    is_all_unsent: bool,
    /// The latest changes lie in this range, which the buffer has yet to hear of.
    run: Range<usize>,
}

impl<T> Patcher<'_, T> {
    #[inline(always)]
    pub fn range(&mut self, range: Range<usize>) -> &mut [T] {
        if !self.is_all_unsent {
            self.note(range.clone());
        }
        &mut self.items[range]
    }

    #[inline(never)]
    fn note(&mut self, range: Range<usize>) {
        let run = &self.run;
        if !run.is_empty() && range.start <= run.end + CALL_COST && run.start <= range.end + CALL_COST {
            self.run = run.start.min(range.start)..run.end.max(range.end);
        } else {
            self.end_run();
            self.run = range;
        }
    }

    fn end_run(&mut self) {
        let mut unsent = self.buffer.unsent.borrow_mut();
        if unsent.len() * CALL_COST > self.items.len() / 2 {
            self.is_all_unsent = true;
            self.buffer.is_all_unsent.set(true);
        } else if !self.run.is_empty() {
            unsent.push(self.run.clone());
        }
    }
}

impl<T> Drop for Patcher<'_, T> {
    fn drop(&mut self) {
        if !self.is_all_unsent {
            self.end_run();
        }
    }
}
