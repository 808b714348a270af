use alloc::vec::Vec;
use alloc::{format, vec};

use super::genome::Genome;
use super::operators::{Crossover, Mutation};
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Instance, InstanceBuilder, Shop, Time};
use crate::rng::Rng;
use crate::shop::encoding::Representation::{self, JobBased, JobOrder, OperationBased, PriorityList};
use crate::shop::encoding::{Scheme, job_based, job_order, operation_based, priority_list, stepwise};
use crate::shop::{Context, Decoder};
use crate::testing::{self, Recipe};

fn context(instance: &Instance, objectives: &str) -> Context {
    testing::context(instance, objectives, Level::named("auto").unwrap())
}

/// Each route lists the machines, from 1, with their durations.
fn job_shop(routes: &[&[(usize, Time)]]) -> Instance {
    let mut builder = InstanceBuilder::new();
    builder.set_shop(Shop::Job);
    let machines = ["M1", "M2"].map(|name| builder.add_machine(name).unwrap());
    for (index, route) in routes.iter().enumerate() {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        for &(machine, duration) in *route {
            builder.add_operation(job, &[(machines[machine - 1], duration)]).unwrap();
        }
    }
    builder.finish().unwrap()
}

/// The start of each operation, job by job. Genes count jobs from 1, as the paper does.
fn starts(instance: &Instance, representation: Representation, genes: &[u32]) -> Vec<Time> {
    let (context, memory) = (context(instance, "makespan"), &mut Memory::allocating());
    let scheme = Scheme::new(&context, Some(representation), None).unwrap();
    let chromosome: Vec<u32> = genes.iter().map(|gene| gene - 1).collect();
    let mut solution = vec![0; context.solution_len()];
    scheme.encoding(&context, memory).unwrap().write_solution(&chromosome, &mut solution);
    let mut starts = vec![0; solution.len()];
    Decoder::new(&context, memory)
        .decode(&context, &solution, |task, slot| starts[task] = context.problem().start(task, &slot));
    starts
}

/// Figure 1 of Esquivel, Ferrero and Gallard. The schedules in the tests below were worked out on paper.
fn figure_one() -> Instance {
    job_shop(&[&[(2, 4), (1, 2)], &[(1, 3), (2, 8)], &[(2, 7), (1, 3)]])
}

#[test]
fn the_papers_operation_based_chromosome_gives_its_schedule() {
    assert_eq!(starts(&figure_one(), OperationBased, &[3, 2, 1, 2, 1, 3]), [7, 11, 0, 11, 0, 13]);
}

#[test]
fn the_job_based_decoder_fills_a_gap_that_a_plain_order_leaves() {
    assert_eq!(starts(&figure_one(), JobBased, &[1, 2, 3]), [0, 4, 0, 4, 12, 19]);
    assert_eq!(starts(&figure_one(), JobOrder, &[1, 2, 3]), [0, 4, 6, 9, 17, 24]);
}

#[test]
fn a_priority_list_settles_conflicts_and_keeps_no_machine_waiting() {
    // The second job is first in the list, but only reaches machine 2 at time 3.
    assert_eq!(starts(&figure_one(), PriorityList, &[2, 3, 1]), [15, 19, 0, 7, 0, 7]);
    assert_eq!(starts(&figure_one(), PriorityList, &[1, 3, 2]), [0, 4, 0, 11, 4, 11]);
}

#[test]
fn machine_genes_put_each_job_in_turn_on_the_machines_they_name() {
    let mut builder = InstanceBuilder::new();
    let [left, right, oven] = ["left", "right", "oven"].map(|name| builder.add_machine(name).unwrap());
    for (name, on_left, on_right, baking) in [("a", 2, 6, 1), ("b", 3, 4, 2)] {
        let job = builder.add_job(name).unwrap();
        builder.add_operation(job, &[(left, on_left), (right, on_right)]).unwrap();
        builder.add_operation(job, &[(oven, baking)]).unwrap();
    }
    let context = context(&builder.finish().unwrap(), "makespan,flowtime");
    let scheme = Scheme::new(&context, None, None).unwrap();
    // Job a takes the slow machine and bakes at 6. Job b is ready at 3, and may not pass it.
    let point = scheme.encoding(&context, &mut Memory::allocating()).unwrap().score(&[0, 1, 1, 2, 3, 5]);
    assert_eq!(point[..2], [9, 7 + 9]);
}

