//! The order in which one draw's items are drawn.

use footlight_scene::{Item, Layer};
use glam::{Mat4, Vec4};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SortOrder {
    BackToFront,
    FrontToBack,
    /// Depth plays no part, and neither does batching.
    None,
}

/// Items are drawn in rising order of this key. The first field that differs decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortKey {
    pub layer: Layer,
    pub depth: Depth,
    /// The order that a GUI gives its items. It is 0 for all others.
    pub rank: u64,
    pub kind_rank: u8,
    /// Brings together what can share a draw call: the `sequence` of the oldest item that looks the same.
    pub look_rank: u64,
    pub sequence: u64,
}

impl SortKey {
    pub fn of(item: &Item, depth: Depth, look_rank: u64) -> Self {
        Self {
            layer: item.layer,
            depth,
            rank: item.rank(),
            kind_rank: item.kind_rank,
            look_rank,
            sequence: item.sequence,
        }
    }
}

/// Where an item's origin is along the line of sight. The lesser is drawn first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(u32);

impl Depth {
    #[inline]
    pub fn of(layer: Layer, origin: Vec4, view_projection: &Mat4, order: SortOrder) -> Self {
        let clip = *view_projection * origin;
        let distance = match order {
            _ if layer != Layer::World => return Self::default(),
            SortOrder::None => return Self::default(),
            SortOrder::BackToFront => -clip.z / clip.w,
            SortOrder::FrontToBack => clip.z / clip.w,
        };
        // A float's bits sort like the float once the negative ones are turned round. Adding 0 makes -0 into 0.
        let bits = (distance + 0.0).to_bits();
        Self(if bits >> 31 == 1 { !bits } else { bits | 1 << 31 })
    }
}

/// Sorts by the first two fields of the [`SortKey`], which are all that a move can change. What is equal in those
/// keeps its order. It is a radix sort, which needs `spare` for its memory.
pub fn sort_by_depth<T: Copy>(entries: &mut Vec<T>, spare: &mut Vec<T>, key: impl Fn(&T) -> (Layer, Depth)) {
    let bits = |entry: &T| (key(entry).0 as u64) << 32 | u64::from(key(entry).1.0);
    if entries.is_sorted_by_key(bits) {
        return;
    }
    spare.clone_from(entries);
    for shift in (0..40).step_by(8) {
        let (digit, mut places) = (|entry: &T| usize::from((bits(entry) >> shift) as u8), [0; 256]);
        entries.iter().for_each(|entry| places[digit(entry)] += 1);
        if places.contains(&entries.len()) {
            continue;
        }
        places.iter_mut().fold(0, |first, place| first + std::mem::replace(place, first));
        for entry in entries.iter() {
            spare[places[digit(entry)]] = *entry;
            places[digit(entry)] += 1;
        }
        std::mem::swap(entries, spare);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_radix_sort_is_a_stable_sort_by_layer_and_distance() {
        let distances = (0..500_u32).map(|index| (index * 7919 % 101) as f32 * 0.37 - 20.0);
        let mut entries: Vec<_> =
            distances.zip([Layer::World, Layer::AfterWorld, Layer::World].into_iter().cycle()).enumerate().collect();
        let mut expected = entries.clone();
        expected.sort_by_key(|&(_, (z, layer))| (layer, if layer == Layer::World { (z * 100.0) as i32 } else { 0 }));
        sort_by_depth(&mut entries, &mut Vec::new(), |&(_, (z, layer))| {
            (layer, Depth::of(layer, Vec4::W.with_z(z), &Mat4::IDENTITY, SortOrder::FrontToBack))
        });
        assert_eq!(entries, expected);
    }
}
