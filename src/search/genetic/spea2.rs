//! SPEA2 (Zitzler, Laumanns and Thiele 2001), a baseline of Chang, Chen and Liu 2007, with that paper's defaults.
//!
//! Distances are between normalised points. Truncation drops copies first, from the most copied point down, and then
//! compares the two nearest neighbours where the report compares all.

use alloc::vec::Vec;

use super::breeder::Breeder;
use super::elitist::Generation;
use super::meter::Meter;
use super::settings::{
    CROSSOVER, CROSSOVER_RATE, ENCODING, MACHINES, MOST_MEMBERS, MUTATION, MUTATION_RATE, POPULATION,
};
use super::weights::Scale;
use crate::Result;
use crate::memory::Memory;
use crate::model::Shop;
use crate::pareto::Point;
use crate::search::{Algorithm, Launch, Parameter, Run, entry_point};
use crate::shop::Context;
use crate::sort::Sort;

const ELITE_SIZE: Parameter =
    Parameter::integer("elite-size", 0, [0, MOST_MEMBERS], "Chromosomes in SPEA2's archive; 0 is the population");
const NEIGHBOUR: Parameter = Parameter::integer(
    "neighbour",
    0,
    [0, 2 * MOST_MEMBERS],
    "Density is measured at the k-th nearest neighbour; 0 is the root of population plus elite-size",
);

pub(super) const SPEA2: Algorithm = Algorithm {
    name: "spea2",
    summary: "SPEA2: an archive of fixed size, kept by strength of dominance and nearest-neighbour density",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[
        POPULATION,
        ELITE_SIZE,
        NEIGHBOUR,
        CROSSOVER_RATE,
        MUTATION_RATE,
        CROSSOVER,
        MUTATION,
        ENCODING,
        MACHINES,
    ],
    start: entry_point!(search),
};

/// The fitness of what does not reach the archive.
const DROPPED: u64 = u64::MAX;

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let size = launch.settings.count(&POPULATION);
    let given_or = |parameter, usual| Some(launch.settings.count(parameter)).filter(|&set| set > 0).unwrap_or(usual);
    let elite_size = given_or(&ELITE_SIZE, size);
    let neighbour = given_or(&NEIGHBOUR, (size + elite_size).isqrt());
    let breeder = &mut Breeder::new(context, &mut launch)?;
    let mut generation = Generation::new(breeder, &mut launch, elite_size, size);
    let mut field = Field::new(&mut launch.memory, size + elite_size, breeder.objectives);
    let run = &mut launch.ready().await;

    breeder.populate(run, &mut generation.children).await;
    loop {
        let (points, fitness) = generation.union();
        let meter = &mut breeder.meter;
        field.survey(run, meter, points).await;
        field.raw_fitness(run, meter, fitness).await;
        field.truncate(run, meter, elite_size, fitness).await;
        field.add_density(run, meter, elite_size, neighbour, fitness).await;
        generation.survive(run, breeder).await;
        generation.reproduce(run, breeder).await;
    }
}

/// A member of an overfull archive, with the squared distance and the index of its two nearest neighbours.
#[derive(Clone, Copy)]
struct Crowded {
    member: u32,
    nearest: [(f32, u32); 2],
}

/// The points of one generation, axis by axis in narrow numbers, so that the quadratic loops vectorise.
struct Field {
    objectives: usize,
    len: usize,
    /// How many different values are lower on each axis.
    places: [Vec<i16>; 4],
    normalised: [Vec<f32>; 4],
    strengths: Vec<i16>,
    /// The bits of squared distances, which sort as the distances do.
    distances: Vec<u32>,
    sorted: Vec<(i64, u32)>,
    crowded: Vec<Crowded>,
}

impl Field {
    fn new(memory: &mut Memory, size: usize, objectives: usize) -> Self {
        fn axes<T: Clone + Default>(memory: &mut Memory, size: usize) -> [alloc::vec::Vec<T>; 4] {
            let mut axis = || memory.filled(size, T::default());
            [axis(), axis(), axis(), axis()]
        }
        Self {
            objectives,
            len: 0,
            places: axes(memory, size),
            normalised: axes(memory, size),
            strengths: memory.filled(size, 0),
            distances: memory.empty(size),
            sorted: memory.empty(size),
            crowded: memory.empty(size),
        }
    }

