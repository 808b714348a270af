//! Annealing with [relaxed precedence](crate::shop::relaxed).
//!
//! Sweeps go along each machine's queue. While the temperature falls, the price of overlaps rises, and that of machine
//! time, which keeps batches and fast machines together in the heat, falls. An arc that stays violated gets dearer.
//!
//! An overlap of minutes, made good with the orders kept, can triple the cost, so none is left. After the cooling the
//! sweeps skip all but the violated arcs, search around each, and raise its price until it gives way.

use alloc::vec::Vec;

use super::relaxed_moves::{draw, try_job_move};
use crate::memory::Memory;
use crate::model::Time;
use crate::pareto::Point;
use crate::search::Run;
use crate::search::auto::annealing::{Cooling, Heat, Stage, between};
use crate::search::auto::frame::end_slice;
use crate::search::auto::goal::Goal;
use crate::shop::relaxed::{Prices, Queues};
use crate::shop::{Context, Decoder, Shape};

/// The most moves, and about the most tasks retimed or passed, between two counts.
const SLICE_MOVES: usize = 256;
const SLICE_WORK: u64 = 1 << 14;
const MOVES_A_VISIT: u64 = 3;
const JOB_MOVES: f64 = 0.15;
const BLUR: f32 = 1.0;
const RATE: f32 = 0.2;
const FORESIGHT: f64 = 0.3;
const LAST_FORESIGHT: f64 = 0.3;
const JOB_HEAT: f64 = 1.0;
const LEAST_SKIP: f64 = 0.0;
const RANDOM_SKIP: f64 = 0.0;

/// Prices are per tick, in units of what it costs when a job is a tick later. Temperatures are in mean durations.
const MAXIMA_UNIT: f64 = 1.0;
const HOTTEST: f64 = 0.1;
const COLDEST: f64 = 0.015;
const FIRST_OVERLAP: f64 = 0.12;
const LAST_OVERLAP: f64 = 4.0;
const FIRST_SQUARED: f64 = 0.06;
const LAST_SQUARED: f64 = 6.0;
const MACHINE_TIME: f64 = 0.55;
const LAST_MACHINE_TIME: f64 = 0.0;
const SPREAD: f64 = 0.0;
/// A cooling with fewer moves a task skips the hot part.
const MOVES_FOR_FULL_HEAT: f64 = 1.0;
const SKIP: f64 = 0.1;
/// What one visit does to an arc's margin and weight.
const PULL: f32 = 0.08;
const GROWTH: f32 = 1.055;
const DECAY: f32 = 0.983;
const HEAVIEST: f32 = 1e9;
const REPAIR_GROWTH: f32 = 1.3;
const REPAIR_MOVES: u64 = 32;
const REPAIR_SHARE: f64 = 1.0;
/// How far below its present value a maximum's target lies, and where a count's price has fallen by a quarter.
const TARGET_REACH: f64 = 0.5;
const COUNT_REACH: f64 = 10.0;
/// What a sweep does to the price of a cap that is broken, or undoes for one that is kept.
const CAP_GROWTH: f64 = 1.1;

pub(super) struct RelaxedAnnealing<'a> {
    queues: Queues<'a>,
    decoder: Decoder,
    solution: Vec<u32>,
    /// The mean duration, with the closed time that passes in it.
    tick: f64,
    /// Where the sweep stands.
    machine: u32,
    place: usize,
    behind: f32,
    /// The violated arcs that it has found so far.
    violated: usize,
}

