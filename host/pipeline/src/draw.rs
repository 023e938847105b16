//! Retained draws: one `render.draw`, kept from the last frame so that only what changed is done again.
//!
//! A scene may hold a million items, of which a frame changes few. So each draw keeps its order and its [`Plan`], and
//! [`RetainedDraw::refresh`] reads the stage's record of changes:
//!
//! 1. An item that **moved** has its vertices rewritten in place.
//! 2. An item that **came, went, changed its look or its depth, or crossed the frustum** is queued. A new view can do the
//!    last two to any item, so then all are tried.
//! 3. The queue is taken out of the order, sorted, and merged back in. Every other item keeps its vertices, and the plan
//!    only lists its indices again.
//!
//! The record covers one frame, so a draw that misses a frame is dropped from the [`DrawCache`].

use std::cmp::Ordering;
use std::rc::Rc;

use footlight_base::prefetch_ahead;
use footlight_compositor::{Linker, Material, Overrides, Placement, Plan};
use footlight_stage::{Group, Item, ItemKey, Stage};
use glam::{Affine3A, Mat4};
use hashbrown::HashMap;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::cull::Frustum;
use crate::op::Predicate;
use crate::order::{self, Depth, SortKey, SortOrder};

/// What decides which items are drawn, and in what order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewParams {
    /// Items are sorted by the depth that this matrix gives their origins.
    pub view_projection: Mat4,
    pub frustum: Option<Frustum>,
    pub order: SortOrder,
}

impl ViewParams {
    /// Returns `None` for an item that is hidden or culled.
    #[inline(always)]
    fn depth_of(&self, item: &Item, world: &Affine3A) -> Option<Depth> {
        let is_seen = item.is_visible() && !self.frustum.as_ref().is_some_and(|frustum| frustum.culls(item, world));
        is_seen.then(|| Depth::of(item.layer, world.translation, &self.view_projection, self.order))
    }
}

type DrawKey = (Predicate, *const Material, SmallVec<[Ustr; 4]>);

/// The draws of the last frame. The nth draw of a predicate and its overrides takes over from the last frame's nth.
#[derive(Default)]
pub struct DrawCache(HashMap<DrawKey, (Vec<RetainedDraw>, usize)>);

impl DrawCache {
    pub fn next(&mut self, predicate: &Predicate, overrides: Overrides) -> &mut RetainedDraw {
        let material = overrides.material.as_ref().map_or(std::ptr::null(), Rc::as_ptr);
        let (draws, used) = self.0.entry((predicate.clone(), material, overrides.parts.clone())).or_default();
        if *used == draws.len() {
            draws.push(RetainedDraw::new(predicate.clone(), overrides));
        }
        *used += 1;
        &mut draws[*used - 1]
    }

    /// Forgets the draws that this frame did not make, because they have missed its changes.
    pub fn end_frame(&mut self) {
        self.0.retain(|_, (draws, used)| {
            draws.truncate(std::mem::take(used));
            !draws.is_empty()
        });
    }
}

pub struct RetainedDraw {
    predicate: Predicate,
    overrides: Overrides,
    /// The plan has the programs of this revision.
    programs_revision: Option<u64>,
    /// This many of the stage's groups have been tried against the predicate.
    groups_tried: usize,
    groups: Vec<SelectedGroup>,
    view: Option<ViewParams>,
    /// The entries are what is in the plan, in order.
    entries: Vec<Entry>,
    /// These members have to leave the order, or to find their place in it.
    queue: Vec<Entry>,
    /// The order before the last sort, kept to compare with, and the sort's own memory.
    previous: Vec<Entry>,
    spare: Vec<Entry>,
    plan: Plan,
}

struct SelectedGroup {
    /// This is an index into the stage's groups.
    index: usize,
    /// There is one for each of the group's slots.
    members: Vec<Member>,
}

#[derive(Clone, Copy, Default)]
struct Member {
    /// Only what is drawn has a depth.
    depth: Option<Depth>,
    placement: Option<Placement>,
    is_queued: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    depth: Depth,
    /// This is an index into the draw's groups.
    group: u32,
    slot: u32,
    /// Entries of one group and depth that have the same tie are in the order of their sequences. Most neighbours do,
    /// which spares a merge a look at their items.
    tie: u32,
    sequence: u64,
}

impl Member {
    /// Gives the member a depth, and queues it unless it was not drawn and still is not.
    #[inline]
    fn requeue(&mut self, depth: Option<Depth>, (group, slot): (usize, usize), queue: &mut Vec<Entry>) {
        if std::mem::replace(&mut self.depth, depth).or(depth).is_some() && !self.is_queued {
            self.is_queued = true;
            queue.push(Entry { depth: Depth::FIRST, group: group as u32, slot: slot as u32, tie: 0, sequence: 0 });
        }
    }

