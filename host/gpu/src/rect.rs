/// Pixels, from the bottom left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub fn covering([width, height]: [u32; 2]) -> Self {
        Self { x: 0, y: 0, width, height }
    }
}
