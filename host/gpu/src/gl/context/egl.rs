//! A surfaceless context on an EGL device, which needs no display server.

use std::ffi::{CStr, c_void};
use std::sync::OnceLock;

use glutin::api::egl::config::Config;
use glutin::api::egl::context::PossiblyCurrentContext;
use glutin::api::egl::device::Device;
use glutin::api::egl::display::Display;
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;

use crate::error::GpuError;

pub(crate) struct HeadlessContext(PossiblyCurrentContext);

impl HeadlessContext {
    pub fn new() -> Result<Self, GpuError> {
        // Dropping a display ends every context on it, those of other threads too, so one lives for good.
        static CONFIG: OnceLock<Result<Config, String>> = OnceLock::new();
        let mut first = None;
        let config = CONFIG.get_or_init(|| {
            let (config, context) = on_first_working_device()?;
            first = Some(context);
            Ok(config)
        });
        let config = config.as_ref().map_err(|why| GpuError::NoDriver(why.clone()))?;
        first.map_or_else(|| create_context(config).map(Self), Ok).map_err(|why| GpuError::NoDriver(why.to_string()))
    }

    pub fn make_current(&self) -> Result<(), GpuError> {
        if self.0.is_current() {
            return Ok(());
        }
        self.0.make_current_surfaceless().map_err(|error| GpuError::Context(error.to_string()))
    }

    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        self.0.display().get_proc_address(name)
    }
}

impl Drop for HeadlessContext {
    fn drop(&mut self) {
        // EGL frees a context only once no thread has it current.
        if self.0.is_current() {
            let _ = self.0.make_not_current_in_place();
        }
    }
}

fn on_first_working_device() -> Result<(Config, HeadlessContext), String> {
    let mut refusal = "EGL lists no device".to_owned();
    let devices = Device::query_devices().map_err(|error| format!("EGL is missing or too old: {error}"))?;
    let mut devices: Vec<_> = devices.collect();
    // Mesa ignores its own variable once a device is named.
    if std::env::var("LIBGL_ALWAYS_SOFTWARE").is_ok_and(|value| ["1", "true"].contains(&value.as_str())) {
        devices.sort_by_key(|device| !device.extensions().contains("EGL_MESA_device_software"));
    }
    for device in devices {
        // A device may list a config and still lack OpenGL 3.3.
        match config_of(&device).and_then(|config| Ok((create_context(&config)?, config))) {
            Ok((context, config)) => return Ok((config, HeadlessContext(context))),
            Err(error) => refusal = error.to_string(),
        }
    }
    Err(refusal)
}

fn config_of(device: &Device) -> glutin::error::Result<Config> {
    // SAFETY: no raw display handle is passed, so none can dangle.
    let display = unsafe { Display::with_device(device, None)? };
    let template = ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
    // SAFETY: the template names no native window.
    let config = unsafe { display.find_configs(template.build())? }.next();
    config.ok_or_else(|| glutin::error::ErrorKind::BadConfig.into())
}

fn create_context(config: &Config) -> glutin::error::Result<PossiblyCurrentContext> {
    // SAFETY: the attributes name no native window.
    unsafe { config.display().create_context(config, &super::core_profile().build(None))? }.make_current_surfaceless()
}
