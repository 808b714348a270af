//! Reading an engine's front and its plans.

use alloc::vec::Vec;

use super::Engine;
use super::late::LateFront;
use crate::Result;
use crate::error::ensure;
use crate::memory::Memory;
use crate::model::{Placement, Plan, Time};
use crate::pareto::{Archive, Point};
use crate::shop::generation::stand_in;
use crate::shop::{Context, Decoder};

/// What reading the front needs.
pub(super) struct Shown {
    /// A dispatch rule's schedule, shown while the algorithm has none.
    pub stand_in: Archive,
    /// The front's points in the plant's time.
    points: Vec<Point>,
    pub decoder: Decoder,
    /// The point that was read last.
    plan: Plan,
    /// It takes no room in a build without processes.
    late: [LateFront; cfg!(feature = "processes") as usize],
}

impl Shown {
    pub fn new(context: &Context, capacity: usize, memory: &mut Memory) -> Self {
        let mut decoder = Decoder::new(context, memory);
        Self {
            stand_in: stand_in::archive(context, &mut decoder, memory),
            points: memory.empty(capacity),
            plan: Plan::in_memory(&context.instance, memory),
            decoder,
            late: Default::default(),
        }
    }
}

impl Engine {
    /// Takes the points from the archive, after a step.
    pub(super) fn show_front(&mut self) {
        let (criteria, mut reported) = (&self.context.criteria, core::mem::take(&mut self.shown.points));
        reported.clear();
        reported.extend(self.archive().members().iter().map(|member| criteria.reported(&member.point)));
        self.shown.points = reported;
        self.shown.late.iter_mut().for_each(LateFront::forget);
    }

    /// Each point's objective values, sorted. None repeats or is dominated, and after the first step there is one.
    pub fn front(&self) -> impl ExactSizeIterator<Item = &[i64]> + DoubleEndedIterator + Clone {
        self.shown.points.iter().map(|point| &point[..self.context.criteria.objectives()])
    }

    /// How many points the front has.
    pub fn points(&self) -> usize {
        self.shown.points.len()
    }

    /// The objective values of the point at `index`.
    pub fn point(&self, index: usize) -> Option<&[i64]> {
        self.shown.points.get(index).map(|point| &point[..self.context.criteria.objectives()])
    }

    /// The value that the limit at `limit` of [`Config::limits`](super::Config::limits) has at the point at `index`.
    pub fn limited_value(&self, index: usize, limit: usize) -> Option<i64> {
        let (objectives, limits) = (self.config.objectives(), self.config.limits());
        let value = &limits.get(limit)?.0;
        let others = limits.iter().map(|limit| &limit.0).filter(|other| !objectives.contains(other));
        Some(self.shown.points.get(index)?[objectives.iter().chain(others).position(|other| other == value)?])
    }

    /// The schedule of the point at `index`: fixed operations first, and each job's and each machine's
    /// operations in the order they run.
    ///
    /// An instance that [needs resources](crate::Instance::needs_resources) has none; read its [`plan`](Self::plan).
    pub fn schedule(&mut self, index: usize) -> Option<&[Placement]> {
        if self.instance().needs_resources() { None } else { self.plan(index).map(Plan::placements) }
    }

    /// The plan of the point at `index`, in the order of [`schedule`](Self::schedule). To keep it while the engine
    /// goes on, [copy](Plan::copy_from) it.
    pub fn plan(&mut self, index: usize) -> Option<&Plan> {
        self.shown.points.get(index)?;
        let Some((index, buffer)) = self.late().map(|late| (late.sources[index], late.buffer)) else {
            return Some(self.decode(index));
        };
        self.decode(index);
        self.shown.plan.start_late(buffer, self.config.limits()).ok().map(|()| &self.shown.plan)
    }

    /// [Starts late](Plan::start_late) every plan of the front, within the limits, and filters and sorts the front
    /// again. Until the next step, all calls that read the front give these plans and their values.
    ///
    /// This call allocates, and so does reading such a plan, which gives `None` if there is no memory for it.
    pub fn start_late(&mut self, buffer: Time) -> Result<()> {
        ensure!(!self.shown.late.is_empty(), Unsupported, "this build leaves out processes");
        ensure!(self.granted.is_some(), WrongState, "there is no front to start late before the first step");
        let count = self.archive().len();
        let mut front = LateFront::archive(&self.context.criteria, count)?;
        for index in 0..count {
            self.decode(index);
            self.shown.plan.start_late(buffer, self.config.limits())?;
            LateFront::offer(&mut front, &self.context.criteria, &self.config, &self.shown.plan, index)?;
        }
        for late in &mut self.shown.late {
            *late = LateFront::new(&front, buffer)?;
        }
        self.shown.points.clear();
        self.shown.points.extend(front.members().iter().map(|member| self.context.criteria.reported(&member.point)));
        Ok(())
    }

    pub(super) fn late(&self) -> Option<&LateFront> {
        self.shown.late.first().filter(|late| !late.sources.is_empty())
    }

    /// The plan of the archive's member at `index`.
    fn decode(&mut self, index: usize) -> &Plan {
        let (context, Shown { decoder, plan, stand_in, .. }) = (&self.context, &mut *self.shown);
        let found = &self.first.archive;
        #[cfg(feature = "std")]
        let found = self.team.as_ref().map_or(found, |team| &team.front);
        decoder.write_plan(context, if found.is_empty() { &*stand_in } else { found }.genes(index), plan);
        plan
    }
}
