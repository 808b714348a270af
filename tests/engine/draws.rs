//! Small instances that mix the rules at random.

use shopfront::{Fixed, Instance, InstanceBuilder, Planned, ResourceId, Shop, Time, Transfer};

use crate::cases::{Case, plans};

const FAMILIES: [&str; 2] = ["red", "white"];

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

pub fn drawn(seed: u64, operations: usize, shop: Shop) -> Instance {
    let dice = &mut Dice(seed);
    (0..1000).find_map(|_| instance(dice, operations, shop)).expect("some draw can be scheduled")
}

/// A draw with some of the five processes.
pub fn with_processes(seed: u64, operations: usize, shop: Shop) -> Instance {
    let dice = &mut Dice(seed);
    let draw = |_| {
        let plain = instance(dice, operations, shop)?;
        let mut builder = plain.to_builder().unwrap();
        let mut ovens = Vec::new();
        for machine in plain.machines() {
            let id = machine.id();
            let mut steps = plain.operations().filter(|step| step.durations().iter().any(|entry| entry.0 == id));
            let has_needs = machine.needs().len() > 0 || steps.any(|step| step.needs().len() > 0);
            if machine.setups().next().is_none() && dice.one_in(3) {
                builder.set_unlimited(id, true).unwrap();
                continue;
            }
            if !has_needs && !dice.one_in(4) {
                builder.set_batch(id, dice.between(2, 4)).unwrap();
                ovens.push(id);
            }
            dice.one_in(3).then(|| builder.add_forbidden(id, dice.pick(&FAMILIES), dice.pick(&FAMILIES)).unwrap());
        }
        for step in plain.operations() {
            let next = step.job().operation(step.step() + 1);
            let mut machines = [step].into_iter().chain(next).flat_map(|step| step.durations());
            if machines.all(|entry| !ovens.contains(&entry.0)) && dice.one_in(2) {
                builder.set_lots(step.id(), dice.between(2, 4)).unwrap();
            }
            dice.one_in(2).then(|| builder.set_max_wait(step.id(), dice.between(0, 2)).unwrap());
            builder.set_size(step.id(), dice.between(1, 2)).unwrap();
        }
        builder.finish().ok()
    };
    (0..1000).find_map(draw).expect("some draw can be scheduled")
}

/// A job shop with processes but no calendars, resources or assemblies, which is searched as a network from 33 operations
/// on. Its durations are multiples of `unit`.
pub fn always_open(seed: u64, operations: usize, unit: Time) -> Instance {
    let dice = &mut Dice(seed);
    let mut builder = InstanceBuilder::new();
    let machines = ["Oven", "Outside", "Saw", "Press", "Mixer"].map(|name| builder.add_machine(name).unwrap());
    let [oven, outside, _, press, mixer] = machines;
    builder.set_batch(oven, dice.between(2, 5)).unwrap();
    builder.set_unlimited(outside, true).unwrap();
    builder.set_setup(dice.pick(&[oven, press]), FAMILIES[0], FAMILIES[1], unit * dice.between(0, 3)).unwrap();
    builder.add_forbidden(dice.pick(&[oven, mixer]), FAMILIES[1], FAMILIES[0]).unwrap();
    let waits_one_in = dice.pick(&[1, 2, 4, 1000]);
    let mut left = operations;
    while left > 0 {
        let job = builder.add_job(&format!("J{left}")).unwrap();
        builder.set_agent(job, if left == operations { "A" } else { dice.pick(&["A", "B"]) }).unwrap();
        (!dice.one_in(6)).then(|| builder.set_job_family(job, dice.pick(&FAMILIES)).unwrap());
        builder.set_release(job, unit * dice.between(0, 8)).unwrap();
        builder.set_due(job, unit * dice.between(10, 40)).unwrap();
        builder.set_weight(job, dice.between(1, 3)).unwrap();
        dice.one_in(12).then(|| builder.set_deadline(job, unit * dice.between(15, 40)).unwrap());
        let route = Vec::from_iter((0..left.min(dice.pick(&[1, 3, 4, 5]))).map(|_| dice.pick(&machines)));
        left -= route.len();
        for (step, &machine) in route.iter().enumerate() {
            let mut durations = vec![(machine, unit * dice.between(0, 7))];
            durations.extend((machine != mixer && dice.one_in(4)).then(|| (mixer, unit * dice.between(1, 7))));
            let operation = builder.add_operation(job, &durations).unwrap();
            builder.set_lag(operation, unit * dice.pick(&[0, 0, 2])).unwrap();
            builder.set_size(operation, dice.between(1, 2)).unwrap();
            dice.one_in(waits_one_in).then(|| builder.set_max_wait(operation, unit * dice.between(0, 3)).unwrap());
            if route[step..].iter().take(2).all(|&machine| machine != oven) && dice.one_in(3) {
                builder.set_lots(operation, dice.between(2, 4)).unwrap();
            }
        }
    }
    builder.finish().unwrap()
}

/// `instance` with most of a plan as `planned`, perhaps frozen up to some time, and then a breakdown.
pub fn with_old_plan(seed: u64, instance: &Instance, freezes: bool) -> Instance {
    let dice = &mut Dice(seed + 1);
    let mut case = Case::new(instance, "flowtime");
    case.config.set_algorithm("spt").unwrap();
    let plan = plans(&mut case.run(100)).remove(0);
    let frozen_until = if freezes { dice.between(0, 25) } else { 0 };
    let mut builder = instance.to_builder().unwrap();
    for placement in plan.placements() {
        let frozen = placement.start < frozen_until;
        if instance.operation(placement.operation).unwrap().fixed().is_none() && (frozen || !dice.one_in(8)) {
            builder.set_planned(placement.operation, Planned::new(placement.machine, placement.start, frozen)).unwrap();
            builder.set_planned_resources(placement.operation, plan.resources(placement.operation)).unwrap();
        }
    }
    let (start, end) = dice.span();
    builder.add_downtime(plan.placements()[0].machine, start, end).unwrap();
    builder.finish().unwrap_or_else(|error| panic!("seed {seed}: {error}"))
}
