use alloc::vec;
use alloc::vec::Vec;

use super::*;
use crate::kernel::Level;
use crate::model::{InstanceBuilder, Shop};
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::Decoder;
use crate::testing::{Recipe, context};

const REGULAR: [&str; 3] =
    ["makespan,weighted-tardiness", "setup-time@A,max-tardiness,flowtime@B,makespan@B", "tardy-jobs,deviation"];

fn any_context(rng: &mut Rng, objectives: &str) -> Context {
    let (shop, jobs) = ([Shop::Job, Shop::Job, Shop::HybridFlow, Shop::Parallel][rng.below(4)], 2 + rng.below(20));
    let machines = 1 + rng.below(6);
    context(&Recipe::any(rng, shop, jobs, machines).build(rng), objectives, Level::Scalar)
}

fn dispatched<'a>(context: &'a Context, rule: Rule, rng: &mut Rng) -> Graph<'a> {
    let memory = &mut Memory::allocating();
    let (mut graph, mut dispatcher) = (Graph::new(context, memory), Dispatcher::new(context, memory));
    dispatcher.begin(rule);
    while dispatcher.advance(100, rng).is_some() {}
    graph.load(dispatcher.sequence());
    graph
}

fn any_move(graph: &Graph<'_>, rng: &mut Rng) -> Move {
    let task = rng.below(graph.tasks());
    let choices = graph.problem.tasks[task].choices();
    let choice = choices.start + rng.below(choices.len());
    let anchor = graph.machine_anchor(graph.problem.choices[choice].machine);
    let after = (0..rng.below(20)).fold(anchor, |node, _| graph.node(node).next);
    Move { task: task as u32, choice: choice as u32, after }
}

/// Decodes what `write` writes, which must list each task once and each job's tasks in order.
fn decoded(context: &Context, write: impl FnOnce(&mut [u32])) -> Point {
    let (problem, mut solution) = (context.problem(), vec![u32::MAX; context.solution_len()]);
    write(&mut solution);
    let mut next: Vec<_> = problem.jobs.iter().map(|job| job.tasks()).collect();
    for &choice in &solution[..problem.tasks.len()] {
        let task = problem.choices[choice as usize].task as usize;
        assert_eq!(next[problem.tasks[task].job as usize].next(), Some(task));
    }
    Decoder::new(problem, &mut Memory::allocating()).score(context, &solution)
}

#[test]
fn every_rule_gives_a_schedule_that_the_decoder_scores_alike() {
    let mut rng = Rng::new(1);
    for round in 0..300 {
        let context = any_context(&mut rng, REGULAR[round % 3]);
        let rule = [Rule::EDD, Rule::SPT, Rule::ATCS, Rule::MWKR][round % 4].varied(&mut rng);
        let graph = dispatched(&context, rule, &mut rng);
        assert_eq!(graph.point(), decoded(&context, |solution| graph.write(solution)));
    }
}

#[test]
fn the_classic_rules_order_one_machine_as_the_textbook_does() {
    let mut builder = InstanceBuilder::new();
    let machine = builder.add_machine("Saw").unwrap();
    for (name, duration, due, weight) in [("a", 30, 10, 1), ("b", 10, 20, 1), ("c", 20, 15, 5)] {
        let job = builder.add_job(name).unwrap();
        builder.add_operation(job, &[(machine, duration)]).unwrap();
        builder.set_due(job, due).unwrap();
        builder.set_weight(job, weight).unwrap();
    }
    let context = context(&builder.build().unwrap(), "weighted-tardiness", Level::Scalar);
    for (rule, order) in [(Rule::EDD, [0, 2, 1]), (Rule::SPT, [1, 2, 0]), (Rule::ATC, [2, 1, 0])] {
        assert_eq!(dispatched(&context, rule, &mut Rng::new(1)).order(), order);
    }
}

#[test]
fn trials_score_as_the_decoder_does_and_undo_without_trace() {
    let mut rng = Rng::new(2);
    for round in 0..300 {
        let context = any_context(&mut rng, REGULAR[round % 3]);
        let mut graph = dispatched(&context, Rule::ATCS, &mut rng);
        let mut trial = Trial::new(context.problem(), &mut Memory::allocating());
        trial.begin(&graph);
        for _ in 0..60 {
            for _ in 0..=rng.below(4) {
                let step = any_move(&graph, &mut rng);
                trial.push(&mut graph, step);
            }
            let point = trial.score(&mut graph, None).unwrap();
            assert_eq!(point, decoded(&context, |solution| graph.write(solution)));
            if rng.chance(0.5) {
                trial.keep(&graph, point, None)
            } else {
                trial.undo(&mut graph)
            }
            assert_eq!(*trial.point(), decoded(&context, |solution| graph.write(solution)));
            assert_eq!(*trial.point(), graph.point());
        }
    }
}

