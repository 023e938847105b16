//! Retained draws: one `render.draw`, kept from the last frame so that only what changed is done again.
//!
//! A scene may hold a million items, of which a frame changes few. So each draw keeps its order and its [`Plan`], and
//! [`RetainedDraw::refresh`] takes the cheapest of three steps that is still exact:
//!
//! 1. **Patch.** No selected group's `revision` has changed, and neither have the programs or the view. Only the items in
//!    each group's `moved` list are looked at, and their vertices are rewritten in place.
//! 2. **Sort.** A depth or the view has changed. Every member is culled and sorted again, and the plan is still patched if
//!    that gives the old order.
//! 3. **Rebuild.** The members or their order have changed, so the plan is made anew.
//!
//! Two invariants make that sound. The stage raises a group's `revision` for every change that is more than a move. And
//! `moved` covers one frame only, so a draw that misses a frame is dropped from the [`DrawCache`].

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
    /// Items are sorted by the depth that this matrix gives their origins.
    pub view_projection: Mat4,
    pub frustum: Option<Frustum>,
    pub order: SortOrder,
}

impl ViewParams {
    /// Returns `None` for an item that is hidden or culled.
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
    /// This many of the stage's groups have been tried against the predicate.
    groups_tried: usize,
    groups: Vec<SelectedGroup>,
    view: Option<ViewParams>,
    /// Every member, in the order that they would have at equal depth.
    ranked: Vec<ItemKey>,
    /// The entries are what is in the plan, in order.
    entries: Vec<SortEntry>,
    /// The order before the last sort, kept to compare with, and the sort's own memory.
    previous: Vec<SortEntry>,
    spare: Vec<SortEntry>,
    plan: Plan,
}

struct SelectedGroup {
    index: usize,
    revision: u64,
    /// There is one entry for each member of the stage's group.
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
        Self {
            predicate,
            overrides,
            programs_revision: 0,
            groups_tried: 0,
            groups: Vec::new(),
            view: None,
            ranked: Vec::new(),
            entries: Vec::new(),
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
    pub fn refresh(&mut self, stage: &Stage, view: ViewParams, linker: &mut Linker) {
        let revision = linker.programs.revision();
        let programs_unchanged = std::mem::replace(&mut self.programs_revision, revision) == revision;
        let groups_unchanged = self.select_groups(stage);
        let members_unchanged = programs_unchanged && groups_unchanged;
        let before = self.view.replace(view);
        if members_unchanged && before == Some(view) && self.follow_moves(stage, &view, linker) {
            return;
        }
        if !members_unchanged || before.is_none_or(|before| before.order != view.order) {
            self.rank(stage, view.order);
        }
        self.sort(stage, &view);
        let order_unchanged =
            self.entries.iter().map(|entry| entry.item).eq(self.previous.iter().map(|entry| entry.item));
        if !(members_unchanged && order_unchanged && self.follow_moves(stage, &view, linker)) {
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
        let mut all_unchanged = true;
        for selected in &mut self.groups {
            let group = &stage.groups()[selected.index];
            all_unchanged &= std::mem::replace(&mut selected.revision, group.revision) == group.revision;
            selected.members.resize(group.members.len(), Member::default());
        }
        all_unchanged
    }

    /// Patches the plan where items moved. Returns false at the first move that a patch cannot follow.
    fn follow_moves(&mut self, stage: &Stage, view: &ViewParams, linker: &mut Linker) -> bool {
        for selected in &self.groups {
            for item in stage.groups()[selected.index].moved.iter().filter_map(|&key| stage.item(key)) {
                let member = selected.members[item.index_in_group as usize];
                match (member.depth, member.placement) {
                    (depth, _) if depth != view.depth_of(item) => return false,
                    (None, _) => {}
                    (Some(_), Some(placement)) if self.plan.can_update(placement, &item.node) => {
                        self.plan.update(placement, &item.node, &item.world(), linker);
                    }
                    (Some(_), _) => return false,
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
            let sequence = oldest.entry(item.batch_key).or_insert(item.sequence);
            *sequence = item.sequence.min(*sequence);
        }
        let key_of = |item: &Item| SortKey::of(item, Depth::FIRST, oldest.get(&item.batch_key).copied().unwrap_or(0));
        self.ranked.clear();
        self.ranked.extend(items.clone().map(|(key, _)| key));
        if !items.is_sorted_by_key(|(_, item)| key_of(item)) {
            self.ranked.sort_by_cached_key(|&key| stage.item(key).map(key_of));
        }
    }

    fn sort(&mut self, stage: &Stage, view: &ViewParams) {
        std::mem::swap(&mut self.entries, &mut self.previous);
        self.entries.clear();
        for &key in &self.ranked {
            let Some(item) = stage.item(key) else { continue };
            let depth = view.depth_of(item);
            member_of(&mut self.groups, item).depth = depth;
            if let Some(depth) = depth {
                self.entries.push(SortEntry { item: key, depth });
            }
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
