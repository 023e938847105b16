use glam::Vec4;

/// Reads `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`, with or without its `#`, into fractions from 0 to 1.
pub fn parse_color(text: &str) -> Option<Vec4> {
    let digits = text.strip_prefix('#').unwrap_or(text).chars().map(|digit| digit.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    let bytes: Vec<u32> = match digits.len() {
        3 | 4 => digits.iter().map(|digit| digit * 17).collect(),
        6 | 8 => digits.chunks(2).map(|pair| pair[0] * 16 + pair[1]).collect(),
        _ => return None,
    };
    Some(Vec4::from_array([0, 1, 2, 3].map(|index| bytes.get(index).map_or(1.0, |&byte| byte as f32 / 255.0))))
}
