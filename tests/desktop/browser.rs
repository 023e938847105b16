//! The pages that footlight writes, in Chromium.

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use crate::sandbox::{Sandbox, dot_project};

const HOSTILE: &str = "<img src=x onerror=document.title=1></script>";

/// Runs the body of an async function in the page, and returns its result as JSON.
pub fn evaluate(sandbox: &Sandbox, page: &str, body: &str) -> serde_json::Value {
    let probe = format!(
        "<script>addEventListener('load', async () => {{
          const all = selector => [...document.querySelectorAll(selector)], one = selector => all(selector)[0];
          const settled = async () => {{
            await new Promise(resolve => setTimeout(resolve, 50));
            if (typeof painting != 'undefined') await painting;
          }};
          const result = await (async () => {{ {body} }})().catch(String);
          document.documentElement.textContent = '@@' + encodeURIComponent(JSON.stringify(result)) + '@@';
        }});</script>"
    );
    sandbox.write("probed.html", sandbox.text(page) + &probe);
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--no-first-run",
        "--virtual-time-budget=10000",
        "--dump-dom",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--disable-sync",
    ]);
    // Chromium's own sandbox does not start for root.
    let is_root = sandbox.path("").metadata().unwrap().uid() == 0;
    chromium.args(is_root.then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", sandbox.path("profile").display())).arg(sandbox.path("probed.html"));
    let dom = String::from_utf8(chromium.output().expect("Chromium is installed").stdout).unwrap();
    let encoded = dom.split("@@").nth(1).expect("the page ran its scripts");
    serde_json::from_str(&percent_encoding::percent_decode_str(encoded).decode_utf8_lossy()).unwrap()
}

#[test]
fn the_inspector_shows_each_step_and_keeps_names_as_text() {
    let sandbox = dot_project();
    sandbox.edit("main.collection", "id: \"dot\"", &format!("id: \"{HOSTILE}\""));
    sandbox.edit("dot.fp", "void main", &format!("#define NOTE {HOSTILE}\nvoid main"));
    sandbox.write("dot.script", "function update() go.set('.', 'position.x', go.get('.', 'position.x') + 0.5) end");
    sandbox.edit(
        "main.render_script",
        "\n",
        "\nlocal post = require('footlight.post') update = post.around(update, { post.grade() })",
    );
    sandbox.run("inspect --frame 2").expect(0, &[]);
    let body = "await settled();
        const middle = () => [...one('#frame canvas').getContext('2d').getImageData(8, 8, 1, 1).data].slice(0, 3);
        const press = async (key, shiftKey) => {
          document.body.dispatchEvent(new KeyboardEvent('keydown', { key, shiftKey, bubbles: true }));
          await settled();
        };
        const click = async text => {
          all('nav .step').find(step => step.textContent.includes(text)).click();
          await settled();
        };
        const seen = { opened: one('nav .chosen b').textContent, input: one('#details img').naturalWidth };
        seen.graph = [all('#graph a text:first-of-type').map(text => text.textContent), all('#graph .edge').length];
        await click('draw([tile])');
        seen.buffers = all('#buffer option').map(option => option.textContent.split(' ')[0]);
        seen.drawn = middle();
        one('#details .call .call').open = true;
        await press('ArrowDown', true);
        seen.glsl = one('#details').textContent.includes('#define NOTE <img src=x');
        seen.history = all('#history a').map(link => link.textContent);
        await press('v');
        seen.overdraw = middle();
        one('#view').value = 'picture';
        await press('ArrowLeft');
        seen.cleared = middle();
        await press('c');
        seen.compared = all('#compare img').length;
        await press('o');
        seen.object = all('#objects td').slice(0, 3).map(cell => cell.textContent);
        one('#filter').value = 'nothing';
        one('#filter').dispatchEvent(new Event('input', { bubbles: true }));
        return { ...seen, filtered: one('#objects tbody tr').hidden, title: document.title };";
    let name = format!("/{HOSTILE}#sprite");
    let expected = serde_json::json!({
        "opened": "draw_quad(post.grade)", "input": 16, "graph": [["scene", "screen"], 1], "buffers": ["color0", "depth", "stencil"],
        "drawn": [255, 255, 255], "glsl": true, "history": ["clear", name], "overdraw": [20, 50, 160], "cleared": [0, 0, 0],
        "compared": 2, "object": [name, "tile", "seen"], "filtered": true, "title": "footlight inspect",
    });
    assert_eq!(evaluate(&sandbox, "frame.html", body), expected);
}

#[test]
fn the_test_report_has_its_pictures_and_its_slider() {
    let test = format!(
        "local function frame(color) local host = footlight.open({{ objects = {{ {{ color = color }} }} }}) host:step() return host:frame() end
        test('{HOSTILE}', function() frame('#f00'):assert_alike(frame('#00f')) end)"
    );
    let sandbox = Sandbox::with(&[("a_test.lua", &test)]);
    sandbox.run("test --report out").expect(1, &[]);
    let body = "one('input').value = 20;
        one('input').dispatchEvent(new Event('input', { bubbles: true }));
        return [one('h2').textContent, all('img').map(image => image.naturalWidth), getComputedStyle(one('.slider img + img')).clipPath, document.title];";
    let expected = serde_json::json!([
        format!("a_test.lua: {HOSTILE}"),
        [64, 64, 64, 64, 64],
        "inset(0px 80% 0px 0px)",
        "footlight test"
    ]);
    assert_eq!(evaluate(&sandbox, "out/index.html", body), expected);
}
