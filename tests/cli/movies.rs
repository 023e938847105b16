use std::io::BufReader;

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;

use crate::sandbox::Sandbox;

/// The screen's red counts frames in fifths. The target `hdr` holds 2.5 in red.
const SCRIPT: &str = r##"
compositor.register_shader("test.bright", { fragment_300 = "gl_FragColor = vec4(2.5, 0.25, 0.0, 1.0);" })
function init(self)
  self.frame = 0
  local color = { format = graphics.TEXTURE_FORMAT_RGBA32F, width = 3, height = 2 }
  self.hdr = render.render_target({ [graphics.BUFFER_TYPE_COLOR0_BIT] = color })
end
function update(self)
  self.frame = self.frame + 1
  render.set_render_target(self.hdr)
  render.draw_quad({ parts = { "test.bright" } })
  render.set_render_target(render.RENDER_TARGET_DEFAULT)
  render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(self.frame / 5, 0, 0, 1) })
end"##;

fn render(arguments: &str) -> (Sandbox, crate::sandbox::Run) {
    let sandbox = Sandbox::with(&[("game.project", ""), ("a.render_script", SCRIPT)]);
    let run = sandbox.run(&format!("render --script a.render_script --size 4x4 {arguments}"));
    (sandbox, run)
}

fn reds<'a>(decoder: impl AnimationDecoder<'a>) -> Vec<u8> {
    decoder.into_frames().map(|frame| frame.unwrap().buffer()[(0, 0)][0]).collect()
}

#[test]
fn a_range_goes_to_numbered_files() {
    let (sandbox, run) = render("--frames 2-3 -o out/a.png");
    run.expect(0, &[]);
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 2);
    assert_eq!(["out/a-0002.png", "out/a-0003.png"].map(|name| sandbox.image(name)[(0, 0)][0]), [102, 153]);
    render("--frames 3-2").1.expect(2, &["1-60"]);
}

#[test]
fn a_range_goes_to_one_animation() {
    let open = |sandbox: &Sandbox, name| BufReader::new(std::fs::File::open(sandbox.path(name)).unwrap());
    let (sandbox, _) = render("--frames 2-4 -o a.apng");
    assert_eq!(reds(PngDecoder::new(open(&sandbox, "a.apng")).unwrap().apng().unwrap()), [102, 153, 204]);
    let (sandbox, _) = render("--frame 4 -o a.gif");
    assert_eq!(reds(GifDecoder::new(open(&sandbox, "a.gif")).unwrap()), [51, 204]);
}

#[test]
fn a_float_target_keeps_its_numbers_in_exr() {
    let (sandbox, run) = render("--target hdr -o a.exr");
    run.expect(0, &[]);
    let image = image::open(sandbox.path("a.exr")).unwrap().into_rgba32f();
    assert_eq!((image.dimensions(), image[(2, 1)].0), ((3, 2), [2.5, 0.25, 0.0, 1.0]));
    render("--target sky").1.expect(1, &["sky", "hdr"]);
    render("--target hdr --buffer depth").1.expect(1, &["has no DEPTH_BIT"]);
}
