//! Displayables that hold many others, and where those go.

use footlight_base::Result;
use footlight_compositor::Render;
use glam::Vec2;

use super::{LayoutContext, Sampling, shading};
use crate::node::{Displayable, Kind, LayoutResult, Position, Prop};

impl Position {
    pub(super) fn of(node: &Displayable) -> Self {
        if super::transform::perspective(node).is_some() { Self::default() } else { Self::with_child(node) }
    }

    /// A transform with a perspective moves its camera by this, and stays where it is.
    pub(super) fn with_child(node: &Displayable) -> Self {
        let props = node.props();
        let child = props.iter().find(|(name, _)| name == "child").and_then(|(_, child)| child.node());
        let mut placement = child.filter(|_| node.kind() != Kind::AlphaMask).map(Self::of).unwrap_or_default();
        placement.child_offset += std::mem::take(&mut placement.own_offset);
        for (name, prop) in props.iter() {
            let axis = usize::from(name.as_bytes().first() == Some(&b'y'));
            let number = prop.number();
            match name.as_str() {
                "xoffset" | "yoffset" => placement.own_offset[axis] = number.unwrap_or(0.0),
                "xpos" | "ypos" => {
                    placement.position[axis] = number;
                    placement.align[axis] = None;
                }
                "xanchor" | "yanchor" => placement.anchor[axis] = number,
                "xalign" | "yalign" => {
                    placement.align[axis] = number;
                    placement.position[axis] = None;
                }
                "xcenter" | "ycenter" => (placement.position[axis], placement.anchor[axis]) = (number, Some(0.5)),
                "angle" | "radius" => placement.position = polar(node, ["around", "angle", "radius"]),
                "anchorangle" | "anchorradius" => {
                    placement.anchor = polar(node, ["anchoraround", "anchorangle", "anchorradius"])
                }
                "transform_anchor" => placement.anchor_space = node.0.cache.anchor_space.get(),
                "subpixel" => placement.subpixel |= prop.flag() == Some(true),
                _ => {}
            }
        }
        placement
    }
}

/// Returns the point that these three properties give. An angle of 0 is up, and it turns clockwise.
fn polar(node: &Displayable, [around, angle, radius]: [&str; 3]) -> [Option<f32>; 2] {
    // In doubles, so that a right angle does not fall just short of a whole pixel.
    let (sine, cosine) = f64::from(node.number(angle).unwrap_or(0.0)).to_radians().sin_cos();
    let ([x, y], radius) = (node.numbers(around).unwrap_or_default(), f64::from(node.number(radius).unwrap_or(0.0)));
    [f64::from(x) + radius * sine, f64::from(y) - radius * cosine].map(|length| Some(length as f32))
}

pub(super) fn fixed(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let size = node.size_in(area);
    let listed = node.prop("children");
    let listed = listed.as_deref().map_or(&[][..], Prop::items);
    let mut children = Vec::with_capacity(listed.len());
    let mut models = 0_usize;
    for child in listed.iter().filter_map(Prop::node) {
        let placed = context.place(child, size)?;
        models += placed.layout.models.max(1);
        children.push((placed.offset, placed.layout.node));
    }
    Ok(LayoutResult { node: Render { children, ..Render::default() }.into(), size, models })
}

/// A Render that was put together by hand. With a `mesh`, each child is one of its textures.
pub(super) fn render(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let size = node.size_in(area);
    let mut layout = Vec::new();
    for blit in node.items("blits") {
        let [Prop::Node(child), Prop::Number(x), Prop::Number(y)] = blit.items() else { continue };
        layout.push((Vec2::new(*x, *y), context.lay_out(child, size)?));
    }
    let (style, models) = shading::style(node, size, context)?;
    let models = models + layout.iter().map(|(_, child)| child.models.max(1)).sum::<usize>();
    let children = match node.grid("mesh") {
        Some(points) => {
            let textures =
                layout.into_iter().map(|(_, child)| context.texture(child.node, child.size, Sampling::of(node)));
            vec![(Vec2::ZERO, shading::quad(size, points, &[], textures.collect()).into())]
        }
        None => layout.into_iter().map(|(offset, child)| (offset, child.node)).collect(),
    };
    let render = Render {
        children,
        matrix: node.prop("reverse").and_then(|prop| prop.matrix()),
        clip: [node.flag("xclipping", false).then_some(size.x), node.flag("yclipping", false).then_some(size.y)],
        style: Some(style.into()),
        ..Render::default()
    };
    Ok(LayoutResult { node: render.into(), size, models })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offset_of(properties: &[(&str, f32)]) -> Vec2 {
        let node = Displayable::new(Kind::Transform);
        for &(name, number) in properties {
            node.set(name, number).unwrap();
        }
        Position::of(&node).offset(Vec2::new(100.0, 60.0), Vec2::new(20.0, 10.0))
    }

    #[test]
    fn align_sets_both_the_position_and_the_anchor() {
        assert_eq!(offset_of(&[("xalign", 0.5), ("yalign", 1.0)]), Vec2::new(40.0, 50.0));
    }

    #[test]
    fn an_anchor_beyond_one_is_in_pixels() {
        assert_eq!(
            offset_of(&[("xpos", 30.0), ("xanchor", 0.5), ("ypos", 30.0), ("yanchor", 4.0)]),
            Vec2::new(20.0, 26.0)
        );
    }

    #[test]
    fn an_offset_is_truncated_to_whole_pixels() {
        assert_eq!(offset_of(&[("xoffset", 2.75), ("yoffset", -2.75)]), Vec2::new(2.0, -2.0));
    }
}
