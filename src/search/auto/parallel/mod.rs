//! `auto` on parallel machines: simulated annealing on a line of jobs for each machine.
//!
//! Priority rules give the first schedules. Each goal then gets one cooling from a member of the front, with
//! insertions, swaps, trades of blocks and family batches, and new splits of two machines' work. A move is scored
//! from the one or two machines that it touches, so millions are tried; annealing with such moves is also what leads
//! on unrelated machines with setups (Santos, Toffolo, Silva and Vanden Berghe 2019). Longer coolings start hotter.
//!
//! When finishing early has a cost, the machines of every candidate are given their best idle time. Exploring a
//! member times its lines under looser and tighter makespans, which makes a run of points of one order.

mod energy;
mod seeds;
#[cfg(test)]
mod tests;

use self::energy::Energy;
use self::seeds::Seeds;
use super::frame::{self, Pace, Specialist};
use super::goal::Goal;
use crate::Result;
use crate::memory::Memory;
use crate::pareto::Point;
use crate::search::{Run, Setup};
use crate::shop::parallel::{Change, Focus, Idle, Lines, Moves, Timing};
use crate::shop::{Context, Shape};

pub(super) async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let mut specialist = Annealing::new(context, &mut setup.memory)?;
    frame::run(context, &mut specialist, setup).await
}

struct Annealing<'a> {
    context: &'a Context,
    seeds: Seeds<'a>,
    lines: Lines<'a>,
    moves: Moves,
    change: Change,
    idle: Idle,
    jobs: usize,
    /// The moves between two counts.
    stretch: usize,
    /// The count from which points are offered again. Writing a large plant's schedule costs many moves.
    quiet_until: u64,
}

impl<'a> Annealing<'a> {
    fn new(context: &'a Context, memory: &mut Memory) -> Result<Self> {
        let problem = context.problem();
        let jobs = problem.jobs.len();
        Ok(Self {
            context,
            seeds: Seeds::new(context, memory)?,
            lines: Lines::new(context, memory)?,
            moves: Moves::new(problem, memory)?,
            change: Change::new(problem, memory)?,
            idle: Idle::new(context, memory)?,
            jobs,
            stretch: (4096 / (jobs / problem.machines.len() + 8)).clamp(1, 256),
            quiet_until: 0,
        })
    }

    fn offer_present(&mut self, run: &mut Run) {
        run.archive.offer(self.lines.point(), |solution| self.lines.write(&[], solution));
    }

    #[inline]
    fn offer_change(&mut self, run: &mut Run, point: &Point) {
        if run.spent() >= self.quiet_until
            && run.archive.offer(point, |solution| self.lines.write(self.change.edits(), solution))
        {
            self.quiet_until = run.spent() + self.jobs as u64 / 256 * 256;
        }
    }

    /// Gives every machine its best idle time.
    fn time_all(&mut self, timing: &Timing) {
        for machine in 0..self.context.problem().machines.len() {
            self.idle.time_line(&self.lines, timing, machine, self.change.one());
            self.lines.commit(&self.change);
        }
    }

    /// Tries one stretch of moves at one temperature.
    fn anneal(&mut self, run: &mut Run, energy: &Energy<'_>, temperature: f64, holds: Holds) {
        let (focus, makespan) = (energy.focus(self.jobs, holds == Holds::Moved), energy.makespan(self.jobs));
        let timing = (holds == Holds::Best).then(|| energy.timing(self.lines.point()));
        for _ in 0..self.stretch {
            if self.moves.draw(&self.lines, &focus, &mut run.rng, &mut self.change).is_none() {
                continue;
            }
            if let Some(timing) = &timing {
                self.change.edits_mut().iter_mut().for_each(|edit| self.idle.time_edit(&self.lines, timing, edit));
            }
            let allowed = temperature * exponential(run.rng.bits());
            if let Some(axis) = makespan.filter(|_| self.change.edits().len() > 1) {
                let bound = self.lines.bound(&mut self.change, axis);
                if energy.rise(&self.lines, &self.change, &bound) > allowed {
                    continue;
                }
            }
            let point = self.lines.score(&mut self.change);
            self.offer_change(run, &point);
            if energy.rise(&self.lines, &self.change, &point) <= allowed {
                self.lines.commit(&self.change);
            }
        }
    }

