//! Files as people save them give the picture that clean ones do.

use std::io::Write;

use image::{ImageFormat, RgbaImage};
use png::{BitDepth, ColorType};

use crate::sandbox::{Sandbox, dot_project};

const TEXTS: [&str; 11] = [
    "game.project",
    "main.render",
    "main.render_script",
    "main.collection",
    "dot.go",
    "dot.script",
    "dot.sprite",
    "dot.atlas",
    "dot.material",
    "dot.fp",
    "tint.glsl",
];

#[track_caller]
fn assert_draws_the_dot(sandbox: &Sandbox, form: &str) -> String {
    let run = sandbox.run("render");
    assert_eq!(run.code, Some(0), "{form}: {}", run.text);
    let shade = |x, y| if (4..12).contains(&x) && (4..12).contains(&y) { 255 } else { 0 };
    assert!(
        sandbox.image("frame.png")
            == RgbaImage::from_fn(16, 16, |x, y| [shade(x, y), shade(x, y), shade(x, y), 255].into()),
        "{form}"
    );
    run.text
}

/// With a line of comment at its start, which has a letter beyond ASCII.
fn commented(sandbox: &Sandbox, name: &str) -> String {
    let mark = match name.rsplit('.').next() {
        Some("script" | "render_script") => "--",
        Some("fp" | "glsl") => "//",
        _ => "#",
    };
    format!("\n{mark} café\n\n{}", sandbox.text(name))
}

#[test]
fn any_encoding_and_line_ending() {
    type Encode = fn(&str) -> Vec<u8>;
    let forms: [(&str, Encode); 8] = [
        ("UTF-8", |text| text.into()),
        ("CRLF", |text| text.replace('\n', "\r\n").into()),
        ("CR", |text| text.replace('\n', "\r").into()),
        ("no last newline", |text| text.trim_end().into()),
        ("byte-order mark", |text| format!("\u{feff}{text}").into()),
        ("UTF-16LE", |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", |text| text.chars().map(|letter| letter as u8).collect()),
    ];
    for (form, encode) in forms {
        let sandbox = dot_project();
        for name in TEXTS {
            sandbox.write(name, encode(&commented(&sandbox, name)));
        }
        assert_draws_the_dot(&sandbox, form);
    }
}

#[test]
fn any_spelling_of_a_path() {
    let spellings = [
        ("my art/dot.png", "/my art/dot.png"),
        ("картинки/絵/dot.png", "/картинки/絵/dot.png"),
        ("é/dot.png", r"/\303\251/dot.png"),
        ("art/dot.png", r"\\art\\dot.png"),
        ("art/dot.png", "art//./dot.png"),
    ];
    for (file, spelling) in spellings {
        let sandbox = dot_project();
        sandbox.write(file, std::fs::read(sandbox.path("dot.png")).unwrap());
        std::fs::remove_file(sandbox.path("dot.png")).unwrap();
        sandbox.edit("dot.atlas", "/dot.png", spelling);
        assert_draws_the_dot(&sandbox, spelling);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_wrong_case_loads_with_a_warning_unless_it_is_ambiguous() {
    let sandbox = dot_project();
    sandbox.edit("dot.material", "/dot.fp", "/Dot.FP");
    assert!(assert_draws_the_dot(&sandbox, "wrong case").contains("Defold would refuse it"));
    sandbox.write("DOT.fp", "");
    sandbox.run("render").expect(1, &["dot.material:4", "/DOT.fp or /dot.fp"]);
}

#[test]
fn unknown_fields_and_other_punctuation() {
    let sandbox = dot_project();
    for name in ["main.render", "main.collection", "dot.go", "dot.sprite", "dot.atlas", "dot.material"] {
        sandbox
            .write(name, format!("future: 1.5e3f; later < a: [1, -2] b {{ c: 'x' \"y\" }} >,\n{}", sandbox.text(name)));
    }
    assert_draws_the_dot(&sandbox, "unknown fields");
}

#[test]
fn an_empty_file_is_drawn_as_nothing_or_is_named() {
    for name in TEXTS.into_iter().chain(["dot.png"]) {
        let sandbox = dot_project();
        sandbox.write(name, "");
        let run = sandbox.run("render");
        let is_named = run.text.contains(name) || run.text.contains("TINT");
        assert!(run.code == Some(0) || (run.code == Some(1) && is_named), "{name}: {}", run.text);
    }
}

#[test]
fn every_kind_of_png() {
    use BitDepth::{Eight, Four, One, Sixteen, Two};
    let kinds: [(ColorType, &[BitDepth]); 5] = [
        (ColorType::Grayscale, &[One, Two, Four, Eight, Sixteen]),
        (ColorType::Indexed, &[One, Two, Four, Eight]),
        (ColorType::GrayscaleAlpha, &[Eight, Sixteen]),
        (ColorType::Rgb, &[Eight, Sixteen]),
        (ColorType::Rgba, &[Eight, Sixteen]),
    ];
    let sandbox = dot_project();
    for (color, depth) in kinds.into_iter().flat_map(|(color, depths)| depths.iter().map(move |&depth| (color, depth)))
    {
        let mut encoder = png::Encoder::new(std::fs::File::create(sandbox.path("dot.png")).unwrap(), 8, 8);
        encoder.set_color(color);
        encoder.set_depth(depth);
        if color == ColorType::Indexed {
            encoder.set_palette([vec![0; 3 * ((1 << depth as u8) - 1)], vec![255; 3]].concat());
        }
        encoder.write_header().unwrap().write_image_data(&vec![255; 8 * color.samples() * depth as usize]).unwrap();
        assert_draws_the_dot(&sandbox, &format!("{color:?} {depth:?}"));
    }
}

#[test]
fn jpeg_and_webp_under_any_name() {
    for (format, name) in
        [(ImageFormat::Jpeg, "dot.jpg"), (ImageFormat::WebP, "dot.webp"), (ImageFormat::Jpeg, "dot.png")]
    {
        let sandbox = dot_project();
        image::RgbImage::from_pixel(8, 8, [255; 3].into()).save_with_format(sandbox.path(name), format).unwrap();
        sandbox.edit("dot.atlas", "dot.png", name);
        assert_draws_the_dot(&sandbox, name);
    }
}

#[test]
fn a_library_in_a_zip_of_a_repository() {
    let sandbox = dot_project();
    sandbox.write(".internal/lib/a.zip", "");
    let mut zip = zip::ZipWriter::new(std::fs::File::create(sandbox.path(".internal/lib/a.zip")).unwrap());
    for (name, text) in
        [("game.project", "[library]\ninclude_dirs = lib"), ("lib/tint.glsl", &sandbox.text("tint.glsl"))]
    {
        zip.start_file(format!("repo-main/{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    sandbox.edit("dot.fp", "/tint.glsl", "/lib/tint.glsl");
    assert_draws_the_dot(&sandbox, "zip");
}
