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

    /// Returns the pixels that both have, or `None` if there are none.
    #[doc(hidden)]
    pub fn within(self, other: Self) -> Option<Self> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let right = |rect: Self| i64::from(rect.x) + i64::from(rect.width);
        let top = |rect: Self| i64::from(rect.y) + i64::from(rect.height);
        let width = u32::try_from(right(self).min(right(other)) - i64::from(x)).ok()?;
        let height = u32::try_from(top(self).min(top(other)) - i64::from(y)).ok()?;
        (width > 0 && height > 0).then_some(Self { x, y, width, height })
    }
}
