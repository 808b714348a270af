//! `auto` on flow shops.
//!
//! Iterated greedy on the line kernel serves every goal under every rule. Where the line allows, it starts from a
//! beam search's order, and the makespan has a search of its own. Idle time is searched beside it when it pays.

mod assignment;
mod beam;
mod both_ends;
mod construction;
mod forward;
mod greedy;
mod makespan;
#[cfg(test)]
mod tests;
mod tour;
mod waiting;

use alloc::boxed::Box;

use super::WORKSPACE;
use super::frame::{self, Pace, Specialist};
use super::goal::Goal;
use crate::Result;
use crate::memory::Memory;
use crate::search::{Run, Setup};
use crate::shop::flow::Reduction;
use crate::shop::{Context, Orders, orders};
use construction::Construction;
use greedy::Greedy;
use makespan::MakespanGreedy;
use tour::Tour;
use waiting::Waiting;

/// The operations up to which the `workspace` parameter holds as it is; it grows in step above.
const USUAL_OPERATIONS: u64 = 2_000;
/// Temperatures, in mean durations. The first is Ruiz and Stützle's.
const MAKESPAN_HEAT: f64 = 0.04;
const TOUR_HEAT: f64 = 0.07;

struct FlowShop<'a> {
    context: &'a Context,
    greedy: Greedy<'a>,
    /// The criterion that the next two minimise.
    makespan_axis: Option<usize>,
    makespan: Option<Box<MakespanGreedy>>,
    tour: Option<Box<Tour>>,
    construction: Option<Box<Construction>>,
    waiting: Option<Box<Waiting<'a>>>,
}

pub(super) async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let orders = orders::for_shop(context, &mut setup.memory)?;
    let mut specialist = FlowShop::new(context, orders, &mut setup.memory);
    specialist.equip(setup.settings.integer(&WORKSPACE) * 1024, &mut setup.memory)?;
    frame::run(context, &mut specialist, setup).await
}

impl<'a> FlowShop<'a> {
    /// Out of line, like every specialist's, so that its frame is not part of each step's stack.
    #[inline(never)]
    fn new(context: &'a Context, orders: Box<dyn Orders + 'a>, memory: &mut Memory) -> Self {
        let greedy = Greedy::new(context, orders, memory);
        Self { context, greedy, makespan_axis: None, makespan: None, tour: None, construction: None, waiting: None }
    }

    /// Adds the searches that suit the line and its criteria.
    #[inline(never)]
    fn equip(&mut self, workspace: u64, memory: &mut Memory) -> Result<()> {
        let (context, operations) = (self.context, self.context.problem().tasks.len());
        if context.criteria.rewards_waiting() {
            self.waiting = Some(memory.boxed(|memory| Waiting::new(context, memory))?);
        }
        let Some(line) = &Reduction::new(context, memory)? else { return Ok(()) };
        self.makespan_axis = line.makespan_axis();
        if self.makespan_axis.is_some() && line.layout.jobs >= 8 {
            if line.is_simple() && operations <= makespan::MOST_OPERATIONS {
                self.makespan = Some(MakespanGreedy::new(line, context.level, memory)?);
            } else if line.is_no_wait() && line.has_common_release() {
                self.tour = Some(Tour::new(line, memory)?);
            }
        }
        let bytes = workspace * (operations as u64).clamp(USUAL_OPERATIONS, 16 * USUAL_OPERATIONS) / USUAL_OPERATIONS;
        self.construction = Construction::new(context, line, bytes, memory)?;
        Ok(())
    }
}

impl FlowShop<'_> {
    /// Improves the order in hand for about `effort` evaluations, the first `windows` of them with beams.
    async fn polish(&mut self, run: &mut Run, goal: &Goal, windows: u64, effort: u64) {
        let Self { greedy, construction, .. } = self;
        let (began, tick) = (run.spent(), greedy.mean_duration());
        if let Some(construction) =
            construction.as_mut().filter(|construction| construction.serves(goal) && windows > 0)
        {
            construction.rebuild(run, greedy, goal, windows).await;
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
        self.greedy.pace()
    }

    async fn seed(&mut self, run: &mut Run) {
        self.greedy.seed(run).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let (began, tick) = (run.spent(), self.greedy.mean_duration());
        if let Some(waiting) = &mut self.waiting {
            let temperature = goal.cost_of_slip(&self.context.criteria, tick) / self.context.sequence_len() as f64;
            waiting.improve(run, goal, start, temperature, (effort / 64).max(64)).await;
        }
        let (for_end, sequence) = (goal.end.is_some(), &start[..self.context.sequence_len()]);

        // The beams get half of an end's effort for a whole order, and a fifth for each of the other uses.
        let (whole, windows) = (effort / if for_end { 2 } else { 5 }, effort / 5);
        if let Some(construction) = self.construction.as_mut().filter(|construction| construction.serves(goal))
            && construction.build(run, &mut self.greedy, goal, whole).await
        {
            self.polish(run, goal, windows / 2, effort.saturating_sub(run.spent() - began) / 2).await;
        }
        self.greedy.adopt(run, sequence.iter().copied()).await;
        self.polish(run, goal, windows / 2, effort.saturating_sub(run.spent() - began)).await;
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        if let Some(waiting) = &mut self.waiting {
            waiting.explore(run, member).await;
        }
        self.greedy.explore(run, member).await;
    }
}
