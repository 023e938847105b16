//! What ten times as much costs, and what a small change to a large scene does.

use footlight::{Host, Project};

use crate::measure::{draw, project, report, times};
use crate::models::with_models;

fn sprites(count: usize, moving: usize) -> Project {
    project("sprites").config("bench.count", count.to_string()).config("bench.moving", moving.to_string())
}

fn with_script(project: Project, script: String) -> Project {
    project.file("/bench.render_script", script).script("/bench.render_script")
}

/// Each has a tag of its own, and one model under it.
fn predicates(count: usize) -> Project {
    let script = format!(
        "local all = {{}}
        function init() for i = 1, {count} do all[i] = render.predicate({{ 'tag' .. i }}) end end
        function update() for i = 1, {count} do render.draw(all[i]) end end"
    );
    (0..count).fold(with_script(with_models(count, count), script), |project, number| {
        let material =
            include_str!("../projects/models/shadow.material").to_owned() + &format!("tags: 'tag{}'", number + 1);
        project.file(format!("/{number}.material"), material)
    })
}

fn passes(count: usize) -> Project {
    let script = format!(
        "local all, copy = {{}}, {{ parts = {{ 'post.copy' }} }}
        local color = {{ [graphics.BUFFER_TYPE_COLOR0_BIT] = {{ format = graphics.TEXTURE_FORMAT_RGBA, width = 8, height = 8 }} }}
        function init() for i = 0, {count} do all[i] = render.render_target('pass' .. i, color) end end
        function update()
          for i = 1, {count} do render.set_render_target(all[i]) render.enable_texture(0, all[i - 1]) render.draw_quad(copy) end
        end"
    );
    with_script(Project::empty(), script)
}

fn contrast(name: &str, first: &Project, label: &str, second: &Project) {
    let [mut first, mut second] = [first, second].map(|project| Host::new(project).unwrap());
    let [ours, theirs] = times([&mut || draw(&mut first), &mut || draw(&mut second)]);
    report(name, ours, label, theirs);
}

pub fn run() {
    type Workload = fn(usize) -> Project;
    let workloads: [(&str, usize, Workload); 5] = [
        ("moving sprites", 100_000, |count| sprites(count, 1)),
        ("predicates", 1000, predicates),
        ("materials", 1000, |count| with_models(count, count)),
        ("moving transforms", 10_000, |count| project("tree").config("bench.count", count.to_string())),
        ("passes", 1000, passes),
    ];
    for (name, count, workload) in workloads {
        contrast(&format!("{count} {name}, CPU work"), &workload(count), "a tenth", &workload(count / 10));
    }
}

pub fn cliffs() {
    let script = |draw: &str| {
        format!(
            "local frame = 0
            function update()
              frame = frame + 1
              local projection = vmath.matrix4_orthographic(0, 1280, 0, 720, -1, 1)
              render.set_projection(projection)
              render.draw(render.predicate({{ 'tile' }}), {draw})
            end"
        )
    };
    let still = sprites(100_000, 0);
    let moving = sprites(100_000, 1);
    contrast("1 of 100,000 sprites moves", &sprites(100_000, 100_000), "none does", &still);
    contrast("100 of them move", &sprites(100_000, 1000), "none does", &still);
    contrast("none moves, and 1% churn", &still.clone().config("bench.churn", "1"), "all move", &moving);
    let [plain, with_part] =
        ["{}", "{ parts = { 'fx.outline' } }"].map(|options| with_script(moving.clone(), script(options)));
    contrast("all move, with a part on the draw", &with_part, "without", &plain);
    let panning = script("{ frustum = projection * vmath.matrix4_translation(vmath.vector3(frame % 100, 0, 0)) }");
    contrast("none moves, and the frustum pans", &with_script(still, panning), "all move", &plain);
    contrast("1 of 10,000 GUI nodes moves", &gui(10_000), "all move", &gui(1));
}

/// Every nth node moves.
fn gui(moving: usize) -> Project {
    let script = format!(
        "local nodes, frame = {{}}, 0
        local function place(i) return vmath.vector3((i * 7 + frame) % 900, i % 600, 0) end
        function init() for i = 1, 10000 do nodes[i] = gui.new_box_node(place(i), vmath.vector3(8)) end end
        function update()
          frame = frame + 1
          for i = 1, #nodes, {moving} do gui.set_position(nodes[i], place(i)) end
        end"
    );
    with_object(Project::empty(), "/a.gui").file("/a.gui", "script: '/a.gui_script'").file("/a.gui_script", script)
}

/// Adds an object with this component, and a factory `#f` of empty objects.
pub fn with_object(project: Project, component: &str) -> Project {
    let factory = r#"embedded_components { id: "f" type: "factory" data: "prototype: '/empty.go'" }"#;
    project
        .config("bootstrap.main_collection", "/a.collectionc")
        .file("/a.collection", "name: 'main' instances { id: 'a' prototype: '/a.go' }")
        .file("/a.go", format!("components {{ id: 'a' component: '{component}' }} {factory}"))
        .file("/empty.go", "")
}
