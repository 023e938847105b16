//! What needs a display or a browser. Each test starts an X server or a Chromium of its own.
#![cfg(target_os = "linux")]

mod browser;
mod display;
#[allow(dead_code)]
#[path = "../cli/sandbox.rs"]
mod sandbox;
mod webgl;
mod window;
