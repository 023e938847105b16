//! Turns the names in a [`Slot`] into `glow`'s typed handles, and back.

use std::num::NonZeroU32;

use glow::HasContext;

use crate::slot::{DeleteQueue, GlObject, ObjectKind, Slot, kinds};

pub(crate) trait Native {
    type Handle;

    fn handle(name: NonZeroU32) -> Self::Handle;

    fn object(handle: Self::Handle) -> GlObject;
}

macro_rules! natives {
    ($($kind:ident: $handle:ident, $delete:ident;)+) => {
        $(impl Native for kinds::$kind {
            type Handle = glow::$handle;

            fn handle(name: NonZeroU32) -> Self::Handle {
                glow::$handle(name)
            }

            fn object(handle: Self::Handle) -> GlObject {
                GlObject { kind: ObjectKind::$kind, name: handle.0 }
            }
        })+

        /// # Safety
        /// The context that made the object must be current.
        pub(crate) unsafe fn delete(gl: &glow::Context, object: GlObject) {
            match object.kind {
                // SAFETY: the caller promises it.
                $(ObjectKind::$kind => unsafe { gl.$delete(glow::$handle(object.name)) }),+
            }
        }
    };
}

natives! {
    Buffer: NativeBuffer, delete_buffer;
    Framebuffer: NativeFramebuffer, delete_framebuffer;
    Program: NativeProgram, delete_program;
    Renderbuffer: NativeRenderbuffer, delete_renderbuffer;
    Texture: NativeTexture, delete_texture;
}

impl<K: Native> Slot<K> {
    /// Returns the object, if the context of `queue` made it.
    pub fn get(&self, queue: &DeleteQueue) -> Option<K::Handle> {
        self.name(queue).map(K::handle)
    }

    pub fn set(&self, handle: K::Handle, queue: &DeleteQueue) {
        self.fill(K::object(handle), queue);
    }
}
