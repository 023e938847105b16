//! The trees that are in the world, and their animations.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, Result, Timing};
use footlight_compositor::{Render, TargetPool};
use footlight_stage::{Display, DrawLayer, Drawable, ItemKey, Stage, Volume};
use glam::{Affine3A, Vec2, Vec3};
use hashbrown::HashMap;
use hashlink::LinkedHashMap;
use smallvec::SmallVec;
use ustr::Ustr;

use crate::layout::{LayoutContext, Placed};
use crate::node::{Displayable, Prop};

/// How a tree is put in the world.
#[derive(Clone, Debug)]
pub struct Placing {
    /// Predicates know the tree by these tags.
    pub tags: Vec<Ustr>,
    /// The transform goes from the tree's space to the world. `None` puts its origin at the top left of the display
    /// rectangle.
    pub transform: Option<Affine3A>,
}

impl Default for Placing {
    fn default() -> Self {
        Self { tags: vec!["tile".into()], transform: None }
    }
}

struct ShownTree {
    root: Displayable,
    /// The stage has this layout.
    placed: Option<Placed>,
}

struct PropTween {
    id: u32,
    name: Ustr,
    goal: Prop,
    /// The start is read when the delay ends.
    start: Option<Prop>,
    timing: Timing,
    age: f64,
}

#[derive(Default)]
pub struct Trees {
    shown: LinkedHashMap<ItemKey, ShownTree>,
    items: HashMap<Displayable, ItemKey>,
    /// Each node's tweens are in the order in which they were made.
    tweens: LinkedHashMap<Displayable, Vec<PropTween>>,
    last_tween: u32,
    target_pool: Rc<TargetPool>,
    /// Nodes that look different in each frame.
    animated: Vec<Displayable>,
}

impl Trees {
    /// Showing a tree again moves it, and puts it in front of others at its depth.
    pub fn show(&mut self, root: &Displayable, placing: &Placing, stage: &mut Stage, display: &Display) {
        self.hide(root, stage);
        let upright = Affine3A::from_translation(Vec3::Y * display.project_size().y)
            * Affine3A::from_scale(Vec3::new(1.0, -1.0, 1.0));
        let drawable = Drawable {
            local: placing.transform.unwrap_or(upright),
            ..Drawable::new(Render::default(), DrawLayer::World, Volume::Everywhere)
        };
        let item = stage.insert(drawable, &placing.tags);
        self.shown.insert(item, ShownTree { root: root.clone(), placed: None });
        self.items.insert(root.clone(), item);
    }

    pub fn hide(&mut self, root: &Displayable, stage: &mut Stage) {
        if let Some(item) = self.items.remove(root) {
            self.shown.remove(&item);
            stage.remove(item);
        }
    }

    /// Names a shown tree's item by its kind, and by the line that made it.
    pub fn name_of(&self, item: ItemKey) -> Option<String> {
        let root = &self.shown.get(&item)?.root;
        Some(
            root.0.made_at.get().map_or(root.kind().name().to_owned(), |line| format!("{}@{line}", root.kind().name())),
        )
    }

    /// Lays out what changed. A tree that is at fault keeps its last layout.
    pub fn refresh(&mut self, assets: &mut Assets, stage: &mut Stage, display: &Display, time: f64) {
        for node in self.animated.drain(..) {
            node.0.invalidate();
        }
        let log = assets.log.clone();
        let area = display.project_size();
        let mut context = LayoutContext {
            assets,
            scale: display.window_size() / area,
            time,
            animated: &mut self.animated,
            target_pool: &self.target_pool,
            eye_distance: None,
            old_textures: Vec::new(),
            new_textures: Vec::new(),
        };
        for (&item, shown) in &mut self.shown {
            let Some(placed) = log.check(context.place(&shown.root, area)) else { continue };
            if !shown
                .placed
                .as_ref()
                .is_some_and(|old| old.offset == placed.offset && old.layout.node.is(&placed.layout.node))
            {
                stage.set_tree(item, Render::of(placed.offset, placed.layout.node.clone()));
                shown.placed = Some(placed);
            }
        }
    }

    /// The size that a node has where it is given the whole display.
    pub fn measure(&mut self, node: &Displayable, assets: &mut Assets, display: &Display, time: f64) -> Result<Vec2> {
        let area = display.project_size();
        Ok(LayoutContext {
            assets,
            scale: display.window_size() / area,
            time,
            animated: &mut self.animated,
            target_pool: &self.target_pool,
            eye_distance: None,
            old_textures: Vec::new(),
            new_textures: Vec::new(),
        }
        .lay_out(node, area)?
        .size)
    }

    /// Returns a number by which [`Self::advance`] will report its end.
    pub fn animate(&mut self, node: &Displayable, name: Ustr, goal: Prop, timing: Timing) -> Result<u32> {
        let goal = node.coerce(&name, goal)?;
        let current = node
            .get(&name)?
            .ok_or_else(|| Diagnostic::new(Code::InvalidValue, format!("`{name}` has no value to animate from")))?;
        if current.lerp(&goal, 0.0).is_none() {
            return Err(Diagnostic::new(
                Code::InvalidValue,
                format!("`{name}` is {}, which cannot be animated to {}", current.describe(), goal.describe()),
            ));
        }
        self.last_tween = self.last_tween.wrapping_add(1);
        self.tweens.entry(node.clone()).or_insert_with(Vec::new).push(PropTween {
            id: self.last_tween,
            name,
            goal,
            start: None,
            timing,
            age: 0.0,
        });
        Ok(self.last_tween)
    }

    /// Stops the animations of one property, or of all, and returns their numbers.
    pub fn cancel(&mut self, node: &Displayable, name: Option<Ustr>) -> Vec<u32> {
        let Some(tweens) = self.tweens.get_mut(node) else { return Vec::new() };
        tweens.extract_if(.., |tween| name.is_none_or(|name| name == tween.name)).map(|tween| tween.id).collect()
    }

    /// Moves every animation on. Returns each that stopped, oldest first, with whether it reached its end.
    pub fn advance(&mut self, dt: f64) -> Vec<(u32, bool)> {
        let mut stopped = Vec::new();
        self.tweens.retain_with_order(|node, tweens| {
            advance_node(node, tweens, dt, &mut stopped);
            !tweens.is_empty()
        });
        stopped.sort_unstable();
        stopped
    }
}

fn advance_node(node: &Displayable, tweens: &mut Vec<PropTween>, dt: f64, stopped: &mut Vec<(u32, bool)>) {
    let mut starting = SmallVec::<[(Ustr, u32); 4]>::new();
    for tween in tweens.iter_mut() {
        tween.age += dt;
        if tween.start.is_none() && tween.timing.progress(tween.age).is_some() {
            tween.start = node.get(&tween.name).ok().flatten().or(Some(tween.goal.clone()));
            starting.retain(|(name, _)| *name != tween.name);
            starting.push((tween.name, tween.id));
        }
    }
    tweens.retain(|tween| {
        let (Some(start), Some((progress, is_over))) = (&tween.start, tween.timing.progress(tween.age)) else {
            return true;
        };
        // One that starts ends the earlier ones of its property.
        let is_superseded = starting.iter().any(|&(name, id)| name == tween.name && id != tween.id);
        let value = start.lerp(&tween.goal, progress).filter(|_| !is_superseded);
        let was_set = value.is_some_and(|value| node.set(&tween.name, value).is_ok());
        if is_over || !was_set {
            stopped.push((tween.id, was_set));
        }
        was_set && !is_over
    });
}
