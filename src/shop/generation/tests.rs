use alloc::vec::Vec;
use alloc::{format, vec};

use super::*;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Instance, InstanceBuilder, Shop, Time};
use crate::rng::Rng;
use crate::shop::Context;
use crate::testing::{Recipe, context};

fn dispatched<'a>(context: &'a Context, rule: PriorityRule) -> Dispatcher<'a> {
    let mut dispatcher = Dispatcher::new(context, &mut Memory::allocating());
    dispatcher.begin(rule);
    while dispatcher.advance(100, &mut Rng::new(1)) {}
    dispatcher
}

/// Jobs with their durations, due dates and weights.
fn one_machine(jobs: &[(Time, Time, i64)]) -> Instance {
    let mut builder = InstanceBuilder::new();
    let machine = builder.add_machine("Saw").unwrap();
    for (index, &(duration, due, weight)) in jobs.iter().enumerate() {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        builder.add_operation(job, &[(machine, duration)]).unwrap();
        builder.set_due(job, due).unwrap();
        builder.set_weight(job, weight).unwrap();
    }
    builder.finish().unwrap()
}

#[test]
fn the_classic_rules_order_one_machine_as_the_textbook_does() {
    let instance = one_machine(&[(30, 10, 1), (10, 20, 1), (20, 15, 5)]);
    let context = context(&instance, "weighted-tardiness,makespan,max-tardiness,tardy-jobs", Level::Scalar);
    let classic = |axis| PriorityRule::classic(&context.criteria, axis);
    for (rule, order) in [
        (PriorityRule::EDD, [0, 2, 1]),
        (PriorityRule::SPT, [1, 2, 0]),
        (PriorityRule::ATC, [2, 1, 0]),
        (classic(1), [0, 2, 1]),
        (classic(2), [0, 2, 1]),
        // Only the second job can be on time, and the others make way for it.
        (classic(3), [1, 0, 2]),
    ] {
        assert_eq!(dispatched(&context, rule).schedule().sequence(), order, "{rule:?}");
    }
}

#[test]
fn a_rule_for_one_agent_puts_that_agents_jobs_first() {
    let instance = Recipe::plain(Shop::Flow, 6, 3).build(&mut Rng::new(1));
    let context = context(&instance, "makespan@B,tardiness@A", Level::Scalar);
    for (axis, parities) in [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]].into_iter().enumerate() {
        let dispatcher = dispatched(&context, PriorityRule::classic(&context.criteria, axis));
        assert_eq!(dispatcher.schedule().sequence().iter().map(|job| job % 2).collect::<Vec<_>>(), parities);
    }
}

#[test]
fn every_rule_completes_a_schedule_that_decodes_to_its_point_on_every_shop() {
    let mut rng = Rng::new(1);
    for round in 0..400 {
        let shop = Shop::ALL[round % Shop::ALL.len()];
        let (jobs, machines) = (2 + rng.below(20), 1 + rng.below(if shop == Shop::Flow { 4 } else { 12 }));
        let instance = Recipe::any(&mut rng, shop, jobs, machines).build(&mut rng);
        let context = context(&instance, "tardy-jobs@A,setup-time,max-tardiness,flowtime", Level::Scalar);
        let dispatcher = dispatched(&context, PriorityRule::classic(&context.criteria, rng.below(4)).varied(&mut rng));
        let mut solution = vec![0; context.solution_len()];
        dispatcher.schedule().write(&context, &mut solution);
        let decoded = Decoder::new(&context, &mut Memory::allocating()).score(&context, &solution);
        assert_eq!(decoded, dispatcher.schedule().point());
    }
}
