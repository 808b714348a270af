//! Makes chromosomes, scores them a slice at a time, and offers each to the engine's archive.

use alloc::boxed::Box;
use core::ops::Range;

use super::genome::Genome;
use super::meter::{self, Meter};
use super::operators::{Crossover, Mutation};
use super::population::Population;
use super::settings::{self, CROSSOVER, CROSSOVER_RATE, MUTATION, MUTATION_RATE};
use crate::Result;
use crate::pareto::{Archive, Limits, Point};
use crate::search::{Launch, Run, decoding};
use crate::shop::Context;
use crate::shop::encoding::Encoding;
use crate::shop::orders::slices;

/// What a tick of overrun adds to each objective: more than it can gain, unless thousands of jobs depend on it.
const OVERRUN_PENALTY: i64 = 1 << 12;
/// Keeps the values from overflowing.
const MOST_PENALTY: i64 = 1 << 60;

/// Fills in the genes of the member with an index. It is dynamic, so that scoring is compiled once for all methods.
type WriteGenes<'w, 'a> = dyn FnMut(&mut Breeder<'a>, &mut Run, usize, &mut [u32]) + Send + 'w;

pub(super) struct Breeder<'a> {
    pub genome: Genome<'a>,
    pub meter: Meter,
    pub objectives: usize,
    encoding: Box<dyn Encoding + 'a>,
    batch: usize,
    crossover: (Crossover, f64),
    mutation: (Mutation, f64),
}

impl<'a> Breeder<'a> {
    pub fn new(context: &'a Context, launch: &mut Launch) -> Result<Self> {
        let (settings, objectives) = (&launch.settings, context.criteria.objectives());
        let scheme = settings::scheme(context, settings)?;
        let encoding = scheme.encoding(context, &mut launch.memory)?;
        let crossover = if settings.choice(&CROSSOVER) == "order" { Crossover::Order } else { Crossover::TwoPoint };
        let mutation = if settings.choice(&MUTATION) == "exchange" { Mutation::Exchange } else { Mutation::Shift };
        launch.merge_interval = 256 * encoding.slice() as u64;
        Ok(Self {
            genome: Genome::new(context, scheme, &mut launch.memory),
            meter: Meter::default(),
            objectives,
            batch: meter::batch(encoding.slice(), objectives),
            encoding,
            crossover: (crossover, settings.real(&CROSSOVER_RATE)),
            mutation: (mutation, settings.real(&MUTATION_RATE)),
        })
    }

    pub fn population(&self, launch: &mut Launch, size: usize) -> Population {
        Population::new(&mut launch.memory, size, self.genome.len())
    }

    /// A method's own set of non-dominated chromosomes. It knows of no limits.
    pub fn elite_set(&self, launch: &mut Launch) -> Archive {
        Archive::new(&mut launch.memory, self.objectives, launch.archive_capacity, self.genome.len(), Limits::NONE)
    }

    /// Makes the first generation at random. A warm start takes up to half of its places, evenly spread.
    pub async fn populate(&mut self, run: &mut Run, population: &mut Population) {
        let size = population.len();
        let warm = run.archive.len().min(size.div_ceil(2));
        self.make(run, population, 0..size, &mut |breeder, run, member, genes| {
            if member * warm % size < warm {
                let source = member * warm / size * run.archive.len() / warm;
                breeder.genome.read(run.archive.genes(source), genes);
            } else {
                breeder.genome.randomise(&mut run.rng, genes);
            }
        })
        .await;
    }

    /// Fills `children`, each from the parent and the mate that `couple` gives for it.
    pub async fn breed<'p>(
        &mut self,
        run: &mut Run,
        children: &mut Population,
        couple: impl Fn(usize) -> [&'p [u32]; 2] + Sync,
    ) {
        self.make(run, children, 0..children.len(), &mut |breeder, run, child, genes| {
            breeder.conceive(run, couple(child), genes);
        })
        .await;
    }

    fn conceive(&mut self, run: &mut Run, [parent, mate]: [&[u32]; 2], child: &mut [u32]) {
        let (rng, (crossover, crossover_rate), (mutation, mutation_rate)) =
            (&mut run.rng, self.crossover, self.mutation);
        child.copy_from_slice(parent);
        if rng.chance(crossover_rate) {
            self.genome.cross(crossover, rng, child, mate);
        }
        if rng.chance(mutation_rate) {
            mutation.apply(rng, &mut child[..self.genome.sequence_len()]);
        }
        if self.genome.has_machines() && rng.chance(mutation_rate) {
            self.genome.reassign(rng, child);
        }
    }

    /// Has `write` fill in the genes of each of `members`, and scores them.
    pub async fn make(
        &mut self,
        run: &mut Run,
        population: &mut Population,
        members: Range<usize>,
        write: &mut WriteGenes<'_, 'a>,
    ) {
        for members in slices(members, self.batch) {
            for member in members.clone() {
                write(self, run, member, population.genes_mut(member));
            }
            if self.batch == 1 {
                population.points[members.start] = self.score(run, population.genes(members.start)).await;
                continue;
            }
            let (chromosomes, points) = population.batch(members.clone());
            self.encoding.score_batch(chromosomes, points);
            run.archive.offer_all(&population.points[members.clone()], |index, solution| {
                self.encoding.write_solution(population.genes(members.start + index), solution);
            });
            self.meter.scored(run, members.len()).await;
        }
    }

    /// Scores one chromosome. For selection, an overrun makes it worse in every objective.
    pub async fn score(&mut self, run: &mut Run, chromosome: &[u32]) -> Point {
        let mut point = decoding::offer(run, &mut *self.encoding, chromosome).await;
        let penalty = self.encoding.overrun().saturating_mul(OVERRUN_PENALTY).min(MOST_PENALTY);
        point[..self.objectives].iter_mut().for_each(|value| *value += penalty);
        self.meter.scored(run, 1).await;
        point
    }

    /// Offers `members` to an elite set.
    pub async fn record(&mut self, run: &mut Run, population: &Population, members: Range<usize>, elite: &mut Archive) {
        for member in members {
            self.enrol(run, population.genes(member), &population.points[member], elite).await;
        }
    }

    #[inline]
    pub async fn enrol(&mut self, run: &mut Run, chromosome: &[u32], point: &Point, elite: &mut Archive) {
        let added = elite.offer(point, |genes| genes.copy_from_slice(chromosome));
        self.meter.worked(run, meter::offering(elite, added) + if added { chromosome.len() } else { 0 }).await;
    }
}
