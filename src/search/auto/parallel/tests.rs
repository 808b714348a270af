use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::problem::MachineState;
use crate::model::{Instance, InstanceBuilder, Measure, Shop, Time};
use crate::pareto::{Archive, Limits, Point};
use crate::rng::Rng;
use crate::search::auto::tests::of_jobs;
use crate::shop::Context;
use crate::testing::{Recipe, context, engine};

/// Offers every way to go on from a partial schedule. `next` holds each job's next task and when that is ready. A
/// last task may start at any time up to `latest`.
fn complete(
    context: &Context,
    next: &[(usize, Time)],
    states: &[MachineState],
    point: Point,
    latest: Time,
    front: &mut Archive,
) {
    let problem = context.problem();
    let mut open = next.iter().enumerate().filter(|&(job, next)| next.0 < problem.jobs[job].tasks().end).peekable();
    if open.peek().is_none() {
        front.offer(&point, |_| {});
    }
    for (job, &(task, ready)) in open {
        let is_last = task + 1 == problem.jobs[job].tasks().end;
        for choice in problem.tasks[task].choices() {
            let (mut next, mut earliest) = (next.to_vec(), Some(ready));
            while let Some(time) = earliest {
                let (mut states, mut point) = (states.to_vec(), point);
                let machine = problem.choices[choice].machine as usize;
                let slot = problem.place(choice, time, states[machine]);
                let start = problem.start(choice, &slot);
                states[machine] = slot.state();
                context.criteria.add_setup(&mut point, job, slot.setup);
                if is_last {
                    context.criteria.add(&mut point, job, slot.end, 0);
                }
                next[job] = (task + 1, slot.end + problem.tasks[task].lag);
                complete(context, &next, &states, point, latest, front);
                earliest = (is_last && start < latest).then_some(start + 1);
            }
        }
    }
}

fn assert_reaches(instance: &Instance, objectives: &str, expected: &[Vec<i64>], case: usize) {
    let mut engine = engine(instance, objectives);
    let mut steps = (0..10_000).map(|_| (engine.step(2000), engine.front().eq(expected)).1);
    assert!(
        steps.any(|equal| equal),
        "case {case}, {objectives}: {:?} for {expected:?}",
        engine.front().collect::<Vec<_>>()
    );
}

fn assert_finds_every_point(instance: &Instance, objectives: &str, case: usize) {
    let context = context(instance, objectives, Level::Scalar);
    let (problem, criteria) = (context.problem(), &context.criteria);
    let next: Vec<_> = problem.jobs.iter().map(|job| (job.tasks().start, job.ready)).collect();
    let states: Vec<_> = problem.machines.iter().map(|station| station.initial).collect();
    // Starting after the last due date gains nothing.
    let latest = problem.jobs.iter().filter_map(|job| job.due).filter(|_| criteria.rewards_waiting()).max();
    let mut front = Archive::new(&mut Memory::allocating(), criteria.objectives(), 5000, 0, Limits::NONE);
    complete(&context, &next, &states, criteria.base(), latest.unwrap_or(0), &mut front);
    let values = |index| criteria.reported(front.point(index))[..criteria.objectives()].to_vec();
    assert_reaches(instance, objectives, &(0..front.len()).map(values).collect::<Vec<_>>(), case);
}

/// `count` different measures, beginning with `first`, some of them for one agent. Only the first can be deviation.
fn objectives(rng: &mut Rng, first: Measure, count: usize) -> String {
    let mut others: Vec<_> = of_jobs().iter().filter(|&&other| other != first && other != Measure::Deviation).collect();
    rng.shuffle(&mut others);
    let measures = [&first].into_iter().chain(others).take(count);
    measures.map(|measure| format!("{measure}{}", ["", "", "", "@A", "@B"][rng.below(5)])).collect::<Vec<_>>().join(",")
}

/// Compares `auto` with enumeration on random plants of `jobs` jobs, or of three where they may wait.
pub fn assert_matches_enumeration(shop: Shop, jobs: usize, machines: &[usize]) {
    let mut rng = Rng::new(1);
    for case in 0..108 {
        let (first, machines) = (of_jobs()[case % of_jobs().len()], machines[case / 36 % machines.len()]);
        let recipe = Recipe::any(&mut rng, shop, jobs, machines);
        assert_finds_every_point(
            &recipe.build(&mut rng),
            &objectives(
                &mut rng,
                match first {
                    Measure::Deviation => Measure::Makespan,
                    other => other,
                },
                1 + case / 9 % 4,
            ),
            case,
        );
    }
    for case in 0..48 {
        let machines = machines[case / 3 % machines.len()].min(3);
        let recipe = Recipe { longest: 5, ..Recipe::any(&mut rng, shop, 3, machines) };
        assert_finds_every_point(
            &recipe.build(&mut rng),
            &objectives(&mut rng, Measure::Deviation, 1 + case % 3),
            case,
        );
    }
}

/// Runs plants too large to enumerate, and has the schedule checker score what is found.
pub fn assert_checker_agrees(shop: Shop) {
    let mut rng = Rng::new(2);
    for case in 0..36 {
        let jobs = [12, 40, 300][case / 12];
        let instance = Recipe::any(&mut rng, shop, jobs, [1, 3, 8][case % 3]).build(&mut rng);
        let mut engine = engine(&instance, &objectives(&mut rng, of_jobs()[case % of_jobs().len()], 1 + case % 4));
        engine.step(25_000);
        let members = engine.front().len();
        for index in (0..members).step_by(9) {
            let checked = instance.check(engine.schedule(index).unwrap()).unwrap();
            for (objective, &value) in engine.config().objectives().iter().zip(engine.point(index).unwrap()) {
                assert_eq!(checked.value(objective).unwrap(), value, "case {case}, {objective}");
            }
        }
    }
}

#[test]
fn finds_the_whole_front_of_tiny_plants() {
    assert_matches_enumeration(Shop::Parallel, 5, &[2, 1, 3]);
}

#[test]
fn offers_only_true_points() {
    assert_checker_agrees(Shop::Parallel);
}

/// Identical machines, and jobs with their durations and due dates.
fn plant(machines: usize, jobs: &[(Time, Time)]) -> Instance {
    let mut builder = InstanceBuilder::new();
    let machines: Vec<_> = (0..machines).map(|index| builder.add_machine(&format!("M{index}")).unwrap()).collect();
    for (index, &(duration, due)) in jobs.iter().enumerate() {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        builder.set_due(job, due).unwrap();
        builder.add_operation(job, &machines.iter().map(|&machine| (machine, duration)).collect::<Vec<_>>()).unwrap();
    }
    builder.build().unwrap()
}

#[test]
fn puts_together_lines_that_were_cut_to_one_length() {
    let (mut rng, mut jobs) = (Rng::new(3), Vec::new());
    for _ in 0..6 {
        let pieces: [Time; 6] = core::array::from_fn(|_| rng.between(300, 1500));
        jobs.extend(pieces.iter().chain([&(10_000 - pieces.iter().sum::<Time>())]).map(|&piece| (piece, 0)));
    }
    assert_reaches(&plant(6, &jobs), "makespan", &[vec![10_000]], 0);
}

#[test]
fn one_order_gives_a_point_for_each_tick_of_makespan() {
    // Both jobs are early by less as the line moves right, until the first is on time at 14 and the second at 30.
    let point = |end: Time| vec![end, 30 - end + (14 - (end - 5)).max(0)];
    assert_reaches(&plant(1, &[(5, 14), (5, 30)]), "makespan,deviation", &(10..=30).map(point).collect::<Vec<_>>(), 0);
}
