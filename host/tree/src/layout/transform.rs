//! `transform`: its steps, in Ren'Py's order.

use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::{Node, Render, Style};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec4};

use super::shading::{quad, with_uniform};
use super::{LayoutContext, Sampling, shading};
use crate::node::{Displayable, LayoutResult, Matrix, Position, anchor_in};

/// The near plane, the distance at which a pixel is a pixel, and the far plane.
const DEFAULT_PERSPECTIVE: [f32; 3] = [100.0, 1000.0, 100_000.0];

/// The child on its way through the steps.
struct Shape {
    node: Node,
    size: Vec2,
    /// The child's origin is here in the box.
    offset: Vec2,
    matrix: Mat4,
    is_clipped: bool,
}

pub(super) fn perspective(node: &Displayable) -> Option<[f32; 3]> {
    let [near, _, far] = DEFAULT_PERSPECTIVE;
    let given = node.prop("perspective")?;
    given
        .numbers()
        .or(given.number().map(|distance| [near, distance, far]))
        .or((given.flag() == Some(true)).then_some(DEFAULT_PERSPECTIVE))
}

pub(super) fn lay_out(node: &Displayable, area: Vec2, context: &mut LayoutContext) -> Result<LayoutResult> {
    let area = node.size_in(area);
    let perspective = perspective(node);
    let outer_eye = context.eye_distance;
    context.eye_distance = perspective.map(|[_, distance, _]| distance).or(outer_eye);
    let child = context.child(node, "child", area);
    context.eye_distance = outer_eye;
    let child = tile_and_pan(node, child?)?;
    let blur = node.number("blur").filter(|&radius| radius > 0.0);
    let grid = node.grid("mesh").or(blur.map(|_| [2; 2]));
    let flatten = |flat: Node, size, context: &mut LayoutContext| match grid {
        Some(points) => to_mesh(node, flat, size, points, blur, context),
        None => flat,
    };

    let inner = if perspective.is_none() { flatten(child.node, child.size, context) } else { child.node };
    let mut shape =
        Shape { node: inner, size: child.size, offset: Vec2::ZERO, matrix: Mat4::IDENTITY, is_clipped: false };
    shape.crop(node);
    shape.zoom(node, area);
    match (perspective, node.number("rotate")) {
        (Some(_), degrees) => shape.move_camera(node, degrees.unwrap_or(0.0)),
        (None, Some(degrees)) => shape.rotate(degrees, node.flag("rotate_pad", true)),
        (None, None) => {}
    }
    shape.aim(node, area, perspective.map(|[_, distance, _]| distance));
    shape.turn_in_space(node, perspective.is_some());
    if let Some(distance) = outer_eye.filter(|_| node.flag("zzoom", false)) {
        let factor = 1.0 - node.number("zpos").unwrap_or(0.0) / distance;
        shape.matrix = about(shape.size / 2.0, Mat4::from_scale(Vec3::new(factor, factor, 1.0))) * shape.matrix;
    }
    let into_box = Mat4::from_translation(shape.offset.extend(0.0)) * shape.matrix;
    node.0.cache.anchor_space.set(node.flag("transform_anchor", false).then_some((child.size, into_box)));

    let size = shape.size;
    let mut render = Render {
        matrix: Some(shape.matrix).filter(|matrix| *matrix != Mat4::IDENTITY),
        perspective: perspective.map(|planes| projection(size, planes)),
        clip: size.to_array().map(|length| shape.is_clipped.then_some(length)),
        ..Render::of(if node.flag("subpixel", false) { shape.offset } else { shape.offset.trunc() }, shape.node)
    };
    let (mut style, models) = shading::style(node, area, context)?;
    add_color(node, &mut style);
    if grid.is_none() {
        // It belongs to the texture that a mesh makes.
        style.properties.anisotropic = None;
    } else if perspective.is_some() {
        // The depth buffer that matters is the texture's.
        render.style = style.properties.depth.take().map(depth_style);
        render = Render::of(Vec2::ZERO, flatten(render.into(), size, context));
    }
    render.style = (style != Style::default()).then(|| style.into());
    Ok(LayoutResult { node: simplified(render), size, models: child.models + models })
}

