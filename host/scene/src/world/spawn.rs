//! Makes objects from collections and prototypes, and deletes them.

use std::cell::Cell;

use footlight_base::{Code, Diagnostic, FileRef, Limit, Result};
use footlight_formats::collection::{CollectionDesc, Definition, Pose, PropertyDesc, PropertyOverrides};
use footlight_stage::{ComponentKey, ObjectKey};
use hashbrown::{HashMap, HashSet};
use ustr::Ustr;

use super::prototypes::{ComponentPrototype, ObjectPrototype};
use super::{ComponentSlot, Scene};
use crate::components::inert::Inert;
use crate::core::{Header, Role, Value};

/// A few files that each hold the next many times would unfold without end.
const MAX_COLLECTIONS: usize = 50_000;

/// Where a collection's objects go.
struct Nesting<'a> {
    socket: Ustr,
    /// The ids of the collections around it, such as `/level/enemies/`.
    prefix: String,
    pose: Pose,
    /// The outer collections set these, by full id, the outermost last.
    overrides: HashMap<Ustr, PropertyOverrides>,
    files: &'a [Ustr],
    /// The outermost collection has held this many so far.
    count: &'a Cell<usize>,
}

impl Scene {
    /// Loads a collection into the main world. The first gives that world its name.
    pub fn load_collection(&mut self, file: FileRef) -> Result<()> {
        let desc = CollectionDesc::read(&self.assets.files.message(file)?)?;
        if self.sockets.is_empty() {
            self.sockets.push(desc.name);
        }
        self.spawn_world(self.sockets[0], file, &desc)
    }

    pub(crate) fn spawn_world(&mut self, socket: Ustr, file: FileRef, desc: &CollectionDesc) -> Result<()> {
        let nesting = Nesting {
            socket,
            prefix: "/".into(),
            pose: Pose::IDENTITY,
            overrides: HashMap::new(),
            files: &[file.path],
            count: &Cell::new(0),
        };
        self.spawn_collection(desc, &nesting, &mut Vec::new())?;
        self.count_spare_ids(socket);
        self.refresh_transforms();
        self.refresh_cameras();
        Ok(())
    }

    /// Makes a collection's objects, with ids of the form `/collection0/hero`. Returns each by its id in the file.
    pub fn spawn_group(&mut self, socket: Ustr, file: FileRef, pose: Pose) -> Result<Vec<(Ustr, ObjectKey)>> {
        let prefix = format!("/collection{}/", self.next_collection);
        let mut made = Vec::new();
        self.next_collection += 1;
        let nesting =
            Nesting { socket, prefix, pose, overrides: HashMap::new(), files: &[file.path], count: &Cell::new(0) };
        if let Err(error) =
            self.spawn_collection(&CollectionDesc::read(&self.assets.files.message(file)?)?, &nesting, &mut made)
        {
            self.delete(made);
            return Err(error);
        }
        for &object in made.iter() {
            self.objects.refresh_world(object);
        }
        let in_file = |object| Some((self.objects.url(object).path?.get(nesting.prefix.len() - 1..)?.into(), object));
        Ok(made.into_iter().filter_map(in_file).collect())
    }

    fn spawn_collection(&mut self, desc: &CollectionDesc, nesting: &Nesting, made: &mut Vec<ObjectKey>) -> Result<()> {
        let children: HashSet<_> = desc.instances.iter().flat_map(|parent| &parent.children).collect();
        let full_id = |id: &str| Ustr::from(&format!("{}{id}", nesting.prefix));
        for instance in &desc.instances {
            let prototype = self.prototypes.object(&mut self.assets, &instance.prototype)?;
            let is_child = children.contains(&instance.id);
            let id = full_id(&instance.id);
            let pose = if is_child { instance.pose } else { nesting.pose.place(&instance.pose) };
            let object = self
                .spawn(nesting.socket, id, &prototype, pose)
                .map_err(|error| error.or_at(Some(instance.location)))?;
            made.push(object);
            let outer = nesting.overrides.get(&id);
            for (component, properties) in [&instance.overrides].into_iter().chain(outer).flatten() {
                let key = self.objects.components(object).iter().find(|(id, _)| id == component).map(|&(_, key)| key);
                key.map_or(Ok(()), |key| self.override_properties(key, properties))?;
            }
        }
        for nested in &desc.collections {
            let file = nested.collection;
            if nesting.files.contains(&file.path) {
                return Err(file.misnamed(Code::CircularReference, format!("{} contains itself", file.path)));
            }
            let depth =
                self.assets.files.limits.check(Limit::Nesting, nesting.files.len(), "the depth of this collection");
            depth.map_err(|error| error.or_at(file.named_at))?;
            if nesting.count.replace(nesting.count.get() + 1) == MAX_COLLECTIONS {
                return Err(file.misnamed(
                    Code::TooLarge,
                    format!("{} is over the limit of {MAX_COLLECTIONS} collections within it", nesting.files[0]),
                ));
            }
            let prefix = format!("{}/", full_id(&nested.id));
            let own = nested.overrides.iter().map(|(id, given)| (Ustr::from(&format!("{prefix}{id}")), given));
            let outer = nesting.overrides.iter().map(|(&id, given)| (id, given));
            let mut overrides = HashMap::<_, PropertyOverrides>::new();
            for (id, given) in own.chain(outer.filter(|(id, _)| id.starts_with(&prefix))) {
                overrides.entry(id).or_default().extend_from_slice(given);
            }
            let inner = Nesting {
                socket: nesting.socket,
                pose: nesting.pose.place(&nested.pose),
                overrides,
                files: &[nesting.files, &[file.path]].concat(),
                count: nesting.count,
                prefix,
            };
            self.spawn_collection(&CollectionDesc::read(&self.assets.files.message(file)?)?, &inner, made)?;
        }
        for (parent, child) in
            desc.instances.iter().flat_map(|parent| parent.children.iter().map(move |child| (parent, child)))
        {
            let find = |id: &str| self.objects.find(nesting.socket, full_id(id));
            let found = find(child).ok_or_else(|| {
                Diagnostic::new(Code::UnknownName, format!("the child \"{child}\" is not in this collection"))
            });
            let above = find(&parent.id);
            found
                .and_then(|child| self.objects.set_parent(child, above, false))
                .map_err(|error| error.or_at(Some(parent.location)))?;
        }
        Ok(())
    }

