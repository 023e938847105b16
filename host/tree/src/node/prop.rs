use std::rc::Rc;

use footlight_compositor::{Mesh, UniformValue};
use glam::{Mat4, Vec2, Vec3, Vec4};

use super::Displayable;
use super::layer::Layer;
use super::matrix::Matrix;
use super::parse_color;

/// The value of a displayable's property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Prop {
    Flag(bool),
    Number(f32),
    Text(String),
    List(Vec<Prop>),
    Matrix(Matrix),
    Node(Displayable),
    Mesh(Rc<Mesh>),
    Layers(Rc<[Layer]>),
}

impl Prop {
    pub fn number(&self) -> Option<f32> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn flag(&self) -> Option<bool> {
        if let Self::Flag(flag) = self { Some(*flag) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn node(&self) -> Option<&Displayable> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    pub fn matrix(&self) -> Option<Mat4> {
        if let Self::Matrix(matrix) = self { Some(matrix.evaluate()) } else { None }
    }

    /// Anything but a list is a list of itself.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// A list of exactly `N` numbers.
    pub fn numbers<const N: usize>(&self) -> Option<[f32; N]> {
        let items: &[Self; N] = self.items().try_into().ok()?;
        items
            .iter()
            .all(|item| item.number().is_some())
            .then(|| items.each_ref().map(|item| item.number().unwrap_or(0.0)))
    }

    /// Reads a colour with straight alpha, from text like `#336699`, or from three or four numbers.
    pub fn color(&self) -> Option<Vec4> {
        let opaque = || self.numbers().map(|rgb| Vec3::from_array(rgb).extend(1.0));
        self.text().and_then(parse_color).or(self.numbers().map(Vec4::from_array)).or_else(opaque)
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Flag(flag) => flag.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Text(text) => format!("{:?}", text.chars().take(40).collect::<String>()),
            Self::List(items) => format!("this list of {}", items.len()),
            Self::Matrix(_) => "a matrix".to_owned(),
            Self::Node(_) => "a node".to_owned(),
            Self::Mesh(_) => "a mesh".to_owned(),
            Self::Layers(_) => "layers".to_owned(),
        }
    }

    /// A number, flag or matrix, a list of numbers, or an array of one of those.
    pub(crate) fn uniform(&self) -> Option<UniformValue> {
        match self {
            Self::Number(number) => Some((*number).into()),
            Self::Flag(flag) => Some(f32::from(*flag).into()),
            Self::Matrix(matrix) => Some(matrix.evaluate().into()),
            Self::List(items) => {
                let elements: Vec<_> = items.iter().map(Self::uniform).collect::<Option<_>>()?;
                let width = elements.first()?.numbers().len();
                let numbers: Vec<f32> = elements.iter().flat_map(|element| element.numbers()).copied().collect();
                elements
                    .iter()
                    .all(|element| element.numbers().len() == width)
                    .then(|| UniformValue::new(width, &numbers))
            }
            _ => None,
        }
    }

    pub(crate) fn for_each_node(&self, visit: &mut impl FnMut(&Displayable)) {
        match self {
            Self::Node(node) => visit(node),
            Self::List(items) => {
                for item in items.iter() {
                    item.for_each_node(visit);
                }
            }
            _ => {}
        }
    }

    /// Interpolates, or returns `None` for values that have nothing between them.
    pub fn lerp(&self, goal: &Self, t: f32) -> Option<Self> {
        match (self, goal) {
            (Self::Number(from), Self::Number(to)) => Some(Self::Number(from + (to - from) * t)),
            (Self::Matrix(from), Self::Matrix(to)) => Some(Self::Matrix(from.lerp(to, t))),
            (Self::List(from), Self::List(to)) if from.len() == to.len() => {
                from.iter().zip(to).map(|(from, to)| from.lerp(to, t)).collect::<Option<_>>().map(Self::List)
            }
            _ => None,
        }
    }
}

macro_rules! prop_from {
    ($($type:ty => |$value:ident| $prop:expr;)+) => {$(
        impl From<$type> for Prop {
            fn from($value: $type) -> Self {
                $prop
            }
        }
    )+};
}
prop_from! {
    bool => |flag| Self::Flag(flag);
    f32 => |number| Self::Number(number);
    f64 => |number| Self::Number(number as f32);
    i32 => |number| Self::Number(number as f32);
    &str => |text| Self::Text(text.to_owned());
    Vec2 => |vector| vector.to_array().into();
    Vec3 => |vector| vector.to_array().into();
    Vec4 => |vector| vector.to_array().into();
    Mat4 => |matrix| Self::Matrix(matrix.into());
    Matrix => |matrix| Self::Matrix(matrix);
    Displayable => |node| Self::Node(node);
    &Displayable => |node| Self::Node(node.clone());
    Rc<Mesh> => |mesh| Self::Mesh(mesh);
}

impl<T: Into<Prop>, const N: usize> From<[T; N]> for Prop {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Prop>> FromIterator<T> for Prop {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(T::into).collect())
    }
}