/// Repeats the child, and then slides it round within its own box, where 360 is once round.
fn tile_and_pan(node: &Displayable, child: LayoutResult) -> Result<LayoutResult> {
    const MAX_TILES: f32 = 65_536.0;
    let tiles = Vec2::from(["xtile", "ytile"].map(|name| node.number(name).unwrap_or(1.0).max(1.0).floor()));
    let pans = ["xpan", "ypan"].map(|name| node.number(name));
    if tiles == Vec2::ONE && pans == [None; 2] {
        return Ok(child);
    }
    if tiles.element_product() > MAX_TILES {
        return Err(Diagnostic::new(Code::TooLarge, format!("`xtile` times `ytile` can be at most {MAX_TILES}")));
    }
    let is_panned = pans.map(|pan| pan.is_some()).into();
    let counts = Vec2::select(is_panned, Vec2::splat(2.0), tiles).as_uvec2();
    let size = child.size * Vec2::select(is_panned, Vec2::ONE, tiles);
    let start = -child.size * Vec2::from(pans.map(|pan| pan.unwrap_or(0.0).rem_euclid(360.0) / 360.0));
    let places = (0..counts.element_product()).map(|index| UVec2::new(index % counts.x, index / counts.x).as_vec2());
    let children = places.map(|place| (start + place * child.size, child.node.clone())).collect();
    let render = Render { children, clip: [0, 1].map(|axis| pans[axis].map(|_| size[axis])), ..Render::default() };
    Ok(LayoutResult {
        node: render.into(),
        size,
        models: child.models.saturating_mul(counts.element_product() as usize),
    })
}

fn depth_style(depth: bool) -> std::rc::Rc<Style> {
    let mut style = Style::default();
    style.properties.depth = Some(depth);
    style.into()
}

/// A transform that only moves is its child, in another place.
fn simplified(mut render: Render) -> Node {
    match &render {
        Render { matrix: None, perspective: None, clip: [None, None], style: None, children, .. }
            if children[0].0 == Vec2::ZERO =>
        {
            render.children.swap_remove(0).1
        }
        _ => render.into(),
    }
}

/// The padding hangs outside the box, so the child stays where it was. `u_model_size` includes it, in whole pixels.
fn to_mesh(
    node: &Displayable,
    child: Node,
    size: Vec2,
    points: [u32; 2],
    blur: Option<f32>,
    context: &mut LayoutContext,
) -> Node {
    let [left, top, right, bottom] = node
        .numbers("mesh_pad")
        .or(node.numbers("mesh_pad").map(|[right, bottom]| [0.0, 0.0, right, bottom]))
        .unwrap_or_default();
    let corner = Vec2::new(left, top);
    let padded = size + Vec2::new(left + right, top + bottom);
    let sampling = Sampling { mipmaps: blur.is_some() || Sampling::of(node).mipmaps, ..Sampling::of(node) };
    let textures = vec![context.texture_from(child, -corner, padded, sampling)];
    let model = match blur {
        Some(radius) => {
            with_uniform(quad(padded, points, &["renpy.blur"], textures), "u_renpy_blur_log2", radius.log2())
        }
        None => quad(padded, points, &["renpy.texture"], textures),
    };
    Render::of(-corner, with_uniform(model, "u_model_size", padded.floor()).into()).into()
}

