//! `camera`.

use footlight_base::Code;
use footlight_formats::components::OrthographicMode;
use footlight_scene::components::Camera;
use footlight_scene::{HasKind, Url, Value};
use footlight_stage::{CameraView, ComponentKey, Display};
use glam::Vec3;

use crate::bind::{Arg, Call, Lax, LuaConstant, LuaUrl, Module, Narrow, Truthy, args, constants};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::{Addressee, out};

constants! {
    OrthographicMode, "camera.ORTHO_MODE_" {
        FIXED = 0 => Self::Fixed,
        AUTO_FIT = 1 => Self::AutoFit,
        AUTO_COVER = 2 => Self::AutoCover,
    }
}

type Which = Option<Addressee>;

/// A camera that Defold wants an address for.
struct Named(Which);

args! {
    Named, Addressee::expected(), |value| Arg::read(value).map(Self), Narrow::<Which, Addressee>::objection;
}

pub fn install(camera: &Module<Engine>) -> Outcome {
    camera.constants::<OrthographicMode>("ORTHO_MODE_")?;
    camera.add("get_cameras()", |call, ()| {
        let scene = call.scene();
        Ok(call.lua.create_sequence_from(scene.cameras().filter_map(|key| scene.url_of(key)).map(LuaUrl))?)
    })?;
    camera.add("get_enabled(camera)", |call, (Named(which),)| {
        find(call, which).map(|key| call.scene().is_enabled(key))
    })?;
    for name in Camera::NUMBERS.into_iter().chain(["orthographic_auto_zoom"]) {
        camera.add(&format!("get_{name}(camera)"), move |call, (Named(which),)| {
            edit(call, which, |camera, display| camera.number(name, display))
        })?;
    }
    for name in Camera::NUMBERS {
        camera.add(
            &format!("set_{name}(camera, {name})"),
            move |call, (Named(which), Lax(value)): (_, Lax<Option<f32>>)| {
                let value = value.unwrap_or(0.0);
                if name == "orthographic_zoom" && value <= 0.0 {
                    call.log.refuse(Code::RefusedArgument, "a camera's zoom must be over 0")?;
                }
                edit(call, which, |camera, _| {
                    if let Some(number) = camera.number_mut(name) {
                        *number = value;
                    }
                })
            },
        )?;
    }
    camera.add("get_auto_aspect_ratio(camera)", |call, (Named(which),)| {
        edit(call, which, |camera, _| camera.0.auto_aspect_ratio)
    })?;
    camera.add("set_auto_aspect_ratio(camera, auto_aspect_ratio)", |call, (Named(which), Truthy(is_auto))| {
        edit(call, which, |camera, _| camera.0.auto_aspect_ratio = is_auto)
    })?;
    camera.add("get_orthographic_mode(camera)", |call, (Named(which),)| {
        edit(call, which, |camera, _| camera.0.orthographic_mode.number())
    })?;
    camera.add("set_orthographic_mode(camera, mode)", |call, (Named(which), mode)| {
        edit(call, which, |camera, _| camera.0.orthographic_mode = mode)
    })?;
    for (name, id) in [("acquire_focus", "acquire_camera_focus"), ("release_focus", "release_camera_focus")] {
        camera.add(&format!("{name}([camera])"), move |call, (which,): (Which,)| {
            let url = which.map_or(Ok(Url { fragment: None, ..call.own_url() }), |which| call.resolve(&which))?;
            Ok(call.post(url, id, Value::Nil)?)
        })?;
    }
    add_views(camera)
}

fn add_views(camera: &Module<Engine>) -> Outcome {
    camera.add("get_view(camera)", |call, (Named(which),)| Ok(out(view(call, which)?.0.view)))?;
    camera.add("get_projection(camera)", |call, (Named(which),)| Ok(out(view(call, which)?.0.projection)))?;
    camera.add("world_to_screen(position, [camera])", |call, (position, which)| {
        let (view, display) = view(call, which)?;
        let on_screen = view.world_to_screen(position, &display);
        if !on_screen.is_finite() {
            call.log.refuse(Code::RefusedArgument, "a point in the camera's own plane has no place on the screen")?;
        }
        Ok(out(on_screen))
    })?;
    camera.add("screen_to_world(position, [camera])", |call, (position, which)| {
        view(call, which).map(|(view, display)| out(view.screen_to_world(position, &display)))
    })?;
    camera.add("screen_xy_to_world(x, y, [camera])", |call, (x, y, which): (f32, f32, Which)| {
        let near = edit(call, which.clone(), |camera, _| camera.0.near_z)?;
        view(call, which).map(|(view, display)| out(view.screen_to_world(Vec3::new(x, y, near), &display)))
    })
}

/// Finds a camera. With no address, that is the one that was enabled last.
pub fn find(call: &Call<Engine>, which: Which) -> Outcome<ComponentKey> {
    match which {
        Some(addressee) => Ok(call.find_component(call.resolve(&addressee)?, Camera::KIND)?),
        None => call.scene().main_camera().ok_or_else(no_camera),
    }
}

fn edit<T>(call: &Call<Engine>, which: Which, work: impl FnOnce(&mut Camera, &Display) -> T) -> Outcome<T> {
    let key = find(call, which)?;
    let mut scene = call.scene();
    let display = scene.display;
    scene.component_mut(key).map(|(camera, _)| work(camera, &display)).ok_or_else(no_camera)
}

fn view(call: &Call<Engine>, which: Which) -> Outcome<(CameraView, Display)> {
    let key = find(call, which)?;
    let scene = call.scene();
    Ok((scene.shown_view(key).ok_or_else(no_camera)?, scene.display))
}

fn no_camera() -> Failure {
    Failure::new("no camera is enabled")
}
