//! Idle time in a flow shop, for objectives that reward a later completion.
//!
//! The jobs that end on one machine form a chain in which each ends at least a gap after the one before, so
//! their best completions are [an isotonic regression](IdleFit). That is exact for buffered
//! and no-wait lines without skips or calendars. Elsewhere it is a first guess, which annealing on single holds mends.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::{Time, Transfer};
use crate::pareto::Point;
use crate::search::Run;
use crate::search::auto::annealing::{Cooling, Heat};
use crate::search::auto::goal::Goal;
use crate::shop::timing::{IdleFit, Link, Timing};
use crate::shop::{Context, Decoder, Shape};
use crate::sort::Sort;

/// The most points that one order yields at a visit. Its new points are visited in turn.
const RUN: i64 = 48;
/// The first heat, for a maximum on a line of one job, and the part of it at which a cooling ends.
const HEAT: Heat = Heat { maxima: 1.0, sums: 0.25 };
const COLDEST: f64 = 0.1;

/// A job's last task, when nothing waits.
#[derive(Clone, Copy, Default)]
struct Ending {
    job: u32,
    choice: u32,
    machine: u32,
    earliest: Time,
    /// The least time from the completion before it in its chain.
    gap: Time,
    wanted: Time,
}

pub(super) struct IdleTime<'a> {
    context: &'a Context,
    decoder: Decoder,
    /// Chain by chain, each in running order.
    endings: Vec<(u32, Ending)>,
    fit: IdleFit,
    /// Under no-wait: how long before its completion the last job left each machine.
    leads: Vec<Option<Time>>,
    current: Vec<u32>,
    candidate: Vec<u32>,
}

