//! A scene and five levels of bloom. The floor has the GLSL that footlight generated.

use footlight::Host;
use footlight::glam::Mat4;
use glow::HasContext;

use crate::gl::{Bare, SIZE, Target, quad_indices};
use crate::measure::{Contest, project};

const LEVELS: usize = 5;

#[derive(Clone, Copy)]
struct Shader {
    program: glow::Program,
    amount: Option<glow::UniformLocation>,
    source_size: Option<glow::UniformLocation>,
}

fn shader(bare: &Bare, glsl: &[String], amount: &str) -> Shader {
    let program = bare.program(&glsl[0], &glsl[1], &["a_position", "a_tex_coord"]);
    bare.set_matrix(bare.uniform(program, "u_transform"), &Mat4::IDENTITY);
    // SAFETY: see `gl.rs`.
    unsafe { bare.gl.uniform_1_i32(bare.uniform(program, "tex1").as_ref(), 1) };
    Shader { program, amount: bare.uniform(program, amount), source_size: bare.uniform(program, "res0") }
}

fn pass(bare: &Bare, shader: Shader, amount: f32, sources: &[Target], destination: Target) {
    bare.bind(destination);
    // SAFETY: see `gl.rs`.
    unsafe {
        bare.gl.use_program(Some(shader.program));
        bare.gl.uniform_1_f32(shader.amount.as_ref(), amount);
        if let Some(first) = sources.first() {
            bare.gl.uniform_2_f32(shader.source_size.as_ref(), first.size[0] as f32, first.size[1] as f32);
        }
        for (unit, source) in (glow::TEXTURE0..).zip(sources) {
            bare.gl.active_texture(unit);
            bare.gl.bind_texture(glow::TEXTURE_2D, Some(source.texture));
        }
    }
    bare.draw(6);
}

pub fn both() -> Contest {
    let mut host = Host::new(&project("bloom")).unwrap();
    host.set_tracing(true);
    host.step().unwrap();
    let calls: Vec<_> = host.trace().unwrap().steps.iter().flat_map(|step| step.action.calls().to_vec()).collect();
    host.set_tracing(false);

    let bare = Bare::new();
    let [lamps, shrink, spread] = [(0, "none"), (1, "u_threshold"), (2 * LEVELS, "u_strength")]
        .map(|(call, amount)| shader(&bare, &calls[call].glsl, amount));
    let corners =
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[u, v]| [2.0 * u - 1.0, 2.0 * v - 1.0, 0.0, u, v]);
    bare.mesh(&[3, 2], corners.as_flattened(), &quad_indices(1));
    let level =
        |level: usize| bare.target(SIZE.map(|length| (length as u32).div_ceil(1 << level) as i32), true, level == 0);
    let (down, up): (Vec<_>, Vec<_>) = ((0..=LEVELS).map(level).collect(), (1..LEVELS).map(level).collect());

    let floor = move |bare: &Bare, _| {
        pass(bare, lamps, 0.0, &[], down[0]);
        for level in 1..=LEVELS {
            pass(bare, shrink, if level == 1 { 0.7 } else { 0.0 }, &[down[level - 1]], down[level]);
        }
        let mut glow = down[LEVELS];
        for level in (1..LEVELS).rev() {
            pass(bare, spread, 1.0, &[glow, down[level]], up[level - 1]);
            glow = up[level - 1];
        }
        pass(bare, spread, 2.0 / LEVELS as f32, &[glow, down[0]], bare.screen());
    };
    Contest { host, bare, floor: Box::new(floor) }
}
