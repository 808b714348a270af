//! `auto` on flow shops.
//!
//! Iterated greedy on the line kernel serves every goal under every rule. Where the line allows, it starts from a
//! beam search's order, and the makespan has a search of its own. Idle time is searched beside it when it pays.

mod assignment;
mod batches;
mod beam;
mod beams;
mod both_ends;
mod forward;
mod greedy;
mod idle;
mod makespan;
mod screening;
#[cfg(test)]
mod tests;
mod tour;

use alloc::boxed::Box;

use super::construction::Construction;
use super::frame::{self, Pace, Specialist};
use super::goal::Goal;
use super::portfolio::Method;
use crate::Result;
use crate::memory::Memory;
use crate::search::{Launch, Run};
use crate::shop::accelerated::reduction::Reduction;
use crate::shop::{Context, Orders, accelerated};
use batches::BatchAnnealing;
use beams::Beams;
use greedy::Greedy;
use idle::IdleTime;
use makespan::MakespanGreedy;
use tour::Tour;

/// The operations up to which the `workspace` parameter holds as it is; it grows in step above.
const USUAL_OPERATIONS: u64 = 2_000;
/// Temperatures, in mean durations. The first is Ruiz and Stützle's.
const MAKESPAN_HEAT: f64 = 0.04;
const TOUR_HEAT: f64 = 0.07;

struct FlowShop<'a> {
    context: &'a Context,
    construction: Construction<'a>,
    greedy: Greedy<'a>,
    /// The criterion that the next two minimise.
    makespan_axis: Option<usize>,
    makespan: Option<Box<MakespanGreedy>>,
    tour: Option<Box<Tour>>,
    beams: Option<Box<Beams>>,
    idle: Option<Box<IdleTime<'a>>>,
    batches: Option<Box<BatchAnnealing<'a>>>,
}

pub(super) async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let orders = accelerated::orders(context, &mut launch.memory)?;
    let mut specialist = FlowShop::new(context, orders, &mut launch.memory);
    specialist.equip(frame::workspace(&launch), &mut launch.memory)?;
    frame::run(context, &mut specialist, launch).await
}

impl<'a> FlowShop<'a> {
    /// Out of line, like every specialist's, so that its frame is not part of each step's stack.
    #[inline(never)]
    fn new(context: &'a Context, orders: Box<dyn Orders + 'a>, memory: &mut Memory) -> Self {
        let greedy = Greedy::new(context, orders, memory);
        let construction = Construction::new(context, memory);
        Self {
            context,
            construction,
            greedy,
            makespan_axis: None,
            makespan: None,
            tour: None,
            beams: None,
            idle: None,
            batches: None,
        }
    }

    /// Adds the searches that suit the line and its criteria.
    #[inline(never)]
    fn equip(&mut self, workspace: u64, memory: &mut Memory) -> Result<()> {
        let (context, operations) = (self.context, self.context.problem().tasks.len());
        if context.criteria.rewards_waiting() {
            self.idle = Some(memory.boxed(|memory| IdleTime::new(context, memory))?);
        }
        if Method::BatchAnnealing.suits(context.problem()) {
            self.batches = Some(memory.boxed(|memory| BatchAnnealing::new(context, memory))?);
            return Ok(());
        }
        let Some(line) = &Reduction::new(context)? else { return Ok(()) };
        self.makespan_axis = context.criteria.makespan_axis();
        if self.makespan_axis.is_some() && line.layout.jobs >= 8 {
            if line.is_simple() && Method::MakespanGreedy.suits(context.problem()) {
                self.makespan = Some(MakespanGreedy::new(line, context.level, memory)?);
            } else if line.is_no_wait() && line.has_common_release() {
                self.tour = Some(Tour::new(line, memory)?);
            }
        }
        let bytes = workspace * (operations as u64).clamp(USUAL_OPERATIONS, 16 * USUAL_OPERATIONS) / USUAL_OPERATIONS;
        self.beams = Beams::new(context, line, bytes, memory)?;
        Ok(())
    }
}

impl FlowShop<'_> {
    /// Improves the order in hand for about `effort` evaluations, the first `windows` of them with beams.
    async fn polish(&mut self, run: &mut Run, goal: &Goal, windows: u64, effort: u64) {
        let Self { greedy, beams, .. } = self;
        let (began, tick) = (run.spent(), self.context.problem().mean_duration);
        if let Some(beams) = beams.as_mut().filter(|beams| beams.serves(goal) && windows > 0) {
            beams.rebuild(run, greedy, goal, windows).await;
        }
        let effort = effort.saturating_sub(run.spent() - began) + 1;
        let for_makespan = goal.end.is_some() && goal.end == self.makespan_axis && !goal.is_capped();
        match (&mut self.makespan, &mut self.tour) {
            (Some(makespan), _) if for_makespan => makespan.improve(run, greedy, MAKESPAN_HEAT * tick, effort).await,
            (_, Some(tour)) if for_makespan => tour.improve(run, greedy, TOUR_HEAT * tick, effort).await,
            _ => greedy.iterate(run, goal, effort).await,
        }
    }
}

impl Specialist for FlowShop<'_> {
    fn pace(&self) -> Pace {
        self.batches.as_ref().map_or_else(|| self.greedy.pace(), |batches| batches.pace())
    }

    async fn seed(&mut self, run: &mut Run) {
        self.greedy.seed(run, &mut self.construction).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let began = run.spent();
        if let Some(idle) = &mut self.idle {
            idle.improve(run, goal, start, (effort / 64).max(64)).await;
        }
        let (for_end, sequence) = (goal.end.is_some(), &start[..self.context.sequence_len()]);

        if let Some(batches) = &mut self.batches {
            return batches.improve(run, goal, sequence, effort).await;
        }
        // The beams get half of an end's effort for a whole order, and a fifth for each of the other uses.
        let (whole, windows) = (effort / if for_end { 2 } else { 5 }, effort / 5);
        if let Some(beams) = self.beams.as_mut().filter(|beams| beams.serves(goal))
            && beams.build(run, &mut self.greedy, goal, whole).await
        {
            self.polish(run, goal, windows / 2, effort.saturating_sub(run.spent() - began) / 2).await;
        }
        self.greedy.adopt(run, sequence.iter().copied()).await;
        self.polish(run, goal, windows / 2, effort.saturating_sub(run.spent() - began)).await;
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        if let Some(idle) = &mut self.idle {
            idle.explore(run, member).await;
        }
        match &mut self.batches {
            Some(batches) => batches.explore(run, &member[..self.context.sequence_len()]).await,
            None => self.greedy.explore(run, member).await,
        }
    }
}
