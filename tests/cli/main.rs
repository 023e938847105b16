//! The command line, run as a user runs it.

mod bake;
mod check;
mod devices;
mod export;
mod file_forms;
mod init;
mod inspect;
mod limits;
mod memory;
mod movies;
mod new;
mod outside;
mod render;
mod sandbox;
mod shell;
mod test_runner;
mod whole_files;
