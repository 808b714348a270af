//! Mining gene structures (Chang, Chen and Liu 2007, sections 2.4 and 3.1): chromosomes vote for the position of each
//! job, and the votes make an artificial chromosome.
//!
//! The paper's steps jump to the wrong places. The method is: fix the cell with most votes, strike its job and its
//! position, and repeat. Jobs that tie for that position, and the last `threshold` jobs, are left to chance.

use alloc::vec::Vec;

use super::meter::Meter;
use crate::memory::Memory;
use crate::rng::Rng;
use crate::search::Run;

/// A dominance matrix: for each position, the votes for each job.
pub(super) struct Votes {
    jobs: usize,
    cells: Vec<f32>,
}

impl Votes {
    pub fn new(memory: &mut Memory, jobs: usize, positions: usize) -> Self {
        // The product may not fit a `usize`, and the refusal is to state the true size.
        let cells = jobs as u64 * positions as u64;
        let len = usize::try_from(cells).unwrap_or(usize::MAX);
        memory.count((cells - len as u64) * size_of::<f32>() as u64);
        Self { jobs, cells: memory.filled(len, 0.0) }
    }

    #[inline]
    pub fn cast(&mut self, sequence: &[u32], weight: f32) {
        let (cells, jobs) = (&mut self.cells[..], self.jobs);
        for (position, &job) in sequence.iter().enumerate() {
            cells[position * jobs + job as usize] += weight;
        }
    }

    fn at(&mut self, position: usize) -> &mut [f32] {
        &mut self.cells[position * self.jobs..][..self.jobs]
    }
}

/// A position that is still open, with the job that has most votes for it.
#[derive(Clone, Copy)]
struct Open {
    position: u32,
    leader: u32,
    votes: f32,
}

/// An artificial chromosome whose open positions are yet to be filled.
pub(super) struct Template {
    sequence: Vec<u32>,
    open: Vec<Open>,
    /// The jobs left to chance.
    loose: Vec<u32>,
    /// How often each job is still to be placed.
    copies: Vec<u32>,
}

impl Template {
    pub fn new(memory: &mut Memory, jobs: usize, positions: usize) -> Self {
        Self {
            sequence: memory.filled(positions, 0),
            open: memory.empty(positions),
            loose: memory.empty(positions),
            copies: memory.filled(jobs, 0),
        }
    }

    /// Fixes the cells that `votes` decide, and returns the votes to zero. A job stands `copies(job)` times.
    pub async fn mine(
        &mut self,
        run: &mut Run,
        meter: &mut Meter,
        votes: &mut Votes,
        copies: impl Fn(usize) -> usize,
        threshold: usize,
    ) {
        let (jobs, positions) = (self.copies.len(), self.sequence.len());
        self.copies.iter_mut().enumerate().for_each(|(job, left)| *left = copies(job) as u32);
        self.loose.clear();
        self.open.clear();
        self.open.extend((0..positions as u32).map(|position| Open { position, leader: 0, votes: f32::INFINITY }));
        while self.open.len() - self.loose.len() > threshold {
            // A leader's votes only fall as jobs are struck, so only the position on top needs a recount.
            // Votes are not negative, so their bits sort as they do. Ties go to the earlier in the list.
            let keys = self
                .open
                .iter()
                .zip(0_u32..)
                .map(|(open, index)| u64::from(open.votes.to_bits()) << 32 | u64::from(!index));
            let top = !(keys.max().unwrap_or(u64::MAX) as u32) as usize;
            meter.worked(run, 2 * (jobs + self.open.len())).await;
            let Open { position, leader, votes: most } = self.open[top];
            let cells = votes.at(position as usize);
            if most == f32::INFINITY || self.copies[leader as usize] == 0 {
                self.open[top] = self.recount(position, cells);
            } else if most == 0.0 {
                break;
            } else if !self.set_aside_ties(leader, cells) {
                self.copies[leader as usize] -= 1;
                self.sequence[position as usize] = leader;
                self.open.swap_remove(top);
            }
        }
        for (&left, job) in self.copies.iter().zip(0..) {
            self.loose.extend(core::iter::repeat_n(job, left as usize));
        }
        for position in 0..positions {
            votes.at(position).fill(0.0);
            meter.worked(run, jobs / 4).await;
        }
    }

