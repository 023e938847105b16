//! Each folder here is a probe: a small project, with what the Defold engine printed and drew when it ran it.
//! `README.md` gives the format.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::LazyLock;

use libtest_mimic::{Arguments, Failed, Trial};
use regex_lite::Regex;
use similar::{Algorithm, DiffTag, capture_diff_slices};

const FOLDER: &str = "tests/conformance";

/// A question and its answer.
type Fact<'a> = (&'a str, &'a str);

fn main() -> ExitCode {
    let folders = std::fs::read_dir(FOLDER).expect("the probes can be listed").flatten().map(|entry| entry.path());
    let mut probes: Vec<PathBuf> = folders.filter(|folder| folder.join("expected.txt").exists()).collect();
    probes.sort();
    let trial = |probe: PathBuf| Trial::test(probe.file_name().unwrap().display().to_string(), move || check(&probe));
    libtest_mimic::run(&Arguments::from_args(), probes.into_iter().map(trial).collect()).exit_code()
}

fn check(probe: &Path) -> Result<(), Failed> {
    let read = |name| std::fs::read_to_string(probe.join(name)).unwrap_or_default();
    let project = read("game.project");
    let section = project.split("[probe]").nth(1).unwrap_or_default();
    let setting = |key: &str| section.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));

    let scratch = tempfile::tempdir()?;
    let picture = scratch.path().join("frame.png");
    let mut command = Command::new(env!("CARGO_BIN_EXE_footlight"));
    command.arg("render").arg(probe).args(["--strict", "--lib", &format!("{FOLDER}/_lib")]);
    command.args(["--frame", setting("frames").unwrap_or("3"), "-o"]).arg(&picture);
    command.args(setting("size").iter().flat_map(|size| ["--size", size]));
    let output = command.output()?;

    let (recorded, printed) = (read("expected.txt"), String::from_utf8_lossy(&output.stdout));
    let excuses: Vec<_> = read("excused.txt").lines().map(|line| Regex::new(uncommented(line)).unwrap()).collect();
    let (expected, mut actual) = (facts(&recorded, &excuses), facts(&printed, &excuses));
    if expected.last().is_some_and(|fact| fact.0 == "the run") {
        actual.push(("the run", if output.status.success() { "ends well" } else { "error" }));
    }
    let tolerance = setting("tolerance").map_or(Ok(0.002), str::parse)?;
    let mut found = differences(&expected, &actual, tolerance, setting("extras") == Some("allowed"));
    if probe.join("expected.png").exists() {
        let count = differing_pixels(&probe.join("expected.png"), &picture)?;
        if count > setting("pixels").map_or(Ok(0), str::parse)? {
            found.push(format!("{count} pixels differ"));
        }
    }
    if found.is_empty() { Ok(()) } else { Err(found.join("\n").into()) }
}

fn uncommented(line: &str) -> &str {
    line.split("  ## ").next().unwrap_or_default()
}

fn facts<'a>(text: &'a str, excuses: &[Regex]) -> Vec<Fact<'a>> {
    let all = text.lines().filter_map(|line| uncommented(line).split_once(" => "));
    all.filter(|(question, _)| !excuses.iter().any(|excuse| excuse.is_match(question))).collect()
}

fn differences(expected: &[Fact], actual: &[Fact], tolerance: f64, allows_extras: bool) -> Vec<String> {
    let [asked, answered] = [expected, actual].map(|facts| facts.iter().map(|fact| fact.0).collect::<Vec<_>>());
    let mut found = Vec::new();
    for change in capture_diff_slices(Algorithm::Myers, &asked, &answered) {
        let (wanted, got) = (&expected[change.old_range()], &actual[change.new_range()]);
        if change.tag() == DiffTag::Equal {
            let wrong = wanted.iter().zip(got).filter(|(wanted, got)| !agree(wanted.1, got.1, tolerance));
            found.extend(wrong.map(|((question, wanted), (_, got))| format!("{question}: {got}, not {wanted}")));
            continue;
        }
        found.extend(wanted.iter().map(|fact| format!("only Defold printed {fact:?}")));
        found.extend(got.iter().filter(|_| !allows_extras).map(|fact| format!("only footlight printed {fact:?}")));
    }
    found
}

fn agree(one: &str, other: &str, tolerance: f64) -> bool {
    // A hash in hex is one word, and no number.
    static WORD: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"#\w+|-?\d+(\.\d+)?\b|\w+|.").unwrap());
    let [one, other] = [one, other].map(|text| WORD.find_iter(text).map(|word| word.as_str()).collect::<Vec<_>>());
    let is_near = |a: f64, b: f64| (a - b).abs() <= tolerance.max(1e-5 * a.abs().max(b.abs()));
    let is_same = |(a, b): (&&str, &&str)| a == b || matches!((a.parse(), b.parse()), (Ok(a), Ok(b)) if is_near(a, b));
    one.len() == other.len() && one.iter().zip(&other).all(is_same)
}

fn differing_pixels(expected: &Path, actual: &Path) -> Result<usize, Failed> {
    let (expected, actual) = (image::open(expected)?.to_rgb8(), image::open(actual)?.to_rgb8());
    if expected.dimensions() != actual.dimensions() {
        return Err("the picture has another size".into());
    }
    let pairs = expected.pixels().zip(actual.pixels());
    Ok(pairs.filter(|(a, b)| a.0.iter().zip(b.0).any(|(a, b)| a.abs_diff(b) > 3)).count())
}
