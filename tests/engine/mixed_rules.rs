//! All rules mixed at random, against brute force and the checker.

use shopfront::{Algorithm, Fixed, Instance, InstanceBuilder, Plan, ResourceId, Shop, Time, Transfer};

use crate::brute_force;
use crate::cases::{Case, assert_covered, assert_valid, covers, plans};

const FAMILIES: [&str; 2] = ["red", "white"];
const OBJECTIVES: [&str; 5] = [
    "makespan,weighted-tardiness",
    "flowtime,cost,setup-time",
    "max-workload,tardy-jobs,makespan@A",
    "cost@A,max-workload@A,max-tardiness,weighted-flowtime",
    "deviation,makespan",
];

/// Knuth's linear congruential generator.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: Time, high: Time) -> Time {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (self.0 >> 33) as Time % (high - low + 1)
    }

    fn one_in(&mut self, count: Time) -> bool {
        self.between(1, count) == 1
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.between(0, items.len() as Time - 1) as usize]
    }

    fn span(&mut self) -> (Time, Time) {
        let start = self.between(0, 15);
        (start, start + self.between(1, 6))
    }

    /// All shifts hold the first three ticks of their periods, so no machine is of use only in overtime.
    fn shifts(&mut self) -> (Time, [(Time, Time); 2]) {
        let period = self.pick(&[6, 8, 12]);
        let start = self.between(0, period - 1);
        (period, [(0, 3), (start, start + self.between(1, period / 2))])
    }

    /// One or both of two resources, and an amount.
    fn need(&mut self, resources: &[ResourceId]) -> (Vec<ResourceId>, i64) {
        let from = if self.one_in(2) { resources.to_vec() } else { vec![self.pick(resources)] };
        (from, if self.one_in(6) { 2 } else { 1 })
    }
}

/// `None` if the draw cannot be scheduled. A flow shop gets only the rules that it takes.
fn instance(dice: &mut Dice, operations: usize, shop: Shop) -> Option<Instance> {
    let mut builder = InstanceBuilder::new();
    builder.set_shop(shop);
    builder.set_now(2).unwrap();
    let is_line = shop == Shop::Flow;
    if is_line {
        builder.set_transfer(dice.pick(Transfer::ALL));
    }
    let resources = ["Ann", "Jig"].map(|name| builder.add_resource(name).unwrap());
    for resource in resources {
        builder.set_capacity(resource, dice.pick(&[1, 1, 2])).unwrap();
        let ((period, open), overtime, downtime) = (dice.shifts(), dice.span(), dice.span());
        dice.one_in(2).then(|| builder.set_resource_shifts(resource, period, &open).unwrap());
        dice.one_in(3).then(|| builder.add_resource_overtime(resource, overtime.0, overtime.1).unwrap());
        dice.one_in(3).then(|| builder.add_resource_downtime(resource, downtime.0, downtime.1).unwrap());
    }
    let machines = ["Saw", "Press"].map(|name| builder.add_machine(name).unwrap());
    let mut held = Vec::new();
    for machine in machines {
        builder.set_rate(machine, dice.between(0, 3)).unwrap();
        let ((period, open), overtime, downtime) = (dice.shifts(), dice.span(), dice.span());
        dice.one_in(3).then(|| builder.set_shifts(machine, period, &open).unwrap());
        dice.one_in(2).then(|| builder.add_overtime(machine, overtime.0, overtime.1).unwrap());
        dice.one_in(3).then(|| builder.add_downtime(machine, downtime.0, downtime.1).unwrap());
        if dice.one_in(2) {
            builder.set_initial_family(machine, dice.pick(&FAMILIES)).unwrap();
            builder.set_setup(machine, FAMILIES[0], FAMILIES[1], dice.between(0, 3)).unwrap();
            builder.set_setup(machine, FAMILIES[1], FAMILIES[0], dice.between(1, 3)).unwrap();
            let from = dice.need(&resources).0;
            (!is_line && !dice.one_in(3)).then(|| builder.add_setup_need(machine, &from, 1).unwrap());
        }
        let (from, amount) = dice.need(&resources);
        let has_need = !is_line && dice.one_in(2);
        has_need.then(|| builder.add_machine_need(machine, &from, amount).unwrap());
        held.push(Vec::from_iter(has_need.then_some(from[0])));
    }
    let mut jobs = Vec::new();
    if dice.one_in(3) {
        jobs.push(builder.add_job("begun").unwrap());
        let operation = builder.add_operation(jobs[0], &[(machines[0], 3)]).unwrap();
        builder.set_fixed(operation, Fixed::new(machines[0], 0, Some(dice.between(1, 5)))).unwrap();
        builder.set_fixed_resources(operation, &held[0]).unwrap();
        builder.set_lag(operation, dice.between(0, 2)).unwrap();
    }
    let mut left = operations;
    while left > 0 {
        let job = builder.add_job(&format!("J{left}")).unwrap();
        builder.set_agent(job, if left == operations { "A" } else { dice.pick(&["A", "B"]) }).unwrap();
        builder.set_job_family(job, dice.pick(&FAMILIES)).unwrap();
        builder.set_release(job, dice.between(0, 4)).unwrap();
        builder.set_due(job, dice.between(4, 14)).unwrap();
        builder.set_weight(job, dice.between(1, 3)).unwrap();
        dice.one_in(5).then(|| builder.set_deadline(job, dice.between(5, 20)).unwrap());
        for step in 0..left.min(if shop == Shop::Parallel { 1 } else { dice.pick(&[1, 2]) }) {
            left -= 1;
            let mut durations = machines.map(|machine| (machine, dice.pick(&[0, 1, 2, 2, 3, 3, 4, 5]))).to_vec();
            match shop {
                Shop::Flow | Shop::HybridFlow => _ = durations.remove(1 - step),
                _ if dice.one_in(3) => {}
                _ => _ = durations.remove(dice.pick(&[0, 1])),
            }
            let operation = builder.add_operation(job, &durations).unwrap();
            builder.set_lag(operation, dice.pick(&[0, 0, 2])).unwrap();
            builder.set_pausable(operation, durations.iter().any(|entry| entry.1 > 3) || !dice.one_in(3)).unwrap();
            dice.one_in(5).then(|| builder.set_operation_release(operation, dice.between(0, 12)).unwrap());
            dice.one_in(8).then(|| builder.set_operation_deadline(operation, dice.between(4, 15)).unwrap());
            let (from, amount) = dice.need(&resources);
            (!is_line && dice.one_in(3)).then(|| builder.add_operation_need(operation, &from, amount).unwrap());
            if !is_line && !jobs.is_empty() && dice.one_in(3) {
                builder.add_after(operation, dice.pick(&jobs)).unwrap();
            }
        }
        jobs.push(job);
    }
    builder.finish().ok()
}

