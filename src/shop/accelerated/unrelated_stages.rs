//! Stage by stage without setups or calendars, first come, first served: one order in each lane.
//!
//! Machines may be unrelated, and jobs may have lags, skip stages and be barred from machines. Each time carries its
//! job in its low bits, and sinks into the next stage's queue by minima and maxima. The schedules are those of
//! [`StageByStage`], which also writes them.
//!
//! The lanes lose where jobs overtake hundreds of others, so long orders are left to [`StageByStage`].

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Result;
use crate::kernel::lanes::{ForLanes, Lanes, MOST_LANES};
use crate::kernel::transpose::gather;
use crate::memory::Memory;
use crate::model::Problem;
use crate::model::problem::Features;
use crate::shop::Context;
use crate::shop::permutation::stage_by_stage::{StageByStage, WASTE_WEIGHTS};
use crate::shop::permutation::stages::{BATCH, Score, Stages};

const SUPPORTED: Features = Features::ADDITIVE;
const MOST_JOBS: usize = 1 << 10;
/// The most entries of the table of durations.
const MOST_CELLS: usize = 1 << 15;
/// How many jobs' durations are looked up at a time, so that none waits for a branch of the job before.
const AHEAD: usize = 16;

/// `None` if the plant is not of this kind.
pub(super) fn stages<'a>(context: &'a Context, memory: &mut Memory) -> Option<Result<Box<dyn Stages + 'a>>> {
    let (problem, jobs) = (context.problem(), context.problem().jobs.len());
    let fits = problem.features.within(SUPPORTED) && jobs <= MOST_JOBS && jobs * problem.machines.len() <= MOST_CELLS;
    let bits = (jobs as u32).next_power_of_two().ilog2();
    let dearest = (problem.horizon as u64 + 1) * (1 + WASTE_WEIGHTS[WASTE_WEIGHTS.len() - 1] as u64);
    let latest = dearest.checked_mul(2 << bits).filter(|_| fits)?;
    Some(context.level.with_wide_lanes(latest, Maker { context, memory, bits }))
}

struct Maker<'a, 'b> {
    context: &'a Context,
    memory: &'b mut Memory,
    bits: u32,
}

fn machines_of(problem: &Problem, stage: usize) -> impl Iterator<Item = usize> + Clone {
    (0..problem.machines.len()).filter(move |&machine| problem.machines[machine].stage as usize == stage)
}

impl<'a> ForLanes for Maker<'a, '_> {
    type Output = Result<Box<dyn Stages + 'a>>;

    fn make<V: Lanes>(self, token: V::Token) -> Self::Output {
        let Self { context, memory, bits } = self;
        let (problem, jobs, zero) = (context.problem(), context.problem().jobs.len(), V::splat(token, 0));
        let width = problem.machines.len() + problem.stages;
        let columns = memory.table(problem.machines.len(), 0, |columns| {
            let by_stage = (0..problem.stages).flat_map(|stage| machines_of(problem, stage).map(move |at| (stage, at)));
            by_stage.enumerate().for_each(|(rank, (stage, machine))| columns[machine] = rank + stage);
        });
        let mut next = 0;
        let stages = memory.generated(problem.stages, |stage| {
            let first = next;
            next += machines_of(problem, stage).count() + 1;
            first..next - 1
        });
        let rows = memory.table(jobs * width + MOST_LANES, V::cell(V::MAX), |rows| {
            rows.chunks_exact_mut(width).for_each(|row| stages.iter().for_each(|stage| row[stage.end] = V::cell(0)));
            for choice in &problem.choices {
                let (task, machine) = (&problem.tasks[choice.task as usize], choice.machine as usize);
                let row = &mut rows[task.job as usize * width..];
                row[columns[machine]] = V::cell((choice.duration as u64) << bits);
                if choice.task as usize + 1 < problem.jobs[task.job as usize].tasks().end {
                    row[stages[problem.machines[machine].stage as usize].end] = V::cell((task.lag as u64) << bits);
                }
            }
        });
        let ready = memory.table(width, V::word(0), |ready| {
            for (station, &column) in problem.machines.iter().zip(&columns) {
                ready[column] = V::word((station.initial.free.max(0) as u64) << bits);
            }
        });
        let widest = (0..problem.stages).map(|stage| machines_of(problem, stage).count()).max().unwrap_or(0);
        let unrelated = |memory: &mut Memory| Unrelated::<V> {
            context,
            general: StageByStage::new(context, memory),
            token,
            bits,
            waste_weight: 0,
            stages,
            rows,
            ready,
            arrivals: memory.filled(jobs, zero),
            looked_up: memory.filled(AHEAD.min(jobs) * (widest + 1), zero),
            free: memory.filled(widest, zero),
        };
        Ok(memory.boxed(unrelated)?)
    }
}

struct Unrelated<'a, V: Lanes> {
    context: &'a Context,
    general: StageByStage<'a>,
    token: V::Token,
    /// How many low bits of a time hold its job.
    bits: u32,
    waste_weight: u64,
    /// The columns of each stage's machines. The next column has the lag after the stage.
    stages: Vec<Range<usize>>,
    /// Job by job. A machine that cannot do the job has the greatest value.
    rows: Vec<V::Cell>,
    /// By column, when the machines are first free.
    ready: Vec<V::Word>,
    arrivals: Vec<V>,
    /// Each lane's durations and lag at the stage in hand, for the next few arrivals.
    looked_up: Vec<V>,
    free: Vec<V>,
}

