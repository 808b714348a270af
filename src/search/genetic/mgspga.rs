//! MGSPGA (Chang, Chen and Liu 2007), section 3.2: SPGA whose sub-populations also vote on artificial chromosomes.
//!
//! Each sub-population has its own votes. An artificial chromosome is scored, and reaches the mating pool by taking
//! the place of a worse member. In equation 3.1 the better member votes more.

use super::mining::{Template, Votes};
use super::selection::tournament;
use super::settings::{
    CROSSOVER, CROSSOVER_RATE, ENCODING, MACHINES, MOST_MEMBERS, MUTATION, MUTATION_RATE, POPULATION,
};
use super::spga::{CONVERGE_AFTER, Spga};
use super::sub_populations::{ELITISM, SUB_POPULATIONS};
use crate::Result;
use crate::model::Shop;
use crate::pareto::dominates;
use crate::search::{Algorithm, Launch, Parameter, Run, entry_point};
use crate::shop::Context;

const MINING: Parameter = Parameter::choice(
    "mining",
    &["tmgs", "wmgs", "mgs"],
    "mgs: non-dominated members vote alike; wmgs: all vote by fitness; tmgs: wmgs with a threshold",
);
const INTERVAL: Parameter =
    Parameter::integer("interval", 40, [1, 100_000], "Generations of voting between artificial chromosomes");
const ARTIFICIAL: Parameter = Parameter::integer(
    "artificial",
    20,
    [1, MOST_MEMBERS],
    "Artificial chromosomes that a sub-population makes at once",
);
const THRESHOLD: Parameter =
    Parameter::integer("threshold", 4, [0, 1_000_000], "Under tmgs, the last jobs that are placed at random");

pub(super) const MGSPGA: Algorithm = Algorithm {
    name: "mgspga",
    summary: "SPGA with mined gene structures: votes on each job's position make artificial chromosomes",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[
        POPULATION,
        SUB_POPULATIONS,
        ELITISM,
        CONVERGE_AFTER,
        MINING,
        INTERVAL,
        ARTIFICIAL,
        THRESHOLD,
        CROSSOVER_RATE,
        MUTATION_RATE,
        CROSSOVER,
        MUTATION,
        ENCODING,
        MACHINES,
    ],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let settings = &launch.settings;
    let (mining, interval, count) =
        (settings.choice(&MINING), settings.integer(&INTERVAL), settings.count(&ARTIFICIAL));
    let threshold = if mining == "tmgs" { settings.count(&THRESHOLD) } else { 0 };
    let part_count = settings.count(&SUB_POPULATIONS);
    let mut spga = Spga::new(context, &mut launch)?;
    let (jobs, positions) = (spga.breeder.genome.jobs(), spga.breeder.genome.sequence_len());
    let mut votes = launch.memory.each(part_count, |memory| Votes::new(memory, jobs, positions));
    let mut template = Template::new(&mut launch.memory, jobs, positions);
    let mut artificial = spga.breeder.population(&mut launch, count);
    let run = &mut launch.ready().await;

    spga.initialise(run).await;
    loop {
        for _ in 0..interval {
            vote(run, &mut spga, &mut votes, mining != "mgs").await;
            spga.evolve(run).await;
        }
        let Spga { breeder, parts, elite, .. } = &mut spga;
        for (part, votes) in votes.iter_mut().enumerate() {
            template.mine(run, &mut breeder.meter, votes, |job| breeder.genome.copies(job), threshold).await;
            let members = parts.range(part);
            breeder
                .make(run, &mut artificial, 0..count, &mut |breeder, run, _, genes| {
                    // Votes say nothing of machines, so those come from a good member.
                    if breeder.genome.has_machines() {
                        let donor = members.start + tournament(&mut run.rng, &parts.costs[members.clone()]);
                        genes.copy_from_slice(parts.members.genes(donor));
                    }
                    template.fabricate(&mut run.rng, &mut genes[..positions]);
                })
                .await;
            breeder.record(run, &artificial, 0..count, elite).await;
            for index in 0..count {
                parts.challenge(part, artificial.genes(index), &artificial.points[index]);
                breeder.meter.worked(run, members.len() + artificial.width() / 4).await;
            }
        }
    }
}

async fn vote(run: &mut Run, spga: &mut Spga<'_>, votes: &mut [Votes], weighted: bool) {
    let Spga { breeder, parts, .. } = spga;
    for (part, votes) in votes.iter_mut().enumerate() {
        let peers = &parts.members.points[parts.range(part)];
        for (member, point) in parts.range(part).zip(peers) {
            let sequence = &parts.members.genes(member)[..breeder.genome.sequence_len()];
            if weighted {
                votes.cast(sequence, (1.0 - parts.costs[member]).max(0.0) as f32);
            } else if !peers.iter().any(|peer| dominates(peer, point, breeder.objectives)) {
                votes.cast(sequence, 1.0);
            }
            breeder.meter.worked(run, 2 * (sequence.len() + peers.len())).await;
        }
    }
}
