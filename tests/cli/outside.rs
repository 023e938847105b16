//! Nothing reads or writes outside the project, its libraries and the named output.
#![cfg(unix)]

use std::io::Write;
use std::os::unix::fs::symlink;

use crate::sandbox::{Run, Sandbox, dot_project};

const SECRET: &str = "the secret";

/// Returns a folder beside the project's, with the file `secret.lua`, and its name.
fn neighbour() -> (Sandbox, String) {
    let folder = Sandbox::with(&[("secret.lua", SECRET), ("secret", SECRET)]);
    let name = folder.path("").file_name().unwrap().to_string_lossy().into_owned();
    (folder, name)
}

#[test]
fn no_path_link_or_zip_entry_leads_out() {
    let sandbox = dot_project();
    let (outside, name) = neighbour();
    symlink(outside.path("secret.lua"), sandbox.path("link.lua")).unwrap();
    symlink(outside.path(""), sandbox.path("folder")).unwrap();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(sandbox.path("lib.zip")).unwrap());
    let options = zip::write::SimpleFileOptions::default();
    zip.start_file(format!("../{name}/planted"), options).unwrap();
    zip.write_all(b"planted").unwrap();
    zip.add_symlink("zipped.lua", outside.path("secret.lua").to_string_lossy(), options).unwrap();
    zip.finish().unwrap();

    let absolute = outside.path("secret.lua").to_string_lossy().into_owned();
    for path in [&format!("/../{name}/secret.lua"), &absolute, "/link.lua", "/folder/secret.lua", "/zipped.lua"] {
        let script = format!(
            "print(sys.load_resource('{path}')) print(pcall(function() return io.open('{path}'):read('*a') end))
            print(pcall(require, ('{path}'):sub(2, -5))) sys.save('{path}', {{}}) io.open('{path}', 'w'):write('x') print('ran')"
        );
        sandbox.write("dot.script", script);
        assert!(!sandbox.run("render --lib lib.zip").expect(0, &["ran"]).text.contains(SECRET), "{path}");
        sandbox.write("tint.glsl", format!("#include \"{path}\""));
        assert!(!sandbox.run("render --lib lib.zip").expect(1, &[]).text.contains(SECRET), "{path}");
        sandbox.write("tint.glsl", "#define TINT 1.0");
    }
    assert_eq!(
        (outside.text("secret.lua").as_str(), std::fs::read_dir(outside.path("")).unwrap().count()),
        (SECRET, 2)
    );
}

#[test]
fn a_test_file_cannot_reach_out_either() {
    let (outside, name) = neighbour();
    let attempts = [
        format!("footlight.read('../{name}/secret')"),
        format!("footlight.open({{ libs = {{ '../{name}' }} }})"),
        format!("footlight.open({{ script = '../{name}/secret' }})"),
        "require('link')".to_owned(),
        "local host = footlight.open({}) host:step() host:commands():assert_matches('link')".to_owned(),
    ];
    for attempt in attempts {
        let sandbox =
            Sandbox::with(&[("a_test.lua", &format!("test('t', function() {attempt} end)")), ("goldens/a", "")]);
        symlink(outside.path("secret"), sandbox.path("link.lua")).unwrap();
        symlink(outside.path("secret"), sandbox.path("goldens/link.txt")).unwrap();
        assert!(!sandbox.run("test").expect(1, &["1 failed"]).text.contains(SECRET), "{attempt}");
    }
}

#[test]
#[cfg(unix)]
fn a_test_reads_no_other_folder_by_a_script_s_path_a_chunk_s_name_or_a_linked_module() {
    let outside =
        Sandbox::with(&[("note.txt", "SECRET"), ("note.lua", "return 'SECRET'"), ("a.render_script", "SECRET")]);
    let folder = outside.path("").display().to_string();
    let sandbox = Sandbox::with(&[]);
    std::os::unix::fs::symlink(&folder, sandbox.path("linked")).unwrap();
    std::os::unix::fs::symlink(outside.path("note.lua"), sandbox.path("linked_note.lua")).unwrap();
    std::os::unix::fs::symlink(outside.path("a.render_script"), sandbox.path("linked.render_script")).unwrap();
    for body in [
        format!(
            "local path = '{folder}none.render_script' error(footlight.open({{ project = path, files = {{ [path] = '' }} }}):run('return (sys.load_resource(\"/note.txt\"))'))"
        ),
        format!("load('error(1)', '@{folder}note.txt')()"),
        format!("load('error(1)', '@{folder}note.lua')()"),
        format!("footlight.open({{ script = '{folder}a.render_script' }})"),
        "error(require('linked.note'))".to_owned(),
        "error(require('linked_note'))".to_owned(),
        "footlight.open({ project = 'linked.render_script' })".to_owned(),
    ] {
        sandbox.write("a_test.lua", format!("test('t', function() {body} end)"));
        assert!(!sandbox.run("test a_test.lua").expect(1, &[]).text.contains("SECRET"), "{body}");
    }
    std::os::unix::fs::symlink(outside.path("note.lua"), sandbox.path("b_test.lua")).unwrap();
    sandbox.run("test b_test.lua").expect(1, &["b_test.lua is a link to a file that is in no project"]);
}

#[test]
fn a_module_beside_a_folder_above_the_test_is_in_reach_only_within_the_repository() {
    let test = "test('t', function() print(require('above'), require('beside.note')) end)";
    let sandbox =
        Sandbox::with(&[("own/a_test.lua", test), ("above.lua", "return 1"), ("beside/note.lua", "return 2")]);
    let run = || Run::of(sandbox.command("test").current_dir(sandbox.path("own")).output().unwrap());
    run().expect(1, &["the module beside.note is in no project"]);
    sandbox.write(".git/HEAD", "");
    run().expect(0, &["1 passed"]);
}