fn add_color(node: &Displayable, style: &mut Style) {
    if let Some(matrix) = node.prop("matrixcolor").and_then(|prop| prop.matrix()) {
        style.parts.push("renpy.matrixcolor".into());
        style.uniforms.set("u_renpy_matrixcolor".into(), matrix);
    }
    let alpha = node.number("alpha").unwrap_or(1.0).clamp(0.0, 1.0);
    let over = 1.0 - node.number("additive").unwrap_or(0.0);
    if (alpha, over) != (1.0, 1.0) {
        style.parts.push("renpy.alpha".into());
        style.uniforms.set("u_renpy_alpha".into(), alpha);
        style.uniforms.set("u_renpy_over".into(), over);
    }
}

/// Scales about the box's centre by p / (p - z). The near plane goes to z = 1, and the far one to -1.
fn projection(size: Vec2, [near, p, far]: [f32; 3]) -> Mat4 {
    let slope = (far + near) / (far - near);
    let reach = 2.0 * far * near / (far - near);
    let from_center = Mat4::from_cols(
        Vec4::X,
        Vec4::Y,
        Vec4::new(0.0, 0.0, slope, -1.0) / p,
        Vec4::new(0.0, 0.0, reach / p - slope, 1.0),
    );
    about(size / 2.0, from_center)
}

fn about(pivot: Vec2, matrix: Mat4) -> Mat4 {
    Mat4::from_translation(pivot.extend(0.0)) * matrix * Mat4::from_translation(-pivot.extend(0.0))
}

impl Shape {
    fn crop(&mut self, node: &Displayable) {
        let corners =
            node.numbers("corner1").zip(node.numbers("corner2")).map(|(one, other)| [one, other].map(Vec2::from_array));
        let between = corners.map(|[one, other]| {
            [one.x.min(other.x), one.y.min(other.y), (one.x - other.x).abs(), (one.y - other.y).abs()]
        });
        let Some([x, y, width, height]) = node.numbers("crop").or(between) else { return };
        self.size = Vec2::new(width, height);
        self.offset = -Vec2::new(x, y);
        self.is_clipped = true;
        // As in Ren'Py, `rotate` takes the clipping with it, and any other turn happens behind the box's window.
        if node.prop("rotate").is_some() {
            self.node =
                Render { clip: [Some(width), Some(height)], ..Render::of(self.offset, self.node.clone()) }.into();
            self.offset = Vec2::ZERO;
            self.is_clipped = false;
        }
    }

    fn zoom(&mut self, node: &Displayable, area: Vec2) {
        let zoom = node.number("zoom").unwrap_or(1.0);
        let along = |name| node.number(name).unwrap_or(1.0);
        let factors = self.fit(node, area) * zoom * Vec2::new(along("xzoom"), along("yzoom"));
        self.size *= factors.abs();
        self.offset = self.offset * factors + Vec2::select(factors.cmplt(Vec2::ZERO), self.size, Vec2::ZERO);
        self.matrix = Mat4::from_scale(factors.extend(zoom));
    }

    /// The factors that bring it to `xsize` and `ysize`.
    fn fit(&self, node: &Displayable, area: Vec2) -> Vec2 {
        let fit = node.text("fit");
        let stated = ["xsize", "ysize"].map(|name| node.number(name).is_some());
        if self.size.min_element() <= 0.0 {
            return Vec2::ONE;
        }
        let ratios = area / self.size;
        let (least, max) = match stated {
            [true, false] => (ratios.x, ratios.x),
            [false, true] => (ratios.y, ratios.y),
            _ => (ratios.min_element(), ratios.max_element()),
        };
        match fit.as_deref() {
            Some("contain") => Vec2::splat(least),
            Some("cover") => Vec2::splat(max),
            Some("scale-down") => Vec2::splat(least.min(1.0)),
            Some("scale-up") => Vec2::splat(max.max(1.0)),
            Some(_) if stated == [false; 2] => ratios,
            _ => Vec2::select(stated.into(), ratios, Vec2::ONE),
        }
    }

