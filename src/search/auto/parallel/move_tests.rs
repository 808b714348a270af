use alloc::vec;
use alloc::vec::Vec;

use super::moves::{Focus, Moves};
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{InstanceBuilder, Shop};
use crate::rng::Rng;
use crate::shop::parallel::{Change, DealPrices, Dealer, Lines, trade};
use crate::shop::timing::{IdleFit, Timing};
use crate::shop::{Context, Decoder};
use crate::testing::{Recipe, context};

/// The lines of the jobs in their order, each where it ends first, with that solution.
fn first_lines(context: &Context) -> (Lines<'_>, Decoder, Vec<u32>) {
    let (memory, problem) = (&mut Memory::allocating(), context.problem());
    let (mut lines, mut decoder) = (Lines::new(context, memory), Decoder::new(context, memory));
    let mut solution = vec![0; context.solution_len()];
    decoder.write_jobs(context, &(0..problem.jobs.len() as u32).collect::<Vec<_>>(), &mut solution);
    lines.read(&solution);
    (lines, decoder, solution)
}

#[test]
fn every_change_scores_as_the_decoder_does_and_not_below_its_bound() {
    let (mut rng, memory, mut deals) = (Rng::new(1), &mut Memory::allocating(), 0);
    let goals = [
        "makespan",
        "makespan,weighted-tardiness",
        "makespan,max-tardiness@A,tardy-jobs,setup-time",
        "makespan,deviation,flowtime@B",
    ];
    for case in 0..160 {
        let (jobs, machines) = (2 + rng.below(if case % 5 == 0 { 80 } else { 20 }), 1 + rng.below(6));
        let instance = Recipe::any(&mut rng, Shop::Parallel, jobs, machines).build(&mut rng);
        let context = context(&instance, goals[case % 4], Level::Scalar);
        let (problem, (mut lines, mut decoder, mut solution)) = (context.problem(), first_lines(&context));
        let (moves, mut change) = (Moves::new(problem, memory), Change::new(problem, memory));
        let (mut fit, mut dealer) = (IdleFit::new(&context, memory), Dealer::new(problem, 1 << 20, memory));
        let focus = Focus { critical: Some(0), makespan: Some(lines.point()[0]), holds: case % 4 == 3 };
        let prices = DealPrices { axis: 1, slope: 1.0, target: lines.point()[0], price: 2.0, temperature: 5.0 };
        for turn in 0..300 {
            let is_deal = dealer.is_useful() && case % 4 == 1 && turn % 2 == 0;
            let drawn = match is_deal {
                true => dealer.deal(&lines, focus.critical, &prices, 50.0, &mut rng, &mut change),
                false => moves.draw(&lines, &focus, &mut rng, &mut change),
            };
            let Some(()) = drawn else { continue };
            deals += usize::from(is_deal);
            if focus.holds && turn % 2 == 0 {
                let timing = Timing { slopes: [0.0, 1.0, 0.3, 0.0], ceilings: [focus.makespan, None, None, None] };
                change.edits_mut().iter_mut().for_each(|edit| lines.time_edit(&mut fit, &timing, edit));
            }
            let (bound, point) = (lines.bound(&mut change, 0), lines.score(&mut change));
            lines.write(change.edits(), &mut solution);
            assert_eq!(point, decoder.score(&context, &solution), "case {case}");
            assert!(bound.iter().zip(&point).all(|(bound, value)| bound <= value), "case {case}");
            if rng.chance(0.5) {
                lines.commit(&change);
                assert_eq!(lines.point(), &point, "case {case}");
            }
        }
    }
    assert!(deals > 100);
}

#[test]
fn no_holds_are_better_than_the_chosen_ones() {
    let (mut rng, memory) = (Rng::new(2), &mut Memory::allocating());
    for case in 0..60 {
        let recipe = Recipe { longest: 6, calendars: false, ..Recipe::any(&mut rng, Shop::Parallel, 3, 3) };
        let instance = recipe.build(&mut rng);
        let context = context(&instance, "makespan,deviation,flowtime", Level::Scalar);
        let (mut lines, mut decoder, mut solution) = first_lines(&context);
        let (mut fit, mut change) = (IdleFit::new(&context, memory), Change::new(context.problem(), memory));
        let ceiling = lines.point()[0] + rng.between(0, 12);
        let timing = Timing { slopes: [0.0, 4.0, 1.0, 0.0], ceilings: [Some(ceiling), None, None, None] };
        for machine in 0..3 {
            lines.time_line(&mut fit, &timing, machine, change.one());
            lines.commit(&change);
        }
        // No due date is later than 24.
        let all = (0..25 * 25 * 25).map(|holds| {
            (0..3).for_each(|job| context.set_hold(&mut solution, job, holds / 25_i64.pow(job as u32) % 25));
            decoder.score(&context, &solution)
        });
        let least = all.filter(|point| point[0] <= ceiling).map(|point| 4 * point[1] + point[2]).min();
        assert!(lines.point()[0] <= ceiling, "case {case}");
        assert_eq!(Some(4 * lines.point()[1] + lines.point()[2]), least, "case {case}");
    }
}

#[test]
fn the_first_job_of_a_machine_that_has_long_been_free_takes_only_its_own_time() {
    let mut builder = InstanceBuilder::new();
    let machines = ["Left", "Right"].map(|name| (builder.add_machine(name).unwrap(), 7));
    let job = builder.add_job("late order").unwrap();
    builder.set_release(job, 1 << 40).unwrap();
    builder.add_operation(job, &machines).unwrap();
    let context = context(&builder.finish().unwrap(), "makespan", Level::Scalar);
    let (lines, ..) = first_lines(&context);
    let mut change = Change::new(context.problem(), &mut Memory::allocating());
    trade(&lines, [(0, 0, 0..1), (1, 0, 0..0)], &mut change).unwrap();
    lines.score(&mut change);
    assert_eq!(change.edits().iter().map(|edit| edit.shift).collect::<Vec<_>>(), [-7, 7]);
}
