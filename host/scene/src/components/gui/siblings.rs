//! The children of one GUI node, or the nodes that have no parent.

use hashlink::LinkedHashMap;
use hashlink::linked_hash_map::Entry;

use crate::core::NodeKey;

/// A list from back to front, in which a node comes, goes or moves without a look at the others.
#[derive(Default)]
pub(super) struct Siblings {
    indices: LinkedHashMap<NodeKey, usize>,
    /// The indices are counted again only when one is asked for.
    has_stale_indices: bool,
}

/// A place among siblings. One that names no node is at that end of the list.
#[derive(Clone, Copy)]
pub(super) enum Place {
    InFrontOf(Option<NodeKey>),
    Behind(Option<NodeKey>),
}

impl Siblings {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = NodeKey> {
        self.indices.keys().copied()
    }

    pub fn index_of(&mut self, key: NodeKey) -> Option<usize> {
        if std::mem::take(&mut self.has_stale_indices) {
            for (place, index) in self.indices.values_mut().enumerate() {
                *index = place;
            }
        }
        self.indices.get(&key).copied()
    }

    pub fn remove(&mut self, key: NodeKey) {
        self.has_stale_indices |= self.indices.remove(&key).is_some_and(|index| index != self.indices.len());
    }

    /// Adds a node that is not in the list.
    pub fn insert(&mut self, key: NodeKey, place: Place) {
        let index = self.indices.len();
        let (Place::InFrontOf(other) | Place::Behind(other)) = place;
        match (other.map(|other| self.indices.entry(other)), place) {
            (Some(Entry::Occupied(other)), Place::InFrontOf(_)) => other.cursor_mut().insert_after(key, index),
            (Some(Entry::Occupied(other)), Place::Behind(_)) => other.cursor_mut().insert_before(key, index),
            (_, Place::InFrontOf(_)) => self.indices.insert(key, index),
            (_, Place::Behind(_)) => {
                let replaced = self.indices.insert(key, index);
                self.indices.to_front(&key);
                replaced
            }
        };
        self.has_stale_indices |= !matches!(place, Place::InFrontOf(None));
    }
}

#[cfg(test)]
mod tests {
    use slotmap::SlotMap;

    use super::*;

    #[test]
    fn any_moves_give_the_order_and_the_indices_that_a_vector_would() {
        let mut keys = SlotMap::with_key();
        let keys: [NodeKey; 7] = std::array::from_fn(|_| keys.insert(()));
        let (mut siblings, mut expected) = (Siblings::default(), Vec::new());
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let (key, other) = (keys[random.usize(..7)], keys.get(random.usize(..12)).copied());
            siblings.remove(key);
            expected.retain(|&known| known != key);
            let (index, end) = (expected.iter().position(|&known| Some(known) == other), expected.len());
            let placing = [
                (Place::InFrontOf(other), index.map_or(end, |index| index + 1)),
                (Place::Behind(other), index.unwrap_or(0)),
            ];
            if let Some(&(place, index)) = placing.get(random.usize(..3)) {
                siblings.insert(key, place);
                expected.insert(index, key);
            }
            assert_eq!(siblings.iter().collect::<Vec<_>>(), expected);
            if random.bool() {
                assert!(keys.iter().all(|&key| siblings.index_of(key) == expected.iter().position(|&at| at == key)));
            }
        }
    }
}
