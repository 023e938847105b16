//! One `render.draw`, remembered from the last frame so that only what changed is done again.

use std::rc::Rc;

use footlight_compositor::{Linker, Material, Overrides, Placement, Plan};
use footlight_scene::{Item, ItemKey, Stage};
use glam::Mat4;
use hashbrown::HashMap;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::cull::Frustum;
use crate::order::{Depth, SortKey};
use crate::{Predicate, SortOrder};

/// What decides which items are drawn, and in what order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sight {
    pub view_projection: Mat4,
    pub frustum: Option<Frustum>,
    pub order: SortOrder,
}

impl Sight {
    /// `None` for an item that is hidden or culled.
    #[inline]
    fn depth_of(&self, item: &Item) -> Option<Depth> {
        let is_seen = item.visible && !self.frustum.as_ref().is_some_and(|frustum| frustum.culls(item));
        is_seen.then(|| Depth::of(item, &self.view_projection, self.order))
    }
}

type DrawKey = (Predicate, *const Material, SmallVec<[Ustr; 4]>);

/// The draws of the last frame. The nth draw of a predicate and its overrides takes over from the last frame's nth.
#[derive(Default)]
pub struct DrawCache(HashMap<DrawKey, (Vec<Retained>, usize)>);

impl DrawCache {
    pub fn next(&mut self, predicate: &Predicate, overrides: Overrides) -> &mut Retained {
        let material = overrides.material.as_ref().map_or(std::ptr::null(), Rc::as_ptr);
        let (draws, used) = self.0.entry((predicate.clone(), material, overrides.parts.clone())).or_default();
        if *used == draws.len() {
            draws.push(Retained::new(predicate.clone(), overrides));
        }
        *used += 1;
        &mut draws[*used - 1]
    }

    /// Forgets the draws that this frame did not make, because they have missed its moves.
    pub fn end_frame(&mut self) {
        self.0.retain(|_, (draws, used)| {
            draws.truncate(std::mem::take(used));
            !draws.is_empty()
        });
    }
}

pub struct Retained {
    predicate: Predicate,
    overrides: Overrides,
    programs_revision: u64,
    /// How many of the stage's groups have been tried against the predicate.
    groups_tried: usize,
    groups: Vec<SelectedGroup>,
    sight: Option<Sight>,
    /// What is in the plan, in order.
    entries: Vec<Entry>,
    /// The order before the last sort, kept to compare with, and for its memory.
    previous: Vec<Entry>,
    look_ranks: HashMap<u64, u64>,
    plan: Plan,
}

struct SelectedGroup {
    index: usize,
    revision: u64,
    /// One for each member.
    members: Vec<Member>,
}

#[derive(Clone, Copy, Default)]
struct Member {
    depth: Option<Depth>,
    placement: Option<Placement>,
}

#[derive(Clone, Copy)]
struct Entry {
    key: SortKey,
    item: ItemKey,
    /// Into `Retained::groups`.
    group: u32,
}

