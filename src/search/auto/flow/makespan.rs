//! Iterated greedy for the makespan alone (Ruiz and Stützle 2007), on Taillard's acceleration.

use alloc::boxed::Box;
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::greedy::Greedy;
use crate::Result;
use crate::kernel::Level;
use crate::kernel::taillard::{Relocation, Relocator};
use crate::memory::Memory;
use crate::search::Run;
use crate::shop::accelerated::flow_line;
use crate::shop::accelerated::reduction::Reduction;

/// Jobs whose moves are scored at once. It is the same on every level, so that the search is too.
const BATCH: usize = 32;
const REMOVED: usize = 4;
/// How many positions count as one evaluation's worth of effort, since each is so cheap.
const BARGAIN: u64 = 8;

pub(super) struct MakespanGreedy {
    batch: Box<dyn Relocator>,
    /// The scalar twin, for one job at a time. `None` if `batch` is that already.
    single: Option<Box<dyn Relocator>>,
    moves: Vec<Relocation>,
    order: Vec<u32>,
    accepted: Vec<u32>,
    /// The jobs in the order in which their moves are tried.
    turns: Vec<u32>,
    positions: Vec<u32>,
}

impl MakespanGreedy {
    pub fn new(line: &Reduction<'_>, level: Level, memory: &mut Memory) -> Result<Box<Self>> {
        let jobs = line.layout.jobs;
        let is_scalar = matches!(level, Level::Scalar);
        let batch = flow_line::relocator(line, level, memory)?;
        let single = (!is_scalar).then(|| flow_line::relocator(line, Level::Scalar, memory)).transpose()?;
        memory.boxed(|memory| Self {
            batch,
            single,
            moves: memory.filled(BATCH.min(jobs), Relocation::default()),
            order: memory.filled(jobs, 0),
            accepted: memory.filled(jobs, 0),
            turns: memory.empty(jobs),
            positions: memory.filled(jobs, 0),
        })
    }

    async fn insert(&mut self, run: &mut Run, job: u32) -> u64 {
        let mut found = [Relocation { job, ..Relocation::default() }];
        self.single.as_mut().unwrap_or(&mut self.batch).relocate(&self.order, &mut found);
        self.order.insert(found[0].to as usize, job);
        run.spend_in_slices(self.order.len()).await;
        found[0].makespan
    }

    /// Makes the best move of each batch unless it is worse, until a whole turn of the jobs has gained nothing.
    async fn descend(&mut self, run: &mut Run, mut makespan: u64) -> u64 {
        let jobs = self.order.len();
        self.turns.clone_from(&self.order);
        run.rng.shuffle(&mut self.turns);
        let (mut next, mut fruitless) = (0, 0);
        while fruitless < jobs {
            self.order.iter().zip(0..).for_each(|(&job, position)| self.positions[job as usize] = position);
            let moves = &mut self.moves[..jobs.min(BATCH)];
            for relocation in moves.iter_mut() {
                let job = self.turns[next];
                (relocation.job, relocation.from) = (job, Some(self.positions[job as usize]));
                next = if next + 1 == jobs { 0 } else { next + 1 };
            }
            self.batch.relocate(&self.order, moves);
            let best = moves.iter().copied().min_by_key(|relocation| relocation.makespan).unwrap_or_default();
            fruitless = if best.makespan < makespan { 0 } else { fruitless + moves.len() };
            if best.makespan <= makespan {
                self.order.remove(self.positions[best.job as usize] as usize);
                self.order.insert(best.to as usize, best.job);
                makespan = best.makespan;
            }
            run.spend_in_slices(moves.len() * jobs).await;
        }
        makespan
    }

    /// Improves the order in `greedy`, through which it offers each order that is as good as its best.
    pub async fn improve(&mut self, run: &mut Run, greedy: &mut Greedy<'_>, temperature: f64, effort: u64) {
        let until = run.spent() + effort * BARGAIN;
        self.accepted.copy_from_slice(greedy.order());
        let (mut accepted, mut best) = (u64::MAX, u64::MAX);

        while run.spent() < until {
            self.order.clone_from(&self.accepted);
            let mut removed = ArrayVec::<u32, REMOVED>::new();
            for _ in 0..if accepted == u64::MAX { 1 } else { REMOVED.min(self.order.len() - 1) } {
                removed.push(self.order.remove(run.rng.below(self.order.len())));
            }

            let mut makespan = 0;
            for job in removed {
                makespan = self.insert(run, job).await;
            }
            makespan = self.descend(run, makespan).await;
            if makespan <= best {
                best = makespan;
                greedy.adopt(run, self.order.iter().copied()).await;
            }
            if run.rng.accepts(makespan as f64 - accepted as f64, temperature) {
                self.accepted.copy_from_slice(&self.order);
                accepted = makespan;
            }
        }
    }
}