    /// Clockwise about the centre, in a box that holds it at any angle, or at this one.
    fn rotate(&mut self, degrees: f32, is_padded: bool) {
        // In doubles, because the offset is cut to whole pixels and must not fall just short of one.
        let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
        let [width, height] = self.size.to_array().map(f64::from);
        let [x, y] = (self.offset - self.size / 2.0).to_array().map(f64::from);
        let tight = [width * cosine.abs() + height * sine.abs(), width * sine.abs() + height * cosine.abs()];
        let [width, height] = if is_padded { [width.hypot(height); 2] } else { tight };
        self.offset =
            Vec2::new((x * cosine - y * sine + width / 2.0) as f32, (x * sine + y * cosine + height / 2.0) as f32);
        self.size = Vec2::new(width as f32, height as f32);
        self.matrix = Mat4::from_rotation_z(degrees.to_radians()) * self.matrix;
    }

    /// The world moves the other way.
    fn move_camera(&mut self, node: &Displayable, degrees: f32) {
        let position =
            Position::with_child(node).exact_offset(self.size, self.size).extend(node.number("zpos").unwrap_or(0.0));
        let turn = about(self.size / 2.0, Mat4::from_rotation_z(-degrees.to_radians()));
        self.matrix = turn * Mat4::from_translation(-position) * self.matrix;
    }

    /// Applies `point_to` and `orientation`. A camera turns about its eye, which is this far in front of the box.
    fn aim(&mut self, node: &Displayable, area: Vec2, eye_distance: Option<f32>) {
        let (target, orientation) =
            (node.numbers("point_to").map(Vec3::from_array), node.numbers("orientation").map(Vec3::from_array));
        if target.or(orientation).is_none() {
            return;
        }
        let pivot = eye_distance.map_or(self.pivot(node).extend(0.0), |distance| (self.size / 2.0).extend(distance));
        let corner =
            Position::with_child(node).exact_offset(if eye_distance.is_some() { self.size } else { area }, self.size);
        let place = pivot + corner.extend(node.number("zpos").unwrap_or(0.0));
        // A picture faces the point with its front, and a camera looks along its negative z.
        let front = target
            .and_then(|target| (if eye_distance.is_some() { place - target } else { target - place }).try_normalize());
        let facing = front.map_or(Mat3::IDENTITY, |front| {
            let right = Vec3::Y.cross(front).normalize_or(Vec3::X);
            Mat3::from_cols(right, front.cross(right), front)
        });
        let turn =
            Mat4::from_mat3(facing) * orientation.map_or(Mat4::IDENTITY, |angles| Matrix::rotate(angles).evaluate());
        let turn = if eye_distance.is_some() { turn.transpose() } else { turn };
        self.matrix = Mat4::from_translation(pivot) * turn * Mat4::from_translation(-pivot) * self.matrix;
    }

    /// Ren'Py applies the offset last, so a crop, a flip or a turn carries the pivot along.
    fn pivot(&self, node: &Displayable) -> Vec2 {
        let anchor =
            node.numbers("matrixanchor").map(|[x, y]| Vec2::new(anchor_in(x, self.size.x), anchor_in(y, self.size.y)));
        anchor.unwrap_or(self.size / 2.0)
    }

    fn turn_in_space(&mut self, node: &Displayable, is_camera: bool) {
        let angles = Vec3::from_array(["xrotate", "yrotate", "zrotate"].map(|name| node.number(name).unwrap_or(0.0)));
        let pivot = self.pivot(node);
        if angles != Vec3::ZERO {
            let rotation = Matrix::rotate(angles).evaluate();
            self.matrix = about(pivot, if is_camera { rotation.transpose() } else { rotation }) * self.matrix;
        }
        if let Some(z) = node.number("zpos").filter(|_| !is_camera) {
            self.matrix = Mat4::from_translation(Vec3::Z * z) * self.matrix;
        }
        if let Some(matrix) = node.prop("matrixtransform").and_then(|prop| prop.matrix()) {
            self.matrix = about(pivot, matrix) * self.matrix;
        }
    }
}
