//! One `render.draw`, remembered from the last frame so that only what changed is done again.

use std::rc::Rc;

use footlight_compositor::{Linker, Material, Overrides, Placement, Plan};
use footlight_stage::{Item, ItemKey, Stage};
use glam::Mat4;
use hashbrown::HashMap;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::cull::Frustum;
use crate::op::Predicate;
use crate::order::{Depth, SortKey, SortOrder, sort_by_depth};

/// What decides which items are drawn, and in what order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewParams {
    pub view_projection: Mat4,
    pub frustum: Option<Frustum>,
    pub order: SortOrder,
}

impl ViewParams {
    /// `None` for an item that is hidden or culled.
    #[inline(always)]
    fn depth_of(&self, item: &Item) -> Option<Depth> {
        let world = item.world();
        let is_seen = item.is_visible() && !self.frustum.as_ref().is_some_and(|frustum| frustum.culls(item, &world));
        is_seen.then(|| Depth::of(item.layer, world.w_axis, &self.view_projection, self.order))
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

    /// Forgets the draws that this frame did not make, because they have missed its moves.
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
    programs_revision: u64,
    /// How many of the stage's groups have been tried against the predicate.
    groups_tried: usize,
    groups: Vec<SelectedGroup>,
    sight: Option<ViewParams>,
    /// Every member, in the order that they would have at equal depth.
    ranked: Vec<ItemKey>,
    /// What is in the plan, in order.
    entries: Vec<SortEntry>,
    /// The order before the last sort, kept to compare with, and the sort's own memory.
    previous: Vec<SortEntry>,
    spare: Vec<SortEntry>,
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
struct SortEntry {
    item: ItemKey,
    depth: Depth,
}

impl RetainedDraw {
    pub fn new(predicate: Predicate, overrides: Overrides) -> Self {
        let (groups, ranked, entries, previous, spare, plan) = Default::default();
        Self {
            predicate,
            overrides,
            programs_revision: 0,
            groups_tried: 0,
            groups,
            sight: None,
            ranked,
            entries,
            previous,
            spare,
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
        left_out.filter(|&key| stage.item(key).is_some_and(|item| item.is_visible()))
    }

    /// Brings the plan up to date, by the cheapest means that will do.
    pub fn refresh(&mut self, stage: &Stage, sight: ViewParams, linker: &mut Linker) {
        let revision = linker.programs.revision();
        let members_stand =
            self.select_groups(stage) & (std::mem::replace(&mut self.programs_revision, revision) == revision);
        let before = self.sight.replace(sight);
        if members_stand && before == Some(sight) && self.follow_moves(stage, &sight, linker) {
            return;
        }
        if !members_stand || before.is_none_or(|before| before.order != sight.order) {
            self.rank(stage, sight.order);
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
    fn follow_moves(&mut self, stage: &Stage, sight: &ViewParams, linker: &mut Linker) -> bool {
        for selected in &self.groups {
            for item in stage.groups()[selected.index].moved.iter().filter_map(|&key| stage.item(key)) {
                let member = selected.members[item.index_in_group as usize];
                match (member.depth, member.placement) {
                    (depth, _) if depth != sight.depth_of(item) => return false,
                    (None, _) => {}
                    (Some(_), Some(placement)) => self.plan.update(placement, &item.node, &item.world(), linker),
                    (Some(_), None) => return false,
                }
            }
        }
        true
    }

    fn rank(&mut self, stage: &Stage, order: SortOrder) {
        let members = self.groups.iter().flat_map(|group| &stage.groups()[group.index].members);
        let items = members.filter_map(|&key| Some((key, stage.item(key)?)));
        // Culled items count too, so that the order does not change as the camera moves.
        let mut oldest = HashMap::new();
        for (_, item) in items.clone().filter(|_| order != SortOrder::None) {
            let sequence = oldest.entry(item.look).or_insert(item.sequence);
            *sequence = item.sequence.min(*sequence);
        }
        let key_of = |item: &Item| SortKey::of(item, Depth::FIRST, oldest.get(&item.look).copied().unwrap_or(0));
        self.ranked.clear();
        self.ranked.extend(items.clone().map(|(key, _)| key));
        if !items.is_sorted_by_key(|(_, item)| key_of(item)) {
            self.ranked.sort_by_cached_key(|&key| stage.item(key).map(key_of));
        }
    }

    fn sort(&mut self, stage: &Stage, sight: &ViewParams) {
        std::mem::swap(&mut self.entries, &mut self.previous);
        self.entries.clear();
        for &key in &self.ranked {
            let Some(item) = stage.item(key) else { continue };
            let depth = sight.depth_of(item);
            member_of(&mut self.groups, item).depth = depth;
            self.entries.extend(depth.map(|depth| SortEntry { item: key, depth }));
        }
        sort_by_depth(&mut self.entries, &mut self.spare, |entry| entry.depth);
    }

    fn rebuild(&mut self, stage: &Stage, linker: &mut Linker) {
        self.plan.restart(&self.overrides);
        for item in self.entries.iter().filter_map(|entry| stage.item(entry.item)) {
            member_of(&mut self.groups, item).placement = self.plan.push(&item.node, item.world(), linker);
        }
    }
}

/// `groups` are in the stage's order, and the item is in one of them.
#[inline]
fn member_of<'a>(groups: &'a mut [SelectedGroup], item: &Item) -> &'a mut Member {
    let index = groups.partition_point(|selected| selected.index < item.group as usize);
    &mut groups[index].members[item.index_in_group as usize]
}