impl<'a> IdleTime<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let (problem, len) = (context.problem(), context.solution_len());
        Self {
            context,
            decoder: Decoder::new(context, memory),
            endings: memory.empty(problem.jobs.len()),
            fit: IdleFit::new(context, memory),
            leads: memory.filled(problem.machines.len(), None),
            current: memory.filled(len, 0),
            candidate: memory.filled(len, 0),
        }
    }

    /// Decodes the candidate's order without waiting, into the chains.
    fn read_chains(&mut self) -> Point {
        let Self { context, decoder, endings, leads, candidate, .. } = self;
        let problem = context.problem();
        let no_wait = problem.transfer == Transfer::NoWait;
        let (mut gap, mut lead) = (0, 0);
        endings.clear();
        leads.fill(None);
        let point = decoder.decode_jobs(
            context,
            &candidate[..context.sequence_len()],
            |_| 0,
            |choice, slot| {
                let found = problem.choices[choice];
                let task = &problem.tasks[found.task as usize];
                let tasks = problem.jobs[task.job as usize].tasks();
                if no_wait {
                    if found.task as usize == tasks.start {
                        (gap, lead) = (0, problem.work(task.job as usize));
                    }
                    let before = leads[found.machine as usize].replace(lead - found.duration);
                    gap = before.map_or(gap, |before| gap.max(lead + slot.setup - before));
                    lead -= found.duration + task.lag;
                }
                if found.task as usize + 1 == tasks.end {
                    let (machine, gap) = if no_wait { (0, gap) } else { (found.machine, slot.setup + found.duration) };
                    let ending =
                        Ending { job: task.job, choice: choice as u32, machine, earliest: slot.end, gap, wanted: 0 };
                    endings.push((endings.len() as u32, ending));
                }
            },
        );
        endings.sort_once_on(|&(rank, ending)| (ending.machine, rank));
        point
    }

    /// Finds each job's best completion.
    fn fit_chains(&mut self, timing: &Timing) {
        for chain in self.endings.chunk_by_mut(|left, right| left.1.machine == right.1.machine) {
            self.fit.clear();
            for (place, &(_, Ending { job, gap, earliest, .. })) in chain.iter().enumerate() {
                self.fit.push(
                    self.context,
                    timing,
                    None,
                    Link { job, gap, earliest, latest: Time::MAX, is_last: place + 1 == chain.len() },
                );
            }
            for ((_, ending), (_, best)) in chain.iter_mut().rev().zip(self.fit.completions(Time::MAX)) {
                ending.wanted = best.unwrap_or(ending.earliest);
            }
        }
    }

    /// Holds each job until it is wanted, or as long as lets its chain end by `deadline`.
    fn write_holds(&mut self, deadline: Time) {
        for chain in self.endings.chunk_by(|left, right| left.1.machine == right.1.machine) {
            let mut latest = deadline;
            for (_, ending) in chain.iter().rev() {
                let end = ending.wanted.min(latest).max(ending.earliest);
                let hold = if end > ending.earliest {
                    self.context.problem().start_to_reach(ending.choice as usize, end)
                } else {
                    0
                };
                self.context.set_hold(&mut self.candidate, ending.job as usize, hold);
                latest = end - ending.gap;
            }
        }
    }

    fn offer(&mut self, run: &mut Run) -> Point {
        let point = self.decoder.score(self.context, &self.candidate);
        run.archive.offer(&point, |solution| solution.copy_from_slice(&self.candidate));
        point
    }

    fn retime(&mut self, goal: &Goal) {
        let earliest = self.read_chains();
        let slopes = goal.slopes(&earliest);
        let ceilings = core::array::from_fn(|axis| match self.context.criteria.list().get(axis)?.shape {
            Shape::Count => (goal.end == Some(axis) || goal.end.is_none()).then_some(0),
            _ => Some(goal.caps[axis]).filter(|&cap| cap < i64::MAX),
        });
        self.fit_chains(&Timing { slopes, ceilings });
        self.write_holds(Time::MAX);
    }

    /// Moves a job, exchanges two, or moves one job's hold by an amount of any size.
    fn vary(&mut self, run: &mut Run, goal: &Goal) {
        let (context, rng) = (self.context, &mut run.rng);
        let (problem, jobs) = (context.problem(), context.sequence_len());
        if jobs == 1 || rng.below(4) == 0 {
            let job = rng.below(problem.jobs.len());
            let last = problem.tasks[problem.jobs[job].tasks().end - 1].choices().start;
            let on_time = problem.start_to_reach(last, problem.jobs[job].due.unwrap_or(0).max(0));
            let from = if rng.below(2) == 0 { context.hold(&self.candidate, job) } else { on_time };
            let reach = on_time.max(1) >> rng.below(on_time.max(1).ilog2() as usize + 2);
            return context.set_hold(&mut self.candidate, job, from + rng.between(-reach, reach));
        }
        let from = rng.below(jobs);
        let reach = (jobs >> rng.below(jobs.ilog2() as usize + 1)).max(2);
        let low = from.saturating_sub(reach);
        let to = low + rng.below((from + reach + 1).min(jobs) - low);
        let moved = &mut self.candidate[from.min(to)..=from.max(to)];
        match rng.below(3) {
            0 => moved.rotate_left(1),
            1 => moved.rotate_right(1),
            _ => moved.swap(0, from.abs_diff(to)),
        }
        if rng.below(8) > 0 {
            self.retime(goal);
        }
    }

    pub async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let heat = Heat { maxima: HEAT.maxima / self.context.sequence_len() as f64, ..HEAT };
        let hottest = heat.temperature(self.context, &goal.weights);
        self.candidate.copy_from_slice(start);
        self.retime(goal);
        let mut cost = goal.cost(&self.offer(run));
        self.current.copy_from_slice(&self.candidate);
        // A move decodes twice: without idle time and with it.
        Cooling { hottest, coldest: COLDEST * hottest, effort: 2 * effort }
            .anneal(run, &mut |run, stage| {
                self.candidate.copy_from_slice(&self.current);
                self.vary(run, goal);
                let new_cost = goal.cost(&self.offer(run));
                if new_cost - cost <= stage.allowance(run) {
                    self.current.copy_from_slice(&self.candidate);
                    cost = new_cost;
                }
                2
            })
            .await;
    }

    /// Offers the run of points that a member's order yields as its end is let out, and the member with
    /// single holds moved by a tick.
    pub async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        let (context, jobs) = (self.context, self.context.problem().jobs.len());
        let mut own_end = 0;
        self.decoder.decode(context, member, |_, slot| own_end = own_end.max(slot.end));
        self.candidate.copy_from_slice(member);
        self.read_chains();
        let deviates =
            |axis: usize| context.criteria.list().get(axis).is_some_and(|found| found.shape == Shape::Deviation);
        let slopes = core::array::from_fn(|axis| f64::from(u8::from(deviates(axis))));
        self.fit_chains(&Timing { slopes, ceilings: Default::default() });
        let ends = self.endings.iter().map(|(_, ending)| (ending.earliest, ending.wanted));
        let (first, last) =
            ends.fold((0, 0), |(first, last), (earliest, wanted)| (earliest.max(first), wanted.max(last)));
        let stride = (last - first) / RUN + 1;
        let spread = (0..=(last - first) / stride).map(|index| first + index * stride);
        for deadline in spread.chain([last, own_end - 1, own_end, own_end + 1]) {
            self.write_holds(deadline);
            self.offer(run);
            run.spend(1).await;
        }
        let first_job = run.rng.below(jobs);
        for (job, ticks) in
            (first_job..first_job + jobs.min(RUN as usize)).flat_map(|job| [(job % jobs, -1), (job % jobs, 1)])
        {
            let mut start = 0;
            let last_task = context.problem().jobs[job].tasks().end - 1;
            let last = context.problem().tasks[last_task].choices().start;
            self.decoder.decode(context, member, |choice, slot| {
                start = if choice == last { context.problem().start(choice, &slot) } else { start }
            });
            self.candidate.copy_from_slice(member);
            context.set_hold(&mut self.candidate, job, start + ticks);
            self.offer(run);
            run.spend(1).await;
        }
    }
}
