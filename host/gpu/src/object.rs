//! Ties a GL object's life to a Rust value's, although the context may not be current when that value drops.

use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Object {
    Buffer(glow::Buffer),
    Framebuffer(glow::Framebuffer),
    Program(glow::Program),
    Renderbuffer(glow::Renderbuffer),
    Texture(glow::Texture),
}

macro_rules! into_object {
    ($($kind:ident: $native:ident),*) => {$(
        impl From<glow::$native> for Object {
            fn from(name: glow::$native) -> Self {
                Self::$kind(name)
            }
        }
    )*};
}
into_object!(
    Buffer: NativeBuffer,
    Framebuffer: NativeFramebuffer,
    Program: NativeProgram,
    Renderbuffer: NativeRenderbuffer,
    Texture: NativeTexture
);

/// One context's objects that wait to be deleted. Its address also identifies that context.
pub(crate) type Graveyard = Rc<RefCell<Vec<Object>>>;

/// The GL object behind a resource, once a context has made one.
#[derive(Debug)]
pub(crate) struct Slot<T: Copy + Into<Object>>(RefCell<Option<(T, Graveyard)>>);

impl<T: Copy + Into<Object>> Slot<T> {
    /// The object, if the context of `graveyard` made it.
    pub fn get(&self, graveyard: &Graveyard) -> Option<T> {
        self.0.borrow().as_ref().filter(|(_, maker)| Rc::ptr_eq(maker, graveyard)).map(|(name, _)| *name)
    }

    pub fn set(&self, name: T, graveyard: &Graveyard) {
        self.clear();
        *self.0.borrow_mut() = Some((name, graveyard.clone()));
    }

    pub fn clear(&self) {
        if let Some((name, graveyard)) = self.0.take() {
            graveyard.borrow_mut().push(name.into());
        }
    }
}

impl<T: Copy + Into<Object>> Default for Slot<T> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<T: Copy + Into<Object>> Drop for Slot<T> {
    fn drop(&mut self) {
        self.clear();
    }
}
