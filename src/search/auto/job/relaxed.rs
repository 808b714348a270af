//! Annealing with [relaxed precedence](crate::shop::relaxed).
//!
//! Sweeps go backward along each machine's queue. While the temperature falls, the price of overlaps rises, and that of
//! machine time, which keeps batches and fast machines together, falls. Overlaps stay cheap throughout, or the plant
//! would freeze; but an arc that stays violated gets dearer. Each sweep also passes the late jobs' shadow prices on to
//! the tasks that they wait for, so that a task gains from ending sooner before its job has followed.
//!
//! A short cooling on a large plant works on a window of time, so that results come soon at any size.
//!
//! After news, the first coolings start from the old plan's times, and each goes on from the last. Where moves are
//! counted, all do: a series begins with a high price on leaving the old order and lowers it, which walks along the front.
//!
//! An overlap of minutes, made good with the orders kept, can triple the cost, so they are mended. After the cooling the
//! sweeps skip all but the violated arcs, search around each, and raise its price until it gives way, or the effort for that is spent.

use alloc::vec::Vec;
use core::ops::Range;

use super::relaxed_moves::{draw, try_job_move};
use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::Past;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::annealing::{Cooling, Heat, Stage, between};
use crate::search::auto::frame::end_slice;
use crate::search::auto::goal::Goal;
use crate::shop::relaxed::{Prices, Queues};
use crate::shop::{Context, Decoder, Shape, Slopes};

/// The most moves, and about the most tasks retimed or passed, between two counts.
const SLICE_MOVES: usize = 256;
const SLICE_WORK: u64 = 1 << 13;
/// What a sweep tries at each task: so many exchanges, and with this chance a move of its job, which counts as so many.
const EXCHANGES: usize = 3;
const JOB_MOVES: f64 = 0.2;
const JOB_MOVE_WEIGHT: usize = 4;
/// So many visits without a move count as one.
const VISITS_A_MOVE: usize = 16;

/// With fewer moves a task than this, a cooling keeps to a window.
const FEWEST_MOVES: f64 = 30.0;

// The numbers below were fitted together on generated plants. Prices are for a tick, in units of what it costs when a
// job is a tick later. Temperatures and reaches are in mean durations.

/// A longer cooling can afford more heat: this much at so many moves a task, and grows with this power of the moves.
const HOTTEST: f64 = 0.035;
const USUAL_MOVES: f64 = 200.0;
const HEAT_POWER: f64 = 0.1;
const COLDEST: f64 = 0.01;
/// The first and last prices of an overlap and of its square.
const FIRST_OVERLAP: f64 = 0.11;
const LAST_OVERLAP: f64 = 0.3;
const FIRST_SQUARED: f64 = 0.07;
const LAST_SQUARED: f64 = 0.7;
/// The first price of machine time is drawn between these. The more late jobs a plant has, the higher it should be.
const LEAST_MACHINE_TIME: f64 = 0.8;
const MOST_MACHINE_TIME: f64 = 4.0;
/// The first and last part of its shadow price that a task pays. All of it would overshoot, since paths are near critical.
const FIRST_FORESIGHT: f64 = 0.065;
const LAST_FORESIGHT: f64 = 0.14;
/// How near two inputs of a task must be to share its shadow price, and how far a visit moves that toward its new value.
const BLUR: f32 = 0.55;
const SMOOTHING: f32 = 0.11;
/// What a visit does to an arc: its margin follows the overlap by this part, and its weight grows or decays.
const PULL: f32 = 0.1;
const GROWTH: f32 = 1.075;
const DECAY: f32 = 0.967;
/// What a repair does to a violated arc's weight, the moves that it then tries, and the most moves of all repairs
/// against those of the cooling. Faster growth dumps the overlap on the next job, where more search would have undone it.
const REPAIR_GROWTH: f32 = 1.19;
const REPAIR_MOVES: u64 = 64;
const REPAIR_EFFORT: u64 = 4;
/// Repairs are hotter than the cooling's end, since they are to find a way out, and pay for the time that they use.
const REPAIR_HEAT: f64 = 0.045;
const REPAIR_MACHINE_TIME: f64 = 1.8;
/// How much a criterion's price counts toward the unit, against a sum's. A maximum is paid by a few jobs, whose arcs
/// grow heavy by themselves; heat on its scale would undo the sums.
const SETUP_OR_MAXIMUM: f64 = 0.25;
const MAXIMUM_BESIDE_SUMS: f64 = 0.1;
const COUNT: f64 = 0.04;
/// How far below its present value a maximum's target lies, and the reach of [`Prices::count_reach`].
const TARGET_REACH: f64 = 0.5;
const COUNT_REACH: f64 = 10.0;
/// A cap's price starts at this part of the goal's penalty. Each sweep raises or lowers it, down to the second part.
const FIRST_CAP_PRICE: f64 = 0.125;
const LEAST_CAP_PRICE: f64 = 0.004;
const CAP_GROWTH: f64 = 1.1;

