//! Jobs that would be quadratic if each call looked at all that came before.

use std::time::Instant;

use footlight::{Host, Project};

use crate::measure::{draw, report};
use crate::scale::with_object;

const OBJECTS: &str = "for i = 1, n do list[i] = factory.create('#f') end";
const NODES: &str = "for i = 1, n do list[i] = gui.new_box_node(vmath.vector3(), vmath.vector3()) end";
const TREES: &str = "for i = 1, n do list[i] = compositor.solid('#fff', { xysize = { 1, 1 } }) end";

/// A job is what makes a `list` of `n` things, and then what is done with each `it` in the first frame and in the second.
const JOBS: [(&str, &str, &str, &str); 11] = [
    ("lines written and read", "list.f = io.open('a', 'w')", "list.f:write(i, '\\n')", "list.f:read()"),
    ("lines appended", "", "io.open('a', 'a'):write('a line of a log\\n'):close()", ""),
    ("wrong-case paths", "", "sys.load_resource('/F' .. i)", ""),
    ("parents in a chain", OBJECTS, "go.set_parent(it, list[i - 1], true)", "go.set_position(vmath.vector3(1), it)"),
    ("deleted children", OBJECTS, "go.set_parent(it, '.')", "go.delete(it)"),
    ("lost messages", OBJECTS, "msg.post('/gone', 'hello')", ""),
    (
        "cancelled animations",
        OBJECTS,
        "go.animate(it, 'position.x', go.PLAYBACK_ONCE_FORWARD, 1, go.EASING_LINEAR, 1)",
        "go.cancel_animations(it)",
    ),
    ("animated GUI nodes", NODES, "gui.animate(it, 'position.x', 1, gui.EASING_LINEAR, 1)", "gui.delete_node(it)"),
    ("reordered GUI nodes", NODES, "gui.move_above(it, list[1])", "gui.get_index(it)"),
    ("GUI textures", NODES, "gui.new_texture('t' .. i, 1, 1, 'l', 'a')", "gui.delete_texture('t' .. i)"),
    ("shown trees", TREES, "compositor.show(it)", "compositor.hide(it)"),
];

/// Each job is timed from opening the project to its second frame.
pub fn run() {
    for (name, making, first, second) in JOBS {
        let [large, small] = [20_000, 2000].map(|count| {
            let script = format!(
                "local n, list, frame = {count}, {{}}, 0
                function init() {making} end
                function update()
                  frame = frame + 1
                  for i = 1, n do
                    local it = list[i]
                    if frame == 1 then {first} else {second} end
                  end
                end"
            );
            let project = if making == NODES {
                with_object(Project::empty(), "/a.gui")
                    .file("/a.gui", "script: '/a.gui_script'")
                    .file("/a.gui_script", script)
            } else {
                with_object(Project::empty(), "/a.script").file("/a.script", script)
            };
            let files = if first.contains("load_resource") { count } else { 0 };
            let project =
                (1..=files).fold(project.allow("all"), |project, number| project.file(format!("/f{number}"), ""));
            let started = Instant::now();
            let mut host = Host::new(&project).unwrap();
            draw(&mut host);
            draw(&mut host);
            started.elapsed().as_secs_f64()
        });
        report(&format!("20000 {name}"), large, "a tenth", small);
    }
}
