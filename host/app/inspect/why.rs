//! Why an object is not seen, found by experiment.
//!
//! The frame is drawn with the object and without it, and if the screens differ it is seen. Otherwise each of its draws is
//! followed down the pipeline, and the one that got furthest gives the cause. A draw that did change its target is
//! followed on, through both frames in step, to the command after which they are the same again.

use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use footlight_base::{Code, Diagnostic, one_of};
use footlight_gpu::{Attachment, Command, GpuError, Probe, Rect, Target, Texels, Verdict};
use footlight_pipeline::trace::Action;
use footlight_stage::{DrawSource, ItemKey};
use hashbrown::HashSet;

use super::geometry::{Clipped, Progress};
use super::lab::Lab;
use crate::error::Result;
use crate::host::Host;

macro_rules! causes {
    ($($variant:ident = $name:literal, $meaning:literal;)+) => {
        /// What keeps an object off the screen. Of several, the earliest counts.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Cause {
            $(#[doc = $meaning] $variant),+
        }

        impl Cause {
            /// Returns the name that Lua and the command line give it, such as `outside_view`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }
    };
}

causes! {
    Disabled = "disabled", "It is disabled or hidden.";
    NoPredicate = "no_predicate", "No draw selects its tags.";
    Culled = "culled", "A frustum leaves it out.";
    NotANumber = "not_a_number", "Its vertices are NaN or infinite.";
    NoArea = "no_area", "It has no triangle that covers a pixel.";
    OutsideView = "outside_view", "It is beside the view, or behind the eye.";
    OutsideDepthRange = "outside_depth_range", "It is before the near plane or beyond the far one.";
    FaceCulled = "face_culled", "It faces away.";
    Discarded = "discarded", "Its shader discards every fragment.";
    StencilTest = "stencil_test", "It fails the stencil test.";
    DepthTest = "depth_test", "It fails the depth test.";
    ColorMask = "color_mask", "The colour mask lets nothing through.";
    Transparent = "transparent", "It leaves each pixel as it was.";
    Cleared = "cleared", "A later clear wipes it out.";
    Covered = "covered", "A later draw hides it.";
    TargetNotShown = "target_not_shown", "It is in a target that does not reach the screen.";
    Seen = "seen", "The final picture would differ without it.";
}

/// What [`Host::why`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Why {
    /// The cause is the first that applies.
    pub cause: Cause,
    /// The text names the user's line, and the object, target, tag or uniform at fault.
    pub text: String,
}

impl Host {
    /// Says why a component such as `/hero#sprite` is or is not on the screen, by drawing the last frame again.
    pub fn why(&mut self, component: &str) -> Result<Why> {
        let (name, items, is_enabled) = self.items_of(component)?;
        if items.is_empty() {
            let (cause, text) =
                if is_enabled { (Cause::NoArea, "has nothing to draw") } else { (Cause::Disabled, "is disabled") };
            return Ok(Why { cause, text: format!("{name} {text}") });
        }
        Ok(Lab::new(self)?.why(&name, &items)?)
    }

    fn items_of(&self, asked: &str) -> Result<(String, HashSet<ItemKey>, bool), Diagnostic> {
        let url = self.resolve(asked);
        let scene = &self.runtime.world().scene;
        let members = || scene.stage.groups().iter().flat_map(|group| group.members());
        // A compositor tree has a name and no address.
        let is_ownerless = |key: &ItemKey| scene.stage.item(*key).is_some_and(|item| item.owner.is_none());
        let named: HashSet<_> =
            members().filter(is_ownerless).filter(|&key| scene.name_of_item(key) == asked).collect();
        if !named.is_empty() {
            return Ok((asked.to_owned(), named, true));
        }
        let address = scene.find(&url?)?;
        let all = scene.objects.components(address.object).iter().map(|&(_, key)| key);
        let owners: Vec<_> = all.filter(|&key| address.component.is_none_or(|asked| asked == key)).collect();
        if owners.is_empty() {
            return Err(Diagnostic::new(Code::UnknownName, format!("{asked} has no component")));
        }
        let is_owned = |key: &ItemKey| {
            scene.stage.item(*key).and_then(|item| item.owner).is_some_and(|owner| owners.contains(&owner))
        };
        Ok((asked.to_owned(), members().filter(is_owned).collect(), owners.iter().any(|&key| scene.is_enabled(key))))
    }
}

/// What one draw of the object came to by itself.
struct Trial {
    command: usize,
    /// `Seen` means only that it changed its target.
    cause: Cause,
    /// One pixel has the best verdict.
    pixel: Option<Rect>,
}