    async fn survey(&mut self, run: &mut Run, meter: &mut Meter, points: &[Point]) {
        let scale = Scale::of(points);
        self.len = points.len();
        for axis in 0..self.objectives {
            self.sorted.clear();
            self.sorted.extend(points.iter().map(|point| point[axis]).zip(0..));
            self.sorted.sort_all();
            for (equals, place) in self.sorted.chunk_by(|one, next| one.0 == next.0).zip(0..) {
                for member in equals.iter().map(|&(_, member)| member as usize) {
                    self.places[axis][member] = place;
                    self.normalised[axis][member] = scale.normalised(&points[member])[axis] as f32;
                }
            }
            meter.worked(run, 32 * self.len).await;
        }
    }

    /// For each point, whether `member` dominates it and whether it dominates `member`.
    #[inline]
    fn contests(&self, member: usize) -> impl Iterator<Item = (bool, bool)> {
        let own = self.places.each_ref().map(|axis| axis[member]);
        let [first, second, third, fourth] = self.places.each_ref().map(|axis| &axis[..self.len]);
        (0..self.len).map(move |other| {
            let gaps = [first[other] - own[0], second[other] - own[1], third[other] - own[2], fourth[other] - own[3]];
            let least = gaps[0].min(gaps[1]).min(gaps[2].min(gaps[3]));
            let most = gaps[0].max(gaps[1]).max(gaps[2].max(gaps[3]));
            ((least >= 0) & (most > 0), (most <= 0) & (least < 0))
        })
    }

    /// A point's strength is the number it dominates, and its raw fitness the strength of all that dominate it.
    async fn raw_fitness(&mut self, run: &mut Run, meter: &mut Meter, fitness: &mut [u64]) {
        for member in 0..self.len {
            self.strengths[member] = self.contests(member).map(|(wins, _)| i16::from(wins)).sum();
            meter.worked(run, self.len).await;
        }
        for (member, fitness) in fitness.iter_mut().enumerate() {
            let losses = self.contests(member).zip(&self.strengths);
            let raw: i32 = losses.map(|((_, loses), &strength)| i32::from(strength & -i16::from(loses))).sum();
            *fitness = (raw as u64) << 32;
            meter.worked(run, self.len).await;
        }
    }

    fn measure_from(&mut self, member: usize) {
        let own = self.normalised.each_ref().map(|axis| axis[member]);
        let axes = self.normalised.each_ref().map(|axis| &axis[..self.len]);
        self.distances.clear();
        self.distances.extend((0..self.len).map(|other| {
            let square = |axis: usize| (axes[axis][other] - own[axis]) * (axes[axis][other] - own[axis]);
            ((square(0) + square(1)) + (square(2) + square(3))).to_bits()
        }));
    }

    /// Adds the density, below the raw fitness, for the points that can be among the best `wanted`.
    async fn add_density(&mut self, run: &mut Run, meter: &mut Meter, wanted: usize, k: usize, fitness: &mut [u64]) {
        self.sorted.clear();
        self.sorted.extend(fitness.iter().map(|&fitness| (fitness >> 32) as i64).zip(0..));
        self.sorted.sort_all();
        let worst_raw = self.sorted[wanted.min(self.len) - 1].0 as u64;
        for (member, fitness) in fitness.iter_mut().enumerate().filter(|(_, fitness)| **fitness >> 32 <= worst_raw) {
            self.measure_from(member);
            // The point itself is the 0th nearest. 1 / (distance + 2) falls as the distance rises, and so does this.
            *fitness |= u64::from(!*self.distances.select(k.min(self.len - 1)));
            meter.worked(run, 4 * self.len).await;
        }
    }

