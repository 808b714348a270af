//! Every kernel, on every level that this machine has, against the plain decoder.

use alloc::format;
use alloc::vec::Vec;

use super::flow_line::{FlowOrders, relocator};
use super::reduction::Reduction;
use crate::kernel::Level;
use crate::kernel::line::LineKind;
use crate::kernel::taillard::Relocation;
use crate::memory::Memory;
use crate::model::{Fixed, Instance, InstanceBuilder, MachineId, Shop, Time, Transfer};
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::{Context, Decoder, Orders};
use crate::testing::{Recipe, context};

const OBJECTIVES: [&str; 4] = [
    "makespan,tardiness",
    "weighted-flowtime,max-tardiness,tardy-jobs,deviation",
    "makespan@A,weighted-tardiness@B,flowtime,setup-time",
    "flowtime@A",
];

fn shuffled(rng: &mut Rng, jobs: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..jobs as u32).collect();
    rng.shuffle(&mut order);
    order
}

fn decoded(context: &Context, order: &[u32]) -> Point {
    Decoder::new(context, &mut Memory::allocating()).decode_jobs(context, order, |_| 0, |_, _| {})
}

fn inserted(order: &[u32], job: u32, position: usize) -> Vec<u32> {
    let mut order = order.to_vec();
    order.insert(position, job);
    order
}

/// Returns the kernel's rule and its bound on times, if a kernel reaches this instance.
fn compare(instance: &Instance, objectives: &str, seed: u64) -> Option<(LineKind, u64)> {
    let mut found = None;
    for level in Level::available() {
        let (context, memory, rng) =
            (context(instance, objectives, level), &mut Memory::allocating(), &mut Rng::new(seed));
        let reduction = Reduction::new(&context).unwrap()?;
        let mut orders = FlowOrders::new(&context, &reduction, memory).unwrap();
        let (jobs, case) = (orders.jobs(), format!("seed {seed}, {:?} on {}", reduction.layout, level.name()));
        let mut points = alloc::vec![Point::default(); jobs + 40];

        let batch: Vec<u32> = (0..35).flat_map(|_| shuffled(rng, jobs)).collect();
        orders.score_batch(&batch, &mut points);
        for (order, point) in batch.chunks(jobs).zip(&points) {
            assert_eq!(*point, decoded(&context, order), "batch, {case}");
        }
        assert_eq!(orders.score(&batch[..jobs]), points[0], "one order, {case}");

        for len in [jobs, 1 + rng.below(jobs)] {
            let order = &shuffled(rng, jobs)[..len];
            let (rest, from) = (&order[1..], if len == jobs { 0 } else { rng.below(len) });
            let positions = from..if len == jobs { len } else { from + 1 + rng.below(len - from) };
            orders.score_insertions(rest, order[0], positions.clone(), &mut points);
            for (position, point) in positions.clone().zip(&points) {
                assert_eq!(
                    *point,
                    decoded(&context, &inserted(rest, order[0], position)),
                    "insertion at {position}, {case}"
                );
            }
            let (first, seconds) = (rng.below(from + 1), from + 1..positions.end);
            orders.score_exchanges(order, first, seconds.clone(), &mut points);
            for (second, point) in seconds.zip(&points) {
                let mut exchanged = order.to_vec();
                exchanged.swap(first, second);
                assert_eq!(*point, decoded(&context, &exchanged), "exchange of {first} and {second}, {case}");
            }
        }
        found = Some((reduction.layout.kind, reduction.latest));
    }
    found
}

#[test]
fn every_level_equals_the_plain_decoder_under_every_rule() {
    let mut met = Vec::new();
    for seed in 0..400 {
        let rng = &mut Rng::new(seed);
        let (jobs, machines) =
            (2 + rng.below(if seed % 4 == 0 { 70 } else { 12 }), 1 + rng.below(if seed % 9 == 0 { 40 } else { 5 }));
        let mut recipe = Recipe {
            calendars: false,
            longest: [9, 99, 1 << 20, 1 << 34][rng.below(4)],
            ..Recipe::any(rng, Shop::Flow, jobs, machines)
        };
        recipe.lags &= rng.chance(0.5);
        let found = compare(&recipe.build(rng), OBJECTIVES[rng.below(4)], seed);
        met.extend(found.map(|(rule, latest)| (rule, recipe.transfer, latest.checked_ilog2().unwrap_or(0) / 16)));
    }
    let buffered = [LineKind::Plain, LineKind::Ragged, LineKind::Setups].map(|rule| (rule, Transfer::Buffered));
    for (rule, transfer) in
        buffered.into_iter().chain([(LineKind::Setups, Transfer::NoWait), (LineKind::Blocking, Transfer::Blocking)])
    {
        assert!((0..3).all(|width| met.contains(&(rule, transfer, width))), "{rule:?} {transfer} missed a lane width");
    }
}

