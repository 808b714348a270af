//! Scoring under longest waits, where a move may change the holds of any task, even of those before it.

use alloc::vec::Vec;

use super::super::portfolio::TINY;
use super::aim::Aim;
use super::reinsertion::Reinsertion;
use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::{NO_HOLD, Phase};
use crate::rng::Rng;
use crate::search::Run;
use crate::shop::generation::HoldBack;
use crate::shop::{Context, PartialSchedule};

/// The most passes for one list. Most that need more can never keep their waits.
const MOST_PASSES: usize = 12;
/// The share of the moves that put whole jobs back.
const REINSERTION_SHARE: f64 = 0.5;
/// On a tiny problem, the share of the moves that set one hold at will. Where some wait cannot be kept, no pass finds
/// the least overrun.
const TINY_HOLD_SHARE: f64 = 0.3;

pub(super) struct Waits<'a> {
    context: &'a Context,
    hold_back: HoldBack,
    reinsertion: Reinsertion<'a>,
    /// The best pass so far, with its spans; and those of the current solution.
    best: Vec<u32>,
    best_spans: Vec<(Time, Time)>,
    spans: Vec<(Time, Time)>,
}

impl<'a> Waits<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let tasks = context.problem().tasks.len();
        Self {
            context,
            hold_back: HoldBack::new(context, memory),
            reinsertion: Reinsertion::new(context, memory),
            best: memory.filled(context.solution_len(), 0),
            best_spans: memory.filled(tasks, (0, 0)),
            spans: memory.filled(tasks, (0, 0)),
        }
    }

    /// Perhaps makes a move of its own on a copy of the current solution, and says whether it did. Otherwise it releases
    /// the holds, and the caller makes one.
    pub fn propose(&mut self, rng: &mut Rng, solution: &mut [u32], position: usize) -> bool {
        let context = self.context;
        let problem = context.problem();
        let Some((processes, layout)) = problem.processes().zip(context.wish_layout()) else { return false };
        let task = problem.choices[solution[position] as usize].task as usize;
        if problem.tasks.len() <= TINY && processes.max_wait(task).is_some() && rng.chance(TINY_HOLD_SHARE) {
            let reach = 1 + rng.between(0, 2 * problem.mean_duration as Time);
            let start = self.spans[task].0;
            let hold = match rng.below(4) {
                0 => NO_HOLD,
                1 => rng.between(start, self.spans[task + 1].0 + reach),
                _ => start + rng.between(-reach, reach),
            };
            layout.set_hold(
                &mut solution[context.wish_genes(task)],
                Phase::Work,
                hold.min(context.criteria.latest_hold()),
            );
            return true;
        }
        HoldBack::release(context, solution);
        let reinserts = problem.assemblies().is_none() && rng.chance(REINSERTION_SHARE);
        if reinserts {
            self.reinsertion.apply(rng, processes, &self.spans, solution);
        }
        reinserts
    }

    /// Holds work back pass by pass, and offers each. If one costs no more than `most`, leaves `solution` as the
    /// cheapest, and returns its cost. Adds the tasks that it has `placed`.
    pub fn score(
        &mut self,
        run: &mut Run,
        (aim, mut most): (&Aim, f64),
        schedule: &mut PartialSchedule,
        solution: &mut [u32],
        placed: &mut usize,
    ) -> Option<f64> {
        let context = self.context;
        let mut least = None;
        for _ in 0..MOST_PASSES {
            self.hold_back.decode(context, schedule, solution);
            *placed += self.spans.len();
            let point = schedule.point();
            run.archive.offer_overrunning(schedule.overrun(), &point, |genes| genes.copy_from_slice(solution));
            let cost = aim.cost(schedule.overrun(), &point) + aim.smoothing(context, schedule);
            if cost <= most {
                most = cost;
                least = Some(cost);
                self.best.copy_from_slice(solution);
                self.best_spans.copy_from_slice(&self.hold_back.spans);
            }
            // Later passes can only lower the overrun. On a tiny problem they may still belong to the front.
            let is_lost = aim.cost(0, &point) + aim.smoothing(context, schedule) > most && self.spans.len() > TINY;
            if is_lost || !self.hold_back.tighten(context, solution) {
                break;
            }
        }
        least.inspect(|_| solution.copy_from_slice(&self.best))
    }

    /// Makes the solution that was scored last the current one.
    pub fn keep(&mut self) {
        self.spans.copy_from_slice(&self.best_spans);
    }
}
