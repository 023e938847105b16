//! Ties a GL object's life to a Rust value's, although the context may not be current when that value drops.

use std::cell::Cell;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::rc::Rc;

/// A driver's object, by its kind and its name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GlObject {
    pub kind: ObjectKind,
    pub name: NonZeroU32,
}

macro_rules! object_kinds {
    ($($kind:ident),+) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum ObjectKind {
            $($kind),+
        }

        /// These types say which kind of object a [`Slot`] holds.
        pub(crate) mod kinds {
            $(#[derive(Debug)] pub(crate) enum $kind {})+
        }
    };
}

object_kinds!(Buffer, Framebuffer, Program, Renderbuffer, Texture);

/// One context's objects that wait to be deleted. The queue's address also identifies that context.
pub(crate) type DeleteQueue = Rc<RefCell<Vec<GlObject>>>;

/// The GL object behind a resource, once a context has made one.
#[derive(Debug)]
pub(crate) struct Slot<K> {
    object: RefCell<Option<(GlObject, DeleteQueue)>>,
    generation: Cell<u64>,
    kind: PhantomData<K>,
}

impl<K> Slot<K> {
    /// Returns the object's name, if the context of `queue` made it.
    pub fn name(&self, queue: &DeleteQueue) -> Option<NonZeroU32> {
        self.object.borrow().as_ref().filter(|(_, maker)| Rc::ptr_eq(maker, queue)).map(|(object, _)| object.name)
    }

    /// Counts the objects that it has held. GL gives the same name out again, so names cannot tell them apart.
    pub fn generation(&self) -> u64 {
        self.generation.get()
    }

    pub fn fill(&self, object: GlObject, queue: &DeleteQueue) {
        self.clear();
        self.generation.set(self.generation.get() + 1);
        *self.object.borrow_mut() = Some((object, queue.clone()));
    }

    pub fn clear(&self) {
        if let Some((object, queue)) = self.object.take() {
            queue.borrow_mut().push(object);
        }
    }
}

impl<K> Default for Slot<K> {
    fn default() -> Self {
        Self { object: RefCell::new(None), generation: Cell::new(0), kind: PhantomData }
    }
}

impl<K> Drop for Slot<K> {
    fn drop(&mut self) {
        self.clear();
    }
}