    /// Makes an object with an id of the form `/instance0`.
    pub fn spawn_instance(&mut self, socket: Ustr, file: FileRef, pose: Pose) -> Result<ObjectKey> {
        let prototype = self.prototypes.object(&mut self.assets, &Definition::File(file))?;
        let id = format!("/instance{}", self.next_instance).into();
        self.next_instance += 1;
        self.spawn(socket, id, &prototype, pose)
    }

    /// Gives values to each script of an object that has yet to start, for the properties that it declares.
    pub fn give_properties(&mut self, object: ObjectKey, properties: &[(Ustr, Value)]) {
        for &(_, key) in self.objects.components(object) {
            for (name, value) in properties {
                self.components[key].body.override_property(*name, value);
            }
        }
    }

    fn spawn(&mut self, socket: Ustr, id: Ustr, prototype: &ObjectPrototype, pose: Pose) -> Result<ObjectKey> {
        self.assets.files.limits.check(Limit::Objects, self.objects.count() + 1, "the number of objects")?;
        self.check_room(socket, prototype)?;
        self.vacated.prefetch_next();
        let object = self.objects.insert(socket, id, pose)?;
        let is_paused = self.world_of(object).is_some_and(|world| !world.is_enabled);
        for ComponentPrototype { desc, mount, prototype } in &prototype.components {
            let header = Header { mount: mount.clone(), object, enabled: true, is_paused, awake: false, pool_index: 0 };
            let key = self.components.insert(ComponentSlot { header, body: Box::new(Inert::default()) });
            self.objects.add_component(object, desc.id, key);
            self.join_pool(socket, key);
            let Some((_, mut context)) = self.open(key) else { continue };
            self.components[key].body =
                prototype.clone().spawn(&mut context).map_err(|error| error.or_at(Some(desc.location)))?;
            self.override_properties(key, &desc.properties)?;
            match mount.kind.role {
                Role::Script => self.pending_init.push(key),
                Role::Gui => {
                    self.pending_init.push(key);
                    self.guis.push(key);
                }
                Role::Factory => self.prototypes.expect(self.components[key].body.preloaded()),
                Role::Light(_) => self.lights.components.push(key),
                Role::Camera => self.add_camera(key),
                Role::Proxy | Role::None => {}
            }
        }
        Ok(object)
    }

    fn override_properties(&mut self, key: ComponentKey, properties: &[PropertyDesc]) -> Result<()> {
        let Some((body, context)) = self.open(key) else { return Ok(()) };
        for property in properties {
            body.override_property(property.id, &Value::of_property(&property.value, &context.url())?);
        }
        Ok(())
    }

    /// The scripts that were made since the last call. Those of a world that has not started wait.
    pub fn take_new_scripts(&mut self) -> Vec<ComponentKey> {
        let has_to_wait = |scene: &Self, key| {
            scene.object_of(key).and_then(|object| scene.world_of(object)).is_some_and(|world| !world.has_started)
        };
        let (waiting, ready) =
            std::mem::take(&mut self.pending_init).into_iter().partition(|&key| has_to_wait(self, key));
        self.pending_init = waiting;
        ready
    }

    /// Marks an object to be deleted at the end of the frame.
    pub fn mark_deleted(&mut self, object: ObjectKey) {
        self.pending_delete.push(object);
    }

    /// The objects that were marked since the last call, some perhaps twice.
    pub fn take_pending_delete(&mut self) -> Vec<ObjectKey> {
        std::mem::take(&mut self.pending_delete)
    }

    /// Deletes objects, none of which may be listed twice.
    pub fn delete(&mut self, mut objects: Vec<ObjectKey>) {
        objects.retain(|&object| self.objects.contains(object));
        // In a loop this short, the processor fetches the parts of many objects at once.
        self.vacated.clear();
        for &object in &objects {
            self.objects.note_footprint(object, &mut self.vacated);
            self.stage.note_footprint(object, &mut self.vacated);
            for &(_, key) in self.objects.components(object) {
                self.vacated.add(&self.components[key]);
                self.vacated.add(&*self.components[key].body);
            }
        }
        for &object in &objects {
            self.delete_components(object);
            self.objects.unlink(object);
            self.input_focus.remove(&object);
        }
        // The place that is freed last is filled first. This way, objects that are made in a row lie in a row.
        for &object in objects.iter().rev() {
            self.stage.remove_object(object);
        }
        for &object in objects.iter().rev() {
            self.objects.remove(object);
        }
    }

    fn delete_components(&mut self, object: ObjectKey) {
        let socket = self.objects.url(object).socket.unwrap_or_default();
        self.leave_pool(socket, None);
        for index in 0..self.objects.components(object).len() {
            let (_, key) = self.objects.components(object)[index];
            self.leave_pool(socket, Some(key));
            self.cameras.remove(&key);
            if let Some((body, mut context)) = self.open(key) {
                let remnants = body.on_delete(&mut context);
                self.remnants.extend(remnants);
            }
            self.pending_delete.extend(self.components.remove(key).iter().flat_map(|slot| slot.body.owned_objects()));
        }
    }
}
