//! Follows each page as a reader would, in an empty folder.
//!
//! A block whose first line is a comment with a file's name is written to that file. Each `footlight` command of an
//! `sh` block is run, but for those that need a display.

use std::path::{Path, PathBuf};

use crate::sandbox::{Run, Sandbox};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|kind| kind == "md"));
    pages.chain(["README.md", "ARCHITECTURE.md"].map(PathBuf::from)).collect()
}

fn named_file(code: &str) -> Option<&str> {
    let (mark, name) = code.lines().next()?.split_once(' ')?;
    (["--", "//", "#"].contains(&mark) && name.contains('.') && !name.contains(' ')).then_some(name)
}

/// Returns how many commands it ran.
fn follow(page: &Path) -> usize {
    let text = std::fs::read_to_string(page).unwrap();
    let sandbox = Sandbox::with(&[]);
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
        for arguments in
            lines.map(|line| line.split(" #").next().unwrap().trim()).filter(|line| !line.starts_with("run"))
        {
            let run = Run::of(sandbox.command(arguments).output().unwrap());
            assert_eq!(run.code, Some(0), "{}: footlight {arguments}\n{}", page.display(), run.text);
            commands += 1;
        }
    }
    commands
}

#[test]
fn every_example_works() {
    assert!(pages().iter().map(|page| follow(page)).sum::<usize>() > 20);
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