#[test]
fn without_calendars_a_trial_is_cut_short_only_if_it_costs_too_much() {
    let (mut rng, mut cut_short) = (Rng::new(3), 0);
    for round in 0..200 {
        let recipe = Recipe { calendars: false, ..Recipe::any(&mut rng, Shop::Job, 10, 4) };
        let context = context(&recipe.build(&mut rng), REGULAR[round % 2], Level::Scalar);
        let (mut graph, memory) = (dispatched(&context, Rule::ATCS, &mut rng), &mut Memory::allocating());
        let mut trial = Trial::new(context.problem(), memory);
        let mut tree = CriticalTree::new(context.problem(), memory);
        trial.begin(&graph);
        tree.grow(&graph, trial.point(), [1.0; 4], 0.0, &mut rng);
        for _ in 0..100 {
            let step = any_move(&graph, &mut rng);
            trial.push(&mut graph, step);
            let allowance = rng.between(0, 50);
            if trial.score(&mut graph, Some((&tree, allowance as f64))).is_none() {
                let cost: i64 = decoded(&context, |solution| graph.write(solution)).iter().sum();
                assert!(cost - trial.point().iter().sum::<i64>() > allowance);
                cut_short += 1;
            }
            trial.undo(&mut graph);
        }
    }
    assert!(cut_short > 2000, "{cut_short}");
}

#[test]
fn idle_time_scores_as_the_decoder_does_and_never_hurts_plain_deviation() {
    let mut rng = Rng::new(4);
    for round in 0..400 {
        let objectives = ["deviation,makespan", "deviation@A,setup-time,tardiness@B", "deviation,flowtime"][round % 3];
        let context = any_context(&mut rng, objectives);
        let graph = dispatched(&context, Rule::EDD, &mut rng);
        let mut idler = Idler::new(&context, &mut Memory::allocating());
        let patience = Patience { ceiling: rng.between(0, 400), slopes: [1.0, rng.unit() * 2.0, 1.0, 0.0] };
        let point = idler.score(&graph, &graph.point(), &patience);
        assert_eq!(point, decoded(&context, |solution| idler.write(&graph, solution)));
        if round % 3 == 0 && context.problem().shop != Shop::Job && !context.problem().has_calendars {
            assert!(point[0] <= graph.point()[0] && point[1] <= graph.point()[1].max(patience.ceiling));
        }
        idler.pin(0, Some(rng.between(0, 400)));
        let point = idler.score(&graph, &graph.point(), &patience);
        assert_eq!(point, decoded(&context, |solution| idler.write(&graph, solution)));
    }
}

#[test]
fn jobs_with_one_due_date_centre_on_it() {
    let mut builder = InstanceBuilder::new();
    let machine = builder.add_machine("Saw").unwrap();
    for name in ["a", "b", "c"] {
        let job = builder.add_job(name).unwrap();
        builder.add_operation(job, &[(machine, 10)]).unwrap();
        builder.set_due(job, 100).unwrap();
    }
    let context = context(&builder.build().unwrap(), "makespan,deviation", Level::Scalar);
    let graph = dispatched(&context, Rule::EDD, &mut Rng::new(1));
    let mut idler = Idler::new(&context, &mut Memory::allocating());
    for (ceiling, values) in [(0, [30, 240]), (100, [100, 30]), (104, [104, 26]), (500, [110, 20])] {
        assert_eq!(idler.score(&graph, &graph.point(), &Patience { ceiling, slopes: [1.0; 4] })[..2], values);
    }
}

#[test]
fn within_a_windows_deadlines_no_later_job_is_delayed_past_its_due_date() {
    let (mut rng, mut kept) = (Rng::new(5), 0);
    for _ in 0..200 {
        // A task without a family would pass a change of family on beyond the window's edge.
        let recipe = Recipe { ragged: false, ..Recipe::any(&mut rng, Shop::Job, 12, 4) };
        let context = context(&recipe.build(&mut rng), "tardiness", Level::Scalar);
        let (mut graph, memory) = (dispatched(&context, Rule::EDD, &mut rng), &mut Memory::allocating());
        let (mut trial, mut window) = (Trial::new(graph.problem, memory), Window::new(graph.problem, memory));
        graph.sort_by_time();
        trial.begin(&graph);
        trial.confine(24);
        window.price(&graph, trial.point(), [1.0; 4], 1.0, 0.0);
        let later = (0..12).map(|job| (graph.last_task(job), context.criteria.terms(job)[0].offset));
        let deadlines: Vec<_> = later
            .filter(|&(last, _)| graph.node(last).rank >= 24)
            .map(|(last, due)| (last, due.max(graph.end(last))))
            .collect();
        for _ in 0..100 {
            let step = any_move(&graph, &mut rng);
            let accepted = trial.push(&mut graph, step) && trial.estimate(&mut graph, &mut window).is_finite();
            window.settle(accepted);
            if accepted {
                trial.keep(&graph, *trial.point(), None)
            } else {
                trial.undo(&mut graph)
            }
            kept += usize::from(accepted);
        }
        graph.retime(24);
        assert_eq!(graph.point(), decoded(&context, |solution| graph.write(solution)));
        assert!(deadlines.iter().all(|&(last, deadline)| graph.end(last) <= deadline));
    }
    assert!(kept > 200, "{kept}");
}
