//! Pareto local search (Paquete, Chiarandini and Stützle 2004), algorithm 2 of Dubois-Lacoste.
//!
//! The algorithm's acceptance line is garbled; as the prose says, a neighbour is taken unless a member covers it.
//! Its archive has no bound. A full one here takes only neighbours that dominate a member, so that nothing is ever
//! dropped and found again, and the search is sure to end.

use alloc::vec::Vec;

use super::sequencer::{Candidate, Sequencer};
use crate::pareto::{Archive, Limits, Point, covers};
use crate::search::genetic::meter;
use crate::search::{Launch, Parameter, Run};
use crate::shop::Context;
use crate::shop::orders::{read_order, slices, write_insertion};

pub(super) const NEIGHBOURHOOD: Parameter = Parameter::choice(
    "neighbourhood",
    &["both", "insertion", "exchange"],
    "The moves of Pareto local search: a job to another position, two jobs exchanged, or both",
);

pub(super) struct ParetoSearch {
    archive: Archive,
    inserts: bool,
    exchanges: bool,
    /// The order whose neighbours are being scored.
    centre: Vec<u32>,
    neighbour: Candidate,
}

impl ParetoSearch {
    pub fn new(context: &Context, launch: &mut Launch) -> Self {
        let (jobs, objectives) = (context.problem().sequenced_jobs(), context.criteria.objectives());
        let neighbourhood = launch.settings.choice(&NEIGHBOURHOOD);
        Self {
            archive: Archive::new(&mut launch.memory, objectives, launch.archive_capacity, jobs, Limits::NONE),
            inserts: neighbourhood != "exchange",
            exchanges: neighbourhood != "insertion",
            centre: launch.memory.filled(jobs, 0),
            neighbour: Candidate::new(context, &mut launch.memory),
        }
    }

    pub fn seed(&mut self, seed: &Candidate) {
        self.archive.offer(&seed.point, |order| order.copy_from_slice(&seed.order));
    }

    /// Takes the members of a warm start as seeds, and returns whether there were any.
    pub async fn seed_from_engine(&mut self, run: &mut Run, sequencer: &mut Sequencer<'_>) -> bool {
        let Self { archive, neighbour: seed, .. } = self;
        for member in 0..run.archive.len() {
            read_order(sequencer.context, run.archive.genes(member % run.archive.len()), &mut seed.order);
            // The engine's archive is left as it is, so that its members keep their places meanwhile.
            seed.point = sequencer.score(run, &seed.order).await;
            archive.offer(&seed.point, |order| order.copy_from_slice(&seed.order));
        }
        for member in 0..archive.len() {
            seed.order.copy_from_slice(archive.genes(member));
            sequencer.present(run, seed).await;
        }
        !archive.is_empty()
    }

    /// Explores members until none is left unexplored, or `until` evaluations are spent.
    pub async fn run(&mut self, run: &mut Run, sequencer: &mut Sequencer<'_>, until: u64) {
        while run.spent() < until
            && let Some(member) = self.archive.visit(&mut run.rng, 1)
        {
            self.centre.copy_from_slice(self.archive.genes(member));
            self.explore(run, sequencer, until).await;
        }
    }

    /// The component-wise step: explores those of `solutions` that are non-dominated, and nothing that this adds.
    pub async fn step(&mut self, run: &mut Run, sequencer: &mut Sequencer<'_>, solutions: &[Candidate]) {
        let objectives = self.archive.objectives();
        for (index, solution) in solutions.iter().enumerate() {
            let outdoes = |(place, other): (usize, &Candidate)| {
                covers(&other.point, &solution.point, objectives)
                    && (place < index || !covers(&solution.point, &other.point, objectives))
            };
            sequencer.meter.worked(run, 4 * solutions.len()).await;
            if !solutions.iter().enumerate().any(outdoes) {
                self.centre.copy_from_slice(&solution.order);
                self.explore(run, sequencer, u64::MAX).await;
            }
        }
    }

    async fn explore(&mut self, run: &mut Run, sequencer: &mut Sequencer<'_>, until: u64) {
        let (jobs, batch) = (sequencer.jobs(), meter::batch(sequencer.points.len(), self.archive.objectives()));
        for first in 0..jobs {
            if run.spent() >= until {
                return;
            }
            if self.inserts {
                let job = self.centre.remove(first);
                for positions in slices(0..jobs, batch) {
                    let points = &mut sequencer.points[..positions.len()];
                    sequencer.orders.score_insertions(&self.centre, job, positions.clone(), points);
                    let write = |rest: &[u32], index, order: &mut [u32]| {
                        write_insertion(rest, job, positions.start + index, order);
                    };
                    self.consider(run, sequencer, positions.len(), write).await;
                }
                self.centre.insert(first, job);
            }
            for seconds in slices(first + 1..if self.exchanges { jobs } else { 0 }, batch) {
                let points = &mut sequencer.points[..seconds.len()];
                sequencer.orders.score_exchanges(&self.centre, first, seconds.clone(), points);
                let write = |centre: &[u32], index, order: &mut [u32]| {
                    order.copy_from_slice(centre);
                    order.swap(first, seconds.start + index);
                };
                self.consider(run, sequencer, seconds.len(), write).await;
            }
        }
    }

    /// Offers the first `count` of the sequencer's points. `write` makes the order of one from the centre.
    async fn consider(
        &mut self,
        run: &mut Run,
        sequencer: &mut Sequencer<'_>,
        count: usize,
        write: impl Fn(&[u32], usize, &mut [u32]),
    ) {
        let limited = sequencer.context.criteria.limits().any();
        for index in 0..count {
            let point = sequencer.points[index];
            // What a member covers is of no use to the engine either, unless that member breaks a limit.
            let admitted = self.archive.admits(&point);
            if admitted || (limited && run.archive.admits(&point)) {
                write(&self.centre, index, &mut self.neighbour.order);
                self.neighbour.point = point;
                sequencer.offer(run, &self.neighbour);
                if admitted && self.has_room_for(&point) {
                    self.archive.offer(&point, |order| order.copy_from_slice(&self.neighbour.order));
                }
                sequencer.meter.worked(run, 2 * meter::offering(&self.archive, true) + self.centre.len()).await;
            }
        }
        sequencer.meter.scored(run, count).await;
    }

    fn has_room_for(&self, point: &Point) -> bool {
        let archive = &self.archive;
        archive.len() < archive.capacity()
            || archive.members().iter().any(|member| covers(point, &member.point, archive.objectives()))
    }
}
