//! A flow shop as the kernels see it: a dense table of durations, with no pinned jobs and no negative time.
//!
//! A no-wait line becomes one machine with setups. Each job follows the one before at a distance that depends
//! on those two alone, so the distance is the setup and the job itself takes no time.

use alloc::vec::Vec;

use crate::kernel::line::{Column, Facts, Layout, LineKind, SKIPPED, Tally};
use crate::memory::Memory;
use crate::model::problem::{Choice, Family, Features, MachineState, NO_FAMILY};
use crate::model::{Problem, Time, Transfer};
use crate::pareto::Point;
use crate::shop::criteria::{Criterion, NEVER};
use crate::shop::{Context, PartialSchedule, Shape};
use crate::sort::Sort;
use crate::{Result, fallible};

/// What each recurrence supports. Jobs may skip machines only under the first that takes lags.
const PLAIN: Features = Features::of(&[Features::RELEASES, Features::BUSY_MACHINES]);
const RAGGED: Features = Features::of(&[PLAIN, Features::LAGS]);
const WITH_SETUPS: Features = Features::of(&[PLAIN, Features::SETUPS]);
const BLOCKING: Features = Features::of(&[PLAIN, Features::BLOCKING]);
const NO_WAIT: Features = Features::of(&[RAGGED, Features::SETUPS, Features::NO_WAIT]);
/// Where fewer than one in so many cells of the table hold a task, the plain decoder is faster.
const SPARSEST: usize = 16;
/// The most entries of a setup or distance table.
const MOST_SETUPS: usize = 6 << 20;

pub(crate) struct Reduction<'a> {
    context: &'a Context,
    pub layout: Layout,
    /// The values before any sequenced job.
    pub base: Point,
    /// No time in a kernel is later, and no sum larger.
    pub latest: u64,
    pub largest_sum: u64,
    /// The machines that sequenced jobs visit, along the line.
    machines: Vec<u32>,
    /// Every machine's state after the pinned jobs.
    states: Vec<MachineState>,
    /// The families that the setups tell apart, sorted.
    families: Vec<Family>,
    /// Added to all times, so that none is negative.
    shift: Time,
}

/// The one way to do a task of a flow shop.
fn only_choice(problem: &Problem, task: usize) -> Choice {
    problem.choices[problem.tasks[task].choices().start]
}

impl<'a> Reduction<'a> {
    /// `None` where no recurrence supports the line. The parts are small, and are not kept.
    pub fn new(context: &'a Context) -> Result<Option<Self>> {
        let problem = context.problem();
        let (jobs, sequenced) = (problem.sequenced_jobs(), &problem.jobs[..problem.sequenced_jobs()]);
        let tasks = 0..sequenced.last().map_or(0, |job| job.tasks().end);
        let mut visited = fallible::filled(problem.machines.len(), false)?;
        tasks.clone().for_each(|task| visited[only_choice(problem, task).machine as usize] = true);
        let mut machines = fallible::collect((0..visited.len() as u32).filter(|&machine| visited[machine as usize]))?;
        machines.sort_once_on(|&machine| problem.machines[machine as usize].stage);

        let has_setups = context.has(Features::SETUPS);
        let skips = tasks.len() < jobs * machines.len();
        let family = |job: usize| problem.tasks[problem.jobs[job].tasks().start].family;
        let paired = !skips
            && (!has_setups
                || problem.tasks[tasks.clone()]
                    .iter()
                    .all(|task| task.family == family(task.job as usize) && task.family != NO_FAMILY));
        let mut families = fallible::collect((0..jobs).filter(|_| has_setups).map(family))?;
        families.sort_once_on(|&item| item);
        families.dedup();
        let supports = |supported: Features| problem.features.within(supported);
        let (kind, classes, width) = if tasks.len() * SPARSEST < jobs * machines.len() {
            return Ok(None);
        } else if supports(PLAIN) && !skips {
            (LineKind::Plain, 0, machines.len())
        } else if supports(RAGGED) {
            (LineKind::Ragged, 0, machines.len())
        } else if supports(WITH_SETUPS) && paired {
            (LineKind::Setups, families.len(), machines.len())
        } else if supports(BLOCKING) && paired && sequenced.iter().all(|job| job.held_machine.is_none()) {
            (LineKind::Blocking, 0, machines.len())
        } else if supports(NO_WAIT)
            && context.has(Features::NO_WAIT)
            && paired
            && !(has_setups && context.criteria.has(Shape::Setup))
        {
            (LineKind::Setups, jobs, 1)
        } else {
            return Ok(None);
        };
        if classes.saturating_mul(classes).saturating_mul(machines.len()) > MOST_SETUPS {
            return Ok(None);
        }

        let memory = &mut Memory::allocating();
        let mut pinned = PartialSchedule::new(context, memory);
        memory.check()?;
        pinned.clear_to_pinned(context);
        let (states, base) = (fallible::copied(pinned.states())?, pinned.point());
        let tallies = context.criteria.list().iter().map(|criterion| tally(criterion, has_setups)).collect();
        let layout = Layout { kind, jobs, machines: width, classes, tallies };
        let mut reduction =
            Self { context, layout, base, latest: 0, largest_sum: 0, machines, states, families, shift: 0 };
        reduction.fit_lanes()?;
        Ok(Some(reduction))
    }