    fn release(&mut self, plan: &mut Plan) {
        if let Some(placement) = self.placement.take() {
            plan.release(placement);
        }
    }
}

impl RetainedDraw {
    pub fn new(predicate: Predicate, overrides: Overrides) -> Self {
        Self {
            predicate,
            overrides,
            programs_revision: None,
            groups_tried: 0,
            groups: Vec::new(),
            view: None,
            entries: Vec::new(),
            queue: Vec::new(),
            previous: Vec::new(),
            spare: Vec::new(),
            plan: Plan::default(),
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn predicate(&self) -> &Predicate {
        &self.predicate
    }

    pub fn overrides(&self) -> &Overrides {
        &self.overrides
    }

    /// Lists the items in the order of the plan.
    pub fn drawn(&self, stage: &Stage) -> impl Iterator<Item = ItemKey> {
        self.entries.iter().map(|entry| group_of(entry, &self.groups, stage).slots()[entry.slot as usize])
    }

    pub fn culled(&self, stage: &Stage) -> impl Iterator<Item = ItemKey> {
        let members =
            self.groups.iter().flat_map(|group| stage.groups()[group.index].slots().iter().zip(&group.members));
        let left_out = members.filter(|(_, member)| member.depth.is_none()).map(|(&key, _)| key);
        left_out.filter(|&key| stage.item(key).is_some_and(|item| item.is_visible()))
    }

    /// Brings the plan up to date.
    pub fn refresh(&mut self, stage: &Stage, view: ViewParams, linker: &mut Linker) {
        let revision = Some(linker.programs.revision());
        let before = self.view.replace(view);
        let has_same_programs = std::mem::replace(&mut self.programs_revision, revision) == revision;
        if !has_same_programs || self.plan.is_fragmented() {
            self.start_over();
        }
        let known_groups = self.select_groups(stage);
        for index in 0..self.groups.len() {
            let is_known = index < known_groups;
            if is_known {
                self.follow_changes(index, stage, &view);
                self.follow_moves(index, stage, &view, linker);
            }
            // A batch rank counts only where depth does.
            let is_reranked = stage.groups()[self.groups[index].index].is_reranked && view.order != SortOrder::None;
            let has_new_keys = is_reranked || before.is_some_and(|before| before.order != view.order);
            if !is_known || has_new_keys || before != Some(view) {
                self.review_all(index, stage, &view, has_new_keys);
            }
        }
        if !self.queue.is_empty() {
            self.reorder(stage, view.order, linker);
            // A draw that starts queues all its members, as few later frames do.
            if known_groups == 0 {
                (self.queue, self.spare) = Default::default();
            }
        }
    }

    fn start_over(&mut self) {
        self.plan.restart(&self.overrides);
        self.groups_tried = 0;
        self.groups.clear();
        self.entries.clear();
    }

    /// Returns how many of the selected groups the draw knew before.
    fn select_groups(&mut self, stage: &Stage) -> usize {
        let known = self.groups.len();
        for (index, group) in stage.groups().iter().enumerate().skip(self.groups_tried) {
            if self.predicate.matches(&group.tags) {
                self.groups.push(SelectedGroup { index, members: Vec::new() });
            }
        }
        self.groups_tried = stage.groups().len();
        for selected in &mut self.groups {
            selected.members.resize(stage.groups()[selected.index].slots().len(), Member::default());
        }
        known
    }

    /// Queues what changed, and takes it out of the plan unless only its place in the order has.
    fn follow_changes(&mut self, index: usize, stage: &Stage, view: &ViewParams) {
        let selected = &mut self.groups[index];
        let group = &stage.groups()[selected.index];
        for slot in group.changed.iter().map(|&slot| slot as usize) {
            let depth = stage.item(group.slots()[slot]).and_then(|item| view.depth_of(item, &item.affine()));
            selected.members[slot].release(&mut self.plan);
            selected.members[slot].requeue(depth, (index, slot), &mut self.queue);
        }
        for slot in group.resequenced.iter().map(|&slot| slot as usize) {
            let member = &mut selected.members[slot];
            member.requeue(member.depth, (index, slot), &mut self.queue);
        }
    }

    /// Patches the plan where items moved. This loop is most of what a frame of moving sprites costs.
    #[inline(never)]
    fn follow_moves(&mut self, index: usize, stage: &Stage, view: &ViewParams, linker: &mut Linker) {
        let SelectedGroup { index: group, members } = &mut self.groups[index];
        let moved = &stage.groups()[*group].moved;
        // Members that are culled may move too, and have no vertices to send.
        let is_most = moved.len() > self.entries.len().max(members.len()) / 2;
        let moved = moved.iter().filter_map(|&key| stage.item(key));
        self.plan.move_nodes(is_most, linker, |mover| {
            for item in moved.filter(|item| item.group as usize == *group) {
                prefetch_ahead(item);
                let (slot, world) = (item.slot as usize, item.affine());
                let (member, depth) = (&mut members[slot], view.depth_of(item, &world));
                if let Some(placement) = member.placement.filter(|_| depth.is_some())
                    && !mover.follow(placement, &item.node, world)
                {
                    member.placement = None;
                    member.requeue(depth, (index, slot), &mut self.queue);
                } else if depth != member.depth {
                    member.requeue(depth, (index, slot), &mut self.queue);
                }
            }
        });
    }

    /// Culls a whole group, and finds its depths. With `has_new_keys`, all that is drawn is queued.
    fn review_all(&mut self, index: usize, stage: &Stage, view: &ViewParams, has_new_keys: bool) {
        let selected = &mut self.groups[index];
        let keys = stage.groups()[selected.index].slots();
        for (slot, (&key, member)) in keys.iter().zip(&mut selected.members).enumerate() {
            let depth = stage.item(key).and_then(|item| view.depth_of(item, &item.affine()));
            if has_new_keys || depth != member.depth {
                member.requeue(depth, (index, slot), &mut self.queue);
            }
        }
    }

    /// Puts the queue in its places.
    fn reorder(&mut self, stage: &Stage, sort_order: SortOrder, linker: &mut Linker) {
        let Self { groups, entries, queue, spare, plan, .. } = self;
        let has_same_members = queue.iter().all(|entry| {
            let member = member_of(entry, groups);
            member.depth.is_some() && member.placement.is_some()
        });
        // New depths often give the old order, which spares the plan all work.
        let previous = if has_same_members { &entries[..] } else { &[] };
        self.previous.clear();
        self.previous.extend_from_slice(previous);
        entries.retain(|entry| !member_of(entry, groups).is_queued);
        queue.retain_mut(|entry| {
            let member = member_of(entry, groups);
            member.is_queued = false;
            let Some(depth) = member.depth else {
                member.release(plan);
                return false;
            };
            let item = item_of(entry, groups, stage);
            *entry = Entry { depth, tie: item.tie(), sequence: item.sequence, ..*entry };
            true
        });

        let key = |entry: &Entry| {
            let (group, item) = (group_of(entry, groups, stage), item_of(entry, groups, stage));
            SortKey::of(item, entry.depth, if sort_order == SortOrder::None { 0 } else { group.batch_rank(item) })
        };
        order::sort(queue, spare, |entry| entry.depth, key);
        order::merge(entries, queue, |&arrival| {
            move |entry: &Entry| match entry.depth.cmp(&arrival.depth) {
                Ordering::Equal if (entry.group, entry.tie) == (arrival.group, arrival.tie) => {
                    entry.sequence < arrival.sequence
                }
                Ordering::Equal => key(entry) < key(&arrival),
                by_depth => by_depth.is_lt(),
            }
        });

        for entry in queue.drain(..) {
            let item = item_of(&entry, groups, stage);
            member_of(&entry, groups).placement.get_or_insert_with(|| plan.admit(&item.node, &item.world(), linker));
        }
        let same_member = |(a, b): (&Entry, &Entry)| (a.group, a.slot) == (b.group, b.slot);
        if !has_same_members || !entries.iter().zip(&self.previous).all(same_member) {
            plan.arrange(entries.iter().filter_map(|entry| member_of(entry, groups).placement), linker);
        }
    }
}

#[inline]
fn member_of<'a>(entry: &Entry, groups: &'a mut [SelectedGroup]) -> &'a mut Member {
    &mut groups[entry.group as usize].members[entry.slot as usize]
}

#[inline]
fn group_of<'a>(entry: &Entry, groups: &[SelectedGroup], stage: &'a Stage) -> &'a Group {
    &stage.groups()[groups[entry.group as usize].index]
}

#[inline]
fn item_of<'a>(entry: &Entry, groups: &[SelectedGroup], stage: &'a Stage) -> &'a Item {
    let key = group_of(entry, groups, stage).slots()[entry.slot as usize];
    stage.item(key).expect("the order has dropped every slot that was emptied")
}
