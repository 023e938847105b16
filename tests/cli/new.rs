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

#[test]
fn a_new_project_is_set_up_for_the_language_server() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run("new game").expect(0, &[]);
    let settings: serde_json::Value = serde_json::from_str(&sandbox.text("game/.luarc.json")).unwrap();
    let library = settings["workspace.library"][0].as_str().unwrap();
    assert!(sandbox.text(&format!("game/{library}/api/render.lua")).contains("function render.draw("));
    assert!(sandbox.path(&format!("game/{library}/footlight/steps.lua")).is_file());
}
