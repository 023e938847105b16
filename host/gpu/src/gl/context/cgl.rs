//! A context on macOS with no drawable. It goes round glutin, whose contexts wait for the main thread.

use std::ffi::{CStr, c_int, c_void};
use std::ptr::null_mut;

use crate::error::GpuError;

/// The system answers this profile with its newest core version, which is 4.1.
const CORE_PROFILE: c_int = 0x3200;

pub(crate) struct HeadlessContext(cgl::CGLContextObj);

impl HeadlessContext {
    pub fn new() -> Result<Self, GpuError> {
        // A Mac with no display has only offline renderers.
        let attributes = [cgl::kCGLPFAOpenGLProfile, CORE_PROFILE, cgl::kCGLPFAAllowOfflineRenderers, 0];
        let (mut format, mut count, mut context) = (null_mut(), 0, null_mut());
        // SAFETY: the attributes end with 0, and the format is released once the context has it.
        let created = unsafe {
            check(cgl::CGLChoosePixelFormat(attributes.as_ptr(), &mut format, &mut count))
                .map_err(GpuError::NoDriver)?;
            if format.is_null() {
                return Err(GpuError::NoDriver("no renderer has a core profile".to_owned()));
            }
            let created = cgl::CGLCreateContext(format, null_mut(), &mut context);
            cgl::CGLReleasePixelFormat(format);
            created
        };
        check(created).map_err(GpuError::NoDriver)?;
        let context = Self(context);
        context.make_current().map(|()| context)
    }

    pub fn make_current(&self) -> Result<(), GpuError> {
        // SAFETY: the context lives as long as `self`.
        check(unsafe { cgl::CGLSetCurrentContext(self.0) }).map_err(GpuError::Context)
    }

    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        // SAFETY: the name ends with 0. The cgl crate links OpenGL, so its functions are in this process.
        unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) }
    }
}

impl Drop for HeadlessContext {
    fn drop(&mut self) {
        // SAFETY: nothing uses the context again. If it is current, this also leaves the thread with none.
        unsafe { cgl::CGLDestroyContext(self.0) };
    }
}

fn check(code: cgl::CGLError) -> Result<(), String> {
    // SAFETY: CGL has a static string for every code.
    let describe = || unsafe { CStr::from_ptr(cgl::CGLErrorString(code)) }.to_string_lossy().into_owned();
    if code == cgl::kCGLNoError { Ok(()) } else { Err(describe()) }
}
