//! Annealing on the order in which jobs enter the plant.
//!
//! A sweep walks along the order. At each stop a batch of insertions and swaps that leave the jobs ahead alone is
//! scored, and the best under Metropolis's noise is taken. Stops are closest at the two ends, where the plant fills
//! and drains and a bottleneck loses most of its time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::memory::Memory;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::annealing::{Cooling, Heat};
use crate::search::auto::crossing::Crossing;
use crate::search::auto::goal::Goal;
use crate::shop::Context;
use crate::shop::orders::read_order;
use crate::shop::permutation::stages::{BATCH, Score, Stages};

/// The batches of children for each member that is explored.
const CROSSINGS: usize = 8;
/// The greatest heat on one criterion, and on several. For a sum it is by job, since a quarter of them slip together.
const HEAT: f64 = 0.06;
const HEAT_FOR_A_FRONT: f64 = 0.12;
const SLIPPING_SHARE: f64 = 0.25;
/// With fewer moves a job it is cooler in proportion, and it ends at this part of its first temperature.
const MOVES_FOR_FULL_HEAT: f64 = 50.0;
const COLDEST: f64 = 0.2;
/// The weight of the machines' mean end against the makespan. It leads across the plateaus.
const EVENNESS: f64 = 0.5;

pub(super) struct Ordering<'a> {
    context: &'a Context,
    stages: Box<dyn Stages + 'a>,
    order: Vec<u32>,
    candidates: Vec<u32>,
    /// For each manner, the best order of its last search. A schedule that tasks were moved in has no order.
    kept: Vec<u32>,
    crossing: Crossing,
    scores: [Score; BATCH],
    /// The manner that was cheapest when all were last tried.
    favourite: usize,
}

impl<'a> Ordering<'a> {
    #[inline(never)]
    pub fn new(context: &'a Context, stages: Box<dyn Stages + 'a>, memory: &mut Memory) -> Self {
        let jobs = context.problem().jobs.len();
        Self {
            context,
            order: memory.filled(jobs, 0),
            candidates: memory.filled(stages.batch() * jobs, 0),
            kept: memory.generated(stages.manners() * jobs, |index| (index % jobs) as u32),
            crossing: Crossing::new(jobs, memory),
            scores: [Score::default(); BATCH],
            stages,
            favourite: 0,
        }
    }

    /// Whether several orders are decoded at once, which makes each cheap.
    pub fn is_batched(&self) -> bool {
        self.stages.batch() > 1
    }

