use alloc::vec;
use alloc::vec::Vec;

use super::*;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{InstanceBuilder, Shop};
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::Context;
use crate::shop::Decoder;
use crate::shop::generation::{Dispatcher, PriorityRule};
use crate::testing::{Recipe, context};

const REGULAR: [&str; 3] =
    ["makespan,weighted-tardiness", "setup-time@A,max-tardiness,flowtime@B,makespan@B", "tardy-jobs,deviation"];

fn any_context(rng: &mut Rng, objectives: &str) -> Context {
    let (shop, jobs) = ([Shop::Job, Shop::Job, Shop::HybridFlow, Shop::Parallel][rng.below(4)], 2 + rng.below(20));
    let machines = 1 + rng.below(6);
    context(&Recipe::any(rng, shop, jobs, machines).build(rng), objectives, Level::Scalar)
}

fn dispatched<'a>(context: &'a Context, rule: PriorityRule, rng: &mut Rng) -> Graph<'a> {
    let memory = &mut Memory::allocating();
    let (mut graph, mut dispatcher) = (Graph::new(context, memory), Dispatcher::new(context, memory));
    dispatcher.begin(rule);
    while dispatcher.advance(100, rng) {}
    graph.load(dispatcher.schedule().sequence());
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
    Decoder::new(context, &mut Memory::allocating()).score(context, &solution)
}

#[test]
fn every_rule_gives_a_schedule_that_the_decoder_scores_alike() {
    let mut rng = Rng::new(1);
    for round in 0..300 {
        let context = any_context(&mut rng, REGULAR[round % 3]);
        let rule =
            [PriorityRule::EDD, PriorityRule::SPT, PriorityRule::ATCS, PriorityRule::MWKR][round % 4].varied(&mut rng);
        let graph = dispatched(&context, rule, &mut rng);
        assert_eq!(graph.point(), decoded(&context, |solution| graph.write(solution)));
    }
}

