//! Looking inside the last frame, by drawing it again: why an object is not seen, what touched a pixel, and the page.

mod geometry;
mod history;
mod lab;
mod page;
mod why;

pub use history::Touch;
pub use page::{EarlierFrame, Inspection, inspect};
pub use why::{Cause, Why};
