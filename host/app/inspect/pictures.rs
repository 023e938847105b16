//! The pictures and shaders of a page. Many steps share each, so it is stored once.

use base64::Engine;
use footlight_gpu::{Readback, Texels};
use hashbrown::HashMap;

use crate::picture::Picture;

#[derive(Default)]
pub(super) struct Pictures(HashMap<String, usize>);

impl Pictures {
    /// Returns the picture's number, and what was done to make it visible.
    pub fn add(&mut self, readback: &Readback) -> (usize, String) {
        let (texels, remark) = match &readback.texels {
            Texels::Depth(depths) => stretched(depths.iter().copied(), 1.0),
            Texels::Stencil(values) => stretched(values.iter().map(|&value| value.into()), 0.0),
            colors => (colors.clone(), format!("{}×{}", readback.size[0], readback.size[1])),
        };
        let png = Picture::new(Readback { size: readback.size, texels }).to_png(false);
        (
            self.add_html(format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(png))),
            remark,
        )
    }

    pub fn add_html(&mut self, html: String) -> usize {
        let next = self.0.len();
        *self.0.entry(html).or_insert(next)
    }

    pub fn script(self) -> String {
        let mut stored: Vec<_> = self.0.into_iter().collect();
        stored.sort_by_key(|&(_, number)| number);
        let list = serde_json::Value::from_iter(stored.into_iter().map(|(text, _)| text));
        format!("<script>const STORED = {};</script>", list.to_string().replace('<', "\\u003c"))
    }
}

/// Depths and stencil values lie close together, so their range is spread over the greys. `blank` is black.
fn stretched(values: impl Iterator<Item = f32> + Clone, blank: f32) -> (Texels, String) {
    let drawn = || values.clone().filter(|&value| value != blank);
    let Some((low, high)) = drawn().reduce(f32::min).zip(drawn().reduce(f32::max)) else {
        return (Texels::Depth(values.map(|_| 0.0).collect()), format!("all {blank}"));
    };
    let fraction = |value: f32| if high > low { (value - low) / (high - low) } else { 1.0 - blank };
    let grey = |value: f32| if value == blank { 0.0 } else { 0.25 + 0.75 * (fraction(value) - blank).abs() };
    (Texels::Depth(values.map(grey).collect()), format!("{low:.4} to {high:.4}").replace(".0000", ""))
}
