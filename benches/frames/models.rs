//! Cubes under many materials, with a shadow pass. The floor draws them material by material, or sorts
//! them as footlight does.

use footlight::glam::camera::rh::proj::opengl;
use footlight::glam::camera::rh::view::look_at_mat4;
use footlight::glam::{Mat4, Vec3};
use footlight::{Host, Project};
use glow::HasContext;

use crate::gl::{Bare, quad_indices};
use crate::measure::{Contest, project};

const MODELS: usize = 10_000;
const MATERIALS: usize = 20;

fn place(model: usize) -> Vec3 {
    Vec3::new((model % 100) as f32 * 1.5 - 75.0, (model * 7 % 5) as f32 * 0.75, (model / 100) as f32 * 1.5 - 75.0)
}

fn fragment(material: usize) -> String {
    include_str!("../projects/models/lit.fp").replace("HUE = 0.0", &format!("HUE = {material}.0"))
}

pub fn with_models(models: usize, materials: usize) -> Project {
    let instance = |model| {
        let Vec3 { x, y, z } = place(model);
        let material = model * materials / models;
        format!("instances {{ id: '{model}' prototype: '/{material}.go' position {{ x: {x} y: {y} z: {z} }} }}\n")
    };
    let project = project("models").file("/main.collection", (0..models).map(instance).collect::<String>());
    (0..materials).fold(project, |project, number| {
        let shaders = include_str!("../projects/models/shadow.material").replace("/shadow.vp", "/lit.vp").replace("/shadow.fp", &format!("/{number}.fp"));
        let own = "tags: 'model' samplers { name: 'shadow_map' filter_min: FILTER_MODE_MIN_NEAREST filter_mag: FILTER_MODE_MAG_NEAREST }";
        let model = format!("mesh: '/builtins/assets/gltf/cube.gltf' material: '/{number}.material'");
        project
            .file(format!("/{number}.fp"), fragment(number % MATERIALS))
            .file(format!("/{number}.material"), shaders + own)
            .file(format!("/{number}.go"), format!("embedded_components {{ id: 'model' type: 'model' data: \"{model}\" }}"))
    })
}

fn cube() -> Vec<f32> {
    let sides = [Vec3::X, Vec3::NEG_Z, Vec3::NEG_X, Vec3::Z].map(|right| (right, Vec3::Y));
    let faces = sides.into_iter().chain([(Vec3::X, Vec3::NEG_Z), (Vec3::X, Vec3::Z)]);
    let corners = faces.flat_map(|(right, up)| {
        [-right - up, right - up, right + up, up - right].map(|corner| (corner, right.cross(up)))
    });
    corners
        .flat_map(|(corner, normal)| [(corner + normal) / 2.0, normal])
        .flat_map(|vector| vector.to_array())
        .collect()
}

pub fn both(is_sorted: bool) -> Contest {
    let host = Host::new(&with_models(MODELS, MATERIALS).config("bench.sorted", is_sorted.to_string())).unwrap();
    let bare = Bare::new();
    let sun = opengl::orthographic(-110.0, 110.0, -110.0, 110.0, -50.0, 250.0)
        * look_at_mat4(Vec3::new(60.0, 70.0, 40.0), Vec3::ZERO, Vec3::Y);
    let link = |vertex, fragment: &str| {
        let program = bare.program(vertex, fragment, &[]);
        bare.set_matrix(bare.uniform(program, "to_sun"), &sun);
        (program, bare.uniform(program, "view_proj"), bare.uniform(program, "world"))
    };
    let shadow = link(include_str!("../projects/models/shadow.vp"), include_str!("../projects/models/shadow.fp"));
    let lit: Vec<_> =
        (0..MATERIALS).map(|number| link(include_str!("../projects/models/lit.vp"), &fragment(number))).collect();
    let worlds: Vec<_> = (0..MODELS).map(|model| Mat4::from_translation(place(model))).collect();
    // Its texture stays bound, and only the main pass reads it.
    let map = bare.target([1024; 2], false, true);
    bare.mesh(&[3, 3], &cube(), &quad_indices(6));
    for switch in [glow::DEPTH_TEST, glow::CULL_FACE] {
        // SAFETY: see `gl.rs`.
        unsafe { bare.gl.enable(switch) };
    }

    let mut order: Vec<(f32, usize)> = Vec::new();
    let floor = move |bare: &Bare, frame: u32| {
        let begin = |target, buffers| {
            bare.bind(target);
            // SAFETY: see `gl.rs`.
            unsafe { bare.gl.clear(buffers) }
        };
        let draw = |(program, view_proj, world), seen: &Mat4, worlds: &[Mat4]| {
            // SAFETY: see `gl.rs`.
            unsafe { bare.gl.use_program(Some(program)) };
            bare.set_matrix(view_proj, seen);
            for matrix in worlds {
                bare.set_matrix(world, matrix);
                bare.draw(36);
            }
        };
        begin(map, glow::DEPTH_BUFFER_BIT);
        draw(shadow, &sun, &worlds);
        let (sine, cosine) = (frame as f32 / 100.0).sin_cos();
        let view = look_at_mat4(Vec3::new(110.0 * sine, 60.0, 110.0 * cosine), Vec3::ZERO, Vec3::Y);
        let seen = opengl::perspective(0.9, 16.0 / 9.0, 10.0, 400.0) * view;
        begin(bare.screen(), glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
        if !is_sorted {
            for (&material, worlds) in lit.iter().zip(worlds.chunks(MODELS / MATERIALS)) {
                draw(material, &seen, worlds);
            }
            return;
        }
        order.clear();
        order.extend(worlds.iter().map(|world| seen.project_point3(world.w_axis.truncate()).z).zip(0..));
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &material in &lit {
            draw(material, &seen, &[]);
        }
        let material_of = |model: usize| lit[model * MATERIALS / MODELS];
        for run in order.chunk_by(|a, b| material_of(a.1).0 == material_of(b.1).0) {
            let (program, _, world) = material_of(run[0].1);
            // SAFETY: see `gl.rs`.
            unsafe { bare.gl.use_program(Some(program)) };
            for &(_, model) in run {
                bare.set_matrix(world, &worlds[model]);
                bare.draw(36);
            }
        }
    };
    Contest { host, bare, floor: Box::new(floor) }
}
