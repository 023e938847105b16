//! Goldens: pictures and text that a person has approved, in `goldens/` beside the test file.

use std::path::{Path, PathBuf};

use base64::Engine;
use footlight_base::Device;
use footlight_base::{Code, Diagnostic, Result};
use image::RgbaImage;

use super::compare::{Difference, Tolerance};
use super::{Mismatch, Outcome};
use crate::output;
use crate::picture::encode_png;

const RENDERER_KEY: &str = "Source";
const BLESS_HINT: &str = "if the new one is right, `footlight test --bless` makes it the golden";

pub fn folder_of(test_file: &Path) -> PathBuf {
    test_file.with_file_name("goldens")
}

pub fn is_golden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.strip_suffix(".png").or(name.strip_suffix(".txt"));
    stem.is_some_and(|stem| !stem.ends_with(".actual") && !stem.ends_with(".diff"))
}

/// What drew a picture.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub device: Device,
    pub renderer: String,
}

pub struct Goldens {
    pub folder: PathBuf,
    pub bless: bool,
}

impl Goldens {
    pub fn check_picture(
        &self,
        name: &str,
        actual: &RgbaImage,
        origin: &Origin,
        tolerance: Tolerance,
        outcome: &mut Outcome,
    ) -> Result<()> {
        let shared = self.claim(name, "png", outcome)?;
        let mut own = shared.clone();
        for device in Device::ALL.iter().filter(|&&device| device != Device::Desktop) {
            let name = format!("{}.{device}", name.trim_end_matches(".png"));
            if *device == origin.device {
                own = self.claim(&name, "png", outcome)?;
            } else {
                outcome.goldens_used.push(self.folder.join(name + ".png"));
            }
        }
        // A device has a golden of its own only where the shared one would not do.
        let path = if own.exists() { &own } else { &shared };
        let stored = std::fs::read(path).ok();
        let expected = stored.as_ref().map(|bytes| image::load_from_memory(bytes));
        let expected = expected.map(|read| read.map(|image| image.into_rgba8()));
        let (problem, difference) = match &expected {
            None => ("there is no such golden".to_owned(), None),
            Some(Err(error)) => (format!("the golden cannot be read: {error}"), None),
            Some(Ok(expected)) => match compare(expected, actual, tolerance) {
                Some(found) => found,
                None => return Ok(()),
            },
        };
        let png = encode_golden(actual, &origin.renderer);
        if self.bless {
            return bless(own, &png, outcome);
        }
        write(&beside(&own, "actual"), &png)?;
        for image in difference.iter() {
            write(&beside(&own, "diff"), &encode_png(&image.clone().into()))?;
        }
        outcome.mismatches.push(mismatch(name, expected.and_then(Result::ok).as_ref(), actual, difference.as_ref()));
        let failure = failure(path, &own, &problem);
        Err(match stored.as_deref().and_then(renderer_of) {
            Some(blessed_on) => {
                failure.with_note(format!("it was blessed on {blessed_on}, and this is {}", origin.renderer))
            }
            None => failure,
        })
    }

    pub fn check_text(&self, name: &str, actual: &str, outcome: &mut Outcome) -> Result<()> {
        let path = self.claim(name, "txt", outcome)?;
        // Git may have changed the line endings.
        let problem = match std::fs::read_to_string(&path).map(|text| text.replace("\r\n", "\n")) {
            Ok(expected) if expected == actual => return Ok(()),
            Ok(expected) => {
                let diff = similar::TextDiff::from_lines(expected.as_str(), actual);
                format!("the text differs\n{}", diff.unified_diff().header("expected", "actual").to_string().trim_end())
            }
            Err(_) => "there is no such golden".to_owned(),
        };
        if self.bless {
            return bless(path, actual.as_bytes(), outcome);
        }
        write(&beside(&path, "actual"), actual.as_bytes())?;
        Err(failure(&path, &path, &problem))
    }

    /// The golden's path. What an earlier failure left beside it is removed.
    fn claim(&self, name: &str, extension: &str, outcome: &mut Outcome) -> Result<PathBuf> {
        let path =
            self.folder.join(format!("{}.{extension}", name.strip_suffix(&format!(".{extension}")).unwrap_or(name)));
        let is_plain = |character: char| character.is_alphanumeric() || "-_ .".contains(character);
        if name.is_empty() || !name.chars().all(is_plain) || !is_golden(&path) {
            return Err(Diagnostic::new(
                Code::TestFailure,
                format!("a golden's name is letters, digits, spaces and `-_.`, not {name:?}"),
            ));
        }
        if self.folder.is_symlink() || path.is_symlink() {
            return Err(Diagnostic::new(
                Code::TestFailure,
                format!("{} is behind a symbolic link, which a golden may not be", path.display()),
            ));
        }
        for leftover in ["actual", "diff"] {
            // Most often there is none.
            let _ = std::fs::remove_file(beside(&path, leftover));
        }
        outcome.goldens_used.push(path.clone());
        Ok(path)
    }
}

/// Returns what is wrong, and an image of where, or `None` if the two are alike.
pub fn compare(expected: &RgbaImage, actual: &RgbaImage, tolerance: Tolerance) -> Option<(String, Option<RgbaImage>)> {
    let Some(difference) = Difference::between(expected, actual, tolerance) else {
        let [expected, actual] = [expected, actual].map(|image| format!("{}x{}", image.width(), image.height()));
        return Some((format!("the picture is {actual}, and should be {expected}"), None));
    };
    (!difference.is_tolerable()).then(|| (difference.to_string(), Some(difference.to_image(expected))))
}

pub fn mismatch(
    title: &str,
    expected: Option<&RgbaImage>,
    actual: &RgbaImage,
    difference: Option<&RgbaImage>,
) -> Mismatch {
    let encode =
        |image: &RgbaImage| base64::engine::general_purpose::STANDARD.encode(encode_png(&image.clone().into()));
    Mismatch {
        title: title.to_owned(),
        expected: expected.map(encode),
        actual: encode(actual),
        difference: difference.map(encode),
    }
}

/// A golden is compressed hard, because it is kept, and names its driver in a text chunk.
fn encode_golden(image: &RgbaImage, renderer: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::High);
    let written = encoder
        .add_text_chunk(RENDERER_KEY.to_owned(), renderer.replace(|character: char| !character.is_ascii(), "?"))
        .and_then(|()| encoder.write_header()?.write_image_data(image));
    written.map_or(Vec::new(), |()| bytes)
}

fn renderer_of(golden: &[u8]) -> Option<String> {
    let reader = png::Decoder::new(std::io::Cursor::new(golden)).read_info().ok()?;
    Some(reader.info().uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == RENDERER_KEY)?.text.clone())
}

fn beside(golden: &Path, label: &str) -> PathBuf {
    golden.with_extension(format!("{label}.{}", golden.extension().unwrap_or_default().to_string_lossy()))
}

fn write(path: &Path, contents: &[u8]) -> Result<()> {
    output::write(path, contents).map_err(|error| Diagnostic::new(Code::TestFailure, error.to_string()))
}

fn bless(path: PathBuf, contents: &[u8], outcome: &mut Outcome) -> Result<()> {
    write(&path, contents).map(|()| outcome.blessed.push(path))
}

fn failure(golden: &Path, own: &Path, problem: &str) -> Diagnostic {
    Diagnostic::new(Code::TestFailure, format!("{}: {problem}", golden.display()))
        .with_note(format!("what was drawn is in {}", beside(own, "actual").display()))
        .with_note(BLESS_HINT)
}
