//! The items that have one set of tags, with a record of what changed among them.

use std::rc::{Rc, Weak};

use footlight_compositor::{Model, Style, ZRange};
use hashbrown::HashMap;
use slotmap::{Key, SlotMap};
use ustr::Ustr;

use crate::item::Item;
use crate::keys::ItemKey;

/// Retained draws rely on the record. It covers one frame.
#[derive(Debug, Default)]
pub struct Group {
    pub tags: Vec<Ustr>,
    /// The members that moved, or took a mesh of the same shape. Some may have left since.
    pub moved: Vec<ItemKey>,
    /// The slots that were filled or emptied, or whose members changed by more than a move. One may be listed twice.
    pub changed: Vec<u32>,
    /// The slots of the members that have taken another `sequence`.
    pub resequenced: Vec<u32>,
    /// Whether the [`Self::batch_rank`] of members that did not change has changed.
    pub is_reranked: bool,
    /// No member's vertices have ever lain outside this range of the world's z.
    pub z_range: ZRange,
    /// A member keeps its slot. An empty slot has the null key.
    slots: Vec<ItemKey>,
    empty_slots: Vec<u32>,
    looks: Vec<Look>,
    unused_looks: Vec<u32>,
    looks_by_key: HashMap<u64, u32>,
    has_lost_an_oldest: bool,
    /// A factory makes many items of one style, whose fingerprint is slow to work out.
    last_style: (Weak<Style>, u64),
}

/// The members that could share a draw call.
#[derive(Debug)]
struct Look {
    key: u64,
    members: u32,
    /// The least `sequence` among them, and how many have it. With none, it is out of date.
    oldest: u64,
    holders: u32,
}

impl Look {
    /// Returns whether the look has become older.
    fn count(&mut self, sequence: u64) -> bool {
        let is_older = sequence < self.oldest;
        if is_older {
            (self.oldest, self.holders) = (sequence, 0);
        }
        self.holders += u32::from(sequence == self.oldest);
        is_older
    }
}

impl Group {
    pub(crate) fn new(tags: &[Ustr]) -> Self {
        Self { tags: tags.to_vec(), z_range: ZRange::EMPTY, ..Self::default() }
    }

    /// Lists the members in no order.
    pub fn members(&self) -> impl Iterator<Item = ItemKey> + Clone {
        self.slots.iter().copied().filter(|key| !key.is_null())
    }

    /// Returns the key in each slot. That of an empty slot finds no item.
    #[inline]
    pub fn slots(&self) -> &[ItemKey] {
        &self.slots
    }

    /// Returns the `sequence` of the oldest member that looks the same. Hidden and culled ones count too, so that the
    /// order does not change as the camera moves.
    #[inline]
    pub fn batch_rank(&self, item: &Item) -> u64 {
        self.looks[item.look as usize].oldest
    }

    /// Notes where a member is, and lists it once a frame as having moved.
    #[inline]
    pub(crate) fn note_move(&mut self, key: ItemKey, item: &mut Item, frame: u16) {
        self.z_range.include(item.z_range());
        self.list_move(key, item, frame);
    }

    #[inline(always)]
    pub(crate) fn list_move(&mut self, key: ItemKey, item: &mut Item, frame: u16) {
        if std::mem::replace(&mut item.moved_in, frame) != frame {
            self.moved.push(key);
        }
    }

    pub(crate) fn join(&mut self, key: ItemKey, item: &mut Item) {
        self.z_range.include(item.z_range());
        item.slot = self.empty_slots.pop().unwrap_or_else(|| {
            self.slots.push(ItemKey::null());
            self.slots.len() as u32 - 1
        });
        self.slots[item.slot as usize] = key;
        let look_key = self.look_key(item);
        self.join_look(item, look_key);
        self.changed.push(item.slot);
    }

    pub(crate) fn leave(&mut self, item: &Item) {
        self.slots[item.slot as usize] = ItemKey::null();
        self.empty_slots.push(item.slot);
        self.leave_look(item);
        self.changed.push(item.slot);
    }

    pub(crate) fn set_sequence(&mut self, item: &mut Item, sequence: u64) {
        let key = self.leave_look(item);
        item.sequence = sequence;
        self.join_look(item, key);
        self.resequenced.push(item.slot);
    }

    /// Returns a key that is equal for items that could share a draw call.
    fn look_key(&mut self, item: &Item) -> u64 {
        let Some(Model { style, .. }) = item.model() else { return item.sequence };
        if self.last_style.0.as_ptr() != Rc::as_ptr(style) {
            self.last_style = (Rc::downgrade(style), style.fingerprint());
        }
        self.last_style.1
    }

    fn join_look(&mut self, item: &mut Item, key: u64) {
        item.look = *self.looks_by_key.entry(key).or_insert_with(|| {
            let look = Look { key, members: 0, oldest: item.sequence, holders: 0 };
            let Some(index) = self.unused_looks.pop() else {
                self.looks.push(look);
                return self.looks.len() as u32 - 1;
            };
            self.looks[index as usize] = look;
            index
        });
        let look = &mut self.looks[item.look as usize];
        look.members += 1;
        self.is_reranked |= look.count(item.sequence);
    }

    /// Returns the look's key.
    fn leave_look(&mut self, item: &Item) -> u64 {
        let look = &mut self.looks[item.look as usize];
        look.members -= 1;
        look.holders -= u32::from(item.sequence == look.oldest);
        if look.members == 0 {
            self.looks_by_key.remove(&look.key);
            self.unused_looks.push(item.look);
        }
        self.has_lost_an_oldest |= look.members > 0 && look.holders == 0;
        look.key
    }

    /// Finds the oldest member of each look that has lost its own.
    pub(crate) fn settle(&mut self, items: &SlotMap<ItemKey, Item>) {
        let is_out_of_date = |look: &Look| look.members > 0 && look.holders == 0;
        if !std::mem::take(&mut self.has_lost_an_oldest) || !self.looks.iter().any(is_out_of_date) {
            return;
        }
        for look in &mut self.looks {
            (look.oldest, look.holders) = (u64::MAX, 0);
        }
        for item in self.slots.iter().filter_map(|&key| items.get(key)) {
            self.looks[item.look as usize].count(item.sequence);
        }
        self.is_reranked = true;
    }

    pub(crate) fn forget_changes(&mut self) {
        self.moved.clear();
        self.resequenced.clear();
        // Loading a level changes far more than any later frame does.
        if self.changed.capacity() > 1 << 16 && self.changed.len() < self.changed.capacity() / 8 {
            self.changed = Vec::new();
        }
        self.changed.clear();
        self.is_reranked = false;
    }
}
