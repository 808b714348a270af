//! Stage by stage where a stage's machines are alike and every job visits every stage: one order in each lane.
//!
//! A stage keeps its machines' free times sorted. The next job takes the first of them, and its end sinks into
//! place by minima and maxima. Each time carries its job in its low bits, so the times that leave the list are the
//! jobs in the order they reach the next stage: nothing is sorted and nothing branches.
//!
//! For the makespan alone the plant can be run from its last stage to its first. That schedule, turned round, is as
//! long, and is often shorter than any forward one when the bottleneck comes late.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Result;
use crate::kernel::lanes::{ForLanes, Lanes};
use crate::memory::Memory;
use crate::model::Problem;
use crate::model::problem::Features;
use crate::shop::Context;
use crate::shop::permutation::stages::{BATCH, Score, Stages};

const SUPPORTED: Features = Features::of(&[Features::MACHINE_CHOICE, Features::RELEASES]);
/// The most machines in a stage.
const WIDEST: usize = 16;

pub(super) fn fits(problem: &Problem) -> bool {
    let route = problem.jobs.first().map_or(0..0, |job| job.tasks());
    let choices = |task: usize| &problem.choices[problem.tasks[task].choices()];
    let is_like = |task: usize, model: usize| {
        choices(task).iter().map(|choice| choice.machine).eq(choices(model).iter().map(|choice| choice.machine))
            && choices(task).iter().all(|choice| choice.duration == choices(task)[0].duration)
    };
    problem.features.within(SUPPORTED)
        && route.clone().all(|task| choices(task).len() <= WIDEST)
        && problem.jobs.iter().all(|job| {
            job.tasks().len() == route.len() && job.tasks().zip(route.clone()).all(|(task, model)| is_like(task, model))
        })
}

/// `None` if the plant is not of this kind.
pub(super) fn stages<'a>(context: &'a Context, memory: &mut Memory) -> Option<Result<Box<dyn Stages + 'a>>> {
    let problem = context.problem();
    let bits = (problem.jobs.len() as u32).next_power_of_two().ilog2();
    let latest = (problem.horizon as u64 + 1).checked_mul(1 << bits).filter(|_| fits(problem))?;
    Some(context.level.with_wide_lanes(latest, Maker { context, memory, bits }))
}

struct Maker<'a, 'b> {
    context: &'a Context,
    memory: &'b mut Memory,
    bits: u32,
}

impl<'a> ForLanes for Maker<'a, '_> {
    type Output = Result<Box<dyn Stages + 'a>>;

    fn make<V: Lanes>(self, token: V::Token) -> Self::Output {
        let Self { context, memory, bits } = self;
        let (problem, list) = (context.problem(), context.criteria.list());
        let (jobs, steps) = (problem.jobs.len(), problem.jobs[0].tasks().len());
        let only_makespan = list.len() == 1 && context.criteria.makespan_axis().is_some();
        let alike = |memory: &mut Memory| IdenticalStages::<V> {
            context,
            token,
            bits,
            steps,
            only_makespan,
            reversible: only_makespan && !context.has(Features::RELEASES),
            backward: false,
            gains: memory.generated(steps << bits, |index| {
                let (step, job) = (index >> bits, (index & ((1 << bits) - 1)).min(jobs - 1));
                V::word((problem.shortest(job * steps + step) as u64) << bits | job as u64)
            }),
            releases: memory.generated(jobs, |job| (problem.jobs[job].ready as u64) << bits | job as u64),
            ahead: memory.empty(jobs),
            lists: memory.filled(steps, List::default()),
            done: memory.empty(jobs),
            arrivals: memory.filled(jobs + WIDEST, V::splat(token, 0)),
            looked_up: memory.filled(jobs, V::splat(token, 0)),
        };
        Ok(memory.boxed(alike)?)
    }
}

/// One stage of one order.
#[derive(Clone, Copy, Default)]
struct List {
    /// The machines' last ends with their jobs, rising.
    ends: [u64; WIDEST],
    /// How many machines have had no job. They come first.
    unused: usize,
}