/// Forty jobs whose makespan is exactly `makespan` in any order.
fn line_ending_at(makespan: Time, weight: i64, due: Time) -> Instance {
    let mut builder = InstanceBuilder::new();
    builder.set_shop(Shop::Flow);
    let machine = builder.add_machine("M").unwrap();
    for index in 0..40 {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        builder.add_operation(job, &[(machine, if index == 0 { makespan - 780 } else { index })]).unwrap();
        builder.set_weight(job, weight).unwrap();
        builder.set_due(job, due + index).unwrap();
    }
    builder.finish().unwrap()
}

#[test]
fn values_at_the_edge_of_each_lane_width_are_exact() {
    for edge in [u16::MAX.into(), Time::from(u32::MAX)] {
        for makespan in edge - 2..=edge + 1 {
            let objectives = "makespan,weighted-tardiness,max-tardiness,deviation";
            assert_eq!(
                compare(&line_ending_at(makespan, 1, 0), objectives, 1),
                Some((LineKind::Plain, makespan as u64))
            );
            // Heavy weights, overdue jobs and far due dates each need room of their own.
            for (makespan, weight, due) in
                [(makespan, 1_700, 0), (900, makespan, 0), (900, 1, 900 - makespan), (900, 1, makespan - 39)]
            {
                assert!(compare(&line_ending_at(makespan, weight, due), objectives, 2).is_some());
            }
        }
    }
}

#[test]
fn begun_jobs_and_early_setups_reduce_to_the_kernels() {
    for (seed, &transfer) in (0..12).zip(Transfer::ALL.iter().cycle()) {
        let rng = &mut Rng::new(seed);
        let setups = transfer != Transfer::Blocking;
        let instance = Recipe { transfer, setups, ..Recipe::plain(Shop::Flow, 9, 4) }.build(rng);
        let mut builder = instance.to_builder().unwrap();
        builder.set_now(30).unwrap();
        for (job, start) in instance.jobs().zip([0, 25]) {
            builder.set_fixed(job.operation(0).unwrap().id(), Fixed::new(MachineId::new(0), start, None)).unwrap();
        }
        instance.jobs().skip(2).for_each(|job| builder.set_release(job.id(), 40 + 5 * seed as Time).unwrap());
        let instance = builder.finish().unwrap();
        assert_eq!(instance.problem().begun.pinned, 2);
        assert!(compare(&instance, OBJECTIVES[1], seed).is_some());
    }
}

#[test]
fn taillards_acceleration_finds_the_best_position_alike_on_every_level() {
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let recipe = Recipe {
            longest: [3, 99, 1 << 20, 1 << 34][rng.below(4)],
            ..Recipe::plain(Shop::Flow, 3 + rng.below(40), 1 + rng.below(8))
        };
        let (instance, jobs) = (recipe.build(rng), shuffled(rng, recipe.jobs));
        let (order, mut first_level) = (&jobs[1..], None);
        for level in Level::available() {
            let (context, memory) = (context(&instance, "makespan", level), &mut Memory::allocating());
            let reduction = Reduction::new(&context).unwrap().unwrap();
            let from = |index: u32| index.checked_sub(1);
            let mut moves: Vec<_> = jobs
                .iter()
                .zip(0..)
                .map(|(&job, index)| Relocation { job, from: from(index), ..Relocation::default() })
                .collect();
            relocator(&reduction, level, memory).unwrap().relocate(order, &mut moves);
            assert_eq!(&moves, first_level.get_or_insert(moves.clone()), "seed {seed} on {}", level.name());
            for found in moves.iter().filter(|_| level.name() == "scalar") {
                let rest: Vec<u32> = order.iter().copied().filter(|&job| job != found.job).collect();
                let makespan = |to: u32| decoded(&context, &inserted(&rest, found.job, to as usize))[0] as u64;
                let least = (0..=rest.len() as u32).filter(|&to| Some(to) != found.from).map(makespan).min();
                assert_eq!((Some(found.makespan), Some(makespan(found.to))), (least, least), "seed {seed}");
            }
        }
    }
}
