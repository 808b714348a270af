use alloc::vec::Vec;

use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Instance, Shop, Time, Transfer};
use crate::pareto::{Archive, Limits};
use crate::rng::Rng;
use crate::search::auto::tests::in_turn;
use crate::shop::{Context, Decoder};
use crate::testing::{Recipe, context, engine};

/// Offers every order of the jobs from `placed` on, with every hold up to `latest_hold`.
fn enumerate(context: &Context, solution: &mut [u32], placed: usize, latest_hold: Time, offer: &mut dyn FnMut(&[u32])) {
    let jobs = context.sequence_len();
    if placed < jobs {
        for next in placed..jobs {
            solution.swap(placed, next);
            enumerate(context, solution, placed + 1, latest_hold, offer);
            solution.swap(placed, next);
        }
    } else if placed < 2 * jobs && latest_hold > 0 {
        for hold in 0..=latest_hold {
            context.set_hold(solution, placed - jobs, hold);
            enumerate(context, solution, placed + 1, latest_hold, offer);
        }
    } else {
        offer(solution);
    }
}

fn assert_exact(instance: &Instance, objectives: &str, latest_hold: Time, evaluations: u64) {
    let (context, memory) = (context(instance, objectives, Level::Scalar), &mut Memory::allocating());
    let (count, mut decoder) = (context.criteria.objectives(), Decoder::new(&context, memory));
    let mut exact = Archive::new(memory, count, 10_000, 0, Limits::NONE);
    let mut solution: Vec<u32> = (0..context.solution_len() as u32).collect();
    context.sequence_mut(&mut solution);
    enumerate(&context, &mut solution, 0, latest_hold, &mut |solution| {
        exact.offer(&decoder.score(&context, solution), |_| {});
    });

    let mut engine = engine(instance, objectives);
    engine.step(evaluations);
    let exact = exact.members().iter().map(|member| context.criteria.reported(&member.point)[..count].to_vec());
    assert_eq!(engine.front().collect::<Vec<_>>(), exact.collect::<Vec<_>>(), "{objectives}, {}", instance.transfer());
}

#[test]
fn finds_the_whole_front_of_tiny_lines_under_any_rules() {
    for seed in 0..64 {
        let (rng, count) = (&mut Rng::new(seed as u64), 1 + seed % 4);
        let agents: Vec<_> = (0..count).map(|place| ["", "@A", "", "@B"][(seed / 8 + place) % 4]).collect();
        let objectives = in_turn(seed / 4, &agents);
        assert_exact(&Recipe::any(rng, Shop::Flow, 6, 3).build(rng), &objectives, 0, 60_000);
    }
}

#[test]
fn the_beams_the_tour_and_taillards_search_find_the_best_of_eight_jobs() {
    for (seed, &transfer) in (0..6).zip(Transfer::ALL.iter().cycle()) {
        let instance = Recipe { transfer, longest: [99, 1 << 30][seed % 2], ..Recipe::plain(Shop::Flow, 8, 5) };
        let instance = instance.build(&mut Rng::new(seed as u64));
        for objectives in ["makespan", "weighted-flowtime"] {
            assert_exact(&instance, objectives, 0, 50_000);
        }
    }
}

#[test]
fn inserts_all_the_idle_time_that_pays() {
    for seed in 0..36 {
        let rng = &mut Rng::new(seed);
        let instance = Recipe { longest: 4, ..Recipe::any(rng, Shop::Flow, 3, 2) }.build(rng);
        let mut builder = instance.to_builder().unwrap();
        instance.jobs().for_each(|job| builder.set_due(job.id(), rng.between(8, 22)).unwrap());
        let objectives =
            ["makespan,deviation", "deviation", "deviation,flowtime", "deviation@A,max-tardiness,makespan@B"];
        assert_exact(&builder.finish().unwrap(), objectives[seed as usize % 4], 28, 150_000);
    }
}
