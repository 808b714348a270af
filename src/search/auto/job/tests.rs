use alloc::vec::Vec;
use alloc::{format, vec};

use super::staggering::Staggering;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Instance, InstanceBuilder, MachineId, Shop, Time};
use crate::pareto::{Archive, Limits};
use crate::rng::Rng;
use crate::search::auto::tests::in_turn;
use crate::shop::disjunctive::Graph;
use crate::shop::{Context, Decoder};
use crate::testing::{Recipe, config, context};
use crate::{Config, Engine};

/// Scores every sequence, and where waiting pays every hold up to `latest_hold`.
struct BruteForce<'a> {
    context: &'a Context,
    decoder: Decoder,
    front: Archive,
    solution: Vec<u32>,
    latest_hold: Time,
}

impl BruteForce<'_> {
    fn front(context: &Context, latest_hold: Time) -> Vec<Vec<i64>> {
        let (memory, objectives) = (&mut Memory::allocating(), context.criteria.objectives());
        let mut search = BruteForce {
            context,
            decoder: Decoder::new(context, memory),
            front: Archive::new(memory, objectives, 10_000, 0, Limits::NONE),
            solution: vec![0; context.solution_len()],
            latest_hold,
        };
        search.extend(0, &mut context.problem().jobs.iter().map(|job| job.tasks().start).collect::<Vec<_>>());
        search
            .front
            .members()
            .iter()
            .map(|member| context.criteria.reported(&member.point)[..objectives].to_vec())
            .collect()
    }

    fn extend(&mut self, placed: usize, next: &mut [usize]) {
        let problem = self.context.problem();
        if placed == problem.tasks.len() {
            return self.hold(0);
        }
        for (index, job) in problem.jobs.iter().enumerate() {
            let task = next[index];
            next[index] += 1;
            for choice in if task < job.tasks().end { problem.tasks[task].choices() } else { 0..0 } {
                self.solution[placed] = choice as u32;
                self.extend(placed + 1, next);
            }
            next[index] = task;
        }
    }

    fn hold(&mut self, job: usize) {
        if job == self.context.problem().jobs.len() || self.latest_hold == 0 {
            self.front.offer(&self.decoder.score(self.context, &self.solution), |_| {});
            return;
        }
        for hold in 0..=self.latest_hold {
            self.context.set_hold(&mut self.solution, job, hold);
            self.hold(job + 1);
        }
    }
}

fn engine(instance: &Instance, objectives: &str, workspace: &str) -> Engine {
    let mut config = config(objectives);
    config.set("workspace", workspace).unwrap();
    Engine::new(instance, &config).unwrap()
}

fn assert_finds_the_front(instance: &Instance, objectives: &str, latest_hold: Time, case: usize) {
    let expected = BruteForce::front(&context(instance, objectives, Level::Scalar), latest_hold);
    let mut engine = engine(instance, objectives, ["1024", "0"][case % 2]);
    for _ in 0..200 {
        engine.step(2000);
        if engine.front().eq(&expected) {
            return;
        }
    }
    assert_eq!(engine.front().collect::<Vec<_>>(), expected, "case {case}, {objectives}");
}

#[test]
fn finds_the_whole_front_of_tiny_shops_on_every_objective() {
    let mut rng = Rng::new(1);
    for case in 0..240 {
        let recipe = Recipe::any(&mut rng, Shop::Job, 3, 3);
        let instance = Recipe { machines: if recipe.flexible { 2 } else { 3 }, ..recipe }.build(&mut rng);
        let agents: [_; 4] = core::array::from_fn(|_| ["", "", "@A", "@B"][rng.below(4)]);
        let objectives = in_turn(case, &agents[..1 + case / 8 % 4]);
        assert_finds_the_front(&instance, &objectives, 0, case);
    }
}

#[test]
fn finds_the_whole_front_with_idle_time() {
    let mut rng = Rng::new(2);
    let goals =
        ["deviation", "makespan,deviation", "deviation,flowtime", "deviation@A,tardiness@B", "deviation,max-tardiness"];
    for case in 0..60 {
        let recipe = Recipe { longest: 4, ..Recipe::any(&mut rng, Shop::Job, 3, 2) };
        let instance = Recipe { jobs: if recipe.flexible || recipe.ragged { 2 } else { 3 }, ..recipe }.build(&mut rng);
        // No due date is later than 13, and no machine is closed for longer than 12.
        assert_finds_the_front(&instance, goals[case % 5], if recipe.calendars { 25 } else { 13 }, case);
    }
}

#[test]
fn every_point_is_what_the_checker_makes_of_its_schedule() {
    let mut rng = Rng::new(3);
    let goals =
        ["makespan", "makespan@A,weighted-tardiness", "deviation,makespan", "setup-time,tardy-jobs,max-tardiness"];
    for case in 0..32 {
        let jobs = if case < 24 { 15 } else { 150 };
        let instance = Recipe::any(&mut rng, Shop::Job, jobs, 6).build(&mut rng);
        let mut engine = engine(&instance, goals[case % 4], "1024");
        engine.step(if case % 4 == 2 { 20_000 } else { 60_000 });
        let members = engine.front().len();
        for index in (0..members).step_by(7) {
            let checked = instance.check(engine.schedule(index).unwrap()).unwrap();
            let values: Vec<_> = engine.config().objectives().iter().map(|goal| checked.value(goal).unwrap()).collect();
            assert_eq!(engine.point(index).unwrap(), values, "case {case}");
        }
    }
}