#[test]
fn every_encoding_agrees_with_the_plain_decoder_after_any_variation() {
    let (rng, memory) = (&mut Rng::new(4), &mut Memory::allocating());
    for round in 0..400 {
        let shop = [Shop::Parallel, Shop::HybridFlow, Shop::Job, Shop::Job][round % 4];
        let instance = Recipe::any(rng, shop, 1 + round % 7, 4).build(rng);
        let context = context(&instance, "makespan,weighted-tardiness,setup-time,deviation");
        let representation = [JobOrder, PriorityList, JobBased, OperationBased][rng.below(4)];
        let scheme = Scheme::new(&context, Some(representation), Some(rng.chance(0.5))).unwrap();
        let mut genome = Genome::new(&context, scheme, memory);
        let mut encoding = scheme.encoding(&context, memory).unwrap();
        let mut decoder = Decoder::new(&context, memory);
        let (mut child, mut mate) = (vec![0; genome.len()], vec![0; genome.len()]);
        let mut solution = vec![0; context.solution_len()];
        genome.randomise(rng, &mut child);
        for turn in 0..8 {
            genome.randomise(rng, &mut mate);
            genome.cross([Crossover::TwoPoint, Crossover::Order][turn % 2], rng, &mut child, &mate);
            [Mutation::Shift, Mutation::Exchange][turn / 4].apply(rng, &mut child[..genome.sequence_len()]);
            genome.reassign(rng, &mut child);
            for job in 0..genome.jobs() {
                let copies = child[..genome.sequence_len()].iter().filter(|&&gene| gene == job as u32).count();
                assert_eq!(copies, genome.copies(job));
            }
            encoding.write_solution(&child, &mut solution);
            assert_eq!(encoding.score(&child), decoder.score(&context, &solution), "{scheme:?}");
        }
        if representation == OperationBased {
            genome.read(&solution, &mut mate);
            assert_eq!(mate, child);
        }
    }
}

#[test]
fn decoding_in_parts_gives_the_schedule_of_decoding_at_once() {
    let (rng, memory) = (&mut Rng::new(5), &mut Memory::allocating());
    for round in 0..240 {
        let shop = [Shop::Parallel, Shop::HybridFlow, Shop::Job][round % 3];
        let instance = Recipe::any(rng, shop, 2 + round % 7, 4).build(rng);
        let context = &context(&instance, "makespan,weighted-tardiness,setup-time");
        let (problem, parts) = (context.problem(), 2 + rng.below(30));
        let representation = [JobOrder, PriorityList, JobBased, OperationBased][round % 4];
        let scheme = Scheme::new(context, Some(representation), Some(rng.chance(0.5))).unwrap();
        let mut parted = match representation {
            // This one goes stage by stage.
            JobOrder if shop == Shop::HybridFlow && !scheme.machine_genes => continue,
            JobOrder => stepwise::in_parts(context, job_order::InTurn::default(), parts, memory),
            PriorityList => {
                stepwise::in_parts(context, priority_list::PriorityList::new(problem, memory).unwrap(), parts, memory)
            }
            JobBased => stepwise::in_parts(context, job_based::JobBased::new(problem, memory).unwrap(), parts, memory),
            OperationBased => stepwise::in_parts(context, operation_based::OperationBased::default(), parts, memory),
        }
        .unwrap();
        let (genome, mut whole) = (Genome::new(context, scheme, memory), scheme.encoding(context, memory).unwrap());
        let mut chromosome = vec![0; genome.len()];
        for _ in 0..4 {
            genome.randomise(rng, &mut chromosome);
            let point = whole.score_part(&chromosome).expect("a small plant takes one part");
            assert_eq!(parted.score(&chromosome), point, "{scheme:?}");
            let [found, expected] = [&mut parted, &mut whole].map(|encoding| {
                let mut solution = vec![0; context.solution_len()];
                encoding.write_scored(&chromosome, &mut solution);
                solution
            });
            assert_eq!(found, expected, "{scheme:?}");
        }
    }
}