    fn recount(&self, position: u32, cells: &[f32]) -> Open {
        let mut best = Open { position, leader: 0, votes: -1.0 };
        for ((&votes, &left), leader) in cells.iter().zip(&self.copies).zip(0..) {
            if (votes > best.votes) & (left > 0) {
                best = Open { position, leader, votes };
            }
        }
        best
    }

    /// Leaves `leader` and all with as many votes to chance, if there are any such.
    fn set_aside_ties(&mut self, leader: u32, cells: &[f32]) -> bool {
        let most = cells[leader as usize];
        let ties = |votes: f32, left: u32| (votes == most) & (left > 0);
        if cells.iter().zip(&self.copies).filter(|&(&votes, &left)| ties(votes, left)).count() == 1 {
            return false;
        }
        for ((&votes, left), job) in cells.iter().zip(&mut self.copies).zip(0..) {
            if ties(votes, *left) {
                *left -= 1;
                self.loose.push(job);
            }
        }
        true
    }

    /// Writes the template with the loose jobs in the open positions at random.
    pub fn fabricate(&mut self, rng: &mut Rng, sequence: &mut [u32]) {
        sequence.copy_from_slice(&self.sequence);
        rng.shuffle(&mut self.loose);
        self.open.iter().zip(&self.loose).for_each(|(open, &job)| sequence[open.position as usize] = job);
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;

    use super::super::tests::with_run;
    use super::*;

    /// All the chromosomes that the votes make, with jobs counted from 1.
    fn fabricated<const N: usize>(votes: &mut Votes, threshold: usize) -> Vec<[u32; N]> {
        let mut template = Template::new(&mut Memory::allocating(), N, N);
        with_run(async |run| template.mine(run, &mut Meter::default(), votes, |_| 1, threshold).await);
        assert!(votes.cells.iter().all(|&cell| cell == 0.0));
        let (rng, mut sequence) = (&mut Rng::new(1), [0; N]);
        let made = (0..50).map(|_| {
            template.fabricate(rng, &mut sequence);
            sequence.map(|job| job + 1)
        });
        made.collect::<BTreeSet<_>>().into_iter().collect()
    }

    #[test]
    fn figure_3_1_with_threshold_two_gives_the_papers_two_chromosomes() {
        let by_job = [
            [0.1085, 3.1427, 3.8773, 1.7340, 1.1773, 1.0],
            [1.0, 0.1085, 3.1427, 2.5957, 1.7340, 2.4588],
            [2.0874, 1.4184, 0.1085, 1.3036, 2.1552, 3.9665],
            [3.0485, 1.9101, 2.0012, 1.2637, 1.3978, 1.4184],
            [2.8163, 4.4600, 0.9101, 2.7448, 0.1085, 0.0],
            [1.9791, 1.3036, 1.0, 1.3978, 3.1633, 2.1959],
        ];
        let votes = || Votes { jobs: 6, cells: (0..36).map(|cell| by_job[cell % 6][cell / 6]).collect() };
        assert_eq!(fabricated(&mut votes(), 2), [[2, 5, 1, 4, 6, 3], [4, 5, 1, 2, 6, 3]]);
        assert_eq!(fabricated(&mut votes(), 0), [[4, 5, 1, 2, 6, 3]]);
    }

    #[test]
    fn jobs_that_tie_for_a_position_are_placed_at_random() {
        let mut votes = Votes::new(&mut Memory::allocating(), 4, 4);
        votes.cast(&[0, 1, 2, 3], 1.0);
        votes.cast(&[0, 2, 1, 3], 1.0);
        assert_eq!(fabricated(&mut votes, 0), [[1, 2, 3, 4], [1, 3, 2, 4]]);
    }
}
