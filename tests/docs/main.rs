//! The manual says what is so.

mod diagnostics;
mod examples;
mod reference;
#[allow(dead_code)]
#[path = "../cli/sandbox.rs"]
mod sandbox;
