//! The Rust API.

use footlight::glam::Vec3;
use footlight::{Error, Host, Project, Value};

fn cleared_to(red: u8) -> Project {
    Project::empty().size(8, 8).config("render.clear_color_red", ((f32::from(red) + 0.5) / 255.0).to_string())
}

/// With a prototype `/dot.go`: the built-in logo, which is opaque around its middle.
fn with_dot(project: Project) -> Project {
    let atlas = r#"images { image: "/builtins/assets/images/logo/logo_blue_256.png" }"#;
    let sprite = r#"textures { texture: "/dot.atlas" } default_animation: "logo_blue_256""#;
    let object = r#"components { id: "sprite" component: "/dot.sprite" }"#;
    project.file("/dot.atlas", atlas).file("/dot.sprite", sprite).file("/dot.go", object)
}

fn corner(host: &mut Host) -> [u8; 4] {
    host.step().unwrap();
    host.frame().unwrap().rgba8(0, 0).unwrap()
}

#[test]
fn hosts_live_side_by_side_on_one_thread_and_on_several() {
    let threads = [10, 20, 30, 40].map(|red| {
        std::thread::spawn(move || {
            let mut hosts = [red, red + 1].map(|red| Host::new(&cleared_to(red)).unwrap());
            [0, 1, 0, 1].map(|index| corner(&mut hosts[index])[0] - red)
        })
    });
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [[0, 1, 0, 1]; 4]);
}

#[test]
fn the_caller_supplies_objects_and_messages() {
    let mut host =
        Host::new(&with_dot(cleared_to(9)).config("display.width", "8").config("display.height", "8")).unwrap();
    let id = host.spawn("/dot.go", Vec3::new(40.0, -30.0, 0.0)).unwrap();
    assert_eq!(corner(&mut host), [26, 115, 230, 255]);
    host.post(&id, "disable", Value::Nil).unwrap();
    assert_eq!(corner(&mut host), [9, 0, 0, 0]);
}

#[test]
fn errors_say_where_they_are_in_every_frame() {
    let project = cleared_to(0).file("/a.render_script", "\nfunction update() nope() end").script("/a.render_script");
    let mut host = Host::new(&project).unwrap();
    for _ in 0..2 {
        let Err(Error::Project(problems)) = host.step() else { panic!("the frame should fail") };
        assert_eq!((problems[0].file.as_deref(), problems[0].line), (Some("/a.render_script"), Some(2)));
        assert_eq!(problems[0].excerpt.as_deref(), Some("function update() nope() end"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_draws_into_the_callers_framebuffer_and_leaves_their_state() {
    use glow::HasContext;
    use glutin::api::egl::{device::Device, display::Display};
    use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::context::{ContextApi, ContextAttributesBuilder, Version};
    use glutin::prelude::*;

    let template = ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
    let api = ContextAttributesBuilder::new().with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))));
    // SAFETY: no window is involved, and the context is current until after the host has dropped.
    unsafe {
        let display =
            Device::query_devices().unwrap().find_map(|device| Display::with_device(&device, None).ok()).unwrap();
        // Dropping it would end the contexts of the other tests.
        let display = Box::leak(Box::new(display));
        let config = display.find_configs(template.build()).unwrap().next().unwrap();
        let _context = display.create_context(&config, &api.build(None)).unwrap().make_current_surfaceless().unwrap();
        let gl = glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name));

        let framebuffer = gl.create_framebuffer().unwrap();
        let texture = gl.create_texture().unwrap();
        gl.bind_texture(glow::TEXTURE_2D, Some(texture));
        gl.tex_storage_2d(glow::TEXTURE_2D, 1, glow::RGBA8, 8, 8);
        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
        gl.framebuffer_texture_2d(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::TEXTURE_2D, Some(texture), 0);
        gl.viewport(1, 2, 3, 4);
        gl.enable(glow::SCISSOR_TEST);
        gl.scissor(0, 0, 1, 1);
        gl.blend_func(glow::DST_ALPHA, glow::ZERO);
        gl.pixel_store_i32(glow::UNPACK_ROW_LENGTH, 3);
        let state = || {
            let names = [
                glow::DRAW_FRAMEBUFFER_BINDING,
                glow::TEXTURE_BINDING_2D,
                glow::ACTIVE_TEXTURE,
                glow::SAMPLER_BINDING,
                glow::VIEWPORT,
                glow::SCISSOR_TEST,
                glow::BLEND_SRC_RGB,
                glow::DEPTH_WRITEMASK,
                glow::CURRENT_PROGRAM,
                glow::VERTEX_ARRAY_BINDING,
                glow::ARRAY_BUFFER_BINDING,
                glow::UNPACK_ROW_LENGTH,
            ];
            names.map(|name| {
                let mut values = [0; 4];
                gl.get_parameter_i32_slice(name, &mut values);
                values
            })
        };
        let before = state();

        let project = with_dot(cleared_to(9)).config("display.width", "8").config("display.height", "8");
        let mut host =
            Host::in_current_context(&project, framebuffer.0.get(), |name| display.get_proc_address(name)).unwrap();
        host.spawn("/dot.go", Vec3::new(40.0, -30.0, 0.0)).unwrap();
        for _ in 0..2 {
            host.step().unwrap();
            assert_eq!(state(), before);
        }
        drop(host);
        let mut pixel = [0; 4];
        gl.read_pixels(7, 7, 1, 1, glow::RGBA, glow::UNSIGNED_BYTE, glow::PixelPackData::Slice(Some(&mut pixel)));
        assert_eq!((pixel, state(), gl.get_error()), ([26, 115, 230, 255], before, glow::NO_ERROR));
    }
}
