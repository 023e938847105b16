//! A context on Windows. WGL needs a window, so each context has one that is never shown.

use std::error::Error;
use std::ffi::{CStr, c_void};
use std::num::{NonZeroIsize, NonZeroU32};
use std::sync::{Mutex, PoisonError};

use glutin::api::wgl::context::PossiblyCurrentContext;
use glutin::api::wgl::display::Display;
use glutin::api::wgl::surface::Surface;
use glutin::config::ConfigTemplateBuilder;
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{SurfaceAttributesBuilder, WindowSurface};
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CS_OWNDC, CreateWindowExW, DefWindowProcW, DestroyWindow, RegisterClassW, WNDCLASSW, WS_POPUP,
};
use winit::raw_window_handle::{RawWindowHandle, Win32WindowHandle, WindowsDisplayHandle};

use crate::error::GpuError;

/// The fields drop in this order, the window last.
pub(crate) struct HeadlessContext {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    _window: HiddenWindow,
}

impl HeadlessContext {
    pub fn new() -> Result<Self, GpuError> {
        // Drivers are known to race while two threads choose their pixel formats.
        static OPENING: Mutex<()> = Mutex::new(());
        let _turn = OPENING.lock().unwrap_or_else(PoisonError::into_inner);
        Self::open().map_err(|error| GpuError::NoDriver(error.to_string()))
    }

    fn open() -> Result<Self, Box<dyn Error>> {
        let window = HiddenWindow::new()?;
        let handle = RawWindowHandle::Win32(window.0);
        let template = ConfigTemplateBuilder::new().compatible_with_native_window(handle).build();
        let one_pixel =
            SurfaceAttributesBuilder::<WindowSurface>::new().build(handle, NonZeroU32::MIN, NonZeroU32::MIN);
        // SAFETY: the window outlives the context and the surface, which are stored ahead of it.
        unsafe {
            let display = Display::new(WindowsDisplayHandle::new().into(), Some(handle))?;
            let config = display.find_configs(template)?.next().ok_or("WGL lists no pixel format")?;
            let surface = display.create_window_surface(&config, &one_pixel)?;
            let context = display.create_context(&config, &super::core_profile().build(Some(handle)))?;
            Ok(Self { context: context.make_current(&surface)?, surface, _window: window })
        }
    }

    pub fn make_current(&self) -> Result<(), GpuError> {
        if self.context.is_current() {
            return Ok(());
        }
        self.context.make_current(&self.surface).map_err(|error| GpuError::Context(error.to_string()))
    }

    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        self.context.display().get_proc_address(name)
    }
}

struct HiddenWindow(Win32WindowHandle);

impl HiddenWindow {
    fn new() -> std::io::Result<Self> {
        let name = windows_sys::w!("footlight");
        // SAFETY: a class of zeros is valid, and its name is static. Registering it again fails, which does no harm.
        let (instance, window) = unsafe {
            let instance = GetModuleHandleW(std::ptr::null());
            RegisterClassW(&WNDCLASSW {
                style: CS_OWNDC,
                lpfnWndProc: Some(DefWindowProcW),
                hInstance: instance,
                lpszClassName: name,
                ..std::mem::zeroed()
            });
            (instance, CreateWindowExW(0, name, name, WS_POPUP, 0, 0, 1, 1, 0, 0, instance, std::ptr::null()))
        };
        let mut handle = Win32WindowHandle::new(NonZeroIsize::new(window).ok_or_else(std::io::Error::last_os_error)?);
        handle.hinstance = NonZeroIsize::new(instance);
        Ok(Self(handle))
    }
}

impl Drop for HiddenWindow {
    fn drop(&mut self) {
        // SAFETY: the window is ours, and a context stays on the thread that made it.
        unsafe { DestroyWindow(self.0.hwnd.get()) };
    }
}
