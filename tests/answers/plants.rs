//! Small plants: written out, or with all rules mixed at random.

use shopfront::{
    Config, Engine, Fixed, Instance, InstanceBuilder, JobId, MachineId, Placement, Plan, Planned, ResourceId, Shop,
    Time, Transfer,
};

const FAMILIES: [&str; 3] = ["red", "white", "grey"];

pub fn read(json: &str) -> Instance {
    let text = format!(r#"{{"format": "shopfront-instance/1", {json}}}"#);
    shopfront::io::json::read_instance(text.as_bytes()).unwrap().finish().unwrap()
}

pub fn job(instance: &Instance, name: &str) -> JobId {
    instance.find_job(name).unwrap().id()
}

/// Places the operations, in the order of their ids, on their first machines and with their first resources.
pub fn placed(instance: &Instance, spans: &[(Time, Time)]) -> Plan {
    let mut plan = Plan::new(instance).unwrap();
    for (operation, &(start, end)) in instance.operations().zip(spans) {
        let machine = instance.machine(operation.durations()[0].0).unwrap();
        let team: Vec<_> = machine.needs().chain(operation.needs()).map(|need| need.from()[0]).collect();
        plan.place(Placement::new(operation.id(), machine.id(), start, end), &team).unwrap();
    }
    plan
}

pub fn config(objectives: &str) -> Config {
    let mut config = Config::new();
    let objectives: Vec<_> = objectives.split(',').map(|name| name.parse().unwrap()).collect();
    config.set_objectives(&objectives).unwrap();
    config
}

pub fn run(instance: &Instance, config: &Config, evaluations: u64) -> Engine {
    let mut engine = Engine::new(instance, config).unwrap();
    engine.step(evaluations);
    engine
}

/// Knuth's linear congruential generator.
pub struct Dice(pub u64);

impl Dice {
    pub fn between(&mut self, low: Time, high: Time) -> Time {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (self.0 >> 33) as Time % (high - low + 1)
    }

    pub fn one_in(&mut self, count: Time) -> bool {
        self.between(1, count) == 1
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.between(0, items.len() as Time - 1) as usize]
    }

    fn span(&mut self) -> (Time, Time) {
        let start = self.between(0, 15);
        (start, start + self.between(1, 6))
    }

    fn shifts(&mut self) -> (Time, [(Time, Time); 2]) {
        let period = self.pick(&[6, 8, 12]);
        let start = self.between(0, period - 1);
        (period, [(0, 3), (start, start + self.between(1, period / 2))])
    }

    fn some_of(&mut self, resources: &[ResourceId]) -> Vec<ResourceId> {
        if self.one_in(2) { resources.to_vec() } else { vec![self.pick(resources)] }
    }
}

/// Which rules a plant may use. Each is drawn on its own, so that plants with few rules and tight bounds come up too.
struct Draw {
    dice: Dice,
    builder: InstanceBuilder,
    shop: Shop,
    has_calendars: bool,
    has_setups: bool,
    has_needs: bool,
    has_dates: bool,
    has_processes: bool,
    has_old_plan: bool,
    resources: Vec<ResourceId>,
    machines: Vec<MachineId>,
    jobs: Vec<JobId>,
}

/// A plant with so many free operations. Without `holds` it has no processes, no old plan, no machine that is late to
/// be ready, and so no rule that makes work wait for nothing.
pub fn drawn(seed: u64, operations: usize, holds: bool) -> Instance {
    let mut seeds = Dice(seed);
    let shop = [Shop::Job, Shop::Flow, Shop::Job, Shop::Parallel, Shop::HybridFlow][seed as usize % 5];
    let attempt = |_| {
        let is_line = shop == Shop::Flow;
        let mut draw = Draw {
            builder: InstanceBuilder::new(),
            shop,
            has_calendars: seeds.one_in(2),
            has_setups: seeds.one_in(2),
            has_needs: seeds.one_in(2) && !is_line,
            has_dates: seeds.one_in(2),
            has_processes: seeds.one_in(2) && !is_line && holds,
            has_old_plan: seeds.one_in(4) && !is_line && holds,
            resources: Vec::new(),
            machines: Vec::new(),
            jobs: Vec::new(),
            dice: Dice(seeds.0),
        };
        draw.add_plant(holds);
        draw.add_jobs(operations);
        draw.builder.finish().ok()
    };
    (0..5000).find_map(attempt).expect("some draw can be scheduled")
}