    /// Drops the most crowded of the non-dominated points until only `wanted` are left.
    async fn truncate(&mut self, run: &mut Run, meter: &mut Meter, wanted: usize, fitness: &mut [u64]) {
        let key = |member: usize| self.places.iter().fold(0, |key, axis| key << 15 | i64::from(axis[member]));
        self.sorted.clear();
        self.sorted
            .extend((0..self.len).filter(|&member| fitness[member] == 0).map(|member| (key(member), member as u32)));
        if self.sorted.len() <= wanted {
            return;
        }
        self.sorted.sort_all();
        for copies in self.sorted.chunk_by_mut(|one, next| one.0 == next.0) {
            copies.iter_mut().zip(0..).for_each(|(entry, copy)| entry.0 = copy);
        }
        self.sorted.sort_all();
        let kept = self.sorted.partition_point(|&(copy, _)| copy == 0).max(wanted);
        self.sorted.drain(kept..).for_each(|(_, member)| fitness[member as usize] = DROPPED);
        meter.worked(run, 64 * self.len).await;

        self.crowded.clear();
        self.crowded.extend(self.sorted.iter().map(|&(_, member)| Crowded { member, nearest: [(0.0, u32::MAX); 2] }));
        let mut gone = u32::MAX;
        while self.crowded.len() > wanted {
            for index in 0..self.crowded.len() {
                if self.crowded[index].nearest.iter().any(|&(_, neighbour)| neighbour == gone) {
                    self.find_neighbours(index);
                    meter.worked(run, 2 * self.len).await;
                }
            }
            let distances = |&index: &usize| self.crowded[index].nearest.map(|(distance, _)| distance.to_bits());
            let most_crowded = (0..self.crowded.len()).min_by_key(distances).unwrap_or(0);
            gone = self.crowded.swap_remove(most_crowded).member;
            fitness[gone as usize] = DROPPED;
            meter.worked(run, 4 * self.crowded.len()).await;
        }
    }

    fn find_neighbours(&mut self, index: usize) {
        let member = self.crowded[index].member;
        self.measure_from(member as usize);
        let mut nearest = [(f32::INFINITY, u32::MAX); 2];
        for other in self.crowded.iter().map(|other| other.member).filter(|&other| other != member) {
            let found = (f32::from_bits(self.distances[other as usize]), other);
            if found.0 < nearest[1].0 {
                nearest = if found.0 < nearest[0].0 { [found, nearest[0]] } else { [nearest[0], found] };
            }
        }
        self.crowded[index].nearest = nearest;
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::with_run;
    use super::*;

    fn raw_fitness_of(points: &[[i64; 2]], wanted: usize) -> Vec<u64> {
        let points: Vec<Point> = points.iter().map(|&[first, second]| [first, second, 0, 0]).collect();
        let mut field = Field::new(&mut Memory::allocating(), points.len(), 2);
        let (mut fitness, meter) = (alloc::vec![0; points.len()], &mut Meter::default());
        with_run(async |run| {
            field.survey(run, meter, &points).await;
            field.raw_fitness(run, meter, &mut fitness).await;
            field.truncate(run, meter, wanted, &mut fitness).await;
        });
        fitness.iter().map(|&fitness| if fitness == DROPPED { fitness } else { fitness >> 32 }).collect()
    }

    #[test]
    fn raw_fitness_sums_the_strengths_of_those_that_dominate() {
        // The strengths are 2, 3, 1, 1 and 0.
        assert_eq!(raw_fitness_of(&[[1, 4], [2, 1], [3, 5], [4, 2], [5, 6]], 5), [0, 0, 5, 3, 7]);
    }

    #[test]
    fn truncation_drops_copies_and_then_the_most_crowded() {
        let points = [0, 4, 5, 5, 12, 20].map(|first| [first, 20 - first]);
        assert_eq!(raw_fitness_of(&points, 5), [0, 0, 0, DROPPED, 0, 0]);
        // 4 and 5 are nearest to each other, and 4 has the nearer second neighbour.
        assert_eq!(raw_fitness_of(&points, 4), [0, DROPPED, 0, DROPPED, 0, 0]);
    }
}