    fn problem(&self) -> &'a Problem {
        self.context.problem()
    }

    pub fn is_no_wait(&self) -> bool {
        self.problem().transfer == Transfer::NoWait
    }

    /// Whether no job is ready later than another.
    pub fn has_common_release(&self) -> bool {
        let jobs = &self.problem().jobs[..self.layout.jobs];
        jobs.iter().all(|job| job.ready == jobs[0].ready)
    }

    /// Whether it is the textbook line, for which Taillard's acceleration holds.
    pub fn is_simple(&self) -> bool {
        self.layout.kind == LineKind::Plain && self.has_common_release()
    }

    /// Finds the shift, and the bounds that choose the lane width.
    fn fit_lanes(&mut self) -> Result<()> {
        let (problem, criteria) = (self.problem(), self.context.criteria.list());
        let stations = self
            .machines
            .iter()
            .map(|&machine| (&problem.machines[machine as usize], self.states[machine as usize].free));
        let setups = fallible::collect(stations.clone().map(|(station, _)| station.setups.longest()))?;
        let longest_setup = setups.iter().copied().max().unwrap_or(0);
        let ahead = stations.clone().map(|(_, free)| longest_setup.min(-free));
        self.shift = ahead.chain(criteria.iter().map(|criterion| -criterion.offsets.0)).fold(0, Time::max);

        // A longest path enters each job once and each machine once. Under blocking it can also step back a
        // machine with each job. Under no-wait a job may have to wait for the whole of the one before.
        let (mut by_machine, mut by_job, mut longest, mut all) =
            (fallible::filled(problem.machines.len(), 0)?, 0, 0, 0);
        for job in &problem.jobs[..self.layout.jobs] {
            let mut longest_here = 0;
            for task in job.tasks() {
                let choice = only_choice(problem, task);
                let time = choice.duration + problem.tasks[task].lag;
                by_machine[choice.machine as usize] = time.max(by_machine[choice.machine as usize]);
                (longest_here, all) = (time.max(longest_here), all + time);
            }
            (by_job, longest) = (by_job + longest_here, longest_here.max(longest));
        }
        let path = match problem.transfer {
            Transfer::Buffered if !self.context.has(Features::LAGS) => by_job + by_machine.iter().sum::<Time>(),
            Transfer::Buffered => by_job + 2 * by_machine.iter().sum::<Time>(),
            Transfer::Blocking => longest.saturating_mul((self.layout.jobs + self.machines.len()) as Time),
            Transfer::NoWait => all,
        };
        let ready = stations.map(|(_, free)| free).chain(problem.jobs.iter().map(|job| job.ready)).fold(0, Time::max);
        let changeovers = longest_setup.saturating_mul(self.layout.jobs as Time);
        let end = problem.horizon.min((ready + path.min(all)).saturating_add(changeovers));

        let mut latest = end + self.shift;
        for criterion in criteria {
            latest = latest.max(match criterion.shape {
                Shape::Deviation => criterion.offsets.1 + self.shift,
                Shape::Setup => setups.iter().sum(),
                Shape::Count => self.layout.jobs as Time,
                Shape::Max | Shape::Sum | Shape::Cost | Shape::Workload | Shape::Moves => 0,
            });
        }
        let heaviest = criteria.iter().map(|criterion| criterion.heaviest).fold(0, i64::max);
        let total_weight = criteria.iter().map(|criterion| criterion.total_weight).fold(0, i64::max);
        self.latest = latest.max(heaviest) as u64;
        self.largest_sum = (latest as u64).saturating_mul(total_weight as u64);
        Ok(())
    }

    /// The task that `job` does on the machine at `place` along the line.
    fn task(&self, job: usize, place: usize) -> Option<usize> {
        let (problem, mut tasks) = (self.problem(), self.problem().jobs[job].tasks());
        if tasks.len() == self.machines.len() {
            return Some(tasks.start + place);
        }
        tasks.find(|&task| only_choice(problem, task).machine == self.machines[place])
    }

    /// Under no-wait: each task of `job`, with the times from its start and from its end to the job's completion.
    fn leads(&self, job: usize) -> impl Iterator<Item = (usize, Time, Time)> {
        let problem = self.problem();
        problem.jobs[job].tasks().rev().scan(0, move |lead, task| {
            let from_end = *lead + problem.tasks[task].lag;
            *lead = from_end + only_choice(problem, task).duration;
            Some((task, *lead, from_end))
        })
    }

    /// Under no-wait: how long after `from` the job `to` can complete, or how soon if it is the first.
    pub fn distance(&self, from: Option<usize>, to: usize) -> Time {
        let (problem, mut before) = (self.problem(), from.map(|from| self.leads(from)));
        let gaps = self.leads(to).map(|(task, lead, _)| {
            let machine = only_choice(problem, task).machine as usize;
            let (free, family) = match before.as_mut().and_then(Iterator::next) {
                Some((earlier, _, from_end)) => (-from_end, problem.tasks[earlier].family),
                None => (self.states[machine].free, self.states[machine].family),
            };
            free + problem.machines[machine].setups.between(family, problem.tasks[task].family) + lead
        });
        gaps.fold(0, Time::max)
    }

    /// A job's earliest start, or under no-wait its earliest completion.
    pub fn release(&self, job: usize) -> Time {
        self.problem().jobs[job].ready + if self.is_no_wait() { self.problem().work(job) } else { 0 }
    }

    /// The search's time of a kernel's time.
    pub fn shift(&self) -> Time {
        self.shift
    }
}

