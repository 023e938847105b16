//! Follows each page as a reader would, in an empty folder.
//!
//! A block whose first line is a comment with a file's name is written to that file. Each `footlight` command of an
//! `sh` block is run, but for those that need a display, and must succeed unless its comment is `# fails`. Each picture
//! from `pictures/` that the page shows must then be one that its commands have made.

use std::path::{Path, PathBuf};

use image::{Rgba, RgbaImage};

use crate::sandbox::{Run, Sandbox};

/// Rust draws this picture, and no command does.
const EMBEDDED: &str = "embedded.png";

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|kind| kind == "md"));
    pages.chain(["README.md", "ARCHITECTURE.md"].map(PathBuf::from)).collect()
}

fn named_file(code: &str) -> Option<&str> {
    let (mark, name) = code.lines().next()?.split_once(' ')?;
    (["--", "//", "#"].contains(&mark) && name.contains('.') && !name.contains(' ')).then_some(name)
}

fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut paths = std::fs::read_dir(folder).ok()?.map(|entry| entry.unwrap().path());
    Some(folder.join(name)).filter(|path| path.is_file()).or_else(|| paths.find_map(|path| find(&path, name)))
}

/// Returns what is wrong with a picture of the manual. The tolerance is that of a golden.
fn fault_of(name: &str, drawn: &RgbaImage) -> Option<String> {
    let path = Path::new("docs/pictures").join(name);
    assert!(drawn.pixels().any(|pixel| *pixel != drawn[(0, 0)]), "{name} is one flat colour");
    let is_right = image::open(&path).map(|shown| shown.into_rgba8()).is_ok_and(|shown| {
        let differs = |(a, b): &(&Rgba<u8>, &Rgba<u8>)| (0..4).any(|channel| a[channel].abs_diff(b[channel]) > 3);
        let allowed = (shown.width() + shown.height()) as usize / 8;
        shown.dimensions() == drawn.dimensions()
            && shown.pixels().zip(drawn.pixels()).filter(differs).count() <= allowed
    });
    let actual = path.with_extension("actual.png");
    (!is_right).then(|| {
        drawn.save(&actual).unwrap();
        format!("{} is not what is drawn: look at {}, and move it over", path.display(), actual.display())
    })
}

/// Returns how many commands it ran.
fn follow(page: &Path, faults: &mut Vec<String>) -> usize {
    let text = std::fs::read_to_string(page).unwrap();
    let sandbox = Sandbox::with(&[]);
    let shown: Vec<_> = text.split("](pictures/").skip(1).filter_map(|rest| rest.split(')').next()).collect();
    let has_snippets = text.contains("```lua");
    let mut commands = 0;
    for (language, code) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        match named_file(code) {
            Some(name) if name.starts_with("samples/") => {
                assert_eq!(std::fs::read_to_string(name).unwrap(), code.split_once('\n').unwrap().1);
            }
            Some(name) => sandbox.write(name, code),
            None => {
                assert!(!["lua", "glsl"].contains(&language), "{}: this block names no file:\n{code}", page.display())
            }
        }
        let lines = code.lines().filter(|_| language == "sh").filter_map(|line| line.strip_prefix("footlight "));
        for line in lines.filter(|line| !line.starts_with("run")) {
            let arguments = line.split(" #").next().unwrap().trim();
            let run = Run::of(sandbox.command(arguments).output().unwrap());
            let expected = i32::from(line.ends_with("# fails"));
            assert_eq!(run.code, Some(expected), "{}: footlight {arguments}\n{}", page.display(), run.text);
            if has_snippets && arguments.starts_with("render") {
                let output = arguments.split(' ').skip_while(|word| *word != "-o").nth(1).unwrap_or("frame.png");
                assert!(shown.contains(&output), "{} does not show {output}", page.display());
            }
            commands += 1;
        }
    }
    let fault = |name: &&str| {
        let made = find(&sandbox.path(""), name).unwrap_or_else(|| panic!("{} makes no {name}", page.display()));
        fault_of(name, &image::open(made).unwrap().into_rgba8())
    };
    faults.extend(shown.iter().filter(|&&name| name != EMBEDDED).filter_map(fault));
    commands
}

#[test]
fn every_example_works() {
    let mut faults = Vec::new();
    assert!(pages().iter().map(|page| follow(page, &mut faults)).sum::<usize>() > 20);
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_rust_example_draws_its_picture() {
    let mut host = footlight::Host::new(&footlight::Project::open("samples/basic").size(320, 180)).unwrap();
    host.spawn("/gem.go", footlight::glam::Vec3::new(320.0, 280.0, 0.0)).unwrap();
    host.step().unwrap();
    let drawn = image::load_from_memory(&host.frame().unwrap().to_png(false)).unwrap().into_rgba8();
    assert_eq!(fault_of(EMBEDDED, &drawn), None);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.is_empty() && !link.starts_with("https:")) {
            assert!(page.with_file_name(link).exists(), "{}: {link}", page.display());
        }
    }
}
