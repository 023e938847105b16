//! Collection proxies: each loads a collection as a world of its own, which it can pause and slow down.

use footlight_base::{Code, Diagnostic, Result};
use footlight_formats::collection::CollectionDesc;
use footlight_stage::{ComponentKey, ObjectKey};
use smallvec::SmallVec;
use ustr::Ustr;

use super::Scene;
use crate::core::{Message, Url, Value};

pub(crate) struct ProxiedWorld {
    pub socket: Ustr,
    pub proxy: ComponentKey,
    /// Whether its scripts may run their `init`.
    pub has_started: bool,
    pub is_enabled: bool,
    /// `enable` takes effect at the proxy's next update.
    is_enabling: bool,
    time_scale: f64,
    /// In discrete mode a world takes whole frames or none, and these are the seconds that it is owed.
    owed: Option<f64>,
    /// This address is told once the world is gone.
    unload_requester: Option<Url>,
}

/// What a message to a proxy asks of the scripts in the world of this socket.
#[derive(Clone, Copy, Debug)]
pub enum WorldEvent {
    Started(Ustr),
    Finished(Ustr),
}

/// How much time passes for a world in one frame.
#[derive(Clone, Copy, Debug)]
pub struct WorldStep {
    pub socket: Ustr,
    pub dt: f64,
    /// The scale is the product of the factors of the proxies around the world.
    pub time_scale: f64,
}