impl Draw {
    fn add_plant(&mut self, holds: bool) {
        let Self { dice, builder, .. } = self;
        builder.set_shop(self.shop);
        builder.set_now(2).unwrap();
        if self.shop == Shop::Flow && holds {
            builder.set_transfer(dice.pick(Transfer::ALL));
        }
        for name in ["Ann", "Jig"] {
            let resource = builder.add_resource(name).unwrap();
            builder.set_capacity(resource, dice.pick(&[1, 1, 2])).unwrap();
            if self.has_calendars && dice.one_in(2) {
                let (period, open) = dice.shifts();
                builder.set_resource_shifts(resource, period, &open).unwrap();
                let (start, end) = dice.span();
                dice.one_in(3).then(|| builder.add_resource_overtime(resource, start, end).unwrap());
                let (start, end) = dice.span();
                dice.one_in(3).then(|| builder.add_resource_downtime(resource, start, end).unwrap());
            }
            self.resources.push(resource);
        }
        for name in ["Saw", "Press", "Oven"] {
            let machine = builder.add_machine(name).unwrap();
            builder.set_rate(machine, dice.between(0, 3)).unwrap();
            (holds && dice.one_in(8)).then(|| builder.set_ready(machine, dice.between(0, 6)).unwrap());
            if self.has_calendars {
                let (period, open) = dice.shifts();
                dice.one_in(2).then(|| builder.set_shifts(machine, period, &open).unwrap());
                let (start, end) = dice.span();
                dice.one_in(3).then(|| builder.add_overtime(machine, start, end).unwrap());
                let (start, end) = dice.span();
                dice.one_in(3).then(|| builder.add_downtime(machine, start, end).unwrap());
            }
            let is_special = self.has_processes && name == "Oven" && !dice.one_in(4);
            let is_unlimited = is_special && dice.one_in(3);
            builder.set_unlimited(machine, is_unlimited).unwrap();
            (is_special && !is_unlimited).then(|| builder.set_batch(machine, dice.between(2, 4)).unwrap());
            if self.has_setups && !is_unlimited {
                dice.one_in(2).then(|| builder.set_initial_family(machine, dice.pick(&FAMILIES)).unwrap());
                for (from, to) in FAMILIES.into_iter().flat_map(|from| FAMILIES.map(|to| (from, to))) {
                    let ticks = if from == to { dice.pick(&[0, 0, 0, 1]) } else { dice.pick(&[0, 1, 2, 3, 9]) };
                    builder.set_setup(machine, from, to, ticks).unwrap();
                }
                let from = dice.some_of(&self.resources);
                (self.has_needs && !is_special && dice.one_in(3)).then(|| builder.add_setup_need(machine, &from, 1));
                (self.has_processes && dice.one_in(4)).then(|| builder.add_forbidden(machine, "red", "white"));
            }
            if self.has_needs && (is_unlimited || !is_special) && dice.one_in(2) {
                builder.add_machine_need(machine, &dice.some_of(&self.resources), 1).unwrap();
            }
            self.machines.push(machine);
        }
    }

    fn add_jobs(&mut self, operations: usize) {
        let mut left = operations;
        while left > 0 {
            let Self { dice, builder, .. } = self;
            let job = builder.add_job(&format!("J{}", self.jobs.len())).unwrap();
            builder.set_agent(job, if left == operations { "A" } else { dice.pick(&["A", "B"]) }).unwrap();
            (!dice.one_in(6)).then(|| builder.set_job_family(job, dice.pick(&FAMILIES)).unwrap());
            builder.set_release(job, dice.pick(&[0, 0, 0, 3, 5])).unwrap();
            (!dice.one_in(8)).then(|| builder.set_due(job, dice.between(3, 8 + operations as Time)).unwrap());
            builder.set_weight(job, dice.between(0, 4)).unwrap();
            let stages = match self.shop {
                Shop::Parallel => 1,
                Shop::HybridFlow => 2,
                _ => 3,
            };
            let steps = dice.pick(&[1, 2, 2, 3]).min(stages);
            let is_begun = self.jobs.len() == 1 && dice.one_in(2);
            let skipped = usize::from(steps < stages && dice.one_in(2));
            for step in 0..steps.min(left + usize::from(is_begun)) {
                let is_fixed = is_begun && step == 0;
                self.add_operation(job, step + skipped, is_fixed);
                left -= usize::from(!is_fixed);
            }
            self.jobs.push(job);
        }
    }

    fn add_operation(&mut self, job: JobId, stage: usize, is_fixed: bool) {
        let Self { dice, builder, machines, .. } = self;
        let eligible = match self.shop {
            Shop::Flow => &machines[stage..=stage],
            Shop::HybridFlow if stage == 0 => &machines[..2],
            Shop::HybridFlow => &machines[2..],
            _ => dice.pick(&[
                &machines[..1],
                &machines[1..2],
                &machines[2..],
                &machines[2..],
                &machines[..2],
                &machines[1..],
            ]),
        };
        let durations: Vec<_> = eligible.iter().map(|&id| (id, dice.pick(&[0, 1, 2, 2, 3, 3, 4, 5, 7]))).collect();
        let operation = builder.add_operation(job, &durations).unwrap();
        builder.set_lag(operation, dice.pick(&[0, 0, 0, 2])).unwrap();
        builder.set_pausable(operation, durations.iter().all(|entry| entry.1 > 3) || !dice.one_in(4)).unwrap();
        if self.has_processes {
            dice.one_in(2).then(|| builder.set_lots(operation, dice.between(2, 4)).unwrap());
            dice.one_in(3).then(|| builder.set_size(operation, 2).unwrap());
            dice.one_in(8).then(|| builder.set_max_wait(operation, dice.between(0, 3)).unwrap());
        }
        if is_fixed {
            return builder.set_fixed(operation, Fixed::new(eligible[0], 0, Some(dice.between(1, 6)))).unwrap();
        }
        if self.has_dates {
            dice.one_in(4).then(|| builder.set_operation_release(operation, dice.between(0, 12)).unwrap());
            if self.shop != Shop::Flow && !self.jobs.is_empty() && dice.one_in(3) {
                builder.add_after(operation, dice.pick(&self.jobs)).unwrap();
            }
        }
        if self.has_needs && dice.one_in(3) {
            builder.add_operation_need(operation, &dice.some_of(&self.resources), dice.pick(&[1, 1, 1, 2])).unwrap();
        }
        if self.has_old_plan && !dice.one_in(4) {
            let is_frozen = dice.one_in(3);
            let machine = dice.pick(if is_frozen { eligible } else { machines });
            builder.set_planned(operation, Planned::new(machine, dice.between(2, 12), is_frozen)).unwrap();
        }
    }
}