impl List {
    /// Starts `arrival` on the first machine, and returns that machine's end before and where its new one went.
    #[inline]
    fn start(&mut self, width: usize, arrival: u64, gain: u64, bits: u32) -> (Option<u64>, usize) {
        let (left, ends) = ((self.unused == 0).then_some(self.ends[0]), &mut self.ends[..width]);
        let (end, mut place) = ((arrival.max(ends[0]) >> bits << bits) + gain, 0);
        while place + 1 < width && ends[place + 1] <= end {
            ends[place] = ends[place + 1];
            place += 1;
        }
        ends[place] = end;
        self.unused = self.unused.saturating_sub(1);
        (left, place)
    }
}

struct IdenticalStages<'a, V: Lanes> {
    context: &'a Context,
    token: V::Token,
    /// How many low bits of a time hold its job.
    bits: u32,
    steps: usize,
    only_makespan: bool,
    reversible: bool,
    backward: bool,
    /// Step by step, each job's duration and the job: what it adds to a bare time.
    gains: Vec<V::Word>,
    releases: Vec<u64>,
    /// The jobs that the last candidates shared, the stages after them, and those of them that have left the plant.
    ahead: Vec<u32>,
    lists: Vec<List>,
    done: Vec<u64>,
    arrivals: Vec<V>,
    looked_up: Vec<V>,
}

impl<V: Lanes> IdenticalStages<'_, V> {
    fn problem(&self) -> &Problem {
        self.context.problem()
    }

    /// The step of the route that is decoded at `turn`.
    fn step(&self, turn: usize) -> usize {
        if self.backward { self.steps - 1 - turn } else { turn }
    }

    fn choices(&self, job: usize, turn: usize) -> Range<usize> {
        self.problem().tasks[job * self.steps + self.step(turn)].choices()
    }

    fn job_of(&self, time: u64) -> usize {
        (time & ((1 << self.bits) - 1)) as usize
    }

    fn start(&mut self, turn: usize, arrival: u64) -> (Option<u64>, usize) {
        let (job, width) = (self.job_of(arrival), self.choices(0, turn).len());
        let gain = V::value(self.gains[self.step(turn) << self.bits | job]);
        self.lists[turn].start(width, arrival, gain, self.bits)
    }

    fn restart(&mut self) {
        self.ahead.clear();
        self.done.clear();
        for turn in 0..self.steps {
            self.lists[turn] = List { unused: self.choices(0, turn).len(), ..List::default() };
        }
    }

    /// Runs the shared jobs, each only as far as it pushes others on. Sweeps along an order find most of it done.
    fn run_ahead(&mut self, jobs: &[u32]) {
        if self.ahead.is_empty() || !jobs.starts_with(&self.ahead) {
            self.restart();
        }
        for &job in &jobs[self.ahead.len()..] {
            self.ahead.push(job);
            let left =
                (0..self.steps).try_fold(self.releases[job as usize], |arrival, turn| self.start(turn, arrival).0);
            self.done.extend(left);
        }
    }

    /// Runs the arrivals at `jobs` through a stage of at most `WIDTH` machines, and puts the jobs that leave it in
    /// their place. Returns where those are.
    #[inline(always)]
    fn run_stage<const WIDTH: usize>(&mut self, turn: usize, jobs: Range<usize>) -> Range<usize> {
        let (token, list, width) = (self.token, &self.lists[turn], self.choices(0, turn).len());
        let (job_bits, bare) = ((1 << self.bits) - 1, V::splat(token, V::MAX >> self.bits << self.bits));
        let gains = &self.gains[self.step(turn) << self.bits..][..=job_bits as usize];
        let (arrivals, looked_up) = (&self.arrivals[jobs.clone()], &mut self.looked_up[..jobs.len()]);
        for (gain, arrival) in looked_up.iter_mut().zip(arrivals) {
            for lane in 0..V::LEN {
                gain.set_lane(lane, V::value(gains[(arrival.lane(lane) & job_bits) as usize]));
            }
        }

        let mut ends = [V::splat(token, V::MAX); WIDTH];
        for (place, end) in ends.iter_mut().enumerate() {
            if place < width {
                *end = V::splat(token, list.ends[place]);
            }
        }
        for (index, &gain) in looked_up.iter().enumerate() {
            let mut end = self.arrivals[jobs.start + index].larger(ends[0]).and(bare).plus(gain);
            self.arrivals[index] = ends[0];
            for place in 1..WIDTH {
                (ends[place - 1], end) = (ends[place].smaller(end), ends[place].larger(end));
            }
            ends[WIDTH - 1] = end;
        }
        for (place, &end) in ends.iter().enumerate() {
            if place < width {
                self.arrivals[jobs.len() + place] = end;
            }
        }
        list.unused..jobs.len() + width
    }

    /// Scores at most a register of orders.
    #[inline(always)]
    fn run_lanes(&mut self, orders: &[u32], len: usize, scores: &mut [Score]) {
        let (shared, criteria) = (self.ahead.len(), &self.context.criteria);
        for lane in 0..V::LEN {
            let order = &orders[lane.min(scores.len() - 1) * len..][shared..len];
            for (arrival, &job) in self.arrivals.iter_mut().zip(order) {
                arrival.set_lane(lane, self.releases[job as usize]);
            }
        }
        let mut jobs = 0..len - shared;
        scores.fill(Score::default());
        for turn in 0..self.steps {
            let width = self.choices(0, turn).len();
            jobs = match width {
                ..=2 => self.run_stage::<2>(turn, jobs),
                3 => self.run_stage::<3>(turn, jobs),
                4..=5 => self.run_stage::<5>(turn, jobs),
                6..=8 => self.run_stage::<8>(turn, jobs),
                _ => self.run_stage::<WIDEST>(turn, jobs),
            };
            let ends = self.arrivals[jobs.end - width..jobs.end].iter();
            // Half the weight is on the last stage.
            let share = 0.5 / (if turn + 1 == self.steps { width } else { width * (self.steps - 1) }) as f64;
            for (lane, score) in scores.iter_mut().enumerate() {
                score.mean_end +=
                    ends.clone().map(|end| (end.lane(lane) >> self.bits) as i64).sum::<i64>() as f64 * share;
            }
        }

        let completion = |time: u64| (self.job_of(time), (time >> self.bits) as i64);
        let (done, counted) = match self.only_makespan {
            true => (&[][..], &self.arrivals[jobs.start.max(jobs.end - 1)..jobs.end]),
            false => (&self.done[..], &self.arrivals[jobs]),
        };
        let ahead = criteria.total(criteria.base(), done.iter().copied().map(completion));
        for (lane, score) in scores.iter_mut().enumerate() {
            score.point = criteria.total(ahead, counted.iter().map(|times| completion(times.lane(lane))));
        }
    }
}