    pub async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let (jobs, criteria) = (self.order.len(), &self.context.criteria);
        let (manner, score) = self.choose_start(run, goal, start).await;
        let evenness = criteria.makespan_axis().map_or(0.0, |axis| goal.weights[axis] * EVENNESS);
        let energy = |score: &Score| goal.cost(&score.point) + evenness * score.mean_end;
        let moves = effort.max(1) as f64 / (self.stages.weight() * jobs) as f64;
        let heat =
            (moves / MOVES_FOR_FULL_HEAT).min(1.0) * if criteria.list().len() > 1 { HEAT_FOR_A_FRONT } else { HEAT };
        let heat = Heat { maxima: heat, sums: heat * SLIPPING_SHARE * jobs as f64 };
        let hottest = heat.temperature(self.context, &goal.weights) * libm::exp(-run.rng.unit());
        let mut present = energy(&score);
        let mut best = present;
        let mut stop = 0;
        self.kept[manner * jobs..][..jobs].copy_from_slice(&self.order);
        if jobs < 2 {
            return;
        }
        Cooling { hottest, coldest: COLDEST * hottest, effort }
            .anneal(run, &mut |run, stage| {
                let batch = self.try_moves(run, stop);
                let mut chosen = (present, None);
                for (index, score) in self.scores[..batch].iter().enumerate() {
                    let noisy = energy(score) - stage.allowance(run);
                    chosen = if noisy <= chosen.0 { (noisy, Some(index)) } else { chosen };
                }
                if let Some(index) = chosen.1 {
                    self.order.copy_from_slice(&self.candidates[index * jobs..][..jobs]);
                    present = energy(&self.scores[index]);
                    if present <= best {
                        best = present;
                        self.kept[manner * jobs..][..jobs].copy_from_slice(&self.order);
                    }
                }
                let stride = 1 + stop.min(jobs - 1 - stop) / 4;
                stop = Some(stop + 1 + run.rng.below(stride)).filter(|&next| next + 1 < jobs).unwrap_or(0);
                batch * self.stages.weight()
            })
            .await;
    }

    /// Offers a sample of the neighbours of a member's order, and of its children with other members.
    pub async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        let (jobs, mut stop) = (self.order.len(), 0);
        self.load(self.favourite, false, member);
        for _ in 0..if run.archive.len() > 1 { CROSSINGS } else { 0 } {
            let batch = self.try_crossings(run);
            run.spend(batch * self.stages.weight()).await;
        }
        for _ in 0..jobs * 3 / 10 {
            let batch = self.try_moves(run, stop);
            stop = (stop + 1 + run.rng.below(2)) % (jobs - 1);
            run.spend(batch * self.stages.weight()).await;
        }
    }

    /// Sets the manner and the order to begin with: `start`'s or a kept one, and mostly the cheapest.
    async fn choose_start(&mut self, run: &mut Run, goal: &Goal, start: &[u32]) -> (usize, Score) {
        let manners = self.stages.manners();
        let only = run.rng.chance(0.5).then(|| run.rng.below(manners));
        let mut best = (f64::INFINITY, 0, false, Score::default());
        for manner in only.map_or(0..manners, |only| only..only + 1) {
            for is_kept in [true, false] {
                self.load(manner, is_kept, start);
                let score = self.score_order(run).await;
                if goal.cost(&score.point) < best.0 {
                    best = (goal.cost(&score.point), manner, is_kept, score);
                }
            }
        }
        if only.is_none() {
            self.favourite = best.1;
        }
        self.load(best.1, best.2, start);
        (best.1, best.3)
    }

    fn load(&mut self, manner: usize, is_kept: bool, start: &[u32]) {
        let (problem, jobs) = (self.context.problem(), self.order.len());
        self.stages.set_manner(manner);
        if is_kept {
            self.order.copy_from_slice(&self.kept[manner * jobs..][..jobs]);
        } else if self.stages.is_backward() {
            let tasks =
                start[..problem.tasks.len()].iter().rev().map(|&choice| problem.choices[choice as usize].task as usize);
            let lasts = tasks.filter(|&task| problem.jobs[problem.tasks[task].job as usize].tasks().end == task + 1);
            self.order.iter_mut().zip(lasts).for_each(|(job, task)| *job = problem.tasks[task].job);
        } else {
            read_order(self.context, start, &mut self.order);
        }
    }

    async fn score_order(&mut self, run: &mut Run) -> Score {
        self.stages.score(&self.order, 0, &mut self.scores[..1]);
        run.archive.offer(&self.scores[0].point, |solution| self.stages.write(&self.order, solution));
        run.spend(self.stages.weight()).await;
        self.scores[0]
    }

    /// Scores and offers a batch of children of the order in hand and that of a random member.
    fn try_crossings(&mut self, run: &mut Run) -> usize {
        let (jobs, rng) = (self.order.len(), &mut run.rng);
        self.crossing.mate_with(self.context, run.archive.genes(rng.below(run.archive.len())));
        for candidate in self.candidates.chunks_exact_mut(jobs) {
            candidate.copy_from_slice(&self.order);
            self.crossing.cross(candidate, rng);
            if jobs > 1 && rng.chance(0.5) {
                disturb(&mut candidate[rng.below(jobs - 1)..], rng);
            }
        }
        self.offer_candidates(run, 0)
    }

    /// Scores and offers a batch of neighbours that keep the jobs ahead of `stop`. Returns how many.
    fn try_moves(&mut self, run: &mut Run, stop: usize) -> usize {
        for candidate in self.candidates.chunks_exact_mut(self.order.len()) {
            candidate.copy_from_slice(&self.order);
            disturb(&mut candidate[stop..], &mut run.rng);
        }
        self.offer_candidates(run, stop)
    }

    fn offer_candidates(&mut self, run: &mut Run, shared: usize) -> usize {
        let batch = self.stages.batch();
        self.stages.score(&self.candidates, shared, &mut self.scores[..batch]);
        for (candidate, score) in self.candidates.chunks_exact(self.order.len()).zip(&self.scores) {
            run.archive.offer(&score.point, |solution| self.stages.write(candidate, solution));
        }
        batch
    }
}

/// Swaps one of the first of two or more jobs with a later one, or moves either to the other's place.
fn disturb(jobs: &mut [u32], rng: &mut Rng) {
    let first = rng.below((jobs.len() - 1).min(4));
    let room = jobs.len() - 1 - first;
    let distance = match rng.below(8) {
        0 => room - rng.below(room.min(8)),
        1 => 1 + rng.below(room.min(32)),
        2 | 3 => 1 + rng.below(room.min(8)),
        _ => 1 + rng.below(room),
    };
    let span = &mut jobs[first..=first + distance];
    match rng.below(4) {
        0 => span.rotate_left(1),
        1 => span.rotate_right(1),
        _ => span.swap(0, distance),
    }
}
