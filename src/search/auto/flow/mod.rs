//! `auto` on flow shops.
//!
//! Iterated greedy on the line kernel serves every goal under every rule. Where the line allows, it starts from a
//! beam search's order, and the makespan has a search of its own. Idle time is searched beside it when it pays.

mod beam;
mod both_ends;
mod construction;
mod forward;
mod makespan;
mod tour;
mod waiting;

use alloc::boxed::Box;

use super::WORKSPACE;
use super::frame::{self, Pace, Specialist};
use super::goal::Goal;
use super::greedy::Greedy;
use crate::Result;
use crate::search::{Run, Setup};
use crate::shop::flow::Reduction;
use crate::shop::{Context, orders};
use construction::Construction;
use makespan::MakespanGreedy;
use tour::Tour;
use waiting::Waiting;

/// The operations up to which the `workspace` parameter holds as it is; it grows in step above.
const USUAL_OPERATIONS: u64 = 2_000;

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
    let mut specialist = FlowShop::new(context, &mut setup)?;
    frame::run(context, &mut specialist, setup).await
}

impl<'a> FlowShop<'a> {
    fn new(context: &'a Context, setup: &mut Setup) -> Result<Self> {
        let (operations, memory) = (context.problem().tasks.len(), &mut setup.memory);
        let greedy = Greedy::new(context, orders::for_shop(context, memory)?, memory)?;
        let mut shop = Self {
            context,
            greedy,
            makespan_axis: None,
            makespan: None,
            tour: None,
            construction: None,
            waiting: None,
        };
        if context.criteria.rewards_waiting() {
            shop.waiting = Some(Waiting::new(context, memory).and_then(|waiting| memory.boxed(waiting))?);
        }
        let Some(line) = Reduction::new(context, memory)? else { return Ok(shop) };
        shop.makespan_axis = line.makespan_axis();
        if shop.makespan_axis.is_some() && line.layout.jobs >= 8 {
            if line.is_simple() && operations <= makespan::MOST_OPERATIONS {
                shop.makespan =
                    Some(MakespanGreedy::new(&line, context.level, memory).and_then(|found| memory.boxed(found))?);
            } else if line.is_no_wait() && line.has_common_release() {
                shop.tour = Some(Tour::new(&line, memory).and_then(|tour| memory.boxed(tour))?);
            }
        }
        let bytes = setup.settings.integer(&WORKSPACE)
            * 1024
            * (operations as u64).clamp(USUAL_OPERATIONS, 16 * USUAL_OPERATIONS)
            / USUAL_OPERATIONS;
        shop.construction =
            Construction::new(context, &line, bytes, memory)?.map(|found| memory.boxed(found)).transpose()?;
        Ok(shop)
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
        let mut built = false;
        let share = if goal.end.is_some() { 0.5 } else { 0.25 };
        if let Some(construction) = self.construction.as_mut().filter(|_| share > 0.0) {
            built = construction.build(run, &mut self.greedy, goal, (effort as f64 * share) as u64).await;
        }
        let effort = effort.saturating_sub(run.spent() - began).max(effort / 8);
        let for_makespan = goal.end.is_some() && goal.end == self.makespan_axis && !goal.is_capped();
        let parts: &[bool] = if built { &[true, false] } else { &[false] };
        for &from_beam in parts {
            let effort = effort / parts.len() as u64 + 1;
            if !from_beam {
                self.greedy.adopt(run, start[..self.context.sequence_len()].iter().copied()).await;
            }
            match (&mut self.makespan, &mut self.tour) {
                (Some(makespan), _) if for_makespan => {
                    makespan.improve(run, &mut self.greedy, 0.04 * tick, effort).await
                }
                (_, Some(tour)) if for_makespan => tour.improve(run, &mut self.greedy, 0.1 * tick, effort).await,
                _ => self.greedy.iterate(run, goal, effort).await,
            }
        }
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        if let Some(waiting) = &mut self.waiting {
            waiting.explore(run, member).await;
        }
        self.greedy.explore(run, member).await;
    }
}
