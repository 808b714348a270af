//! Non-dominated sorting and crowding distance (Deb, Pratap, Agarwal and Meyarivan 2002).
//!
//! Points are taken in lexicographic order, so none is dominated by a later one, and each finds its front by
//! bisection. The fronts are those of the paper's quadratic procedure.

use alloc::vec::Vec;

use super::meter::Meter;
use crate::memory::Memory;
use crate::pareto::{Limits, Point, dominates};
use crate::search::Run;
use crate::sort::Sort;

const NONE: u32 = u32::MAX;
/// Set in the fitness of what breaks the limits, above the bits of its excess.
const OUTSIDE: u64 = 1 << 63;

pub(super) struct Ranking {
    objectives: usize,
    limits: Limits,
    /// The first two values of each point, and its index.
    sorted: Vec<(i64, i64, u32)>,
    /// Each front's latest member, and for each member the one before it in its front.
    latest: Vec<u32>,
    previous: Vec<u32>,
    front: Vec<(i64, u32)>,
    crowding: Vec<f32>,
}

impl Ranking {
    /// Points that break `limits` rank behind all others, by their excess: the paper's constrained domination.
    pub fn new(memory: &mut Memory, size: usize, objectives: usize, limits: Limits) -> Self {
        Self {
            objectives,
            limits,
            sorted: memory.empty(size),
            latest: memory.empty(size),
            previous: memory.filled(size, NONE),
            front: memory.empty(size),
            crowding: memory.filled(size, 0.0),
        }
    }

    /// Sorts `points` into fronts by dominance among their `keys`, and starts each one's `fitness` from its front.
    pub async fn sort(
        &mut self,
        run: &mut Run,
        meter: &mut Meter,
        keys: &[Point],
        points: &[Point],
        fitness: &mut [u64],
    ) {
        self.sorted.clear();
        for (member, (key, point)) in keys.iter().zip(points).enumerate() {
            match self.limits.excess(point) {
                0.0 => self.sorted.push((key[0], key[1], member as u32)),
                excess => fitness[member] = OUTSIDE | excess.to_bits(),
            }
        }
        if self.objectives > 2 {
            self.sorted.sort_on(|&(.., member)| (keys[member as usize], member));
        } else {
            self.sorted.sort_all();
        }
        meter.worked(run, 64 * keys.len()).await;

        self.latest.clear();
        for index in 0..self.sorted.len() {
            let member = self.sorted[index].2;
            let (front, comparisons) = self.front_for(keys, &keys[member as usize]);
            if front == self.latest.len() {
                self.latest.push(NONE);
            }
            self.previous[member as usize] = core::mem::replace(&mut self.latest[front], member);
            fitness[member as usize] = (front as u64) << 32 | u64::from(u32::MAX);
            meter.worked(run, 4 * comparisons).await;
        }
    }

    /// The first front with no member that dominates `key`, and the comparisons that it took to find.
    #[inline]
    fn front_for(&self, keys: &[Point], key: &Point) -> (usize, usize) {
        if self.objectives == 2 {
            // The latest member of a front has its least second value, and no first value is above this key's.
            let beats = |&latest: &u32| (keys[latest as usize][1], keys[latest as usize][0]) < (key[1], key[0]);
            return (self.latest.partition_point(beats), 4);
        }
        let (mut low, mut high, mut comparisons) = (0, self.latest.len(), 0);
        while low < high {
            let middle = low.midpoint(high);
            let mut members = members(&self.previous, self.latest[middle]).inspect(|_| comparisons += 1);
            if members.any(|member| dominates(&keys[member as usize], key, self.objectives)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        (low, comparisons)
    }

    /// Within each of the fronts that hold the best `wanted` points, gives the less crowded the lower fitness.
    pub async fn crowd(
        &mut self,
        run: &mut Run,
        meter: &mut Meter,
        points: &[Point],
        wanted: usize,
        fitness: &mut [u64],
    ) {
        let (mut rank, mut done) = (0, 0);
        while rank < self.latest.len() && done < wanted {
            self.front.clear();
            self.front.extend(members(&self.previous, self.latest[rank]).map(|member| (0, member)));
            self.front.iter().for_each(|&(_, member)| self.crowding[member as usize] = 0.0);
            for axis in 0..self.objectives {
                self.add_distances(points, axis);
                meter.worked(run, 32 * self.front.len()).await;
            }
            for member in self.front.iter().map(|&(_, member)| member as usize) {
                fitness[member] -= u64::from(self.crowding[member].to_bits());
            }
            (rank, done) = (rank + 1, done + self.front.len());
        }
    }

    fn add_distances(&mut self, points: &[Point], axis: usize) {
        let front = &mut self.front[..];
        front.iter_mut().for_each(|(value, member)| *value = points[*member as usize][axis]);
        front.sort_all();
        let (first, last) = (front[0], front[front.len() - 1]);
        let scale = 1.0 / (last.0 - first.0).max(1) as f32;
        for three in front.windows(3) {
            self.crowding[three[1].1 as usize] += (three[2].0 - three[0].0) as f32 * scale;
        }
        self.crowding[first.1 as usize] = f32::INFINITY;
        self.crowding[last.1 as usize] = f32::INFINITY;
    }
}

fn members(previous: &[u32], latest: u32) -> impl Iterator<Item = u32> {
    core::iter::successors(Some(latest), |&member| Some(previous[member as usize]).filter(|&next| next != NONE))
}

#[cfg(test)]
mod tests {
    use super::super::tests::with_run;
    use super::*;
    use crate::rng::Rng;

    fn fitness_of(points: &[Point], objectives: usize, limits: Limits) -> Vec<u64> {
        let mut ranking = Ranking::new(&mut Memory::allocating(), points.len(), objectives, limits);
        let (mut fitness, meter) = (alloc::vec![0; points.len()], &mut Meter::default());
        with_run(async |run| {
            ranking.sort(run, meter, points, points, &mut fitness).await;
            ranking.crowd(run, meter, points, points.len(), &mut fitness).await;
        });
        fitness
    }

    #[test]
    fn each_point_is_one_front_behind_the_last_that_dominates_it() {
        let rng = &mut Rng::new(1);
        for objectives in 1..=4 {
            let points: Vec<Point> = (0..200).map(|_| core::array::from_fn(|_| rng.between(0, 9))).collect();
            let fronts: Vec<u64> = fitness_of(&points, objectives, Limits::NONE).iter().map(|key| key >> 32).collect();
            for (point, &front) in points.iter().zip(&fronts) {
                let ahead = points.iter().zip(&fronts).filter(|(other, _)| dominates(other, point, objectives));
                assert_eq!(ahead.map(|(_, front)| front + 1).max().unwrap_or(0), front);
            }
        }
    }

    #[test]
    fn ends_come_first_and_then_the_least_crowded() {
        // The inner points' distances are 0.2 + 0.2, 0.6 + 0.6 and 0.8 + 0.8.
        let points = [0, 1, 2, 7, 10].map(|first| [first, 10 - first, 0, 0]);
        let fitness = fitness_of(&points, 2, Limits::NONE);
        assert!(fitness[0] == fitness[4] && [4, 3, 2, 1].is_sorted_by(|&one, &next| fitness[one] < fitness[next]));
    }

    #[test]
    fn what_breaks_a_limit_ranks_last_by_its_excess() {
        let mut limits = Limits::NONE;
        limits.set(0, 5, 5);
        let fitness = fitness_of(&[[4, 8, 0, 0], [5, 9, 0, 0], [6, 1, 0, 0], [7, 0, 0, 0]], 2, limits);
        assert!(fitness.is_sorted_by(|one, next| one < next));
    }
}
