//! `--device` on the command line, and the oldest device of each thing that footlight ships.

use footlight::{Code, Device, Project};

use crate::sandbox::{Sandbox, dot_project};

#[test]
fn check_takes_a_list_and_gives_the_column() {
    let sandbox = dot_project();
    sandbox.write("dot.fp", "uniform lowp float shade;\nvoid main() { gl_FragColor = vec4(shade) * 2; }");
    sandbox.edit(
        "dot.material",
        "samplers",
        "fragment_constants { name: \"shade\" type: CONSTANT_TYPE_TIME }\nsamplers",
    );
    sandbox
        .run("check --device desktop,gles3,webgl1")
        .expect(0, &["gles3 refuses", "webgl1 refuses", "dot.fp:2:42", "[unsettable-uniform]"]);
    sandbox.edit("dot.fp", "* 2", "* 2.0");
    sandbox.run("check --device gles3").expect(0, &["the clock `shade`"]);
    sandbox.run("render --device gles3,webgl1").expect(2, &["only `check` and `test`"]);
}

#[test]
fn a_device_gets_a_golden_of_its_own_only_where_it_differs_and_a_failure_names_the_driver() {
    let test = "test('t', function()
        local host = footlight.open({ render_script = [[function update()
            render.clear({ [1] = vmath.vector4(graphics.TEXTURE_FORMAT_R16F and 1 or 0, 0, 0, 1) }) end]] })
        host:step() host:frame():assert_matches('a') end)";
    let sandbox = Sandbox::with(&[("a_test.lua", test)]);
    sandbox.run("test --device desktop,gles3,webgl1 --bless").expect(0, &["t [webgl1]", "3 passed"]);
    assert_eq!(
        ["a", "a.gles3", "a.webgl1"].map(|name| sandbox.path(&format!("goldens/{name}.png")).exists()),
        [true, false, true]
    );
    assert!(!sandbox.run("test").expect(0, &[]).text.contains("no test uses"));
    sandbox.run("test --device gles2").expect(1, &["it was blessed on ", "a.gles2.actual.png"]);
}

fn runs_on(project: &Project, device: Device) -> bool {
    let is_of_the_device =
        |code| [Code::DeviceRefuses, Code::DeviceLimit, Code::LowPrecision, Code::ShaderRefused].contains(&code);
    let problems = footlight::check(&project.clone().device(device).config("footlight.allow", ""), 2).unwrap();
    !problems.iter().any(|problem| is_of_the_device(problem.code) || problem.severity == footlight::Severity::Error)
}

/// Returns the device in whose row of the manual's table a name stands.
fn stated_for(name: &str) -> Device {
    let page = std::fs::read_to_string("docs/devices.md").unwrap();
    let family = name.split('.').next().unwrap();
    let rows = page.split("## What footlight ships").nth(1).unwrap().lines();
    let mut devices = rows
        .filter(|row| row.contains(&format!("`{name}`")) || row.contains(&format!("`{family}.*`")))
        .filter_map(|row| row.split('`').nth(1)?.parse().ok());
    devices.next().unwrap_or(Device::Webgl1)
}

fn names_in(folder: &str, ending: &str) -> Vec<String> {
    let names = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter_map(|name| Some(name.strip_suffix(ending)?.to_owned())).collect()
}

#[test]
#[cfg(target_os = "linux")]
fn the_manual_states_the_oldest_device_of_each_sample_material_and_part() {
    let mut projects = Vec::new();
    for name in names_in("samples", "") {
        if std::path::Path::new(&format!("samples/{name}/{name}_test.lua")).exists() {
            projects.push((format!("samples/{name}"), Project::open(format!("samples/{name}"))));
        }
    }
    for name in names_in("materials", ".material") {
        let text = std::fs::read(format!("materials/{name}.material")).unwrap();
        projects.push((format!("{name}.material"), Project::empty().file("/a.material", text)));
    }
    for name in names_in("materials/parts", ".part") {
        projects.push((
            name.clone(),
            Project::empty().file("/a.material", format!("parts: \"renpy.texture\" parts: \"{name}\"")),
        ));
    }
    let mut wrong = Vec::new();
    for (name, project) in projects {
        let oldest = [Device::Webgl2, Device::Webgl1]
            .into_iter()
            .take_while(|&device| runs_on(&project, device))
            .last()
            .unwrap_or(Device::Desktop);
        if oldest != stated_for(&name) {
            wrong.push(format!("`{name}` runs on {oldest}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