fn tally(criterion: &Criterion, has_setups: bool) -> Tally {
    match criterion.shape {
        _ if criterion.members == 0 => Tally::Constant,
        Shape::Max => Tally::Max,
        Shape::Sum if criterion.heaviest == 1 => Tally::Sum,
        Shape::Sum => Tally::WeightedSum,
        Shape::Count => Tally::Count,
        Shape::Deviation => Tally::Deviation,
        Shape::Setup if has_setups => Tally::Setup,
        Shape::Setup | Shape::Cost | Shape::Workload | Shape::Moves => Tally::Constant,
    }
}

impl Facts for Reduction<'_> {
    fn value(&self, job: usize, column: Column) -> u64 {
        let (problem, criteria) = (self.problem(), &self.context.criteria);
        let value = match column {
            Column::Duration { .. } if self.is_no_wait() => Some(0),
            Column::Duration { machine } => self.task(job, machine).map(|task| only_choice(problem, task).duration),
            Column::Lag { machine } => Some(self.task(job, machine).map_or(0, |task| problem.tasks[task].lag)),
            Column::Release => Some(self.release(job) + self.shift),
            Column::Offset { tally } => Some(criteria.terms(job)[tally].offset)
                .filter(|&offset| offset != NEVER)
                .map(|offset| offset + self.shift),
            Column::Weight { tally } => Some(criteria.terms(job)[tally].weight),
        };
        value.map_or(SKIPPED, |value| value as u64)
    }

    fn ready(&self, machine: usize) -> u64 {
        let free = if self.is_no_wait() { 0 } else { self.states[self.machines[machine] as usize].free };
        (free + self.shift).max(0) as u64
    }

    fn class(&self, job: usize) -> usize {
        let family = self.problem().tasks[self.problem().jobs[job].tasks().start].family;
        if self.is_no_wait() { job } else { self.families.partition_point(|&other| other < family) }
    }

    fn setup(&self, from: Option<usize>, to: usize, machine: usize) -> u64 {
        if self.is_no_wait() {
            return self.distance(from, to) as u64;
        }
        let machine = self.machines[machine] as usize;
        let from = from.map_or(self.states[machine].family, |class| self.families[class]);
        self.problem().machines[machine].setups.between(from, self.families[to]) as u64
    }
}
