//! What a draw knows of each item that its predicate selects, and how it follows the stage's changes to them.

use footlight_base::{in_halves, prefetch_ahead, with_vector_instructions};
use footlight_compositor::{Linker, Mover, Placement, Plan, QuadMover};
use footlight_stage::{Item, ItemKey, Stage};

use super::view::ViewParams;
use crate::order::Depth;

/// One of the stage's groups, as a draw has it.
pub(super) struct SelectedGroup {
    /// This is an index into the stage's groups.
    pub index: usize,
    /// This is an index into the draw's groups.
    index_in_draw: u32,
    /// There is one for each of the group's slots.
    pub members: Vec<Member>,
    /// These lie apart from the members, so that a walk of the order finds them all in the cache.
    pub is_queued: Vec<bool>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    /// Only what is drawn has a depth.
    pub depth: Option<Depth>,
    pub placement: Option<Placement>,
}

/// A member in a draw's order or in its queue. One in the queue has only its `group` and its `slot`.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub depth: Depth,
    /// This is an index into the draw's groups.
    pub group: u32,
    pub slot: u32,
    /// Entries of one group and depth that have the same tie are in the order of their sequences. Most neighbours do,
    /// which spares a merge a look at their items.
    pub tie: u32,
    pub sequence: u64,
    pub placement: Option<Placement>,
}

impl SelectedGroup {
    pub fn new(index: usize, index_in_draw: usize) -> Self {
        Self { index, index_in_draw: index_in_draw as u32, members: Vec::new(), is_queued: Vec::new() }
    }

    /// Adds a member for each slot that the group has gained.
    pub fn make_room(&mut self, stage: &Stage) {
        let slots = stage.groups()[self.index].slots().len();
        self.members.resize(slots, Member::default());
        self.is_queued.resize(slots, false);
    }

    /// Queues what changed, and takes it out of the plan unless only its place in the order has.
    pub fn follow_changes(&mut self, stage: &Stage, view: &ViewParams, plan: &mut Plan, queue: &mut Vec<Entry>) {
        let group = &stage.groups()[self.index];
        for &slot in &group.changed {
            let item = stage.item(group.slots()[slot as usize]);
            self.release(slot, plan);
            self.requeue(slot, item.and_then(|item| view.depth_of(item, &item.affine())), queue);
        }
        for &slot in &group.resequenced {
            self.requeue(slot, self.members[slot as usize].depth, queue);
        }
    }

    /// Follows the moves that need no more than new vertices for a quad, and lists the others in `unfollowed`.
    ///
    /// This loop is most of what the draw of many moving sprites costs.
    #[inline(never)]
    pub fn follow_quads(&self, stage: &Stage, view: &ViewParams, quads: QuadMover, unfollowed: &mut [Vec<ItemKey>; 2]) {
        let follow = |moved: &[ItemKey], unfollowed: &mut Vec<ItemKey>| {
            let (group, members, view) = (self.index as u32, &self.members[..], *view);
            unfollowed.clear();
            with_vector_instructions(
                #[inline(always)]
                || {
                    for &key in moved {
                        let Some(item) = stage.item(key).filter(|item| item.group == group) else { continue };
                        prefetch_ahead(item);
                        let (member, world) = (members[item.slot as usize], item.affine());
                        let is_placed = match member.placement {
                            Some(placement) => quads.follow(placement, &item.node, &world),
                            None => true,
                        };
                        if !is_placed || view.depth_of(item, &world) != member.depth {
                            unfollowed.push(key);
                        }
                    }
                },
            );
        };
        // SAFETY: `follow` clones nothing, and writes only its members' vertices. An item is listed twice only if it has
        // joined the group again, and then `follow_changes` has taken its placement.
        unsafe { in_halves(&stage.groups()[self.index].moved, unfollowed, follow) }
    }

    /// Patches the plan for items that have moved, and queues those whose depth is new.
    pub fn follow_moves(
        &mut self,
        moved: &[ItemKey],
        stage: &Stage,
        view: &ViewParams,
        mover: &mut Mover,
        queue: &mut Vec<Entry>,
    ) {
        let group = self.index as u32;
        for item in moved.iter().filter_map(|&key| stage.item(key)).filter(|item| item.group == group) {
            let world = item.affine();
            let (member, depth) = (&mut self.members[item.slot as usize], view.depth_of(item, &world));
            let is_released = depth.is_some()
                && member.placement.take_if(|placement| !mover.follow(*placement, &item.node, &world)).is_some();
            if is_released || depth != member.depth {
                self.requeue(item.slot, depth, queue);
            }
        }
    }

    /// Culls the whole group, and finds its depths. With `has_new_keys`, all that is drawn is queued.
    pub fn review_all(&mut self, stage: &Stage, view: &ViewParams, has_new_keys: bool, queue: &mut Vec<Entry>) {
        for (slot, &key) in stage.groups()[self.index].slots().iter().enumerate() {
            let depth = stage.item(key).and_then(|item| view.depth_of(item, &item.affine()));
            if has_new_keys || depth != self.members[slot].depth {
                self.requeue(slot as u32, depth, queue);
            }
        }
    }

    /// Gives a member a depth, and queues it unless it was not drawn and still is not.
    fn requeue(&mut self, slot: u32, depth: Option<Depth>, queue: &mut Vec<Entry>) {
        let before = std::mem::replace(&mut self.members[slot as usize].depth, depth);
        if before.or(depth).is_some() && !std::mem::replace(&mut self.is_queued[slot as usize], true) {
            let group = self.index_in_draw;
            queue.push(Entry { depth: Depth::FIRST, group, slot, tie: 0, sequence: 0, placement: None });
        }
    }

    /// Takes a member out of the queue. Returns whether it is drawn, and takes it out of the plan if not.
    pub fn dequeue(&mut self, slot: u32, plan: &mut Plan) -> bool {
        self.is_queued[slot as usize] = false;
        let is_drawn = self.members[slot as usize].depth.is_some();
        if !is_drawn {
            self.release(slot, plan);
        }
        is_drawn
    }

    /// Makes sure that the plan has a member that is drawn, and returns its entry.
    pub fn admit(&mut self, item: &Item, plan: &mut Plan, linker: &mut Linker) -> Entry {
        let member = &mut self.members[item.slot as usize];
        member.placement.get_or_insert_with(|| plan.admit(&item.node, &item.world(), linker));
        Entry {
            depth: member.depth.unwrap_or(Depth::FIRST),
            group: self.index_in_draw,
            slot: item.slot,
            tie: item.tie(),
            sequence: item.sequence,
            placement: member.placement,
        }
    }

    fn release(&mut self, slot: u32, plan: &mut Plan) {
        if let Some(placement) = self.members[slot as usize].placement.take() {
            plan.release(placement);
        }
    }
}
