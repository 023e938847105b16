use crate::sandbox::Sandbox;

#[test]
fn every_template_comes_with_a_test_that_passes() {
    let sandbox = Sandbox::with(&[]);
    let names = footlight::tools::template_names();
    assert!(names.contains(&"bloom") && !names.contains(&"demo"));
    for name in &names {
        sandbox.run(&format!("new {name} --template {name}")).expect(0, &[]);
    }
    let run = sandbox.run("test").expect(0, &[]);
    assert!(names.iter().all(|name| run.text.contains(&format!("{name}/{name}_test.lua"))), "{}", run.text);
}

#[test]
fn new_overwrites_nothing_unasked() {
    let sandbox = Sandbox::with(&[("game/main.script", "mine")]);
    sandbox.run("new game").expect(1, &["main.script is there already"]);
    assert_eq!(std::fs::read_dir(sandbox.path("game")).unwrap().count(), 1);
    sandbox.run("new game --template nope").expect(2, &["bloom"]);
    sandbox.run("new game --force").expect(0, &[]);
    sandbox.run("render game").expect(0, &[]);
}
