//! One solution that is changed move by move and scored on the [`Network`]. Moves keep mostly to the critical tasks.
//!
//! The network only screens: a list that it finds good enough for the archive is decoded by the placement rule.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::super::portfolio::{LARGE, Method};
use super::aim::Aim;
use super::moves::Moves;
use super::rebuilding::{Rebuilding, Target};
use super::reinsertion::{Reinsertion, list_by_starts};
use crate::Result;
use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::Features;
use crate::pareto::Point;
use crate::search::Run;
use crate::shop::accelerated::Network;
use crate::shop::generation::warm_start::wish_for_loads;
use crate::shop::{Context, Decoder, Shape};

/// The share of the moves that may start at any task, and the most draws for one that is critical.
const WANDERING: f64 = 0.2;
const DRAWS: usize = 16;
/// Under longest waits, the share of the moves that put whole jobs back.
const REINSERTION_SHARE: f64 = 0.3;
/// How often a list that is kept is sorted by its starts, so that tasks near in time are near in it.
const SORTING: f64 = 0.3;
/// The price of the overrun follows the walk. After every so many moves it rises by the first factor if the walk is
/// overrunning, and otherwise falls by the second, within the third of its first value.
const REPRICING_MOVES: usize = 64;
const PRICE_RISE: f64 = 1.1;
const PRICE_FALL: f64 = 0.9;
const PRICE_RANGE: f64 = 100000.0;
/// So many rebuildings in a row may gain nothing. The next may then be worse by up to so many mean durations.
const PATIENCE: u64 = 30;
const KICK: f64 = 1.5;
/// The share of the rebuildings that are content with the same value.
const LEVEL_SHARE: f64 = 0.3;
/// So many nodes and positions of a rebuilding take as long as the placement rule does for a task.
const LOOKED_AT_A_PLACING: usize = 8;
/// What reading a list, passing over it and putting jobs back cost for each task, against 16 for the placement rule.
const LINKING_WORK: usize = 2;
const PASSING_WORK: usize = 1;
const REINSERTING_WORK: usize = 12;
const PLACING_WORK: usize = 16;

pub(super) struct NetworkWalk<'a> {
    context: &'a Context,
    network: Network<'a>,
    moves: Moves<'a>,
    reinsertion: Option<Reinsertion<'a>>,
    rebuilding: Option<Rebuilding<'a>>,
    /// The rebuildings since the last that gained.
    idle: u64,
    /// Scratch for sorting a rebuilt list.
    turns: Vec<(Time, u32)>,
    decoder: Decoder,
    current: Vec<u32>,
    /// Its cost without the overrun, that overrun, and the aim with the present price of it.
    cost: f64,
    overrun: Time,
    aim: Aim,
    first_price: f64,
    steps: usize,
    point: Point,
    /// By task, in the current solution.
    spans: Vec<(Time, Time)>,
    is_critical: Vec<bool>,
    candidate: Vec<u32>,
    /// What it has done since this was last taken, for each task and in the units of [`PLACING_WORK`].
    work: usize,
}

impl<'a> NetworkWalk<'a> {
    /// `None` where it does not suit.
    pub fn new(context: &'a Context, memory: &mut Memory) -> Result<Option<Box<Self>>> {
        let tasks = context.problem().tasks.len();
        let network = Method::Network.suits(context.problem()).then(|| Network::new(context, memory));
        let Some(network) = network.flatten() else { return Ok(None) };
        let rebuilt = context.problem().processes().filter(|_| context.criteria.has(Shape::Max) && tasks < LARGE);
        let walk = memory.boxed(|memory| Self {
            context,
            network,
            moves: Moves::new(context, memory),
            reinsertion: context.has(Features::WAITS).then(|| Reinsertion::new(context, memory)),
            rebuilding: rebuilt.map(|processes| Rebuilding::new(context, processes, memory)),
            idle: 0,
            turns: memory.filled(rebuilt.map_or(0, |_| tasks), (0, 0)),
            decoder: Decoder::new(context, memory),
            current: memory.filled(context.solution_len(), 0),
            cost: 0.0,
            overrun: 0,
            aim: Aim::any(),
            first_price: 0.0,
            steps: 0,
            point: Point::default(),
            spans: memory.filled(tasks, (0, 0)),
            is_critical: memory.filled(tasks, false),
            candidate: memory.filled(context.solution_len(), 0),
            work: 0,
        });
        walk.map(Some)
    }

    /// What its work since the last call comes to, in tasks placed by the placement rule.
    pub fn placed(&mut self) -> usize {
        let work = core::mem::take(&mut self.work) + PASSING_WORK * core::mem::take(&mut self.network.passes);
        work * self.spans.len() / PLACING_WORK
            + self.rebuilding.as_mut().map_or(0, Rebuilding::work) / LOOKED_AT_A_PLACING
    }

    /// Goes to a solution. Returns whether its list can keep the waits; if not, the walk is of no use.
    pub fn adopt(&mut self, run: &mut Run, aim: &Aim, solution: &[u32]) -> bool {
        let context = self.context;
        self.candidate.copy_from_slice(solution);
        // The loads that the rule has chosen become wishes.
        let spans = &mut self.spans;
        self.decoder.schedule().decode_spans(context, solution, spans);
        sort_by_starts(context, &mut self.candidate[..spans.len()], spans);
        wish_for_loads(context, &mut self.candidate, |task| Some(spans[task].0));
        self.work += PLACING_WORK;
        self.aim = *aim;
        self.first_price = aim.overrun_price;
        self.settle(run, f64::INFINITY)
    }

    pub fn can_rebuild(&self) -> bool {
        self.rebuilding.is_some()
    }

