//! The last frame again, as commands that are kept and not submitted, for experiments.

use std::ops::Range;

use footlight_assets::Assets;
use footlight_compositor::{FrameInfo, Pass};
use footlight_gpu::{Command, CommandList, Gpu};
use footlight_stage::{DrawSource, ItemKey, Stage};
use ustr::Ustr;

use super::portability::Portability;
use super::{Execution, Pipeline};
use crate::draw::RetainedDraw;
use crate::op::Op;
use crate::trace::{Action, Step, Trace};

/// What each draw command of a recording stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grain {
    /// The commands are those of the frame, and each op has its [`Step`].
    Batches,
    /// Each model has a draw command of its own, which changes no pixel.
    Models,
}

#[derive(Default)]
pub struct Recording {
    pub commands: CommandList,
    pub ops: Vec<RecordedOp>,
    /// The draws are in the order of their commands.
    pub draws: Vec<RecordedDraw>,
    /// Each item comes with the index of an op that culled it.
    pub culled: Vec<(ItemKey, usize)>,
}

pub struct RecordedOp {
    pub commands: Range<usize>,
    /// The op's arguments, as text.
    pub arguments: String,
    pub step: Option<Step>,
}

pub struct RecordedDraw {
    pub command: usize,
    pub op: usize,
    /// The item is that of the first model. The quad has none.
    pub item: Option<ItemKey>,
    pub unset: Vec<Ustr>,
}

impl Recording {
    /// `commands` start at index `first` of the list. `stage` is `None` for the quad's.
    pub(super) fn note_draw(
        &mut self,
        draw: &RetainedDraw,
        stage: Option<&Stage>,
        pass: &Pass,
        commands: &[Command],
        first: usize,
    ) {
        let op = self.ops.len();
        let items: Vec<_> = stage.into_iter().flat_map(|stage| draw.drawn(stage)).collect();
        let mut indices = (first..).zip(commands).filter(|(_, command)| matches!(command, Command::Draw { .. }));
        draw.plan().for_each_batch(|batch| {
            let item = items.get(batch.nodes.start).copied();
            let unset = batch.unset_uniforms(pass);
            self.draws.extend(indices.next().map(|(command, _)| RecordedDraw { command, op, item, unset }));
        });
        self.culled.extend(stage.into_iter().flat_map(|stage| draw.culled(stage)).map(|item| (item, op)));
    }

    pub fn op_of(&self, command: usize) -> usize {
        self.ops.partition_point(|op| op.commands.end <= command)
    }

    pub fn draw_at(&self, command: usize) -> Option<&RecordedDraw> {
        self.draws.get(self.draws.binary_search_by_key(&command, |draw| draw.command).ok()?)
    }
}

impl Pipeline {
    /// Runs the last frame's ops again, on the scene as it stands. It draws nothing, and leaves the pipeline as it was.
    pub fn record_last_frame(
        &mut self,
        grain: Grain,
        scene: &dyn DrawSource,
        assets: &Assets,
        gpu: &mut Gpu,
        info: &FrameInfo,
    ) -> Recording {
        // What goes wrong was reported when the frame ran.
        let log = std::mem::take(&mut self.log);
        let current = std::mem::replace(&mut self.current, self.last_start.clone());
        let trace = std::mem::replace(&mut self.trace, (grain == Grain::Batches).then(Trace::default));
        let portability = std::mem::replace(&mut self.portability, Portability::new(assets.options.device));
        let (draws, merges, stats) = (std::mem::take(&mut self.draws), self.merges, self.stats);
        self.merges &= grain == Grain::Batches;
        self.recording = Some(Recording::default());

        let ops = std::mem::take(&mut self.last_ops);
        self.begin_frame(&ops);
        for (op, stack) in &ops {
            let first = self.commands.commands().len();
            let mut frame = Execution { scene, assets, gpu, info, stack };
            if !matches!(op, Op::Download(_)) {
                let _ = self.run(op, &mut frame);
            }
            if self.trace.as_ref().is_some_and(|trace| trace.steps.is_empty()) {
                self.note(&frame, Action::Set(op.function()), None);
            }
            let arguments = self.trace.as_ref().map(|_| self.describe_arguments(op, assets)).unwrap_or_default();
            let step = self.trace.as_mut().and_then(|trace| trace.steps.pop());
            let commands = first..self.commands.commands().len();
            self.recording.get_or_insert_default().ops.push(RecordedOp { commands, arguments, step });
        }

        (self.log, self.current, self.trace, self.portability) = (log, current, trace, portability);
        (self.draws, self.merges, self.stats, self.last_ops) = (draws, merges, stats, ops);
        Recording { commands: std::mem::take(&mut self.commands), ..self.recording.take().unwrap_or_default() }
    }
}