impl Retained {
    pub fn new(predicate: Predicate, overrides: Overrides) -> Self {
        let (groups, entries, previous, look_ranks, plan) = Default::default();
        Self {
            predicate,
            overrides,
            programs_revision: 0,
            groups_tried: 0,
            groups,
            sight: None,
            entries,
            previous,
            look_ranks,
            plan,
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn predicate(&self) -> &Predicate {
        &self.predicate
    }

    /// In the order of the plan.
    pub fn drawn(&self) -> impl Iterator<Item = ItemKey> {
        self.entries.iter().map(|entry| entry.item)
    }

    pub fn culled(&self, stage: &Stage) -> impl Iterator<Item = ItemKey> {
        let members =
            self.groups.iter().flat_map(|group| stage.groups()[group.index].members.iter().zip(&group.members));
        let left_out = members.filter(|(_, member)| member.depth.is_none()).map(|(&key, _)| key);
        left_out.filter(|&key| stage.item(key).is_some_and(|item| item.visible))
    }

    /// Brings the plan up to date, by the cheapest means that will do.
    pub fn refresh(&mut self, stage: &Stage, sight: Sight, linker: &mut Linker) {
        let revision = linker.programs.revision();
        let members_stand =
            self.select_groups(stage) & (std::mem::replace(&mut self.programs_revision, revision) == revision);
        let sight_stands = self.sight.replace(sight) == Some(sight);
        if members_stand && sight_stands && self.follow_moves(stage, &sight, linker) {
            return;
        }
        self.sort(stage, &sight);
        let order_stands = self.entries.iter().map(|entry| entry.item).eq(self.previous.iter().map(|entry| entry.item));
        if !(members_stand && order_stands && self.follow_moves(stage, &sight, linker)) {
            self.rebuild(stage, linker);
        }
    }

    /// Returns whether the selected items are the same as before, moves aside.
    fn select_groups(&mut self, stage: &Stage) -> bool {
        for (index, group) in stage.groups().iter().enumerate().skip(self.groups_tried) {
            if self.predicate.matches(&group.tags) {
                self.groups.push(SelectedGroup { index, revision: 0, members: Vec::new() });
            }
        }
        self.groups_tried = stage.groups().len();
        let mut all_stand = true;
        for selected in &mut self.groups {
            let group = &stage.groups()[selected.index];
            all_stand &= std::mem::replace(&mut selected.revision, group.revision) == group.revision;
            selected.members.resize(group.members.len(), Member::default());
        }
        all_stand
    }

    /// Patches the plan where items moved. Returns false at the first move that a patch cannot follow.
    fn follow_moves(&mut self, stage: &Stage, sight: &Sight, linker: &mut Linker) -> bool {
        for selected in &self.groups {
            for item in stage.groups()[selected.index].moved.iter().filter_map(|&key| stage.item(key)) {
                let member = selected.members[item.index_in_group];
                match (member.depth, member.placement) {
                    (depth, _) if depth != sight.depth_of(item) => return false,
                    (None, _) => {}
                    (Some(_), Some(placement)) => {
                        self.plan.update(placement, &item.drawable.node, item.world.into(), linker)
                    }
                    (Some(_), None) => return false,
                }
            }
        }
        true
    }

    fn sort(&mut self, stage: &Stage, sight: &Sight) {
        std::mem::swap(&mut self.entries, &mut self.previous);
        self.entries.clear();
        self.look_ranks.clear();
        for (group, selected) in (0..).zip(&mut self.groups) {
            for (&key, member) in stage.groups()[selected.index].members.iter().zip(&mut selected.members) {
                let Some(item) = stage.item(key) else { continue };
                // Culled items count too, so that the order does not change as the camera moves.
                let oldest = self.look_ranks.entry(item.look).or_insert(item.sequence);
                *oldest = item.sequence.min(*oldest);
                member.depth = sight.depth_of(item);
                let Some(depth) = member.depth else { continue };
                let Item { kind_rank, sequence, look, .. } = *item;
                let sort_key = SortKey {
                    layer: item.drawable.layer,
                    depth,
                    rank: item.drawable.rank,
                    kind_rank,
                    look_rank: look,
                    sequence,
                };
                self.entries.push(Entry { key: sort_key, item: key, group });
            }
        }
        for Entry { key, .. } in &mut self.entries {
            key.look_rank = if sight.order == SortOrder::None { 0 } else { self.look_ranks[&key.look_rank] };
        }
        self.entries.sort_unstable_by_key(|entry| entry.key);
    }

    fn rebuild(&mut self, stage: &Stage, linker: &mut Linker) {
        self.plan.restart(&self.overrides);
        for entry in &self.entries {
            let Some(item) = stage.item(entry.item) else { continue };
            self.groups[entry.group as usize].members[item.index_in_group].placement =
                self.plan.push(&item.drawable.node, item.world.into(), linker);
        }
    }
}