impl<V: Lanes> Unrelated<'_, V> {
    /// Runs the first `len` arrivals through the machines at `columns`, and leaves their departures there, sorted.
    #[inline(always)]
    fn run_stage(&mut self, columns: Range<usize>, len: usize) {
        let (token, job_bits, width) = (self.token, V::splat(self.token, (1 << self.bits) - 1), self.ready.len());
        let (never, waste_weight) = (V::splat(token, V::MAX), V::splat(token, self.waste_weight));
        let (free, arrivals) = (&mut self.free[..columns.len()], &mut self.arrivals[..len]);
        for (free, &ready) in free.iter_mut().zip(&self.ready[columns.clone()]) {
            *free = V::broadcast(token, ready);
        }
        let (row_len, mut starts) = (columns.len() + 1, [0; MOST_LANES]);
        for mut place in 0..len {
            if place % AHEAD == 0 {
                for (arrival, row) in arrivals[place..].iter().take(AHEAD).zip(self.looked_up.chunks_exact_mut(row_len))
                {
                    let start = arrival.and(job_bits).scaled(V::splat(token, width as u64));
                    for (lane, row) in starts.iter_mut().enumerate().take(V::LEN) {
                        *row = start.lane(lane) as u32;
                    }
                    gather(token, &self.rows[columns.start..], &starts, row);
                }
            }
            let (job, row) = (arrivals[place].and(job_bits), &self.looked_up[place % AHEAD * row_len..][..row_len]);
            let ready = arrivals[place].minus(job);
            // A job that skips the stage finds no machine, and leaves as it came.
            let (mut least, mut end, mut chosen) = (never, ready, never);
            for (machine, (&free, &duration)) in free.iter().zip(row).enumerate() {
                let its_end = ready.larger(free).plus(duration);
                let cost = V::select(duration.equals(never), never, its_end.plus(duration.scaled(waste_weight)));
                let is_better = cost.below(least);
                least = least.smaller(cost);
                end = V::select(is_better, its_end, end);
                chosen = V::select(is_better, V::splat(token, machine as u64), chosen);
            }
            for (machine, free) in free.iter_mut().enumerate() {
                *free = V::select(chosen.equals(V::splat(token, machine as u64)), end, *free);
            }
            let mut leaves = end.plus(row[free.len()]).plus(job);
            while place > 0 && V::any(leaves.below(arrivals[place - 1])) {
                (arrivals[place], leaves) = (leaves.larger(arrivals[place - 1]), leaves.smaller(arrivals[place - 1]));
                place -= 1;
            }
            arrivals[place] = leaves;
        }
    }

    /// Scores at most a register of orders.
    #[inline(always)]
    fn run_lanes(&mut self, orders: &[u32], len: usize, scores: &mut [Score]) {
        let (problem, criteria, bits) = (self.context.problem(), &self.context.criteria, self.bits);
        for lane in 0..V::LEN {
            for (arrival, &job) in self.arrivals.iter_mut().zip(&orders[lane.min(scores.len() - 1) * len..][..len]) {
                arrival.set_lane(lane, (problem.jobs[job as usize].ready as u64) << bits | u64::from(job));
            }
        }
        let mut machines = 0;
        for stage in self.general.first_stage()..self.stages.len() {
            machines = self.stages[stage].len();
            self.run_stage(self.stages[stage].clone(), len);
        }
        for (lane, score) in scores.iter_mut().enumerate() {
            let times = self.arrivals[..len].iter().map(|time| time.lane(lane));
            score.point = criteria
                .total(criteria.base(), times.map(|time| ((time & ((1 << bits) - 1)) as usize, (time >> bits) as i64)));
            let ends = self.free[..machines].iter().map(|free| (free.lane(lane) >> bits) as i64);
            score.mean_end = ends.sum::<i64>() as f64 / machines.max(1) as f64;
        }
    }
}

impl<V: Lanes> Stages for Unrelated<'_, V> {
    fn manners(&self) -> usize {
        self.general.manners() / 2
    }

    fn set_manner(&mut self, manner: usize) {
        self.waste_weight = WASTE_WEIGHTS[manner] as u64;
        self.general.set_manner(2 * manner);
    }

    fn is_backward(&self) -> bool {
        false
    }

    fn weight(&self) -> usize {
        (self.context.problem().jobs.len() * self.context.problem().machines.len()).div_ceil(1024)
    }

    fn batch(&self) -> usize {
        BATCH
    }

    fn score(&mut self, orders: &[u32], _shared: usize, scores: &mut [Score]) {
        let len = orders.len() / scores.len();
        V::enter(
            self.token,
            #[inline(always)]
            || {
                for (number, scores) in scores.chunks_mut(V::LEN).enumerate() {
                    self.run_lanes(&orders[number * V::LEN * len..], len, scores);
                }
            },
        );
    }

    fn write(&mut self, order: &[u32], solution: &mut [u32]) {
        self.general.write(order, solution);
    }
}
