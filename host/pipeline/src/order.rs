//! The order in which one draw's items are drawn.

use std::num::NonZeroU32;

use footlight_base::prefetch;
use footlight_stage::{DrawLayer, Item};
use glam::{Mat4, Vec3A};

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
    pub layer: DrawLayer,
    pub depth: Depth,
    /// The order that a GUI gives its items. It is 0 for all others.
    pub rank: u64,
    pub kind_rank: u8,
    /// Brings together what can share a draw call: the `sequence` of the oldest item that looks the same.
    pub batch_rank: u64,
    pub sequence: u64,
}

impl SortKey {
    pub fn of(item: &Item, depth: Depth, batch_rank: u64) -> Self {
        Self {
            layer: item.layer,
            depth,
            rank: item.rank(),
            kind_rank: item.kind_rank,
            batch_rank,
            sequence: item.sequence,
        }
    }
}

/// Where an item's origin is along the line of sight. The lesser is drawn first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(NonZeroU32);

impl Depth {
    pub const FIRST: Self = Self(NonZeroU32::MIN);
    const LAST: Self = Self(NonZeroU32::MAX);

    /// The layers around the world lie at the two ends, so that a sort by depth keeps them in their places.
    #[inline(always)]
    pub fn of(layer: DrawLayer, origin: Vec3A, view_projection: &Mat4, order: SortOrder) -> Self {
        let Mat4 { x_axis, y_axis, z_axis, w_axis } = view_projection;
        let clip = x_axis * origin.x + y_axis * origin.y + z_axis * origin.z + w_axis;
        let distance = match (layer, order) {
            (DrawLayer::BeforeWorld, _) | (DrawLayer::World, SortOrder::None) => return Self::FIRST,
            (DrawLayer::World, SortOrder::BackToFront) => -clip.z / clip.w,
            (DrawLayer::World, SortOrder::FrontToBack) => clip.z / clip.w,
            (DrawLayer::AfterWorld, _) => return Self::LAST,
        };
        // A float's bits sort like the float once the negative ones are turned round. Adding 0 makes -0 into 0.
        let bits = (distance + 0.0).to_bits();
        let flips = (bits.cast_signed() >> 31).cast_unsigned() | 1 << 31;
        NonZeroU32::new(bits ^ flips).map_or(Self::FIRST, Self)
    }
}

/// Sorts entries by their [`SortKey`]s. Depth decides most pairs and is at hand, so `key` is asked only where that ties.
pub fn sort<T: Copy>(
    entries: &mut Vec<T>,
    spare: &mut Vec<T>,
    depth: impl Fn(&T) -> Depth,
    key: impl Fn(&T) -> SortKey,
) {
    /// Keeping the keys takes an allocation, which a short run does not repay.
    const SHORT_RUN: usize = 64;
    sort_by_depth(entries, spare, &depth);
    for run in entries.chunk_by_mut(|a, b| depth(a) == depth(b)).filter(|run| run.len() > 1) {
        if run.len() <= SHORT_RUN {
            run.sort_unstable_by_key(&key);
        } else if !run.is_sorted_by_key(&key) {
            run.sort_by_cached_key(&key);
        }
    }
}

/// Moves sorted `arrivals` into sorted `entries`. It compares few of the entries, however many there are.
///
/// `comes_before` makes the test of whether an entry comes before one arrival.
pub fn merge<T: Copy, F: Fn(&T) -> bool>(entries: &mut Vec<T>, arrivals: &mut Vec<T>, comes_before: impl Fn(&T) -> F) {
    if entries.is_empty() {
        return std::mem::swap(entries, arrivals);
    }
    /// The processor does not foresee a search, or a walk backwards in short copies. This many entries are asked for ahead.
    const LOOKAHEAD: usize = 128;
    let (mut end, mut fetched) = (entries.len(), entries.len());
    entries.extend_from_slice(arrivals);
    for (earlier_arrivals, arrival) in arrivals.iter().enumerate().rev() {
        let ahead = end.saturating_sub(LOOKAHEAD);
        for entry in entries[ahead..fetched.min(end)].iter().rev().step_by(2) {
            prefetch(entry);
        }
        fetched = ahead;
        // The search gallops backwards, from the gap that there would be if the arrivals were spread evenly.
        let is_before = comes_before(arrival);
        let (mut last, mut stride) = (end, end / (earlier_arrivals + 1) + 1);
        while stride < last && !is_before(&entries[last - stride]) {
            last -= stride;
            stride *= 2;
        }
        let first = last.saturating_sub(stride);
        let place = first + entries[first..last].partition_point(is_before);
        entries.copy_within(place..end, place + earlier_arrivals + 1);
        entries[place + earlier_arrivals] = *arrival;
        end = place;
    }
    arrivals.clear();
}

