use crate::sandbox::{Sandbox, dot_project};

const JOB: &str = ".github/workflows/footlight.yml";

#[test]
fn it_adds_a_strict_test_that_passes_and_can_fail() {
    let sandbox = dot_project();
    sandbox.run("init").expect(0, &["first_test.lua", "footlight.yml", "FOOTLIGHT_WHEEL"]);
    assert!(sandbox.text(".footlight/api/render.lua").contains("function render.draw("));
    sandbox.run("test").expect(0, &["1 passed"]);

    // Only strict mode refuses this.
    sandbox.write("dot.script", "function update(self) for _ in pairs(self) do end end");
    sandbox.run("render").expect(0, &[]);
    sandbox.run("test").expect(1, &["dot.script", "1 failed"]);
}

#[test]
fn it_changes_no_file_of_the_game() {
    let theirs = [".luarc.json", ".vscode/settings.json", "tests/first_test.lua", ".gitignore", "game.project", JOB];
    let sandbox = Sandbox::with(&theirs.map(|path| (path, "theirs")));
    sandbox.run("init").expect(0, &["kept your", "workspace.library", "files.associations"]);
    assert_eq!(theirs.map(|path| sandbox.text(path)), ["theirs"; 6]);
    assert!(!sandbox.run("init").expect(0, &[]).text.contains("added"));
}

#[test]
fn new_and_init_point_to_each_other() {
    let sandbox = dot_project();
    assert!(!sandbox.run("new .").expect(1, &["footlight init ."]).text.contains("--force"));
    sandbox.run("init elsewhere").expect(1, &["footlight new"]);
    assert!(!sandbox.path("elsewhere").exists());
}

#[test]
fn the_job_goes_to_the_root_of_the_repository() {
    let sandbox = Sandbox::with(&[(".git/HEAD", ""), ("games/one/game.project", "")]);
    sandbox.run("init games/one --wheel tools/footlight.whl").expect(0, &[]);
    let job = sandbox.text(JOB);
    assert!(job.contains(r#"working-directory: "games/one""#) && job.contains(r#"WHEEL: "tools/footlight.whl""#));
}

#[cfg(unix)]
fn write_library(path: &std::path::Path, folder: &str) {
    let mut zip = zip::ZipWriter::new(std::fs::File::create(path).unwrap());
    for (name, text) in [
        ("game.project", format!("[library]\ninclude_dirs = {folder}\n")),
        (&format!("{folder}/a.lua"), "return 1".into()),
    ] {
        zip.start_file(format!("main/{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
}

#[cfg(unix)]
#[test]
fn the_job_fetches_libraries_in_both_of_their_spellings() {
    for listing in ["dependencies#0 = ONE\r\ndependencies#1 = TWO\r\n", "dependencies = ONE,TWO\n"] {
        let sandbox = dot_project();
        let [one, two] = ["one", "two"].map(|name| {
            write_library(&sandbox.path(&format!("{name}.zip")), name);
            format!("file://{}", sandbox.path(&format!("{name}.zip")).display())
        });
        let listing = listing.replace("ONE", &one).replace("TWO", &two);
        sandbox.write("game.project", format!("{}[project]\n{listing}", sandbox.text("game.project")));
        sandbox.write("dot.script", "assert(require('one.a') + require('two.a') == 2)");
        sandbox.run("init").expect(0, &[]);
        sandbox.run("test").expect(1, &["never fetched"]);

        let job = sandbox.text(JOB);
        let script = job.split_once("run: |\n").unwrap().1.split("\n\n").next().unwrap();
        let status = std::process::Command::new("bash").args(["-ec", script]).current_dir(sandbox.path("")).status();
        assert!(status.unwrap().success());
        sandbox.run("test --strict").expect(0, &["1 passed"]);
    }
}
