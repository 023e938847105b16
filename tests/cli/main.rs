//! The command line, run as a user runs it.

mod bake;
mod new;
mod render;
mod sandbox;
mod test_runner;