#[test]
fn trials_score_as_the_decoder_does_and_undo_without_trace() {
    let mut rng = Rng::new(2);
    for round in 0..300 {
        let context = any_context(&mut rng, REGULAR[round % 3]);
        let mut graph = dispatched(&context, PriorityRule::ATCS, &mut rng);
        let mut trial = Trial::new(&context, &mut Memory::allocating());
        let mut tree = CriticalTree::new(context.problem(), &mut Memory::allocating());
        trial.begin(&graph);
        for _ in 0..60 {
            for _ in 0..=rng.below(4) {
                let step = any_move(&graph, &mut rng);
                trial.push(&mut graph, step);
            }
            let point = trial.score(&mut graph, None).unwrap();
            assert_eq!(point, decoded(&context, |solution| graph.write(solution)));
            if rng.chance(0.5) {
                trial.keep(&graph, point, &mut tree)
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
        let (mut graph, memory) = (dispatched(&context, PriorityRule::ATCS, &mut rng), &mut Memory::allocating());
        let mut trial = Trial::new(&context, memory);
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
        let graph = dispatched(&context, PriorityRule::EDD, &mut rng);
        let mut idler = Idler::new(&context, &mut Memory::allocating());
        let waits = Waits { ceiling: rng.between(0, 400), slopes: [1.0, rng.unit() * 2.0, 1.0, 0.0] };
        let point = idler.score(&graph, &graph.point(), &waits);
        assert_eq!(point, decoded(&context, |solution| idler.write(&graph, solution)));
        if round % 3 == 0 {
            assert!(point[0] <= graph.point()[0] && point[1] <= graph.point()[1].max(waits.ceiling));
        }
        idler.pin(0, Some(rng.between(0, 400)));
        let point = idler.score(&graph, &graph.point(), &waits);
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
    let graph = dispatched(&context, PriorityRule::EDD, &mut Rng::new(1));
    let mut idler = Idler::new(&context, &mut Memory::allocating());
    for (ceiling, values) in [(0, [30, 240]), (100, [100, 30]), (104, [104, 26]), (500, [110, 20])] {
        assert_eq!(idler.score(&graph, &graph.point(), &Waits { ceiling, slopes: [1.0; 4] })[..2], values);
    }
}

#[test]
fn a_delay_that_is_only_handed_on_to_a_machine_with_other_hours_adds_nothing_to_the_bound() {
    // The kiln is open for 10 ticks in 100. Letting `b` pass `a` on the saw delays `a` by 50 ticks, all of them closed.
    let mut builder = InstanceBuilder::new();
    builder.set_shop(Shop::Job);
    let [saw, kiln] = ["Saw", "Kiln"].map(|name| builder.add_machine(name).unwrap());
    builder.set_shifts(kiln, 100, &[(0, 10)]).unwrap();
    let [a, b] = ["a", "b"].map(|name| builder.add_job(name).unwrap());
    for (job, machine, duration) in [(a, saw, 20), (a, kiln, 5), (b, saw, 50)] {
        builder.add_operation(job, &[(machine, duration)]).unwrap();
    }
    let context = context(&builder.build().unwrap(), "flowtime", Level::Scalar);
    let memory = &mut Memory::allocating();
    let (mut graph, mut trial) = (Graph::new(&context, memory), Trial::new(&context, memory));
    let mut tree = CriticalTree::new(context.problem(), memory);
    graph.load(&[0, 1, 2]);
    assert_eq!((graph.start(1), graph.end(1)), (100, 105));
    trial.begin(&graph);
    tree.grow(&graph, trial.point(), [1.0; 4], 0.0, &mut Rng::new(1));
    trial.push(&mut graph, Move { task: 0, choice: 0, after: 2 });
    assert_eq!(trial.score(&mut graph, None).unwrap()[0], 105 + 50);
    assert_eq!(trial.least_cost::<false>(&graph, &tree, 1), 0.0);
}

#[test]
fn work_that_pauses_starts_before_its_end_less_its_duration() {
    let mut builder = InstanceBuilder::new();
    let (kiln, job) = (builder.add_machine("Kiln").unwrap(), builder.add_job("urn").unwrap());
    builder.set_shifts(kiln, 100, &[(3, 13)]).unwrap();
    builder.add_operation(job, &[(kiln, 15)]).unwrap();
    let context = context(&builder.build().unwrap(), "makespan", Level::Scalar);
    let mut graph = Graph::new(&context, &mut Memory::allocating());
    graph.load(&[0]);
    assert_eq!((graph.start(0), graph.end(0)), (3, 108));
}

#[test]
fn heads_and_tails_meet_the_makespan_and_no_less_under_any_rules() {
    let mut rng = Rng::new(5);
    for _ in 0..300 {
        let context = any_context(&mut rng, "makespan");
        let mut graph = dispatched(&context, PriorityRule::ATCS, &mut rng);
        let mut paths = Paths::new(context.problem(), &mut Memory::allocating());
        paths.begin(&graph);
        let step = any_move(&graph, &mut rng);
        if let Some(ranks) = (step.task != step.after).then(|| graph.apply(step)).flatten() {
            paths.update(&mut graph, ranks);
        }
        graph.retime(0);
        let mut fits = |target: i64| {
            paths.aim(&graph, 0, target);
            let (placed, summed) = (paths.lengths::<true>(&graph), paths.lengths::<false>(&graph));
            (0..graph.problem.jobs.len()).all(|job| {
                let first = graph.problem.jobs[job].tasks().start as u32;
                summed.job_head(first) + summed.tail(first) <= 0
            }) && (0..graph.problem.machines.len() as u32).all(|machine| {
                let anchor = graph.machine_anchor(machine);
                let first = graph.node(anchor).next;
                let (choice, setups) = (graph.node(first).choice, &graph.problem.machines[machine as usize].setups);
                !graph.is_task(first)
                    || match paths.is_placed {
                        true => placed.up_to(anchor, choice).then(&placed.from(first, choice), setups).longest <= 0,
                        false => summed.head(anchor) + summed.tail(first) <= 0,
                    }
            })
        };
        assert!(fits(graph.maximum(0)));
        // Work of no duration can end in closed time, which no clock shows.
        let takes_time = graph.problem.choices.iter().all(|choice| choice.duration > 0);
        assert!(!takes_time || !fits(graph.maximum(0) - 1));
    }
}