/// Returns a number that stands for what a target shows. A window shows no alpha.
fn digest(probe: &mut Probe, target: &Rc<Target>, rect: Rect, screen: &Rc<Target>) -> Result<u64, GpuError> {
    let mut hasher = DefaultHasher::new();
    let is_screen = Rc::ptr_eq(target, screen);
    let has_color = is_screen || target.texture(Attachment::Color(0)).is_some();
    let others =
        target.attachments().filter(|&buffer| !is_screen && matches!(buffer, Attachment::Color(_)) == has_color);
    for buffer in is_screen.then_some(Attachment::Color(0)).into_iter().chain(others) {
        match probe.read(target, buffer, rect)?.texels {
            Texels::Rgba8(mut bytes) if is_screen => {
                for pixel in bytes.as_chunks_mut::<4>().0 {
                    pixel[3] = 0;
                }
                hasher.write(&bytes);
            }
            Texels::Rgba8(bytes) | Texels::Stencil(bytes) => hasher.write(&bytes),
            Texels::RgbaFloat(floats) | Texels::Depth(floats) => hasher.write(bytemuck::cast_slice(&floats)),
        }
    }
    Ok(hasher.finish())
}

fn bound_before(commands: &[Command], end: usize) -> Option<&Rc<Target>> {
    commands[..end]
        .iter()
        .rev()
        .find_map(|command| if let Command::BindTarget(target) = command { Some(target) } else { None })
}

/// Runs one draw of the object, and says how far it got.
fn try_draw(probe: &mut Probe, index: usize, draw: &Command, screen: &Rc<Target>) -> Result<Trial, GpuError> {
    let trial = |cause, pixel| Trial { command: index, cause, pixel };
    let clipped = Clipped::new(draw, &probe.clip_positions(draw)?, probe.viewport());
    let Some(rect) = clipped.bounds().zip(probe.reach()).and_then(|(bounds, reach)| bounds.within(reach)) else {
        probe.run(draw)?;
        let cause = match clipped.progress {
            Progress::NotANumber => Cause::NotANumber,
            Progress::NoArea => Cause::NoArea,
            Progress::OutsideView | Progress::Rasterised => Cause::OutsideView,
            Progress::OutsideDepthRange => Cause::OutsideDepthRange,
        };
        return Ok(trial(cause, None));
    };
    let verdicts = probe.verdicts(draw, rect)?;
    let best = verdicts.iter().copied().max().unwrap_or(Verdict::Missed);
    let places: Vec<u32> =
        (0..).zip(verdicts).filter(|&(_, verdict)| verdict == best).map(|(place, _)| place).collect();
    let place = places.get(places.len() / 2).copied().unwrap_or(0);
    let pixel =
        Rect { x: rect.x + (place % rect.width) as i32, y: rect.y + (place / rect.width) as i32, width: 1, height: 1 };
    let target = probe.target()?;
    let before = digest(probe, &target, rect, screen)?;
    probe.run(draw)?;
    let [red, green, blue, _] = probe.state().color_mask;
    let touches_an_edge = clipped.bounds() != Some(rect);
    let cause = match best {
        _ if digest(probe, &target, rect, screen)? != before => Cause::Seen,
        Verdict::Missed if touches_an_edge => Cause::OutsideView,
        Verdict::Missed => Cause::NoArea,
        Verdict::FaceCulled => Cause::FaceCulled,
        Verdict::Discarded => Cause::Discarded,
        Verdict::FailedStencil => Cause::StencilTest,
        Verdict::FailedDepth => Cause::DepthTest,
        Verdict::Passed if !(red || green || blue) => Cause::ColorMask,
        Verdict::Passed => Cause::Transparent,
    };
    Ok(trial(cause, Some(pixel)))
}

