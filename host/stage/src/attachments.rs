//! Which items follow which object.

use slotmap::SecondaryMap;

use crate::keys::{ItemKey, ObjectKey};

/// Most objects carry one item, so any others lie apart.
#[derive(Debug, Default)]
pub(crate) struct Attachments {
    first: SecondaryMap<ObjectKey, ItemKey>,
    others: SecondaryMap<ObjectKey, Vec<ItemKey>>,
}

impl Attachments {
    /// Oldest first.
    #[inline(always)]
    pub fn by(&self, object: ObjectKey) -> impl Iterator<Item = ItemKey> {
        self.first.get(object).into_iter().chain(self.others.get(object).map_or(&[][..], |others| others)).copied()
    }

    pub fn add(&mut self, object: ObjectKey, item: ItemKey) {
        if !self.first.contains_key(object) {
            self.first.insert(object, item);
        } else if let Some(others) = self.others.entry(object) {
            others.or_default().push(item);
        }
    }

    pub fn remove(&mut self, object: ObjectKey, item: ItemKey) {
        let others = self.others.get_mut(object).filter(|others| !others.is_empty());
        match (self.first.get(object) == Some(&item), others) {
            (true, Some(others)) => self.first[object] = others.remove(0),
            (true, None) => _ = self.first.remove(object),
            (false, Some(others)) => others.retain(|&other| other != item),
            (false, None) => {}
        }
    }

    pub fn take_all(&mut self, object: ObjectKey) -> impl Iterator<Item = ItemKey> + use<> {
        self.first.remove(object).into_iter().chain(self.others.remove(object).unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use slotmap::SlotMap;

    use super::*;

    #[test]
    fn items_keep_their_order_whichever_is_removed() {
        let (object, mut keys) = (SlotMap::with_key().insert(()), SlotMap::with_key());
        let ([a, b, c, d], mut carried) = ([(); 4].map(|()| keys.insert(())), Attachments::default());
        [a, b, c].into_iter().for_each(|item| carried.add(object, item));
        for (removed, left) in [(d, &[a, b, c][..]), (a, &[b, c]), (c, &[b]), (b, &[])] {
            carried.remove(object, removed);
            assert_eq!(carried.by(object).collect::<Vec<_>>(), left);
        }
        [d, a].into_iter().for_each(|item| carried.add(object, item));
        assert_eq!(carried.take_all(object).collect::<Vec<_>>(), [d, a]);
        assert_eq!(carried.by(object).count(), 0);
    }
}
