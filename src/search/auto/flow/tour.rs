//! The makespan of a no-wait line is the length of a tour through its distance matrix.
//!
//! This is iterated local search for that asymmetric travelling salesman problem: exchanges of two adjacent
//! segments, found through lists of near successors, and double bridges to leave a local optimum.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::assignment;
use super::greedy::Greedy;
use crate::Result;
use crate::memory::Memory;
use crate::model::Time;
use crate::search::Run;
use crate::shop::accelerated::reduction::Reduction;
use crate::sort::Sort;

const NEAR: usize = 12;
/// The longest segment of a double bridge.
const LONGEST_KICK: usize = 30;

/// The stops are the jobs and, last, the empty line from which the tour leaves and to which it returns.
pub(super) struct Tour {
    stops: usize,
    /// Less what every tour pays, so that they tell near from far.
    distances: Vec<Time>,
    near: Vec<u32>,
    tour: Vec<u32>,
    accepted: Vec<u32>,
    positions: Vec<u32>,
    /// Stops whose successor has changed since they were last looked at.
    unsettled: Vec<u32>,
}

impl Tour {
    #[inline(never)]
    pub fn new(line: &Reduction<'_>, memory: &mut Memory) -> Result<Box<Self>> {
        let (jobs, stops) = (line.layout.jobs, line.layout.jobs + 1);
        let mut distances = memory.generated(stops * stops, |index| match (index / stops, index % stops) {
            (from, to) if from == to => assignment::BARRED,
            (_, to) if to == jobs => 0,
            (from, to) if from == jobs => line.distance(None, to).max(line.release(to)),
            (from, to) => line.distance(Some(from), to),
        });
        if !memory.is_measuring() {
            assignment::reduce(&mut distances, stops)?;
        }
        let mut tour = memory.generated(stops, |stop| stop as u32);
        let count = NEAR.min(jobs);
        let near = memory.table(stops * count, 0, |near| {
            for (from, near) in near.chunks_exact_mut(count).enumerate() {
                tour.sort_once_on(|&to| (distances[from * stops + to as usize], to));
                near.copy_from_slice(&tour[..count]);
            }
        });
        let (accepted, positions) = (memory.filled(stops, 0), memory.filled(stops, 0));
        memory.boxed(|memory| Self {
            stops,
            distances,
            near,
            tour,
            accepted,
            positions,
            unsettled: memory.empty(stops),
        })
    }

    fn distance(&self, from: u32, to: u32) -> Time {
        self.distances[from as usize * self.stops + to as usize]
    }

    fn near(&self, from: u32) -> &[u32] {
        let count = self.near.len() / self.stops;
        &self.near[from as usize * count..][..count]
    }

    /// The stop `offset` places after `stop`, for an offset up to a whole tour.
    fn after(&self, stop: u32, offset: usize) -> u32 {
        let position = self.positions[stop as usize] as usize + offset;
        self.tour[if position < self.stops { position } else { position - self.stops }]
    }

    /// How many places `stop` comes after `base`, from 1 to a whole tour.
    fn offset(&self, base: u32, stop: u32) -> usize {
        let (base, stop) = (self.positions[base as usize] as usize, self.positions[stop as usize] as usize);
        if stop > base { stop - base } else { stop + self.stops - base }
    }

    fn locate(&mut self) {
        self.tour.iter().zip(0..).for_each(|(&stop, position)| self.positions[stop as usize] = position);
    }

    /// Exchanges the segments at the offsets `1..middle` and `middle..end` from `base`, and returns the gain.
    fn exchange(&mut self, base: u32, middle: usize, end: usize) -> Time {
        let cuts = [1, middle, end].map(|offset| (self.after(base, offset - 1), self.after(base, offset)));
        let gain = (0..3)
            .map(|cut| self.distance(cuts[cut].0, cuts[cut].1) - self.distance(cuts[cut].0, cuts[(cut + 1) % 3].1))
            .sum();
        for (stop, _) in cuts {
            if !self.unsettled.contains(&stop) {
                self.unsettled.push(stop);
            }
        }
        self.tour.rotate_left(self.positions[base as usize] as usize);
        self.tour[1..end].rotate_left(middle - 1);
        self.locate();
        gain
    }

    /// An improving exchange that gives `base` a nearer successor, and how many were scored.
    fn find_exchange(&self, base: u32) -> (Option<(usize, usize)>, usize) {
        let (next, mut scored) = (self.after(base, 1), 0);
        for &second in self.near(base) {
            let (gain, middle) = (self.distance(base, next) - self.distance(base, second), self.offset(base, second));
            if gain <= 0 {
                break;
            }
            let first_end = self.after(base, middle - 1);
            for &rest in self.near(first_end) {
                let (gain, end) =
                    (gain + self.distance(first_end, second) - self.distance(first_end, rest), self.offset(base, rest));
                if gain <= 0 {
                    break;
                }
                scored += 1;
                let second_end = self.after(base, end - 1);
                if end > middle && gain + self.distance(second_end, rest) > self.distance(second_end, next) {
                    return (Some((middle, end)), scored);
                }
            }
        }
        (None, scored)
    }

    /// Improves the order in `greedy`, through which it offers each order that is better than its best.
    pub async fn improve(&mut self, run: &mut Run, greedy: &mut Greedy<'_>, temperature: f64, effort: u64) {
        let (until, line) = (run.spent() + effort, self.stops as u32 - 1);
        self.tour[0] = line;
        self.tour[1..].copy_from_slice(greedy.order());
        self.accepted.copy_from_slice(&self.tour);
        self.unsettled.clone_from(&self.tour);
        self.locate();
        let (mut length, mut accepted, mut best) = (0, 0, 0);
        loop {
            while let Some(base) = self.unsettled.pop() {
                let (found, scored) = self.find_exchange(base);
                length -= found.map_or(0, |(middle, end)| self.exchange(base, middle, end));
                run.spend(scored).await;
            }
            if length < best {
                best = length;
                greedy.adopt(run, (1..self.stops).map(|offset| self.after(line, offset))).await;
            }
            if run.spent() >= until {
                return;
            }
            if run.rng.accepts((length - accepted) as f64, temperature) {
                self.accepted.copy_from_slice(&self.tour);
                accepted = length;
            } else {
                self.tour.copy_from_slice(&self.accepted);
                self.locate();
                length = accepted;
            }
            // A double bridge turns three segments A B C into C B A.
            let base = run.rng.below(self.stops) as u32;
            let [a, b, c] = [(); 3].map(|()| 1 + run.rng.below(LONGEST_KICK.min((self.stops - 1) / 3)));
            length -= self.exchange(base, 1 + a, 1 + a + b + c) + self.exchange(base, 1 + b, 1 + b + c);
        }
    }
}