    /// Tries one rebuilding for the maximum on `axis`.
    pub fn rebuild(&mut self, run: &mut Run, axis: usize) {
        let Some(rebuilding) = &mut self.rebuilding else { return };
        let is_modest = self.idle >= PATIENCE;
        let kick = (KICK * self.context.problem().mean_duration * run.rng.unit()) as Time;
        let rise = if is_modest { kick } else { Time::from(run.rng.chance(LEVEL_SHARE)) - 1 };
        let target = Target { axis, value: self.point[axis] + rise, breaches: self.overrun, is_modest };
        self.idle += 1;
        if rebuilding.search(&mut run.rng, &self.current[..self.spans.len()], &self.spans, target) {
            self.candidate.copy_from_slice(&self.current);
            list_by_starts(self.context, &mut self.candidate, &mut self.turns, |task| rebuilding.starts[task]);
            let before = self.point[axis];
            let is_within = |overrun: Time, point: &Point| overrun <= target.breaches && point[axis] <= target.value;
            let scored = self.network.score(&self.candidate, |overrun, point| !is_within(overrun, point));
            if let Some((overrun, point)) = scored.filter(|(overrun, point)| is_within(*overrun, point)) {
                self.judge(run, overrun, point, f64::INFINITY);
                self.idle = if point[axis] == before { self.idle } else { 0 };
            }
        }
    }

    /// Tries one move.
    pub fn step(&mut self, run: &mut Run, allowance: f64) {
        self.steps += 1;
        if self.steps.is_multiple_of(REPRICING_MOVES) {
            let factor = if self.overrun > 0 { PRICE_RISE } else { PRICE_FALL };
            let price = self.aim.overrun_price * factor;
            self.aim.overrun_price = price.clamp(self.first_price / PRICE_RANGE, self.first_price * PRICE_RANGE);
        }
        let problem = self.context.problem();
        let rng = &mut run.rng;
        self.candidate.copy_from_slice(&self.current);
        if let Some((reinsertion, processes)) = self.reinsertion.as_mut().zip(problem.processes())
            && rng.chance(REINSERTION_SHARE)
        {
            reinsertion.apply(rng, processes, &self.spans, &mut self.candidate);
            self.work += REINSERTING_WORK;
        } else {
            let draws = if rng.chance(WANDERING) { 1 } else { DRAWS };
            let mut position = 0;
            for _ in 0..draws {
                position = rng.below(self.spans.len());
                if self.is_critical[problem.choices[self.current[position] as usize].task as usize] {
                    break;
                }
            }
            self.moves.apply(rng, &mut self.candidate, position, self.decoder.schedule());
        }
        if self.candidate != self.current {
            self.settle(run, self.cost + self.aim.overrun_price * self.overrun as f64 + allowance);
        }
    }

    /// Scores and offers the candidate, and keeps it if it costs no more than `most`. Returns whether it did.
    fn settle(&mut self, run: &mut Run, most: f64) -> bool {
        self.work += LINKING_WORK;
        let scored = self.network.score(&self.candidate, |overrun, point| self.aim.cost(overrun, point) > most);
        scored.is_some_and(|(overrun, point)| self.judge(run, overrun, point, most))
    }

    /// The same, when it has been scored.
    fn judge(&mut self, run: &mut Run, overrun: Time, point: Point, most: f64) -> bool {
        let aim = &self.aim;
        let context = self.context;
        let problem = context.problem();
        if run.archive.admits_overrunning(overrun, &point) {
            self.network.write_wishes(&mut self.candidate);
            let decoded = self.decoder.score(context, &self.candidate);
            debug_assert_eq!((self.decoder.overrun(), decoded), (overrun, point));
            run.archive
                .offer_overrunning(self.decoder.overrun(), &decoded, |genes| genes.copy_from_slice(&self.candidate));
            self.work += PLACING_WORK;
        }
        let completions = problem.jobs.iter().map(|job| self.network.span(job.tasks().end - 1).1);
        let cost = aim.cost(0, &point) + aim.smoothing_of_jobs(context, completions);
        if cost + aim.overrun_price * overrun as f64 > most {
            return false;
        }
        self.cost = cost;
        self.overrun = overrun;
        self.point = point;
        self.network.write_wishes(&mut self.candidate);
        core::mem::swap(&mut self.current, &mut self.candidate);
        self.spans.iter_mut().enumerate().for_each(|(task, span)| *span = self.network.span(task));
        let spans = &self.spans;
        let lasts = problem.jobs.iter().enumerate().map(|(index, job)| (index, job.tasks().end - 1));
        let paying = lasts.filter(|&(job, last)| overrun > 0 || pays(context, job, spans[last].1, &point));
        self.network.mark_critical(paying.map(|(_, last)| last), &mut self.is_critical);
        self.work += LINKING_WORK;
        if run.rng.chance(SORTING) {
            sort_by_starts(context, &mut self.current[..spans.len()], spans);
        }
        true
    }
}

/// Whether an earlier `completion` of a job would lower any of the values `point`.
fn pays(context: &Context, job: usize, completion: Time, point: &Point) -> bool {
    let mut terms = context.criteria.list().iter().zip(context.criteria.terms(job)).zip(point);
    terms.any(|((criterion, &term), &value)| {
        let part = criterion.shape.part(term, completion, 0);
        if criterion.shape == Shape::Max { part == value } else { part > 0 }
    })
}

/// The list is nearly sorted, so insertion is fastest. Ties keep their order.
fn sort_by_starts(context: &Context, list: &mut [u32], spans: &[(Time, Time)]) {
    let start = |choice: u32| spans[context.problem().choices[choice as usize].task as usize].0;
    for index in 1..list.len() {
        let own = list[index];
        let passed = list[..index].iter().rev().take_while(|&&other| start(other) > start(own)).count();
        list[index - passed..=index].rotate_right(1);
    }
}