impl<'a> RelaxedAnnealing<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let elapsed =
            problem.choices.iter().map(|choice| f64::from(problem.machines[choice.machine as usize].elapsed_per_tick));
        Self {
            queues: Queues::new(context, memory),
            decoder: Decoder::new(context, memory),
            solution: memory.filled(context.solution_len(), 0),
            tick: problem.mean_duration * elapsed.sum::<f64>() / problem.choices.len() as f64,
            machine: 0,
            place: 0,
            behind: 0.0,

            violated: 0,
        }
    }

    /// Cools from `start` for `effort` moves, mends the overlaps, and offers and returns the result.
    pub async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) -> &[u32] {
        let context = self.queues.context;
        let mut cap_prices = goal.penalties.map(|penalty| penalty / 8.0);
        let first = self.decoder.score(context, start);
        let mut unit = self.aim(goal, &first, &mut cap_prices);
        self.queues.load(&mut self.decoder, start);

        end_slice(run, context).await;

        let moves = effort as f64 / context.problem().tasks.len() as f64;
        let skipped = (SKIP * libm::log(MOVES_FOR_FULL_HEAT / moves))
            .clamp(0.0, 0.9)
            .max(LEAST_SKIP + RANDOM_SKIP * run.rng.unit());
        let machine_time = MACHINE_TIME * libm::exp(SPREAD * (2.0 * run.rng.unit() - 1.0));
        let hottest = between(HOTTEST, COLDEST, skipped);
        Cooling { hottest, coldest: COLDEST, effort }
            .anneal(run, &mut |run, stage| {
                let progress = skipped + (1.0 - skipped) * stage.progress;
                let prices = &mut self.queues.prices;
                prices.overlap = unit * between(FIRST_OVERLAP, LAST_OVERLAP, progress);
                prices.squared_overlap = unit * between(FIRST_SQUARED, LAST_SQUARED, progress) / self.tick;
                prices.foresight = FORESIGHT + (LAST_FORESIGHT - FORESIGHT) * progress;
                prices.machine_time = unit * (machine_time * (1.0 - progress) + LAST_MACHINE_TIME);
                let (moves, swept) =
                    self.slice(run, Stage { temperature: stage.temperature * unit * self.tick, ..stage }, false);
                if let Some(point) = swept {
                    unit = self.aim(goal, &point, &mut cap_prices);
                }
                moves
            })
            .await;

        //T let (t0, mut first_count, mut pt) = (run.spent(), None, None);
        let until = run.spent() + (effort as f64 * REPAIR_SHARE) as u64;
        let stage = Stage { temperature: COLDEST * unit * self.tick, progress: 1.0 };
        (self.machine, self.place, self.violated) = (0, usize::MAX, 0);
        while run.spent() < until {
            let (moves, swept) = self.slice(run, stage, true);
            run.spend(moves).await;
            //T if swept.is_some() { first_count.get_or_insert(self.violated); pt.get_or_insert(swept.unwrap()[0]); }
            if swept.is_some() && core::mem::take(&mut self.violated) == 0 {
                break;
            }
        }
        self.queues.write(&mut self.solution);
        end_slice(run, context).await;
        let point = self.decoder.score(context, &self.solution);
        //T if std::env::var("V").is_ok() { std::eprintln!("moves/op {moves:.0} from {:?} relaxed {pt:?} violated {first_count:?} repair {:.3} -> {:?} work {}", &first[..2], (run.spent() - t0) as f64 / effort as f64, &point[..2], core::mem::take(&mut self.queues.work) / effort); }
        run.archive.offer(&point, |solution| solution.copy_from_slice(&self.solution));
        run.spend(1).await;
        &self.solution
    }

    /// Prices the criteria for a schedule with the values `point`, and returns the unit of the other prices.
    fn aim(&mut self, goal: &Goal, point: &Point, cap_prices: &mut [f64]) -> f64 {
        let context = self.queues.context;
        let Prices { slopes, targets, count_reach, .. } = &mut self.queues.prices;
        *count_reach = COUNT_REACH * self.tick;
        for (axis, criterion) in context.criteria.list().iter().enumerate() {
            let (penalty, cap) = (goal.penalties[axis], goal.caps[axis]);
            let factor = if point[axis] > cap { CAP_GROWTH } else { 1.0 / CAP_GROWTH };
            cap_prices[axis] = (cap_prices[axis] * factor).clamp(penalty / 256.0, penalty);
            slopes[axis] = goal.weights[axis] + cap_prices[axis];
            if criterion.shape == Shape::Max {
                let below = point[axis] - (TARGET_REACH * self.tick) as Time;
                targets[axis] = if cap_prices[axis] > goal.weights[axis] { cap } else { cap.min(below) }
                    .max(context.criteria.base()[axis]);
            }
        }
        Heat { maxima: MAXIMA_UNIT, sums: 1.0 }.temperature(context, slopes) / context.problem().mean_duration
    }

    /// Goes on with the sweep. Returns the moves tried, and the schedule's values if the sweep has come to its end.
    fn slice(&mut self, run: &mut Run, stage: Stage, repairs: bool) -> (usize, Option<Point>) {
        let until = self.queues.work + SLICE_WORK;
        let mut moves = 0;
        while moves < SLICE_MOVES && self.queues.work < until {
            self.queues.work += 1;
            self.place = self.place.min(self.queues.queue(self.machine).len());
            if self.place == 0 {
                (self.place, self.behind) = (usize::MAX, 0.0);
                self.machine = (self.machine + 1) % self.queues.problem.machines.len() as u32;
                if self.machine == 0 {
                    return (moves, Some(self.queues.point()));
                }
                continue;
            }
            self.place -= 1;
            let task = self.queues.queue(self.machine)[self.place];
            let booking = self.queues.booking(task);
            let is_violated = booking.begin < booking.ready;
            if !repairs {
                self.behind =
                    self.queues.pass_price(self.machine, self.place, self.behind, BLUR * self.tick as f32, RATE);
                self.queues.reprice(task, PULL, if is_violated { GROWTH } else { DECAY }, HEAVIEST);
                (0..MOVES_A_VISIT).for_each(|_| self.try_move(run, stage, self.machine, self.place));
                moves += MOVES_A_VISIT as usize;
                if run.rng.chance(JOB_MOVES) {
                    let allowance = JOB_HEAT * stage.allowance(run);
                    try_job_move(&mut self.queues, task, self.tick, allowance, &mut run.rng);
                    moves += 4;
                }
            } else if is_violated {
                self.violated += 1;
                moves += self.repair(run, stage, task);
            }
        }
        (moves, None)
    }

    #[inline]
    fn try_move(&mut self, run: &mut Run, stage: Stage, machine: u32, place: usize) {
        if let Some(exchange) = draw(&self.queues, machine, place, &mut run.rng) {
            self.queues.try_exchange(&exchange, stage.allowance(run));
        }
    }

    /// Makes the violated arc into `task` dearer, and tries moves at its two ends and just ahead of them. Returns how many.
    fn repair(&mut self, run: &mut Run, stage: Stage, task: u32) -> usize {
        self.queues.reprice(task, 0.0, REPAIR_GROWTH, HEAVIEST);
        let mut moves = 0;
        while moves < REPAIR_MOVES as usize && self.queues.booking(task).begin < self.queues.booking(task).ready {
            let bits = run.rng.bits();
            let end = task - (bits >> 63) as u32;
            let place = self.queues.place_of(end).saturating_sub(bits.trailing_zeros() as usize);
            self.try_move(run, stage, self.queues.booking(end).machine, place);
            moves += 1;
        }
        moves
    }
}
