use crate::sandbox::Sandbox;

#[test]
fn each_shell_gets_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Sandbox::with(&[]).run(&format!("completions {shell}")).expect(0, &["inspect", "bless", "template"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn run_with_no_display_points_to_render() {
    let sandbox = Sandbox::with(&[("game.project", "")]);
    let mut command = sandbox.command("run");
    let output = command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET").output();
    crate::sandbox::Run::of(output.unwrap()).expect(1, &["there is no display", "footlight render"]);
}