impl<V: Lanes> Stages for IdenticalStages<'_, V> {
    fn manners(&self) -> usize {
        1 + usize::from(self.reversible)
    }

    fn set_manner(&mut self, manner: usize) {
        self.backward = manner == 1;
        self.ahead.clear();
    }

    fn is_backward(&self) -> bool {
        self.backward
    }

    fn weight(&self) -> usize {
        self.problem().tasks.len().div_ceil(512).min(1024 / self.batch())
    }

    fn batch(&self) -> usize {
        (BATCH * 16_384 / self.problem().tasks.len()).clamp(4, BATCH)
    }

    fn score(&mut self, orders: &[u32], shared: usize, scores: &mut [Score]) {
        let len = orders.len() / scores.len();
        self.run_ahead(&orders[..shared]);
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
        let sequence = self.context.sequence_mut(solution);
        self.restart();
        self.done.extend(order.iter().map(|&job| self.releases[job as usize]));
        for (turn, genes) in sequence.chunks_exact_mut(order.len()).enumerate() {
            // Which machine each place in the list stands for.
            let mut machines: [u8; WIDEST] = core::array::from_fn(|machine| machine as u8);
            let mut left = 0;
            for (index, gene) in genes.iter_mut().enumerate() {
                let arrival = self.done[index];
                *gene = self.choices(self.job_of(arrival), turn).start as u32 + u32::from(machines[0]);
                let (leaving, place) = self.start(turn, arrival);
                machines[..=place].rotate_left(1);
                if let Some(leaving) = leaving {
                    self.done[left] = leaving;
                    left += 1;
                }
            }
            let list = &self.lists[turn];
            self.done[left..].copy_from_slice(&list.ends[list.unused..][..order.len() - left]);
        }
        if self.backward {
            sequence.reverse();
        }
    }
}