/// A stable radix sort, which needs `spare` for its memory.
fn sort_by_depth<T: Copy>(entries: &mut Vec<T>, spare: &mut Vec<T>, depth: impl Fn(&T) -> Depth) {
    let bits = |entry: &T| depth(entry).0.get();
    if entries.is_sorted_by_key(bits) {
        return;
    }
    spare.clone_from(entries);
    for shift in (0..32).step_by(8) {
        let digit = |entry: &T| usize::from((bits(entry) >> shift) as u8);
        let mut places = [0; 256];
        for entry in entries.iter() {
            places[digit(entry)] += 1;
        }
        if places.contains(&entries.len()) {
            continue;
        }
        // Each digit's count becomes the index of its first entry.
        let mut first = 0;
        for place in &mut places {
            first += std::mem::replace(place, first);
        }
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
        let mut entries: Vec<_> = distances
            .zip(
                [DrawLayer::World, DrawLayer::AfterWorld, DrawLayer::World, DrawLayer::BeforeWorld].into_iter().cycle(),
            )
            .enumerate()
            .collect();
        let mut expected = entries.clone();
        expected
            .sort_by_key(|&(_, (z, layer))| (layer, if layer == DrawLayer::World { (z * 100.0) as i32 } else { 0 }));
        sort_by_depth(&mut entries, &mut Vec::new(), |&(_, (z, layer))| {
            Depth::of(layer, Vec3A::Z * z, &Mat4::IDENTITY, SortOrder::FrontToBack)
        });
        assert_eq!(entries, expected);
    }

    #[test]
    fn a_merge_gives_what_a_sort_of_both_would() {
        for count in 0..40 {
            for stride in 1..12 {
                let (mut arrivals, mut entries): (Vec<u32>, _) =
                    (0..count).partition(|number| number * 7 % 11 < stride);
                merge(&mut entries, &mut arrivals, |&arrival| move |&entry: &u32| entry < arrival);
                assert!(entries.iter().copied().eq(0..count), "a stride of {stride} gave {entries:?}");
                assert!(arrivals.is_empty());
            }
        }
    }

    #[test]
    fn each_field_of_the_key_outweighs_all_that_follow_it() {
        let last =
            SortKey { layer: DrawLayer::World, depth: Depth::LAST, rank: 9, kind_rank: 9, batch_rank: 9, sequence: 9 };
        let first =
            SortKey { layer: DrawLayer::World, depth: Depth::FIRST, rank: 0, kind_rank: 0, batch_rank: 0, sequence: 0 };
        let rising = [
            SortKey { layer: DrawLayer::BeforeWorld, ..last },
            SortKey { sequence: 9, ..first },
            SortKey { batch_rank: 1, ..first },
            SortKey { kind_rank: 1, ..first },
            SortKey { rank: 1, ..first },
            SortKey { depth: Depth::LAST, ..first },
            SortKey { layer: DrawLayer::AfterWorld, ..first },
        ];
        assert!(rising.is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn the_sort_order_decides_which_way_depth_runs() {
        let compare = |order| {
            let depth = |z| Depth::of(DrawLayer::World, Vec3A::Z * z, &Mat4::IDENTITY, order);
            depth(0.5).cmp(&depth(-0.5))
        };
        assert!(compare(SortOrder::BackToFront).is_lt());
        assert!(compare(SortOrder::FrontToBack).is_gt());
        assert!(compare(SortOrder::None).is_eq());
    }
}
