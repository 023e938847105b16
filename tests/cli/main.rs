//! The command line, run as a user runs it.

mod render;
mod sandbox;
mod test_runner;
