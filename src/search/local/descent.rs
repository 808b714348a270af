//! The local searches of iterated greedy (Dubois-Lacoste, section 3).

use alloc::vec::Vec;

use super::aim::Aim;
use super::sequencer::{Candidate, Sequencer};
use crate::memory::Memory;
use crate::search::Run;
use crate::shop::orders::slices;

/// How many exchanges are scored side by side.
const BATCH: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LocalSearch {
    None,
    /// Each job to its best position, until none gains.
    Insertion,
    /// Swaps of neighbours, until none gains.
    Swap,
    /// The same, and then one random job to its best position.
    SwapInsertOne,
    /// The same, and then the exchanges of one random position.
    SwapExchangeOne,
}

pub(super) struct Descent {
    turns: Vec<u32>,
    batch: Vec<u32>,
}

impl Descent {
    pub fn new(sequencer: &Sequencer<'_>, memory: &mut Memory) -> Self {
        let jobs = sequencer.jobs();
        Self {
            turns: memory.generated(jobs, |job| job as u32),
            batch: memory.filled(BATCH.min(sequencer.orders.slice()).min(jobs) * jobs, 0),
        }
    }

    /// Improves an order of two jobs or more. It gives up once `until` evaluations are spent.
    pub async fn improve(
        &mut self,
        run: &mut Run,
        sequencer: &mut Sequencer<'_>,
        (search, until): (LocalSearch, u64),
        aim: &Aim,
        candidate: &mut Candidate,
    ) {
        let jobs = sequencer.jobs();
        let mut before = f64::INFINITY;
        while search != LocalSearch::None && aim.cost(&candidate.point) < before && run.spent() < until {
            before = aim.cost(&candidate.point);
            if search == LocalSearch::Insertion {
                run.rng.shuffle(&mut self.turns);
                for &job in &self.turns {
                    candidate.order.retain(|&other| other != job);
                    sequencer.insert(run, aim, candidate, job).await;
                    if run.spent() >= until {
                        return;
                    }
                }
            } else {
                self.exchange(run, sequencer, aim, candidate, None).await;
            }
        }
        let position = run.rng.below(jobs);
        if search == LocalSearch::SwapInsertOne {
            let job = candidate.order.remove(position);
            sequencer.insert(run, aim, candidate, job).await;
        } else if search == LocalSearch::SwapExchangeOne {
            self.exchange(run, sequencer, aim, candidate, Some(position)).await;
        }
    }

    /// One pass of first improvement over the exchanges of the position `pivot`, or without one of neighbours. They
    /// are scored in batches; after a move, those of the batch that looked good are scored again before they are made.
    async fn exchange(
        &mut self,
        run: &mut Run,
        sequencer: &mut Sequencer<'_>,
        aim: &Aim,
        candidate: &mut Candidate,
        pivot: Option<usize>,
    ) {
        let jobs = sequencer.jobs();
        let exchange = |order: &mut [u32], index: usize| match pivot {
            None => order.swap(index, index + 1),
            Some(pivot) => order.swap(pivot, index + usize::from(index >= pivot)),
        };
        for indexes in slices(0..jobs - 1, self.batch.len() / jobs) {
            let batch = &mut self.batch[..indexes.len() * jobs];
            for (order, index) in batch.chunks_exact_mut(jobs).zip(indexes.clone()) {
                order.copy_from_slice(&candidate.order);
                exchange(order, index);
            }
            sequencer.orders.score_batch(batch, &mut sequencer.points[..indexes.len()]);
            sequencer.meter.scored(run, indexes.len()).await;

            let (before, mut moved) = (aim.cost(&candidate.point), false);
            for (offset, index) in indexes.enumerate() {
                let mut point = sequencer.points[offset];
                if aim.cost(&point) >= before {
                    continue;
                }
                exchange(&mut candidate.order, index);
                if moved {
                    point = sequencer.score(run, &candidate.order).await;
                }
                if aim.cost(&point) < aim.cost(&candidate.point) {
                    (candidate.point, moved) = (point, true);
                } else {
                    exchange(&mut candidate.order, index);
                }
            }
        }
    }
}
