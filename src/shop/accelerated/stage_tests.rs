use alloc::vec::Vec;
use alloc::{format, vec};

use super::*;
use crate::kernel::Level;
use crate::model::{Instance, InstanceBuilder, Shop};
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::Decoder;
use crate::shop::orders::write_insertion;
use crate::shop::permutation::stages::{BATCH, Score};
use crate::testing::{Recipe, context};

/// Stages of `widths` machines that are alike, with some durations of 0.
fn alike(rng: &mut Rng, jobs: usize, widths: &[usize], longest: i64, has_releases: bool) -> Instance {
    let mut builder = InstanceBuilder::new();
    builder.set_shop(Shop::HybridFlow);
    let machines: Vec<_> =
        (0..widths.iter().sum()).map(|index: usize| builder.add_machine(&format!("M{index}")).unwrap()).collect();
    for index in 0..jobs {
        let (job, mut machines) = (builder.add_job(&format!("J{index}")).unwrap(), machines.iter());
        builder.set_due(job, rng.between(0, 9 * longest)).unwrap();
        builder.set_release(job, if has_releases { rng.between(0, 3 * longest) } else { 0 }).unwrap();
        for &width in widths {
            let duration = rng.between(0, longest);
            let durations: Vec<_> = machines.by_ref().take(width).map(|&machine| (machine, duration)).collect();
            builder.add_operation(job, &durations).unwrap();
        }
    }
    builder.build().unwrap()
}

/// Scores random batches in every manner, holds each against the decoder, and returns all scores.
fn decode_batches(context: &Context) -> Vec<Score> {
    let (memory, mut rng, jobs) = (&mut Memory::allocating(), Rng::new(7), context.problem().jobs.len());
    let (mut stages, mut decoder) = (stages(context, memory).unwrap(), Decoder::new(context, memory));
    let (mut order, mut solution): (Vec<_>, _) = ((0..jobs as u32).collect(), vec![0; context.solution_len()]);
    let mut all = Vec::new();
    for round in 0..4 * stages.manners() {
        if round % 4 == 0 {
            stages.set_manner(round / 4);
        }
        let (shared, mut orders) = (rng.below(jobs + 1), Vec::new());
        let mut scores = vec![Score::default(); 1 + rng.below(BATCH)];
        for _ in &scores {
            rng.shuffle(&mut order[shared..]);
            orders.extend_from_slice(&order);
        }
        stages.score(&orders, shared, &mut scores);
        for (order, score) in orders.chunks(jobs).zip(&scores).filter(|_| round % 2 == 1) {
            stages.write(order, &mut solution);
            assert_eq!(score.point, decoder.score(context, &solution), "round {round}");
        }
        all.extend(scores);
    }
    all
}

#[test]
fn lanes_agree_with_the_decoder_and_on_every_level() {
    let mut rng = Rng::new(1);
    for case in 0..90 {
        let widths: Vec<_> = (0..1 + case % 5).map(|_| [1, 2, 3, 4, 5, 7, 16][rng.below(7)]).collect();
        let jobs = 1 + rng.below(40);
        let instance = alike(&mut rng, jobs, &widths, [3, 99, 1 << 30][case % 3], case % 4 == 0);
        let objectives = ["makespan", "tardiness,makespan,flowtime"][case / 3 % 2];
        let expected = decode_batches(&context(&instance, objectives, Level::Scalar));
        for level in Level::available() {
            assert_eq!(decode_batches(&context(&instance, objectives, level)), expected, "case {case}");
        }
    }
}

#[test]
fn unrelated_lanes_agree_with_the_general_decoder_and_on_every_level() {
    let mut rng = Rng::new(3);
    for case in 0..60 {
        let (jobs, machines, longest) = (1 + rng.below(40), 2 + rng.below(9), [3, 99, 1 << 30][case % 3]);
        let any = Recipe::any(&mut rng, Shop::HybridFlow, jobs, machines);
        let instance = Recipe { longest, flexible: true, setups: false, calendars: false, ..any }.build(&mut rng);
        let objectives = "makespan@A,weighted-tardiness,flowtime@B";
        let scalar = context(&instance, objectives, Level::Scalar);
        assert!(unrelated_stages::stages(&scalar, &mut Memory::allocating()).is_some(), "case {case}");
        let expected = decode_batches(&scalar);
        for level in Level::available() {
            assert_eq!(decode_batches(&context(&instance, objectives, level)), expected, "case {case}");
        }
    }
}

#[test]
fn moves_under_any_rules_score_as_the_orders_they_make() {
    let (mut rng, memory) = (Rng::new(2), &mut Memory::allocating());
    for case in 0..120 {
        let (jobs, machines) = (3 + rng.below(30), 2 + rng.below(7));
        let instance = Recipe::any(&mut rng, Shop::HybridFlow, jobs, machines).build(&mut rng);
        let context =
            context(&instance, "makespan@A,weighted-tardiness,setup-time,deviation", Level::named("auto").unwrap());
        decode_batches(&context);

        let (mut orders, mut order): (_, Vec<_>) = (orders(&context, memory).unwrap(), (0..jobs as u32).collect());
        rng.shuffle(&mut order);
        let (len, mut points, mut candidate) = (2 + rng.below(jobs - 2), vec![Point::default(); jobs], order.clone());
        orders.score_insertions(&order[..len], order[len], 1..len + 1, &mut points);
        for position in 1..=len {
            write_insertion(&order[..len], order[len], position, &mut candidate);
            assert_eq!(points[position - 1], orders.score(&candidate[..=len]), "case {case}");
        }
        orders.score_exchanges(&order, 1, 2..jobs, &mut points);
        for second in 2..jobs {
            candidate.copy_from_slice(&order);
            candidate.swap(1, second);
            assert_eq!(points[second - 2], orders.score(&candidate), "case {case}");
        }
    }
}

#[test]
fn a_short_job_passes_a_long_one() {
    // Two saws, then one drill. The second job leaves its saw at 1 and is drilled by 3; the first is drilled 9 to 13.
    let mut builder = InstanceBuilder::new();
    let [left, right, drill] = ["left", "right", "drill"].map(|name| builder.add_machine(name).unwrap());
    for (name, sawing, drilling) in [("long", 9, 4), ("short", 1, 2)] {
        let job = builder.add_job(name).unwrap();
        builder.add_operation(job, &[(left, sawing), (right, sawing)]).unwrap();
        builder.add_operation(job, &[(drill, drilling)]).unwrap();
    }
    let (context, memory) =
        (context(&builder.build().unwrap(), "makespan,flowtime", Level::Scalar), &mut Memory::allocating());
    assert_eq!(orders(&context, memory).unwrap().score(&[0, 1]), [13, 16, 0, 0]);
    let mut scores = [Score::default()];
    StageByStage::new(&context, memory).score(&[0, 1], 0, &mut scores);
    assert_eq!(scores[0].point, [13, 16, 0, 0]);
}
