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

mod members;
mod view;

use std::cmp::Ordering;
use std::rc::Rc;

use footlight_base::prefetch_ahead;
use footlight_compositor::{Linker, Material, Overrides, Plan, ZRange};
use footlight_stage::{Group, Item, ItemKey, Stage};
use hashbrown::HashMap;
use members::{Entry, SelectedGroup};
use smallvec::SmallVec;
use ustr::Ustr;
pub use view::ViewParams;

use crate::op::Predicate;
use crate::order::{self, SortKey, SortOrder};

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
    /// These items have moved, and need more than new vertices for a quad.
    unfollowed: [Vec<ItemKey>; 2],
    plan: Plan,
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
            unfollowed: Default::default(),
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
                self.groups[index].follow_changes(stage, &view, &mut self.plan, &mut self.queue);
                self.follow_moves(index, stage, &view, linker);
            }
            // A batch rank counts only where depth does.
            let is_reranked = stage.groups()[self.groups[index].index].is_reranked && view.order != SortOrder::None;
            let has_new_keys = is_reranked || before.is_some_and(|before| before.order != view.order);
            if !is_known || has_new_keys || before != Some(view) {
                self.groups[index].review_all(stage, &view, has_new_keys, &mut self.queue);
            }
        }
        self.plan.z_range = ZRange::EMPTY;
        for selected in &self.groups {
            self.plan.z_range.include(stage.groups()[selected.index].z_range);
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
                self.groups.push(SelectedGroup::new(index, self.groups.len()));
            }
        }
        self.groups_tried = stage.groups().len();
        for selected in &mut self.groups {
            selected.make_room(stage);
        }
        known
    }

    /// Patches the plan where items moved.
    fn follow_moves(&mut self, index: usize, stage: &Stage, view: &ViewParams, linker: &mut Linker) {
        let Self { groups, entries, queue, unfollowed, plan, .. } = self;
        let selected = &mut groups[index];
        let mut moved = [&stage.groups()[selected.index].moved[..], &[]];
        // Members that are culled may move too, and have no vertices to send.
        if moved[0].len() > entries.len().max(selected.members.len()) / 4 {
            plan.move_quads(|quads| selected.follow_quads(stage, view, quads, unfollowed));
            moved = unfollowed.each_ref().map(Vec::as_slice);
        }
        plan.move_nodes(linker, |mover| {
            for keys in moved {
                selected.follow_moves(keys, stage, view, mover, queue);
            }
        });
    }

    /// Puts the queue in its places.
    fn reorder(&mut self, stage: &Stage, sort_order: SortOrder, linker: &mut Linker) {
        let Self { groups, entries, queue, spare, plan, .. } = self;
        let has_same_members = queue.iter().all(|entry| {
            let member = groups[entry.group as usize].members[entry.slot as usize];
            member.depth.is_some() && member.placement.is_some()
        });
        // New depths often give the old order, which spares the plan all work.
        let previous = if has_same_members { &entries[..] } else { &[] };
        self.previous.clear();
        self.previous.extend_from_slice(previous);
        entries.retain(|entry| {
            prefetch_ahead(entry);
            !groups[entry.group as usize].is_queued[entry.slot as usize]
        });
        queue.retain(|entry| groups[entry.group as usize].dequeue(entry.slot, plan));
        // Members are admitted before the sort, so that their vertices lie in the order in which moves reach them.
        for entry in queue.iter_mut() {
            let item = item_of(entry, groups, stage);
            *entry = groups[entry.group as usize].admit(item, plan, linker);
        }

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

        let same_member = |(a, b): (&Entry, &Entry)| (a.group, a.slot) == (b.group, b.slot);
        if !has_same_members || !entries.iter().zip(&self.previous).all(same_member) {
            plan.arrange(
                entries.iter().inspect(|&entry| prefetch_ahead(entry)).filter_map(|entry| entry.placement),
                linker,
            );
        }
    }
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
