use footlight_base::one_of;
use mlua::Value;

use super::arg::Arg;

/// A kind of value that scripts choose by a numbered constant.
pub trait LuaConstant: Copy + PartialEq + 'static {
    /// Every name starts with this, such as `graphics.STATE_`.
    const PREFIX: &str;
    /// The rest of each name, its number, and what it stands for.
    const ALL: &[(&str, i32, Self)];

    fn number(self) -> Option<i32> {
        Self::ALL.iter().find(|(.., known)| *known == self).map(|&(_, number, _)| number)
    }

    fn name(self) -> &'static str {
        Self::ALL.iter().find(|(.., known)| *known == self).map_or("", |&(name, ..)| name)
    }
}

impl<T: LuaConstant> Arg for T {
    fn expected() -> String {
        format!("{} followed by {}", T::PREFIX, one_of(T::ALL.iter().map(|(name, ..)| name)))
    }

    fn read(value: &Value) -> Option<Self> {
        let number = f64::read(value)?;
        T::ALL.iter().find(|(_, known, _)| f64::from(*known) == number).map(|&(.., constant)| constant)
    }
}

/// Implements [`LuaConstant`] from a table of names, numbers and values.
#[macro_export]
macro_rules! constants {
    ($($type:ty, $prefix:literal { $($name:ident = $number:literal => $value:expr),+ $(,)? })+) => {$(
        impl $crate::bind::LuaConstant for $type {
            const PREFIX: &str = $prefix;
            const ALL: &[(&str, i32, Self)] = &[$((stringify!($name), $number, $value)),+];
        }
    )+};
}