/// The coolings that mend an old plan, and what they pay for a displaced task, in mean durations.
const MENDINGS: u64 = 6;
const MENDING_DISPLACEMENT: f64 = 0.02;
/// Where moves are counted: the coolings of a series, and its first and last price of a displaced task.
const SERIES: u64 = 8;
const FIRST_DISPLACEMENT: f64 = 3.0;
const LAST_DISPLACEMENT: f64 = 0.03;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Cooling,
    Repair,
}

/// Where a sweep stands: just behind a place of a machine.
#[derive(Default)]
struct Sweep {
    machines_left: u32,
    place: usize,
    /// The shadow price that comes from the next task on the machine.
    behind: f32,
    has_met_overlap: bool,
}

pub(super) struct RelaxedAnnealing<'a> {
    queues: Queues<'a>,
    decoder: Decoder,
    solution: Vec<u32>,
    /// The mean duration, with the closed time that passes in it.
    tick: f64,
    /// The starts of the tasks that a cooling moves.
    window: Range<Time>,
    sweep: Sweep,
    coolings: u64,
}

impl<'a> RelaxedAnnealing<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let elapsed = problem.choices.iter().map(|choice| problem.machines[choice.machine as usize].elapsed_per_tick);
        Self {
            queues: Queues::new(context, memory),
            decoder: Decoder::new(context, memory),
            solution: memory.filled(context.solution_len(), 0),
            tick: problem.mean_duration * elapsed.map(f64::from).sum::<f64>() / problem.choices.len() as f64,
            window: 0..0,
            sweep: Sweep::default(),
            coolings: 0,
        }
    }

    /// Cools from the archive's cheapest member for `effort` moves, mends the overlaps, and offers and returns the result.
    pub async fn improve(&mut self, run: &mut Run, goal: &Goal, effort: u64) -> &[u32] {
        let context = self.queues.context;
        let member = goal.cheapest_member(&run.archive).0;
        let mut cap_prices = goal.penalties.map(|penalty| FIRST_CAP_PRICE * penalty);
        let mut unit = self.aim(goal, run.archive.point(member), &mut cap_prices);
        let displacement = self.begin(run, member);
        self.sweep = Sweep::default();
        end_slice(run, context).await;

        let moves = effort.max(1) as f64 / context.problem().tasks.len() as f64;
        self.window = self.choose_window(moves / FEWEST_MOVES, &mut run.rng);
        let machine_time = between(LEAST_MACHINE_TIME, MOST_MACHINE_TIME, run.rng.unit());
        let hottest = HOTTEST * between(1.0, moves.max(FEWEST_MOVES) / USUAL_MOVES, HEAT_POWER);
        Cooling { hottest, coldest: COLDEST, effort }
            .anneal(run, &mut |run, Stage { temperature, progress }| {
                let prices = &mut self.queues.prices;
                prices.overlap = unit * between(FIRST_OVERLAP, LAST_OVERLAP, progress);
                prices.squared_overlap = unit * between(FIRST_SQUARED, LAST_SQUARED, progress) / self.tick;
                prices.foresight = between(FIRST_FORESIGHT, LAST_FORESIGHT, progress);
                prices.displacement = unit * self.tick * displacement;
                prices.machine_time = unit * machine_time * (1.0 - progress);
                let moves =
                    self.slice(run, Stage { temperature: temperature * unit * self.tick, progress }, Phase::Cooling);
                if self.sweep.machines_left == 0 {
                    unit = self.aim(goal, &self.queues.point(), &mut cap_prices);
                }
                moves
            })
            .await;
        self.repair_all(run, unit, effort * REPAIR_EFFORT).await;

        self.queues.write(&mut self.solution);
        end_slice(run, context).await;
        let point = self.decoder.score(context, &self.solution);
        run.archive.offer(&point, |solution| solution.copy_from_slice(&self.solution));
        run.spend(1).await;
        &self.solution
    }

    /// Fills the queues. They come from an old plan or from the archive's `member`; returns the price of leaving the former.
    fn begin(&mut self, run: &Run, member: usize) -> f64 {
        let context = self.queues.context;
        let planned = context.problem().planned();
        let counts_moves = context.criteria.has(Shape::Moves);
        let turn = if counts_moves { self.coolings % SERIES } else { self.coolings };
        self.coolings += 1;
        let Some(pasts) = old_times(context, run).filter(|_| counts_moves || turn < MENDINGS) else {
            self.queues.load(&mut self.decoder, run.archive.genes(member));
            return 0.0;
        };
        if turn == 0 {
            self.queues.load_pasts(pasts)
        } else {
            self.queues.find_windows()
        }
        let along = between(FIRST_DISPLACEMENT, LAST_DISPLACEMENT, turn as f64 / (SERIES - 1) as f64);
        if counts_moves { along } else { planned.map_or(0.0, |_| MENDING_DISPLACEMENT) }
    }

    /// About `share` of the schedule's time, around the end of a random job that pays for it, if a few draws find one.
    fn choose_window(&self, share: f64, rng: &mut Rng) -> Range<Time> {
        let jobs = &self.queues.problem.jobs;
        let lasts = [(); 8].map(|()| jobs[rng.below(jobs.len())].tasks().end as u32 - 1);
        let paying = lasts.into_iter().find(|&last| self.queues.present_leaving_cost(last) > 0.0).unwrap_or(lasts[0]);
        let width = (share * lasts.map(|last| self.queues.end(last)).into_iter().max().unwrap_or(0) as f64) as Time;
        let end = self.queues.end(paying).max(width);
        if share < 1.0 { end - width..end + 1 } else { Time::MIN..Time::MAX }
    }

    /// Sweeps until one meets no overlap.
    async fn repair_all(&mut self, run: &mut Run, unit: f64, effort: u64) {
        let until = run.spent() + effort;
        let stage = Stage { temperature: REPAIR_HEAT * unit * self.tick, progress: 1.0 };
        self.queues.prices.machine_time = unit * REPAIR_MACHINE_TIME;
        self.sweep = Sweep { has_met_overlap: true, ..Sweep::default() };
        while (self.sweep.machines_left > 0 || self.sweep.has_met_overlap) && run.spent() < until {
            let moves = self.slice(run, stage, Phase::Repair);
            run.spend(moves).await;
        }
    }

    /// Prices the criteria for a schedule with the values `point`, and returns the unit of the other prices.
    fn aim(&mut self, goal: &Goal, point: &Point, cap_prices: &mut Slopes) -> f64 {
        let context = self.queues.context;
        let list = context.criteria.list();
        let Prices { slopes, targets, count_reach, .. } = &mut self.queues.prices;
        let has_sums =
            list.iter().zip(goal.weights).any(|(criterion, weight)| criterion.shape.sums_completions() && weight > 0.0);
        let mut counted = Slopes::default();
        *count_reach = COUNT_REACH * self.tick;
        for (axis, criterion) in list.iter().enumerate() {
            let (penalty, cap) = (goal.penalties[axis], goal.caps[axis]);
            let factor = if point[axis] > cap { CAP_GROWTH } else { 1.0 / CAP_GROWTH };
            cap_prices[axis] = (cap_prices[axis] * factor).clamp(LEAST_CAP_PRICE * penalty, penalty);
            slopes[axis] = goal.weights[axis] + cap_prices[axis];
            counted[axis] = slopes[axis]
                * match criterion.shape {
                    Shape::Max if has_sums => MAXIMUM_BESIDE_SUMS,
                    Shape::Count => COUNT,
                    Shape::Moves => 0.0,
                    _ => 1.0,
                };
            let lower = point[axis] - (TARGET_REACH * self.tick) as Time - 1;
            let target = if cap_prices[axis] > goal.weights[axis] { cap } else { cap.min(lower) };
            targets[axis] =
                target.min(context.problem().horizon - criterion.offsets.0).max(context.criteria.base()[axis]);
        }
        Heat { maxima: SETUP_OR_MAXIMUM, sums: 1.0 }.temperature(context, &counted) / context.problem().mean_duration
    }

    /// Goes on with the sweep, or begins the next, and stops at its end at the latest. Returns the moves tried.
    fn slice(&mut self, run: &mut Run, stage: Stage, phase: Phase) -> usize {
        if self.sweep.machines_left == 0 {
            self.sweep = Sweep {
                machines_left: self.queues.problem.machines.len() as u32,
                place: usize::MAX,
                ..Sweep::default()
            };
        }
        let until = self.queues.work + SLICE_WORK;
        let mut moves = 0;
        while moves < SLICE_MOVES && self.queues.work < until && self.sweep.machines_left > 0 {
            self.queues.work += 1;
            let machine = self.sweep.machines_left - 1;
            match self.sweep.place.min(self.queues.queue(machine).len()).checked_sub(1) {
                Some(place) => moves += self.visit(run, stage, phase, machine, place),
                None => self.sweep = Sweep { machines_left: machine, place: usize::MAX, behind: 0.0, ..self.sweep },
            }
        }
        moves
    }

    /// Brings a task's prices up to date, and tries moves around it. Returns how many.
    #[inline]
    fn visit(&mut self, run: &mut Run, stage: Stage, phase: Phase, machine: u32, place: usize) -> usize {
        let task = self.queues.queue(machine)[place];
        let overlaps = self.queues.booking(task).overlaps();
        self.sweep.place = place;
        self.sweep.has_met_overlap |= overlaps;
        if phase == Phase::Repair {
            return if overlaps { self.repair(run, stage, task) } else { 0 };
        }
        self.sweep.behind =
            self.queues.pass_price(machine, place, self.sweep.behind, BLUR * self.tick as f32, SMOOTHING);
        self.queues.reprice(task, PULL, if overlaps { GROWTH } else { DECAY });
        if !overlaps && !self.window.contains(&self.queues.start(task)) {
            return usize::from(place.is_multiple_of(VISITS_A_MOVE));
        }
        (0..EXCHANGES).for_each(|_| self.try_exchange(run, stage, machine, place));
        if !run.rng.chance(JOB_MOVES) {
            return EXCHANGES;
        }
        try_job_move(&mut self.queues, task, self.tick, stage.allowance(run), &mut run.rng);
        EXCHANGES + JOB_MOVE_WEIGHT
    }

    #[inline]
    fn try_exchange(&mut self, run: &mut Run, stage: Stage, machine: u32, place: usize) {
        if let Some(exchange) = draw(&self.queues, machine, place, &mut run.rng) {
            self.queues.try_exchange(&exchange, stage.allowance(run));
        }
    }

    /// Makes the violated arc into `task` dearer, and tries moves at its two ends and just ahead of them. Returns how many.
    fn repair(&mut self, run: &mut Run, stage: Stage, task: u32) -> usize {
        self.queues.reprice(task, 0.0, REPAIR_GROWTH);
        let until = self.queues.work + SLICE_WORK;
        let mut moves = 0;
        while moves < REPAIR_MOVES as usize && self.queues.booking(task).overlaps() && self.queues.work < until {
            let bits = run.rng.bits();
            let end = task - (bits >> 63) as u32;
            let place = self.queues.place_of(end).saturating_sub(bits.trailing_zeros() as usize);
            self.try_exchange(run, stage, self.queues.booking(end).machine, place);
            moves += 1;
        }
        moves
    }
}

/// Where the tasks stood: in the plan that was handed out, or else in the caller's last warm start.
pub(super) fn old_times<'a>(context: &'a Context, run: &'a Run) -> Option<&'a [Option<Past>]> {
    let warm = run.pasts.get().filter(|pasts| !pasts.is_empty());
    context.problem().planned().map(|planned| &planned.pasts[..]).or(warm.map(Vec::as_slice))
}