#[test]
fn tabu_search_finds_the_published_optimum_of_fisher_and_thompsons_six_by_six() {
    let routes = [
        [(2, 1), (0, 3), (1, 6), (3, 7), (5, 3), (4, 6)],
        [(1, 8), (2, 5), (4, 10), (5, 10), (0, 10), (3, 4)],
        [(2, 5), (3, 4), (5, 8), (0, 9), (1, 1), (4, 7)],
        [(1, 5), (0, 5), (2, 5), (3, 3), (4, 8), (5, 9)],
        [(2, 9), (1, 3), (4, 5), (5, 4), (0, 3), (3, 1)],
        [(1, 3), (3, 3), (5, 9), (0, 10), (4, 4), (2, 1)],
    ];
    let mut builder = InstanceBuilder::new();
    let machines: Vec<_> = (0..6).map(|index| builder.add_machine(&format!("M{index}")).unwrap()).collect();
    for (index, route) in routes.into_iter().enumerate() {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        for (machine, duration) in route {
            builder.add_operation(job, &[(machines[machine], duration)]).unwrap();
        }
    }
    for workspace in ["1024", "0"] {
        let mut engine = engine(&builder.build().unwrap(), "makespan", workspace);
        engine.step(100_000);
        assert_eq!(engine.point(0), Some(&[55][..]));
    }
}

#[test]
fn twenty_jobs_on_five_machines_fit_a_microcontroller() {
    let mut config = Config::new();
    config.set("workspace", "0").unwrap();
    config.set("archive", "8").unwrap();
    let instance = Recipe::plain(Shop::Job, 20, 5).build(&mut Rng::new(1));
    let bytes = Engine::memory_needed(&instance, &config).unwrap();
    // Firmware is built without the bounds.
    #[cfg(feature = "bounds")]
    let bytes = bytes - crate::engine::bytes_for_bounds(&instance, &config);
    assert!(bytes <= 32 << 10, "{bytes}");
}

/// Each route lists machines with their durations.
fn job_shop(machines: usize, routes: &[Vec<(usize, Time)>]) -> InstanceBuilder {
    let mut builder = InstanceBuilder::new();
    builder.set_shop(Shop::Job);
    (0..machines).for_each(|index| _ = builder.add_machine(&format!("M{index}")).unwrap());
    for (index, route) in routes.iter().enumerate() {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        route
            .iter()
            .for_each(|&(machine, ticks)| _ = builder.add_operation(job, &[(MachineId::new(machine), ticks)]).unwrap());
    }
    builder
}

#[test]
fn a_shop_that_was_cut_from_one_full_schedule_is_put_together_again() {
    const SPAN: Time = 600_000;
    let (rng, machines) = (&mut Rng::new(1), 40);
    let mut pieces = Vec::new();
    for machine in 0..machines {
        let mut cuts: Vec<_> = (0..60).map(|_| rng.between(1, SPAN - 1)).chain([0, SPAN]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        pieces.extend(cuts.windows(2).map(|cut| (cut[0], cut[1], machine)));
    }
    pieces.sort_unstable();
    // Each job goes on with the first piece on another machine that starts after its last has ended.
    let mut routes = Vec::new();
    while !pieces.is_empty() {
        let (mut route, mut last) = (Vec::new(), (0, machines));
        while let Some(next) = pieces.iter().position(|&(start, _, machine)| start >= last.0 && machine != last.1) {
            let (start, end, machine) = pieces.remove(next);
            route.push((machine, end - start));
            last = (end, machine);
        }
        routes.push(route);
    }
    let mut engine = engine(&job_shop(machines, &routes).finish().unwrap(), "makespan", "1024");
    engine.step(150_000);
    assert_eq!(engine.point(0), Some(&[SPAN][..]));
}

#[test]
fn only_a_shop_whose_routes_run_one_way_is_staggered_and_there_by_johnsons_order() {
    let memory = &mut Memory::allocating();
    let random = Recipe::plain(Shop::Job, 40, 10).build(&mut Rng::new(1));
    assert!(Staggering::new(random.problem(), memory).is_none());
    let two_stages = job_shop(2, &[vec![(0, 900), (1, 1)], vec![(0, 1), (1, 900)]]).finish().unwrap();
    let context = context(&two_stages, "makespan", Level::Scalar);
    let (mut graph, mut sequence) = (Graph::new(&context, memory), [0, 1, 2, 3]);
    graph.load(&sequence);
    Staggering::new(context.problem(), memory).unwrap().write(&graph, &mut Rng::new(1), &mut sequence);
    graph.load(&sequence);
    assert_eq!(graph.maximum(0), 902);
}

#[test]
fn downtime_long_after_the_end_changes_nothing_of_the_search() {
    let plain = Recipe { longest: 99, ..Recipe::plain(Shop::Job, 20, 10) }.build(&mut Rng::new(1));
    let mut builder = plain.to_builder().unwrap();
    builder.add_downtime(MachineId::new(0), 20_000, 20_001).unwrap();
    let [plain, with_downtime] = [plain, builder.finish().unwrap()].map(|instance| {
        let mut engine = engine(&instance, "makespan", "1024");
        engine.step(300_000);
        engine.schedule(0).unwrap().to_vec()
    });
    assert_eq!(plain, with_downtime);
}
