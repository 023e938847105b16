use footlight::glam::{Affine2, Vec2};
use footlight::{Host, Project};
use proptest::prelude::*;

const SIZE: u32 = 48;

/// A group's turn about its origin, its offset, and the size that it is clipped to.
type Window = (f32, [f32; 2], [f32; 2]);

fn windows() -> impl Strategy<Value = Vec<Window>> {
    prop::collection::vec(
        (-0.6..0.6_f32, prop::array::uniform2(-4.0..10.0_f32), prop::array::uniform2(12.0..44.0_f32)),
        1..4,
    )
}

/// How far inside every window a point is. The first is the outermost.
fn margin(windows: &[Window], mut point: Vec2) -> f32 {
    let margins = windows.iter().map(|&(angle, offset, size)| {
        point = Affine2::from_angle_translation(angle, offset.into()).inverse().transform_point2(point);
        point.min(Vec2::from(size) - point).min_element()
    });
    margins.fold(f32::MAX, f32::min)
}

proptest! {
    #![proptest_config(crate::config(40))]

    #[test]
    fn a_pixel_is_drawn_once_where_it_lies_in_every_turned_window(windows in windows()) {
        let mut code = "local node = compositor.render(1, 1):blit(compositor.solid('#fff3', { xysize = { 400, 400 } }), -200, -200)\n".to_owned();
        for (angle, [x, y], [width, height]) in windows.iter().rev() {
            code += &format!(
                "node = compositor.render({width}, {height}, {{ xclipping = true, yclipping = true }}):blit(node)
                node = compositor.render(1, 1, {{ reverse = vmath.matrix4_rotation_z({angle}) }}):blit(node)
                node = compositor.render(1, 1):subpixel_blit(node, {x}, {y})\n"
            );
        }
        let project = Project::empty().config("display.width", SIZE.to_string()).config("display.height", SIZE.to_string());
        let mut host = Host::new(&project).unwrap();
        host.run_lua(&(code + "compositor.show(node)")).unwrap();
        let frame = crate::next_frame(&mut host);
        for (x, y) in (0..SIZE).flat_map(|y| (0..SIZE).map(move |x| (x, y))) {
            let margin = margin(&windows, Vec2::new(x as f32, y as f32) + 0.5);
            // A driver snaps corners to a fraction of a pixel, so a centre on an edge may go either way.
            if margin.abs() > 0.1 {
                prop_assert_eq!(frame.rgba8(x, y).unwrap()[0], if margin > 0.0 { 0x33 } else { 0 }, "at {}, {}", x, y);
            }
        }
    }
}
