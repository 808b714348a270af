//! Job shop decoding and moves.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::hint::black_box;

use crate::Result;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Instance, Shop};
use crate::rng::Rng;
use crate::shop::disjunctive::{CriticalTree, Graph, Move, Trial};
use crate::shop::generation::{Dispatcher, PriorityRule};
use crate::shop::{Context, Decoder};
use crate::testing::{Recipe, context, engine};

const OBJECTIVES: &str = "makespan,weighted-tardiness";

fn dispatch(dispatcher: &mut Dispatcher<'_>, rule: PriorityRule) {
    dispatcher.begin(rule);
    while dispatcher.advance(usize::MAX, &mut Rng::new(1)) {}
}

/// The makespan and weighted tardiness of each classic dispatch rule.
pub fn dispatch_rules(instance: &Instance) -> Result<Vec<(&'static str, [i64; 2])>> {
    let (context, memory) = (context(instance, OBJECTIVES, Level::Scalar), &mut Memory::allocating());
    let (mut dispatcher, mut decoder) = (Dispatcher::new(&context, memory), Decoder::new(&context, memory));
    let rules = [
        ("EDD", PriorityRule::EDD),
        ("SPT", PriorityRule::SPT),
        ("ATC", PriorityRule::ATC),
        ("ATCS", PriorityRule::ATCS),
    ];
    let values = rules.map(|(name, rule)| {
        dispatch(&mut dispatcher, rule);
        let point = context.criteria.reported(&decoder.score(&context, dispatcher.schedule().sequence()));
        (name, [point[0], point[1]])
    });
    Ok(values.to_vec())
}

pub(super) fn cases(bench: &mut super::Bench<'_>) {
    let plain = Recipe { longest: 99, ..Recipe::plain(Shop::Job, 30, 20) };
    let plant = Recipe { flexible: true, lags: true, setups: true, calendars: true, jobs: 200, machines: 10, ..plain };
    for (name, recipe) in [("30x20", plain), ("plant-200x10", plant)] {
        let instance = recipe.build(&mut Rng::new(1));
        graph_cases(bench, name, &context(&instance, OBJECTIVES, Level::Scalar));
        for objective in ["makespan", "weighted-tardiness", "deviation"] {
            let mut engine = engine(&instance, objective);
            bench(&format!("job/auto-{objective}-{name}"), 4096, &mut || _ = black_box(engine.step(4096)));
        }
    }
}

fn graph_cases(bench: &mut super::Bench<'_>, name: &str, context: &Context) {
    let (problem, memory) = (context.problem(), &mut Memory::allocating());
    let (mut dispatcher, mut decoder) = (Dispatcher::new(context, memory), Decoder::new(context, memory));
    bench(&format!("job/dispatch-{name}"), 1, &mut || dispatch(&mut dispatcher, PriorityRule::ATCS));
    dispatch(&mut dispatcher, PriorityRule::ATCS);
    let (mut graph, mut solution) = (Graph::new(context, memory), vec![0; context.solution_len()]);
    graph.load(dispatcher.schedule().sequence());
    graph.sort_by_time();
    graph.write(&mut solution);
    bench(&format!("job/decode-{name}"), 1, &mut || _ = black_box(decoder.score(context, &solution)));
    bench(&format!("job/retime-{name}"), 1, &mut || black_box(&mut graph).retime(0));

    let (mut trial, mut tree) = (Trial::new(graph.context, memory), CriticalTree::new(problem, memory));
    trial.begin(&graph);
    tree.grow(&graph, trial.point(), [1.0; 4], 0.0, &mut Rng::new(1));
    let queued = tree.movable().iter().filter(|&&task| graph.is_task(graph.node(task).prev));
    let swap = |&after: &u32| {
        let task = graph.node(after).prev;
        Move { task, choice: graph.node(task).choice, after }
    };
    let swaps: Vec<_> = queued.map(swap).collect();
    for (kind, cut) in [("swap", None), ("swap-with-cut-off", Some((&tree, 0.0)))] {
        bench(&format!("job/{kind}-{name}"), swaps.len() as u64, &mut || {
            for &step in &swaps {
                trial.push(&mut graph, step);
                black_box(trial.score(&mut graph, cut));
                trial.undo(&mut graph);
            }
        });
    }
}
