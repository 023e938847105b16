//! Runs the `footlight` executable in a folder of the test's own.

use std::path::PathBuf;
use std::process::Command;

pub struct Sandbox(tempfile::TempDir);

pub struct Run {
    pub code: Option<i32>,
    /// Standard output, and then standard error.
    pub text: String,
}

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        for (name, text) in files.iter() {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Replaces a text that a file must have.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "{old:?} is not in {name}");
        self.write(name, self.text(name).replace(old, new));
    }

    pub fn image(&self, name: &str) -> image::RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_footlight"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .env_remove("CI")
            .env("FOOTLIGHT_CACHE_DIR", self.path("cache"));
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(self.command(arguments).output().unwrap())
    }
}

impl Run {
    pub fn of(output: std::process::Output) -> Self {
        Self {
            code: output.status.code(),
            text: String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into(),
        }
    }

    #[track_caller]
    pub fn expect(self, code: i32, texts: &[&str]) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.text);
        for text in texts {
            assert!(self.text.contains(text), "{text:?} is not in:\n{}", self.text);
        }
        self
    }
}

/// A project of 16x16 pixels whose one sprite, `/dot#sprite`, covers the middle 8x8 in white.
pub fn dot_project() -> Sandbox {
    let sandbox = Sandbox::with(&[
        (
            "game.project",
            "[bootstrap]\nmain_collection = /main.collectionc\nrender = /main.renderc\n[display]\nwidth = 16\nheight = 16\n",
        ),
        ("main.render", "script: \"/main.render_script\"\n"),
        ("main.render_script", "require('footlight.default')\n"),
        (
            "main.collection",
            "name: \"main\"\ninstances { id: \"dot\" prototype: \"/dot.go\" position { x: 8 y: 8 } }\n",
        ),
        (
            "dot.go",
            "components { id: \"sprite\" component: \"/dot.sprite\" }\ncomponents { id: \"script\" component: \"/dot.script\" }\n",
        ),
        ("dot.script", ""),
        (
            "dot.sprite",
            "textures { texture: \"/dot.atlas\" }\ndefault_animation: \"dot\"\nmaterial: \"/dot.material\"\n",
        ),
        ("dot.atlas", "images { image: \"/dot.png\" }\nextrude_borders: 1\n"),
        ("dot.material", DOT_MATERIAL),
        ("dot.fp", DOT_FRAGMENT),
        ("tint.glsl", "#define TINT vec4(1.0)\n"),
    ]);
    image::RgbaImage::from_pixel(8, 8, [255; 4].into()).save(sandbox.path("dot.png")).unwrap();
    sandbox
}

const DOT_MATERIAL: &str = r#"name: "dot"
tags: "tile"
vertex_program: "/builtins/materials/sprite.vp"
fragment_program: "/dot.fp"
vertex_constants { name: "view_proj" type: CONSTANT_TYPE_VIEWPROJ }
samplers { name: "picture" }
"#;

const DOT_FRAGMENT: &str = r#"#version 140
#include "/tint.glsl"
in vec2 var_texcoord0;
out vec4 color;
uniform sampler2D picture;
void main() { color = texture(picture, var_texcoord0) * TINT; }
"#;