    /// Times the present lines with each maximum one tick tighter, one looser, and at random.
    async fn let_out(&mut self, run: &mut Run) {
        let (point, list) = (*self.lines.point(), self.context.criteria.list());
        let (low, high) = run.archive.bounds();
        for step in [Some(-1), Some(1), Some(1 << 56), None, None] {
            let timing = Timing {
                slopes: core::array::from_fn(|axis| match list.get(axis).map(|criterion| criterion.shape) {
                    Some(Shape::Deviation) => 1.0,
                    _ => 2.0 * run.rng.unit() * run.rng.unit(),
                }),
                ceilings: core::array::from_fn(|axis| {
                    Some(step.map_or_else(|| run.rng.between(low[axis], high[axis]), |step| point[axis] + step))
                }),
            };
            self.time_all(&timing);
            self.offer_present(run);
            run.spend(self.context.problem().machines.len().min(256)).await;
        }
    }
}

/// Where a candidate's idle time comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    None,
    Best,
    /// From moves of their own, which reach the timings that are best for no weighted sum.
    Moved,
}

/// A draw from about the exponential distribution: a logarithm that is straight between powers of two.
#[inline]
fn exponential(bits: u64) -> f64 {
    let uniform = ((bits >> 11) as i64 + 1) as f64;
    (((1023_i64 + 53) << 52) - uniform.to_bits() as i64) as f64 * (core::f64::consts::LN_2 / (1_u64 << 52) as f64)
}

impl Specialist for Annealing<'_> {
    fn pace(&self) -> Pace {
        let jobs = self.jobs as u64;
        Pace {
            first_effort: 32 * jobs,
            most_effort: 1024 * jobs * jobs.clamp(8, 256),
            growth: if self.context.criteria.objectives() == 1 { 25 } else { 30 },
            end_effort: 200,
            sums: 3,
            gaps: 10,
            explore_effort: 25,
            merge_interval: 1024 * self.stretch as u64,
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        self.seeds.offer_all(run).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let criteria = &self.context.criteria;
        let mut energy = Energy::new(criteria, goal, self.seeds.priorities.mean_work());
        let holds = match criteria.rewards_waiting() {
            false => Holds::None,
            true if run.rng.below(4) == 0 => Holds::Moved,
            true => Holds::Best,
        };
        let stretches = effort.div_ceil(self.stretch as u64).max(1);
        let hottest = (effort as f64 / self.jobs as f64 / 2000.0).min(2.0);
        let mut temperature = energy.unit * hottest * libm::exp(-3.5 * run.rng.unit());
        let cooling = libm::exp(-3.0 / stretches as f64);

        self.lines.read(start);
        let mut best = *self.lines.point();
        for stretch in 0..stretches {
            if goal.cost(self.lines.point()) < goal.cost(&best) {
                best = *self.lines.point();
            }
            if (energy.adjust(self.lines.point(), &best) || stretch == 0) && holds == Holds::Best {
                self.time_all(&energy.timing(self.lines.point()));
            }
            self.anneal(run, &energy, temperature, holds);
            if stretch + 1 == stretches {
                self.offer_present(run);
            }
            temperature *= cooling;
            run.spend(self.stretch).await;
        }
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.lines.read(member);
        let focus = Focus { holds: self.context.criteria.rewards_waiting(), ..Focus::default() };
        for _ in 0..(32 * self.jobs).div_ceil(self.stretch) {
            for _ in 0..self.stretch {
                if self.moves.draw(&self.lines, &focus, &mut run.rng, &mut self.change).is_some() {
                    let point = self.lines.score(&mut self.change);
                    self.offer_change(run, &point);
                }
            }
            run.spend(self.stretch).await;
        }
        if focus.holds {
            self.let_out(run).await;
        }
    }
}
