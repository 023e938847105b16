//! Moving sprites and moving transforms. Each floor fills one buffer, and makes one draw call.

use footlight::Host;
use glow::HasContext;

use crate::gl::{Bare, quad_indices};
use crate::measure::{Contest, project};

const VERTEX: &str = "#version 330
    in vec2 position, texcoord;
    out vec2 uv;
    void main() { uv = texcoord; gl_Position = vec4(position / vec2(640, -360) + vec2(-1, 1), 0, 1); }";
const FRAGMENT: &str = "#version 330
    in vec2 uv;
    uniform sampler2D dot;
    out vec4 color;
    void main() { color = texture(dot, uv); }";

pub fn sprites(count: u32) -> Contest {
    let host = Host::new(&project("sprites").config("bench.count", count.to_string())).unwrap();
    contest(host, count, [0.0; 3], |dot, frame| {
        [((dot * 7919 + frame) % 1263) as f32 + 0.3, 703.7 - (dot * 104_729 % 701) as f32]
    })
}

pub fn tree() -> Contest {
    let background = [0x30, 0x48, 0x60_u8].map(|byte| f32::from(byte) / 255.0);
    contest(Host::new(&project("tree")).unwrap(), 1000, background, |dot, frame| {
        let [x, y] = [dot * 7919 % 1263, dot * 104_729 % 701].map(|at| at as f32);
        let share = (frame as f32 / 60.0 / (3 + dot % 7) as f32).fract();
        [x + (1264.0 - 2.0 * x) * share, y + (704.0 - 2.0 * y) * share]
    })
}

/// `place` gives a dot's top left corner in a frame.
fn contest(
    host: Host,
    count: u32,
    [red, green, blue]: [f32; 3],
    place: impl Fn(u64, u64) -> [f32; 2] + 'static,
) -> Contest {
    let bare = Bare::new();
    let mut dot = image::open("benches/projects/sprites/dot.png").unwrap().into_rgba8();
    footlight_formats::picture::premultiply(&mut dot);
    bare.texture([16, 16], [glow::RGBA8, glow::RGBA, glow::UNSIGNED_BYTE], glow::LINEAR, Some(&dot));
    bare.program(VERTEX, FRAGMENT, &["position", "texcoord"]);
    bare.mesh(&[2, 2], &[], &quad_indices(count));
    bare.bind(bare.screen());
    // SAFETY: see `gl.rs`.
    unsafe {
        bare.gl.enable(glow::BLEND);
        bare.gl.blend_func(glow::ONE, glow::ONE_MINUS_SRC_ALPHA);
        bare.gl.clear_color(red, green, blue, 1.0);
    }
    let mut quads = vec![[[0.0; 4]; 4]; count as usize];
    let floor = move |bare: &Bare, frame: u32| {
        for (dot, quad) in (1..).zip(&mut quads) {
            let [x, y] = place(dot, frame.into());
            *quad = [[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0]].map(|[u, v]| [x + 16.0 * u, y + 16.0 * v, u, v]);
        }
        // SAFETY: see `gl.rs`.
        unsafe {
            bare.gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT | glow::STENCIL_BUFFER_BIT);
            bare.gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, bytemuck::cast_slice(&quads), glow::DYNAMIC_DRAW);
        }
        bare.draw(6 * quads.len());
    };
    Contest { host, bare, floor: Box::new(floor) }
}
