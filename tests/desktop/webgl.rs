//! WebGL in Chromium gives the verdicts that `--device webgl1` and `webgl2` give.

use footlight::{Code, Device, Host, Project};
use footlight_gpu::ShaderStage;
use footlight_shaders::{Language, Precisions, is_legacy, legacy_as_es, translate};
use serde_json::json;

use crate::browser::evaluate;
use crate::sandbox::Sandbox;

const DEVICES: [Device; 2] = [Device::Webgl1, Device::Webgl2];

struct Program {
    name: String,
    device: Device,
    shaders: [String; 2],
    is_taken: bool,
}

/// Each verdict of the browser must be footlight's.
fn assert_browser_agrees(programs: &[Program]) {
    let listed: Vec<_> =
        programs.iter().map(|program| json!([program.device == Device::Webgl2, program.shaders])).collect();
    let body = format!(
        "const contexts = ['webgl', 'webgl2'].map(kind => document.createElement('canvas').getContext(kind));
        for (const name of ['OES_standard_derivatives', 'EXT_shader_texture_lod', 'WEBGL_draw_buffers']) contexts[0].getExtension(name);
        return {}.map(([isSecond, texts]) => {{
          const gl = contexts[+isSecond], program = gl.createProgram();
          let log = '';
          [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((stage, index) => {{
            const shader = gl.createShader(stage);
            gl.shaderSource(shader, texts[index]);
            gl.compileShader(shader);
            gl.attachShader(program, shader);
            log += gl.getShaderInfoLog(shader);
          }});
          gl.linkProgram(program);
          return [gl.getProgramParameter(program, gl.LINK_STATUS), log + gl.getProgramInfoLog(program)];
        }});",
        json!(listed)
    );
    let verdicts = evaluate(&Sandbox::with(&[("empty.html", "")]), "empty.html", &body);
    for (index, Program { name, device, shaders, is_taken }) in programs.iter().enumerate() {
        assert_eq!(
            verdicts[index][0].as_bool(),
            Some(*is_taken),
            "{name} on {device}: {}\n{}",
            verdicts[index][1],
            shaders.join("\n")
        );
    }
}

#[test]
fn a_browser_takes_each_program_of_the_samples_that_footlight_says_it_will() {
    let mut programs = Vec::new();
    let samples = std::fs::read_dir("samples").unwrap().map(|entry| entry.unwrap().path());
    for sample in samples.filter(|path| path.join("game.project").exists()) {
        for device in DEVICES {
            let project = Project::open(&sample)
                .device(device)
                .config("footlight.log_shaders", "1")
                .config("footlight.remember_shaders", "0");
            // A sample that needs a float format does not start on WebGL 1.
            let Ok(mut host) = Host::new(&project) else { continue };
            let _ = host.step();
            let said = host.take_warnings();
            let is_refused = said.iter().any(|problem| problem.code == Code::DeviceRefuses);
            for logged in said.iter().filter(|problem| problem.code == Code::ShaderLog && !is_refused) {
                // A compute program has no vertex shader, and no place in WebGL.
                let Some((name, shaders)) = logged.message.split_once("\n// Vertex\n") else { continue };
                let (vertex, fragment) = shaders.split_once("\n// Fragment\n").unwrap();
                programs.push(Program {
                    name: name.into(),
                    device,
                    shaders: [vertex.into(), fragment.into()],
                    is_taken: true,
                });
            }
        }
    }
    assert!(DEVICES.iter().all(|&device| programs.iter().filter(|program| program.device == device).count() > 4));
    assert_browser_agrees(&programs);
}

#[test]
fn a_browser_refuses_what_footlight_refuses() {
    const VERTEX: &str =
        "uniform highp vec4 shift; attribute vec4 position; void main() { gl_Position = position + shift; }";
    let fragments = [
        "void main() { gl_FragColor = gl_FragCoord * 2.0; }",
        "void main() { gl_FragColor = gl_FragCoord * 2; }",
        "uniform lowp vec4 shift; void main() { gl_FragColor = shift; }",
        "uniform vec4 n; void main() { for (int i = 0; i < int(n.x); i++) gl_FragColor += n; }",
        "uniform vec4 n; void main() { for (int i = 0; i < 4; i++) gl_FragColor += n; }",
        "uniform vec4 n; void main() { float x = n.x; while (x > 1.0) x /= 2.0; gl_FragColor = vec4(x); }",
        "uniform vec4 n[2]; void main() { gl_FragColor = n[int(gl_FragCoord.x)]; }",
        "uniform sampler2D s; void main() { gl_FragColor = vec4(textureSize(s, 0), 0, 1); }",
        "void main() { gl_FragColor = vec4(fwidth(gl_FragCoord.x)); }",
        "void main() { gl_FragColor = vec4(int(gl_FragCoord.x) % 2); }",
        "#version 140\nout vec4 c; void main() { c = gl_FragCoord * 2; }",
        "#version 140\nout vec4 c; void main() { c = vec4(int(gl_FragCoord.x) & 2); }",
        "#version 140\nout vec4 c; uniform f { vec4 n; }; void main() { c = n; for (int i = 0; i < int(n.x); i++) c += n; }",
        "#version 140\nout vec4 c; uniform f { vec4 n[2]; }; void main() { c = n[int(gl_FragCoord.x)]; }",
    ];
    let mut programs = Vec::new();
    for (fragment, device) in fragments.into_iter().flat_map(|fragment| DEVICES.map(|device| (fragment, device))) {
        let material = "vertex_program: \"/a.vp\" fragment_program: \"/a.fp\"";
        let project =
            Project::empty().device(device).file("/a.material", material).file("/a.vp", VERTEX).file("/a.fp", fragment);
        let is_taken =
            !footlight::check(&project, 1).unwrap().iter().any(|problem| problem.code == Code::DeviceRefuses);
        let language = Language::of(device);
        let shipped = |stage, text| match is_legacy(text) {
            true => legacy_as_es(stage, text, language),
            false => {
                translate(stage, text, language, Precisions::default()).map(|shader| shader.text).unwrap_or_default()
            }
        };
        let shaders = [shipped(ShaderStage::Vertex, VERTEX), shipped(ShaderStage::Fragment, fragment)];
        programs.push(Program { name: fragment.into(), device, shaders, is_taken });
    }
    assert!(programs.iter().filter(|program| !program.is_taken).count() > 10);
    assert_browser_agrees(&programs);
}
