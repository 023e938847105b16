//! Each input that once made a parser panic. A file in `fuzz/findings/` is named `PARSER.what_was_wrong`.

#[path = "fuzz/parsers.rs"]
mod parsers;

#[test]
fn no_finding_panics() {
    let findings: Vec<_> =
        std::fs::read_dir("tests/fuzz/findings").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!findings.is_empty());
    for path in findings {
        let (_, parse) = parsers::ALL.into_iter().find(|(name, _)| path.file_stem().unwrap() == *name).unwrap();
        let bytes = std::fs::read(&path).unwrap();
        assert!(std::panic::catch_unwind(|| parse(&bytes)).is_ok(), "{}", path.display());
    }
}
