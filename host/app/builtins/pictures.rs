//! The built-in pictures. The logos are plain stand-ins of the size of Defold's.

use glam::Vec2;
use image::{Rgba, RgbaImage};

use crate::picture::encode_png;

const BLUE: [f32; 3] = [0.1, 0.45, 0.9];

pub fn generate(path: &str) -> Option<Vec<u8>> {
    let image = match path {
        "builtins/graphics/particle_blob.png" => paint(32, |point| {
            let nearness = (1.0 - point.length()).max(0.0);
            [1.0, 1.0, 1.0, nearness * nearness * (3.0 - 2.0 * nearness)]
        }),
        "builtins/assets/images/logo/logo_256.png" => badge(256, [0.93, 0.94, 0.96]),
        "builtins/assets/images/logo/logo_blue_256.png" => badge(256, BLUE),
        "builtins/assets/images/logo/logo_blue_512.png" => badge(512, BLUE),
        "builtins/assets/images/logo/logo_blue_1024.png" => badge(1024, BLUE),

        "footlight/materials/white.png" => paint(1, |_| [1.0; 4]),
        _ => return None,
    };
    Some(encode_png(&image.into()))
}

/// A diamond in four shades, so that a turn or a flip shows.
fn badge(size: u32, color: [f32; 3]) -> RgbaImage {
    paint(size, |point| {
        let shade = 1.0 - 0.12 * f32::from(point.x > 0.0) - 0.24 * f32::from(point.y > 0.0);
        let [red, green, blue] = color.map(|channel| channel * shade);
        [red, green, blue, (0.95 - point.abs().element_sum()) * size as f32 / 2.0]
    })
}

/// `color` gets points from -1 to 1, with y down.
fn paint(size: u32, color: impl Fn(Vec2) -> [f32; 4]) -> RgbaImage {
    RgbaImage::from_fn(size, size, |x, y| {
        let point = (Vec2::new(x as f32, y as f32) + 0.5) / size as f32 * 2.0 - 1.0;
        Rgba(color(point).map(|channel| (channel * 255.0).round() as u8))
    })
}