impl Lab<'_> {
    /// Returns the cause where it needs no experiment.
    pub(super) fn why_not_drawn(&self, name: &str, items: &HashSet<ItemKey>) -> Option<Why> {
        let stage = &self.host.runtime.world().scene.stage;
        let why = |cause, text| Some(Why { cause, text: format!("{name} {text}") });
        let Some(&shown) = items.iter().filter(|&&key| stage.item(key).is_some_and(|item| item.is_visible())).min()
        else {
            return why(Cause::Disabled, "is disabled".to_owned());
        };
        if self.models.draws.iter().any(|draw| draw.item.is_some_and(|item| items.contains(&item))) {
            return None;
        } else if let Some((_, op)) = self.models.culled.iter().find(|(item, _)| items.contains(item)) {
            return why(Cause::Culled, format!("is outside the frustum of {}", self.call("draw", *op)));
        }
        let tags: Vec<String> = stage.tags_of(shown).iter().map(ToString::to_string).collect();
        let steps =
            self.batches.ops.iter().enumerate().filter_map(|(op, recorded)| Some((op, recorded.step.as_ref()?)));
        let draws: Vec<_> = steps
            .filter_map(
                |(op, step)| if let Action::Draw(draw) = &step.action { Some((op, step.line, draw)) } else { None },
            )
            .collect();
        if let Some((op, ..)) = draws.iter().find(|(.., draw)| draw.selects(&tags)) {
            return why(
                Cause::NoArea,
                format!("gives {} nothing to draw, or its shaders failed", self.call("draw", *op)),
            );
        }
        let mut predicates = Vec::new();
        for (_, line, draw) in &draws {
            predicates.push(format!(
                "[{}]{}",
                draw.tags.join(", "),
                line.map(|line| format!(" at {line}")).unwrap_or_default()
            ));
        }
        predicates.dedup();
        let drawn = if predicates.is_empty() { "nothing".to_owned() } else { format!("only {}", one_of(predicates)) };
        why(Cause::NoPredicate, format!("has the tags [{}], and the frame draws {drawn}", tags.join(", ")))
    }

    pub(super) fn why(&mut self, name: &str, items: &HashSet<ItemKey>) -> Result<Why, GpuError> {
        if let Some(why) = self.why_not_drawn(name, items) {
            return Ok(why);
        }
        let (recording, screen) = (self.models.clone(), self.screen.clone());
        let draws = recording.draws.iter().filter(|draw| draw.item.is_some_and(|item| items.contains(&item)));
        let own: Vec<usize> = draws.map(|draw| draw.command).collect();
        let end = [recording.commands.commands().len()];
        if self.digests(&end, &[])? != self.digests(&end, &own)? {
            let op = own.last().map_or(0, |&command| recording.op_of(command));
            return Ok(Why { cause: Cause::Seen, text: format!("{name} is seen, from {}", self.call("draw", op)) });
        }
        let trials = self.run(&recording, |probe| {
            let mut trials = Vec::new();
            for (index, command) in recording.commands.commands().iter().enumerate() {
                match own.binary_search(&index) {
                    Ok(_) => trials.push(try_draw(probe, index, command, &screen)?),
                    Err(_) => probe.run(command)?,
                }
            }
            Ok(trials)
        })?;
        let (cause, text) = match trials.iter().max_by_key(|trial| trial.cause) {
            // A target that is never cleared still has the object from the frame itself.
            Some(trial) if trial.cause == Cause::Transparent && self.blanked.is_none() => {
                self.blanked =
                    Some(bound_before(recording.commands.commands(), trial.command).unwrap_or(&screen).clone());
                let why = self.why(name, items);
                self.blanked = None;
                return why;
            }
            Some(trial) if trial.cause < Cause::Seen => (trial.cause, self.describe(trial)?),
            _ => self.follow(&own)?,
        };
        Ok(Why { cause, text: format!("{name} {text}") })
    }

    /// Draws the frame without some commands, and digests the bound target before each checkpoint. The frame's end
    /// stands for the screen.
    fn digests(&mut self, checkpoints: &[usize], left_out: &[usize]) -> Result<Vec<u64>, GpuError> {
        let (recording, screen) = (self.models.clone(), self.screen.clone());
        let commands = recording.commands.commands();
        self.run(&recording, |probe| {
            let mut digests = Vec::new();
            let mut next = 0;
            for &checkpoint in checkpoints {
                for index in (next..checkpoint).filter(|index| left_out.binary_search(index).is_err()) {
                    probe.run(&commands[index])?;
                }
                next = checkpoint;
                let target = if checkpoint == commands.len() { screen.clone() } else { probe.target()? };
                digests.push(digest(probe, &target, Rect::covering(target.size()), &screen)?);
            }
            Ok(digests)
        })
    }

    /// Finds where the difference that the object's draws made is lost.
    fn follow(&mut self, own: &[usize]) -> Result<(Cause, String), GpuError> {
        let recording = self.models.clone();
        let commands = recording.commands.commands();
        let mut checkpoints = Vec::new();
        for (index, command) in commands.iter().enumerate().skip(own[0]) {
            match command {
                Command::BindTarget(_) => checkpoints.push(index),
                Command::Clear(_) => checkpoints.extend([index, index + 1]),
                _ if own.binary_search(&index).is_ok()
                    || recording.draw_at(index).is_some_and(|draw| draw.item.is_none()) =>
                {
                    checkpoints.push(index + 1);
                }
                _ => {}
            }
        }
        checkpoints.push(commands.len());
        checkpoints.dedup();
        let (with, without) = (self.digests(&checkpoints, &[])?, self.digests(&checkpoints, own)?);
        let last = with.iter().zip(&without).rposition(|(with, without)| with != without);
        let (mut differs, mut same) =
            last.map_or((own[0] + 1, commands.len()), |last| (checkpoints[last], checkpoints[last + 1]));
        let bound_at = commands[..differs].iter().rposition(|command| matches!(command, Command::BindTarget(_)));
        let target = self.target_name(recording.op_of(bound_at.unwrap_or(0))).to_owned();
        let drawn_by = self.call("draw", recording.op_of(own[0]));
        let is_screen = bound_before(commands, differs).is_some_and(|target| Rc::ptr_eq(target, &self.screen));
        let is_left = matches!(commands.get(differs), None | Some(Command::BindTarget(_)));
        if !is_screen
            && (is_left
                || (same == commands.len()
                    && !matches!(commands[differs], Command::Clear(_))
                    && self.differs_at(same - 1, own)?))
        {
            return Ok((
                Cause::TargetNotShown,
                format!(
                    "gets from {drawn_by} as far as the target \"{target}\", which does not reach the screen there"
                ),
            ));
        }
        while same - differs > 1 {
            let middle = differs.midpoint(same);
            *if self.differs_at(middle, own)? { &mut differs } else { &mut same } = middle;
        }
        let op = recording.op_of(differs);
        Ok(match recording.draw_at(differs) {
            Some(draw) => (
                Cause::Covered,
                format!("is covered in \"{target}\" by {}, of {}", self.name_of(draw.item), self.call("draw", op)),
            ),
            None => (
                Cause::Cleared,
                format!("is wiped out of \"{target}\" by {}, which comes after {drawn_by}", self.call("clear", op)),
            ),
        })
    }

    fn differs_at(&mut self, checkpoint: usize, own: &[usize]) -> Result<bool, GpuError> {
        Ok(self.digests(&[checkpoint], &[])? != self.digests(&[checkpoint], own)?)
    }

    fn describe(&mut self, trial: &Trial) -> Result<String, GpuError> {
        let recording = self.models.clone();
        let op = recording.op_of(trial.command);
        let setter = |function: &str, argument: &str| {
            let is_setter = |index: &usize| {
                let is_named =
                    self.step(*index).is_some_and(|step| matches!(step.action, Action::Set(name) if name == function));
                is_named && self.batches.ops[*index].arguments.starts_with(argument)
            };
            let found = (0..op)
                .rev()
                .find(is_setter)
                .and_then(|index| Some((self.line(index)?, &self.batches.ops[index].arguments)));
            found.map(|(line, arguments)| format!("; see {function}({arguments}) at {line}"))
        };
        let matrices = || setter("set_projection", "").or_else(|| setter("set_camera", "a"));
        let (problem, hint) = match trial.cause {
            Cause::NotANumber => ("has positions that are not numbers", matrices()),
            Cause::NoArea => ("covers no pixel, because its size or its matrix is 0 or nearly so,", None),
            Cause::OutsideView => ("is outside the view", setter("set_scissor", "").or_else(matrices)),
            Cause::OutsideDepthRange => ("is before the near plane or beyond the far one", matrices()),
            Cause::FaceCulled => ("faces away, and is culled", setter("enable_state", "CullFace")),
            Cause::Discarded => ("has every fragment discarded by its shader", None),
            Cause::StencilTest => ("fails the stencil test", setter("set_stencil_func", "")),
            Cause::DepthTest => ("fails the depth test", setter("set_depth_func", "")),
            Cause::ColorMask => ("has its colours masked", setter("set_color_mask", "")),
            _ => ("is transparent, or else has the colour of what is behind it,", None),
        };
        let mut text = format!("{problem} in {}{}", self.call("draw", op), hint.unwrap_or_default());
        if let Some(pixel) = trial.pixel.filter(|_| trial.cause == Cause::DepthTest)
            && let Some(blocker) = self.last_to_write_depth(trial.command, pixel)?
        {
            text += &format!("; it is behind {blocker}");
        }
        if let Some(draw) = recording.draw_at(trial.command).filter(|draw| !draw.unset.is_empty()) {
            text +=
                &format!("; nothing sets {}, so it is 0", one_of(draw.unset.iter().map(|name| format!("`{name}`"))));
        }
        Ok(text)
    }

    fn last_to_write_depth(&mut self, before: usize, pixel: Rect) -> Result<Option<String>, GpuError> {
        let recording = self.models.clone();
        let commands = &recording.commands.commands()[..before];
        let target = bound_before(commands, before);
        let writer = self.run(&recording, |probe| {
            let (mut writer, mut depth) = (None, None);
            for (index, command) in commands.iter().enumerate() {
                probe.run(command)?;
                let may_write = matches!(command, Command::Clear(_))
                    || (matches!(command, Command::Draw { .. }) && probe.state().depth_test);
                if let Some(target) =
                    target.filter(|target| may_write && probe.target().is_ok_and(|bound| Rc::ptr_eq(&bound, target)))
                {
                    let now = Some(probe.read(target, Attachment::Depth, pixel)?);
                    if std::mem::replace(&mut depth, now.clone()) != now {
                        writer = Some(index);
                    }
                }
            }
            Ok(writer)
        })?;
        Ok(writer.and_then(|index| recording.draw_at(index)).map(|draw| self.name_of(draw.item)))
    }
}