fn drawn(seed: u64, operations: usize, shop: Shop) -> Instance {
    let dice = &mut Dice(seed);
    (0..1000).find_map(|_| instance(dice, operations, shop)).expect("some draw can be scheduled")
}

/// The least overrun, the front that has it, and some of all schedules.
fn proven(case: &Case, waits: bool) -> (Time, Vec<Vec<i64>>, Vec<Plan>) {
    let (mut least, mut front, mut samples) = (Time::MAX, Vec::<Vec<i64>>::new(), Vec::new());
    let mut seen = 0_u32;
    brute_force::schedules(&case.instance, waits, &mut |plan| {
        let checked = plan.check().unwrap_or_else(|error| panic!("{case}: {error}"));
        let values: Vec<_> =
            case.config.objectives().iter().map(|objective| checked.value(objective).unwrap()).collect();
        if checked.overrun() < least {
            least = checked.overrun();
            front.clear();
        }
        let is_new = checked.overrun() == least && !front.iter().any(|point| covers(point, &values));
        if is_new {
            front.retain(|point| !covers(&values, point));
            front.push(values);
        }
        seen += 1;
        if is_new || seen.is_power_of_two() {
            samples.push(Plan::new(&case.instance).unwrap());
            samples.last_mut().unwrap().copy_from(plan).unwrap();
        }
    });
    front.sort();
    (least, front, samples)
}

#[test]
fn auto_finds_the_front_of_brute_force_and_a_warm_start_covers_any_schedule() {
    for seed in 0..300 {
        let objectives = OBJECTIVES[seed as usize % OBJECTIVES.len()];
        let waits = objectives.contains("deviation");
        let shop = [Shop::Job, Shop::Job, Shop::Parallel, Shop::HybridFlow][seed as usize % 4];
        let case = Case::new(&drawn(seed, if waits { 3 } else { 4 }, shop), objectives);
        let (overrun, front, samples) = proven(&case, waits);
        let mut engine = case.run(20_000);
        assert_valid(&mut engine, &case);
        assert_eq!(engine.plan(0).unwrap().check().unwrap().overrun(), overrun, "seed {seed}: {case}");
        assert_eq!(engine.front().collect::<Vec<_>>(), front, "seed {seed}: {case}");
        for plan in &samples {
            let mut engine = case.engine();
            engine.start_from_plan(plan).unwrap();
            engine.step(0);
            assert_covered(&mut engine, plan, &case);
        }
    }
}

#[test]
fn every_method_keeps_all_rules_or_names_one_that_it_cannot() {
    for (seed, algorithm) in (0..).zip(Algorithm::all().cycle().take(340)) {
        let shop = Shop::ALL[seed as usize / 2 % 4];
        let mut case = Case::new(&drawn(seed, 12, shop), OBJECTIVES[1 + seed as usize % 3]);
        case.config.set_algorithm(algorithm.name()).unwrap();
        match shopfront::Engine::new(&case.instance, &case.config) {
            Ok(mut engine) => {
                engine.step(600);
                assert_valid(&mut engine, &case);
            }
            Err(error) => {
                let cause = if algorithm.shops().contains(&shop) { "cannot plan with" } else { "does not run on" };
                assert!(error.message().starts_with(&format!("{} {cause} ", algorithm.name())), "{case}: {error}");
                assert!(!algorithm.shops().contains(&Shop::Job), "{case}: {error}");
            }
        }
    }
}

#[test]
fn larger_mixes_give_valid_plans_that_a_warm_start_covers() {
    for seed in 0..240 {
        let instance = drawn(seed, 6 + seed as usize % 35, Shop::ALL[seed as usize % 4]);
        for algorithm in ["auto", "edd", "spt", "nsga2"] {
            let mut case = Case::new(&instance, OBJECTIVES[seed as usize % OBJECTIVES.len()]);
            case.config.set_algorithm(algorithm).unwrap();
            let mut engine = case.run(if algorithm == "auto" { 3_000 } else { 300 });
            assert_valid(&mut engine, &case);
            for plan in plans(&mut engine).iter().take(3) {
                let mut warm = case.engine();
                warm.start_from_plan(plan).unwrap();
                warm.step(0);
                assert_covered(&mut warm, plan, &case);
            }
        }
    }
}
