//! Defold keeps each world's components of one kind in an array of fixed size.
//!
//! Two things follow from that. A full array refuses another, and a deleted component's place goes to the last one,
//! which changes the order of things at equal depth.

use footlight_base::{Code, Result};
use footlight_stage::ComponentKey;
use ustr::Ustr;

use super::Scene;
use super::prototypes::ObjectPrototype;
use crate::core::Kind;

const MAX_INSTANCES: (&str, usize) = ("collection.max_instances", 1024);

pub(super) struct Pool {
    socket: Ustr,
    /// The pool with no kind counts the world's objects.
    kind: Option<&'static Kind>,
    capacity: usize,
    count: usize,
    /// Defold loses an id with each object that it fails to make. It has this many more ids than it has room for objects.
    spare_ids: usize,
    members: Vec<ComponentKey>,
}

impl Scene {
    /// Refuses an object that its world has no room for.
    pub(super) fn check_room(&mut self, socket: Ustr, prototype: &ObjectPrototype) -> Result<()> {
        let kinds = prototype.components.iter().map(|component| component.mount.kind);
        for kind in [None].into_iter().chain(kinds.clone().filter(|kind| kind.max_count.is_some()).map(Some)) {
            let needed = kind.map_or(1, |kind| kinds.clone().filter(|&other| other == kind).count());
            let Pool { capacity, count, .. } = *self.pool(socket, kind);
            // Beyond its capacity a pool has had its warning.
            if (count..count + needed).contains(&capacity) {
                let (setting, _) = kind.and_then(|kind| kind.max_count).unwrap_or(MAX_INSTANCES);
                let refusal = self.assets.log.refuse(
                    Code::OverCapacity,
                    format_args!("the collection \"{socket}\" has room for {capacity} (`{setting}`)"),
                );
                refusal.inspect_err(|_| {
                    if kind.is_some() {
                        self.lose_id(socket);
                    }
                })?;
            }
        }
        self.pool(socket, None).count += 1;
        Ok(())
    }

    pub(super) fn join_pool(&mut self, socket: Ustr, key: ComponentKey) {
        let kind = self.components[key].header.mount.kind;
        if kind.max_count.is_some() {
            let pool = self.pool(socket, Some(kind));
            pool.members.push(key);
            pool.count += 1;
            self.components[key].header.pool_index = self.pool(socket, Some(kind)).members.len() as u32 - 1;
        }
    }

    /// With no key, it is an object that leaves.
    pub(super) fn leave_pool(&mut self, socket: Ustr, key: Option<ComponentKey>) {
        let Some(key) = key else {
            let pool = self.pool(socket, None);
            pool.count = pool.count.saturating_sub(1);
            return;
        };
        let header = &self.components[key].header;
        let (kind, index) = (header.mount.kind, header.pool_index);
        if kind.max_count.is_none() {
            return;
        }
        let pool = self.pool(socket, Some(kind));
        pool.count -= 1;
        pool.members.swap_remove(index as usize);
        let Some(&heir) = pool.members.get(index as usize) else { return };
        self.components[heir].header.pool_index = index;
        let [items, heirs] = [key, heir].map(|key| self.stage.items_of(self.components[key].header.object, key));
        if let (&[item], &[heir]) = (&items[..], &heirs[..]) {
            self.stage.inherit_sequence(heir, item);
        }
    }

    pub(super) fn forget_pools(&mut self, socket: Ustr) {
        self.pools.retain(|pool| pool.socket != socket);
    }

    /// The objects from a collection's own file take no generated id.
    pub(super) fn count_spare_ids(&mut self, socket: Ustr) {
        let pool = self.pool(socket, None);
        pool.spare_ids = pool.count;
    }

    fn lose_id(&mut self, socket: Ustr) {
        let pool = self.pool(socket, None);
        match pool.spare_ids.checked_sub(1) {
            Some(left) => pool.spare_ids = left,
            None => pool.count += 1,
        }
    }

    fn pool(&mut self, socket: Ustr, kind: Option<&'static Kind>) -> &mut Pool {
        let index =
            self.pools.iter().position(|pool| pool.socket == socket && pool.kind == kind).unwrap_or_else(|| {
                let (setting, default) = kind.and_then(|kind| kind.max_count).unwrap_or(MAX_INSTANCES);
                let capacity = self.assets.settings.number(setting, default).unwrap_or(default);
                self.pools.push(Pool { socket, kind, capacity, count: 0, spare_ids: 0, members: Vec::new() });
                self.pools.len() - 1
            });
        &mut self.pools[index]
    }
}
