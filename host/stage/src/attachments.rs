//! Which items follow which object.

use slotmap::SecondaryMap;

use crate::keys::{ItemKey, ObjectKey};

/// The items that follow each object. Most objects have one, so any others are stored apart.
#[derive(Debug, Default)]
pub(crate) struct Attachments {
    first: SecondaryMap<ObjectKey, ItemKey>,
    others: SecondaryMap<ObjectKey, Vec<ItemKey>>,
}

impl Attachments {
    /// Lists an object's items, oldest first.
    pub fn by(&self, object: ObjectKey) -> impl Iterator<Item = ItemKey> {
        self.first(object).into_iter().chain(self.others(object)).copied()
    }

    #[inline(always)]
    pub fn first(&self, object: ObjectKey) -> Option<&ItemKey> {
        self.first.get(object)
    }

    #[inline]
    fn others(&self, object: ObjectKey) -> &[ItemKey] {
        self.others.get(object).map_or(&[], |others| others)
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
        let object = SlotMap::with_key().insert(());
        let mut keys = SlotMap::with_key();
        let [a, b, c, d] = [(); 4].map(|()| keys.insert(()));
        let mut attachments = Attachments::default();
        for item in [a, b, c] {
            attachments.add(object, item);
        }
        for (removed, left) in [(d, &[a, b, c][..]), (a, &[b, c]), (c, &[b]), (b, &[])] {
            attachments.remove(object, removed);
            assert_eq!(attachments.by(object).collect::<Vec<_>>(), left);
        }
        for item in [d, a] {
            attachments.add(object, item);
        }
        assert_eq!(attachments.take_all(object).collect::<Vec<_>>(), [d, a]);
        assert_eq!(attachments.by(object).count(), 0);
    }
}