impl Scene {
    /// Returns false for a message that is not about the proxy's world.
    pub(crate) fn send_to_proxy(&mut self, proxy: ComponentKey, message: &Message) -> Result<bool> {
        let loaded = self.worlds.iter().position(|world| world.proxy == proxy);
        match (message.id.as_str(), loaded) {
            ("load" | "async_load", None) => self.load_world(proxy, message.sender)?,
            ("init", Some(index)) => self.start_world(index),
            ("enable", Some(index)) => {
                self.start_world(index);
                self.worlds[index].is_enabling = true;
            }
            ("disable", Some(index)) => self.enable_world(index, false),
            ("final", Some(index)) => {
                self.enable_world(index, false);
                self.world_events.push(WorldEvent::Finished(self.worlds[index].socket));
            }
            ("unload", Some(index)) => self.unload_world(index, message.sender),
            ("set_time_step", Some(index)) => {
                let world = &mut self.worlds[index];
                world.time_scale = message.body.field("factor").number("factor")?.max(0.0).into();
                world.owed =
                    (message.body.field("mode").number_or("mode", 0.0)? == 1.0).then(|| world.owed.unwrap_or(0.0));
            }
            ("load" | "async_load" | "init" | "enable" | "disable" | "final" | "unload" | "set_time_step", _) => {
                let state = if loaded.is_some() { "loaded already" } else { "not loaded" };
                return Err(Diagnostic::new(
                    Code::ProxyState,
                    format!("the collection of {} is {state}", message.receiver),
                ));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn load_world(&mut self, proxy: ComponentKey, requester: Url) -> Result<()> {
        let Some((file, own)) = self.components[proxy].body.collection().zip(self.url_of(proxy)) else { return Ok(()) };
        let desc = CollectionDesc::read(&self.assets.files.message(file)?)?;
        if self.sockets.contains(&desc.name) {
            return Err(file.invalid(format!("a collection with the name \"{}\" is loaded already", desc.name)));
        }
        self.sockets.push(desc.name);
        let socket = desc.name;
        let time_scale = 1.0;
        self.worlds.push(ProxiedWorld {
            socket,
            proxy,
            has_started: false,
            is_enabled: false,
            is_enabling: false,
            owed: None,
            time_scale,
            unload_requester: None,
        });
        self.spawn_world(socket, file, &desc)?;
        self.post(Message::new(own, requester, "proxy_loaded", Value::Nil))
    }

    fn start_world(&mut self, index: usize) {
        if !std::mem::replace(&mut self.worlds[index].has_started, true) {
            self.world_events.push(WorldEvent::Started(self.worlds[index].socket));
        }
    }

    pub fn is_proxy_loaded(&self, proxy: ComponentKey) -> bool {
        self.worlds.iter().any(|world| world.proxy == proxy)
    }

    /// Updates the proxies of a world, and lists the steps that their own worlds take in this frame.
    pub fn update_proxies(&mut self, outer: WorldStep) -> SmallVec<[WorldStep; 4]> {
        self.outbox.extend(self.unloaded.extract_if(.., |message| message.sender.socket == Some(outer.socket)));
        let mut steps = SmallVec::new();
        for index in 0..self.worlds.len() {
            if self.socket_of(self.worlds[index].proxy) != Some(outer.socket) {
                continue;
            }
            if self.worlds[index].is_enabling {
                self.enable_world(index, true);
            }
            let ProxiedWorld { socket, is_enabled: true, time_scale, ref mut owed, .. } = self.worlds[index] else {
                continue;
            };
            let mut dt = outer.dt * time_scale;
            if let Some(owed) = owed {
                *owed += dt;
                dt = if *owed >= outer.dt { outer.dt } else { 0.0 };
                *owed -= dt;
            }
            steps.push(WorldStep { socket, dt, time_scale: outer.time_scale * time_scale });
        }
        steps
    }

    /// Lists the worlds that hear messages now: those of the enabled proxies, and then the main one.
    pub fn enabled_worlds(&self) -> SmallVec<[Ustr; 4]> {
        self.worlds
            .iter()
            .filter(|world| world.is_enabled)
            .map(|world| world.socket)
            .chain(self.main_socket())
            .collect()
    }

    fn enable_world(&mut self, index: usize, enabled: bool) {
        let world = &mut self.worlds[index];
        world.is_enabled = enabled;
        world.is_enabling = false;
        for object in self.objects_in(self.worlds[index].socket) {
            for (_, key) in self.objects.components(object).to_vec() {
                self.switch(key, |header| header.is_paused = !enabled);
            }
        }
    }

    fn unload_world(&mut self, index: usize, requester: Url) {
        self.worlds[index].unload_requester = Some(requester);
        for object in self.objects_in(self.worlds[index].socket) {
            self.mark_deleted(object);
        }
    }

    /// Forgets the worlds whose objects are all deleted, and unloads those whose proxies are. Returns whether that
    /// marked more objects for deletion.
    pub fn close_worlds(&mut self) -> bool {
        let mut index = 0;
        while let Some(&ProxiedWorld { socket, proxy, unload_requester, .. }) = self.worlds.get(index) {
            let own = self.url_of(proxy);
            if unload_requester.is_none() && own.is_some() {
                index += 1;
            } else if self.objects_in(socket).is_empty() {
                self.worlds.remove(index);
                self.sockets.retain(|&known| known != socket);
                let unloaded = own
                    .zip(unload_requester)
                    .map(|(own, requester)| Message::new(own, requester, "proxy_unloaded", Value::Nil));
                self.unloaded.extend(unloaded);
                self.outbox.retain(|message| message.receiver.socket != Some(socket));
                self.forget_pools(socket);
                self.physics.retain(|own| own != socket);
            } else {
                self.unload_world(index, unload_requester.unwrap_or_default());
                return true;
            }
        }
        false
    }

    fn objects_in(&self, socket: Ustr) -> Vec<ObjectKey> {
        self.objects.keys().filter(|&key| self.objects.url(key).socket == Some(socket)).collect()
    }

    pub(crate) fn world_of(&self, object: ObjectKey) -> Option<&ProxiedWorld> {
        self.worlds.iter().find(|world| self.objects.url(object).socket == Some(world.socket))
    }

    /// The components that get input, the first to get it first. A proxy hands it on to its world.
    pub fn input_listeners(&self) -> Vec<ComponentKey> {
        let mut listeners = Vec::new();
        if let Some(socket) = self.main_socket() {
            self.add_listeners(socket, &mut listeners);
        }
        listeners
    }

    fn add_listeners(&self, socket: Ustr, listeners: &mut Vec<ComponentKey>) {
        let focused = self.input_focus.iter().rev().filter(|&&object| self.objects.url(object).socket == Some(socket));
        for &(_, key) in focused.flat_map(|&object| self.objects.components(object)) {
            match self.worlds.iter().find(|world| world.proxy == key) {
                Some(world) => self.add_listeners(world.socket, listeners),
                None => listeners.extend(self.is_enabled(key).then_some(key)),
            }
        }
    }
}
